"""Splits text into cells, after finding the separator: comma, semicolon, tab, bar or spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from reliability_core.readers import limits
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.formats.spaced import PIECE, spaced_rows
from reliability_core.readers.formats.wrapped_rows import Resplit, unwrapped
from reliability_core.readers.options import DecimalMark, decimal_control
from reliability_core.readers.parsing.dates import is_date
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.grid import Grid
from reliability_core.readers.tables.table import is_value

SPACES = " "
ONE_COLUMN = "\n"

# A tracker's description field is often longer than the csv module allows by default.
csv.field_size_limit(limits.MAX_BYTES)

_SAMPLE_LINES = 200
_SAMPLE_WIDTH = 20_000
_SAMPLE_CELLS = 40
_QUOTED = re.compile(r'(?<![^,;\t|\n])"(?:[^"]++|"")*+(?:(")(?![^,;\t|\n])|\Z)')
_THOUSANDS = re.compile(r"\d{1,3}(\s\d{3})+([.,]\d+)?")
_BARE_NUMBER = re.compile(r"[-(]?\d[\d.]*(,\d[\d.]*)*\)?")
_CASRE_ROW = re.compile(r"\d+([,\s]+([\d.]+([eE][-+]?\d+)?|N/A)){2,3}")
_CASRE_UNIT = re.compile(r"(second|minute|hour|day|week|month|year)s?", re.I)


def sheet_of(text: str, mark: DecimalMark | None) -> Sheet:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    limits.check(text.count("\n"), limits.MAX_LINES, "lines")
    lines, mended = text.split("\n"), ""
    sample = _sample(lines)
    if mark != "comma" and _mixes_commas_and_spaces(sample):
        lines = [line.replace(",", " ") if line.strip()[:1].isdigit() else line for line in lines]
        sample, mended = _sample(lines), "commas and spaces now both part the columns"
    if declared := re.fullmatch(r'"?sep=([^\w"])"? *', lines[0], re.I):
        lines[0], separator = "", declared[1]
    else:
        separator = _separator(list(map(unwrapped, sample)), mark)
    if separator == ONE_COLUMN:
        return Sheet(Grid.of(([line.strip().strip('"')] for line in lines), separator))
    limits.check(text.count(separator), limits.MAX_CELLS, "cells")
    if separator == SPACES:
        return Sheet(Grid.of(spaced_rows(lines), separator), mended=mended)
    rows = Resplit(_quoted_rows(lines, separator), sample, separator)
    grid = Grid.of(rows, separator)
    return Sheet(grid, mended="rows wholly in quotation marks now count" * rows.happened)


def _sample(lines: list[str]) -> list[str]:
    """The first rows, where a quoted cell of many lines is cut to its first line."""
    head = "\n".join(line[:_SAMPLE_WIDTH] for line in lines[: 10 * _SAMPLE_LINES])
    cut = len(lines) > 10 * _SAMPLE_LINES

    def first_line(cell: re.Match[str]) -> str:
        shortened = "\n" in cell[0] and (cell[1] or cut)
        return cell[0].partition("\n")[0] + '"' if shortened else cell[0]

    filled = [line for line in _QUOTED.sub(first_line, head).split("\n") if line.strip()]
    return [line[:_SAMPLE_WIDTH] for line in filled[:_SAMPLE_LINES]]


def _mixes_commas_and_spaces(lines: list[str]) -> bool:
    """Whether both commas and spaces separate the numbers, as CASRE's files allow."""
    rows = [line.strip() for line in lines if line.strip()[:1].isdigit()]
    mixed = any("," in row for row in rows) and any(re.search(r"\d\s+[\d.]", row) for row in rows)
    if not mixed or not all(map(_CASRE_ROW.fullmatch, rows)):
        return False
    casre = any(_CASRE_UNIT.fullmatch(line.strip()) for line in lines[:3])
    even = len({len(re.split(r"[,\s]+", row)) for row in rows}) == 1
    # Otherwise "1 12,5" has a decimal comma.
    return even and (casre or any(re.search(r",\s|\s,", row) for row in rows))


def _separator(lines: list[str], mark: DecimalMark | None) -> str:
    """Returns the separator that gives the most numbers and dates in rows of one length."""
    scores = {ONE_COLUMN: 1.5 * sum(is_value(line.strip().strip('"')) for line in lines)}
    for separator in "\t;,|":
        rows = csv.reader([line + "\n" for line in lines], delimiter=separator)
        scores[separator] = _score(list(rows))
    pieces = [PIECE.findall(line) for line in lines]
    only_dates = 2 * sum(is_date(line.strip()) for line in lines) > len(lines)
    if not only_dates and not _spaces_group_thousands(lines):
        # Where there is another separator, spaces separate columns only between numbers.
        strict = any(scores[separator] >= len(lines) / 4 for separator in "\t;,|")
        rows_of_values = [row for row in pieces if all(map(is_value, row[:_SAMPLE_CELLS]))]
        scores[SPACES] = _score(rows_of_values if strict else pieces)
    best = max(scores, key=lambda separator: scores[separator])
    return ONE_COLUMN if best == "," and _commas_are_in_numbers(lines, mark) else best


def _score(rows: list[list[str]]) -> float:
    split = [row for row in rows if len(row) > 1]
    if not split:
        return 0.0
    usual = Counter(map(len, split)).most_common(1)[0][0]
    return sum(
        (0.5 + sum(is_value(cell.strip()) for cell in row[:_SAMPLE_CELLS]))
        * (1.0 if len(row) == usual else 0.5)
        for row in split
    )


def _spaces_group_thousands(lines: list[str]) -> bool:
    """Whether spaces group thousands, as in "950" and "1 200", unlike the two columns "1 191", "2
    222"."""
    cells = [cell.strip() for line in lines for cell in line.split("\t")[:_SAMPLE_CELLS]]
    spaced = [cell.split() for cell in cells if cell[:1].isdigit() and len(cell.split()) > 1]
    numbered = [parts[0] for parts in spaced] == [str(n + 1) for n in range(len(spaced))]
    grouped = all(_THOUSANDS.fullmatch(" ".join(parts)) for parts in spaced)
    return bool(spaced) and grouped and not (numbered and len(spaced) >= len(lines) - 2)


def _commas_are_in_numbers(lines: list[str], mark: DecimalMark | None) -> bool:
    """Whether lines such as "12,5" hold one number each, rather than two."""
    stripped = [line.strip() for line in lines]
    numeric = [line for line in stripped if _BARE_NUMBER.fullmatch(line)]
    if len(numeric) < max(2, len(lines) / 2) or not all(map(is_value, numeric)):
        return False
    above = stripped[: stripped.index(numeric[0])]
    if above and "," in above[-1]:
        return False
    if mark == "comma" or len({line.count(",") for line in numeric}) > 1:
        return True
    pairs = [line.partition(",") for line in numeric]
    firsts = [int(first) for first, _, _ in pairs if first.isdigit()]
    steps = {later - earlier for earlier, later in pairwise(firsts)}
    if any(re.match(r"0\d", second) for _, _, second in pairs):
        return True
    if len(steps) == 1 or mark == "point":
        return False
    if above:
        return True
    raise ReadError(
        f"Is “{numeric[0]}” one number with a decimal comma, or two columns? Choose the decimal "
        "mark, or add a header row.",
        "decimal_mark",
        (decimal_control(None),),
    )


def _quoted_rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    """The rows of CSV text. Refuses an open quotation mark, which would swallow later rows."""
    ended = (line.rstrip(" ") + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        start = reader.line_num
        try:
            for row in reader:
                start = reader.line_num
                yield row
            return
        except csv.Error as error:
            if reader.line_num > start + 1:
                raise ReadError(
                    f"A quotation mark on line {start + 1} is not closed, so the rows after it "
                    "cannot be told apart. Close or remove it."
                ) from error
            yield next(csv.reader([lines[start]], delimiter=separator, skipinitialspace=True))
