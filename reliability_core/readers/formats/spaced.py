"""Splits text whose columns are separated by spaces."""

import re
from collections import Counter
from collections.abc import Iterator

from reliability_core.readers import limits
from reliability_core.readers.tables.table import is_value

PIECE = re.compile(r'"[^"]*"|\S+(?: \d\d?:\d\d\S*)?')

_PHRASE = re.compile(r"\S+(?: \S+)*")
_SAMPLE_LINES = 200

Spans = list[tuple[int, int]]


def spaced_rows(lines: list[str]) -> Iterator[list[str]]:
    """Yields the rows. Numbers split at every space, headings may hold spaces, and prose stays
    whole."""
    sample = [_pieces(line) for line in lines[:_SAMPLE_LINES]]
    widths = Counter(len(row) for row in sample if row and is_value(row[-1]))
    width = widths.most_common(1)[0][0] if widths else 0
    for at, line in enumerate(lines):
        pieces = _pieces(line)
        if not pieces or pieces[0][:1].isdigit() or is_value(pieces[0]):
            yield pieces
            continue
        phrases = re.split(r"\s{2,}|\t", line.strip(), maxsplit=limits.MAX_COLUMNS)
        if pieces[0] == "#" and len(pieces) == width + 1:
            pieces = pieces[1:]
        fits = len(pieces) == width != len(phrases) and not pieces[0].endswith(":")
        near = lines[max(0, at - 2) : at + 3] if at < _SAMPLE_LINES and len(phrases) < width else []
        yield _under_headings(line, near, width) or (pieces if fits else phrases)


def _under_headings(line: str, near: list[str], width: int) -> list[str] | None:
    """Splits a header line that has words for only some columns, going by their positions."""
    at = near.index(line) if near else 0
    for other in near:
        between = near[min(at, near.index(other)) : max(at, near.index(other)) + 1]
        columns = _spans(other)
        if len(columns) != width or not all(map(_is_words, between)):
            continue
        cells = [""] * width
        for start, end in _spans(line):
            under = [n for n, (left, right) in enumerate(columns) if start < right and left < end]
            if len(under) != 1:
                return None
            cells[under[0]] = f"{cells[under[0]]} {line.expandtabs()[start:end]}"
        return cells
    return None


def _spans(line: str) -> Spans:
    return [phrase.span() for phrase in _PHRASE.finditer(line[:1000].expandtabs())]


def _is_words(line: str) -> bool:
    return bool(re.search(r"[^\W\d_]", line)) and not any(map(is_value, line.split()[:1]))


def _pieces(line: str) -> list[str]:
    if ":" not in line and '"' not in line:
        return line.split(maxsplit=limits.MAX_COLUMNS)
    limits.check(len(line.split(maxsplit=limits.MAX_COLUMNS)), limits.MAX_COLUMNS, "columns")
    return [piece.strip('"') for piece in PIECE.findall(line)]
