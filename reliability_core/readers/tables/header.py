"""A header that takes several rows: headings that run on, a row of units, a template's hints."""

import re
from typing import NamedTuple

from reliability_core.arrays import Mask
from reliability_core.readers.parsing import numbers
from reliability_core.readers.parsing.headings import role_of
from reliability_core.readers.parsing.units import is_unit
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.tables.grid import Grid
from reliability_core.readers.tables.table import is_value

_MOST_LINES = 3
_HINT = re.compile(
    r"^<.*>|^\{.*\}|\b(e\.? ?g|i\.e|ex|z\. ?b)\.|\b(example|enter|select|format)\b|\b(dd|yy|tt)\W?m"
    r"|\bmm\W?(dd|yy)|yyyy|jjjj",
    re.I,
)
_EXAMPLE = re.compile(r"[(\[<]?(e\.g\.|example|beispiel|exemple|ejemplo)(?![\w.-])", re.I)
_MEASURES = (Role.GAP, Role.FAILURE_TIME, Role.CUMULATIVE_COUNT, Role.ID, Role.LENGTH)


class Header(NamedTuple):
    """A table's header. `end` is the row after it, and the next `hints` rows only explain it."""

    headings: list[str]
    units: list[str]
    end: int
    hints: int
    mended: bool


def header_at(grid: Grid, valued: Mask, row: int) -> Header:
    """The header whose fullest row is `row`."""
    headings, units, end = _texts(grid, row), [""] * grid.codes.shape[1], row + 1
    hints = 0
    while hints < _MOST_LINES and _is_hints(grid, valued, row, end + hints):
        hints += 1
    further = 0 if hints else _further_lines(grid, valued, end)
    for line in (_texts(grid, at) for at in range(end, end + further)):
        if all(map(is_unit_cell, line)):
            units = line
        else:
            headings = [" ".join(pair).strip() for pair in zip(headings, line, strict=True)]
    end += further
    begun = _with_upper_lines(grid, valued, row, headings, end)
    mended = begun != headings or further > 1 or bool(valued[row + 1 : row + 1 + hints].any())
    if not further and row and len(grid.cells(row - 1)) > 1 and not valued[row - 1]:
        begun = [lower or over for lower, over in zip(begun, _texts(grid, row - 1), strict=True)]
    return Header(begun, units, end, hints, mended)


def is_unit_cell(text: str) -> bool:
    plain = len(text) <= 3 or text.lower() in ("count", "number", "unit", "units")
    return plain or text[0] in "([" or is_unit(text)


def _texts(grid: Grid, row: int) -> list[str]:
    return list(grid.texts[grid.codes[row]])


def _further_lines(grid: Grid, valued: Mask, start: int) -> int:
    """How many rows have words, right under the header, in columns that hold numbers or dates."""
    following = valued[start : start + _MOST_LINES + 1]
    lines = int(following.argmax()) if following.size else 0
    if lines > 1 and not all(map(is_value, grid.cells(start + lines))):
        return 0  # In a list with words of its own, these are rather rows without a date.
    for row in range(start, start + lines):
        cells, under = grid.cells(row), grid.texts[grid.codes[start + lines][grid.codes[row] > 0]]
        # In a row of units, a dash only says that the column has none.
        missing = any(numbers.is_placeholder(cell) and len(cell) > 1 for cell in cells)
        if missing or re.search(r"\d", "".join(cells)) or not any(map(is_value, under)):
            return 0
    return lines


def _with_upper_lines(
    grid: Grid, valued: Mask, row: int, headings: list[str], data: int
) -> list[str]:
    """Joins words from the rows above to the headings, if they change the sense, as "Cumulative"
    does."""
    joined, begun = headings, list(headings)
    for above in range(row - 1, max(row - _MOST_LINES, -1), -1):
        line = _texts(grid, above)
        title = not any(line[1:]) or any(":" in text or len(text.split()) > 3 for text in line)
        if title or valued[above] or grid.numbers[above] + 1 < grid.numbers[above + 1]:
            break
        joined = [" ".join(pair).strip() for pair in zip(line, joined, strict=True)]
    for at, (whole, lower) in enumerate(zip(joined, headings, strict=True)):
        changed = lower and whole != lower and role_of(lower) != role_of(whole) in _MEASURES
        if changed and data < len(grid) and numbers.is_number(grid.texts[grid.codes[data, at]]):
            begun[at] = whole
    return begun


def _is_hints(grid: Grid, valued: Mask, header: int, row: int) -> bool:
    """Whether a row says what to write where the rows below have their dates or numbers."""
    below = [at for at in range(row + 1, min(row + 6, len(grid))) if valued[at]]
    if not below or (grid.codes[row] == grid.codes[header]).all():
        return False
    cells, line, data = grid.cells(row), _texts(grid, row), _texts(grid, below[0])
    if valued[row]:
        return bool(_EXAMPLE.match(cells[0]) and not _EXAMPLE.match(grid.cells(below[-1])[0]))
    misfits = [text for text, under in zip(line, data, strict=True) if text and is_value(under)]
    wordy = sum(len(cell.split()) > 3 for cell in cells) > max(1, len(cells) / 2)
    unnamed = not line[0] and bool(data[0]) and not all(map(is_value, filter(None, data)))
    explaining = (wordy or unnamed) and any(len(text.split()) > 2 for text in misfits)
    # "(dd/mm/yyyy)" belongs to a row of units.
    hinting = (text for text in misfits if text[0] != "(" or re.search(r"\d", text))
    return explaining or any(map(_HINT.search, hinting))
