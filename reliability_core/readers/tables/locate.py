"""Finds the tables among a sheet's titles, notes and blank rows, and the header of each."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.readers.parsing import numbers
from reliability_core.readers.parsing.headings import role_of
from reliability_core.readers.parsing.patterns import alike
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.tables.arrangement import stacked, upright
from reliability_core.readers.tables.conventions import SRATS, implied_headings, is_legend
from reliability_core.readers.tables.grid import Grid
from reliability_core.readers.tables.header import Header, header_at, is_unit_cell
from reliability_core.readers.tables.table import Table, is_value, spread

_HEAD = 100
_TRIED_IN_GROUP = 20
_MOST_TABLES = 20
_MOST_HEADINGS = 60


def tables_in(sheet: Grid) -> list[Table]:
    grid, beside = upright(sheet)
    if not len(grid):
        return []
    valued = _valued_rows(grid)
    bounds = pairwise([0, *_later_tables(grid, valued), len(grid)])
    tables = (_table(grid.take(slice(*rows)), valued[slice(*rows)], beside) for rows in bounds)
    return [table for table in tables if len(table)]


def _valued_rows(grid: Grid) -> Mask:
    """Rows with a number or a date. One good column settles most, so few cells are looked at."""
    sample = grid.codes[spread(len(grid), 9)]
    promise = [sum(map(is_value, grid.texts[column])) for column in sample.T]
    valued = np.zeros(len(grid), bool)
    unsettled = np.arange(len(grid))
    for column in np.argsort(promise, kind="stable")[::-1]:
        codes, which = np.unique(grid.codes[unsettled, column], return_inverse=True)
        found = _are_values(list(grid.texts[codes]))[which]
        valued[unsettled[found]] = True
        unsettled = unsettled[~found]
        if not unsettled.size:
            break
    return valued


def _are_values(texts: list[str]) -> Mask:
    """Marks the texts that look like a number or date. A bad date counts too, and is reported
    later."""
    values = np.zeros(len(texts), bool)
    for group in alike(texts):
        values[group] = any(is_value(texts[at]) for at in group[:_TRIED_IN_GROUP])
    return values


def _later_tables(grid: Grid, valued: Mask) -> Iterator[int]:
    """Where a blank row and a new header follow the first table's data."""
    header = _header_row(grid, valued)
    data = np.flatnonzero(valued & (np.arange(len(grid)) > (-1 if header is None else header)))
    after_blank = np.diff(grid.numbers, prepend=0) > 1
    breaks = [(last + 1, first) for last, first in pairwise(data[:-1]) if first > last + 1]
    for start, first in breaks[:_MOST_TABLES]:
        if not after_blank[start:first].any():
            continue
        rows = range(max(start, first - _HEAD), first)
        if header is not None and (grid.codes[rows] == grid.codes[header]).all(axis=1).any():
            if grid.cells(first)[0] == grid.cells(data[0])[0]:  # the numbering starts again
                yield start
        elif any(
            _known_headings(grid, row) >= 2 or is_legend(" ".join(grid.cells(row))) for row in rows
        ):
            yield start


def _table(grid: Grid, valued: Mask, beside: Grid) -> Table:
    header = _header_row(grid, valued)
    start = _first_data_row(grid, valued) if header is None else header + 1
    above = grid.take(slice(start if header is None else header))
    prose = [" ".join(part.cells(row)) for part in (beside, above) for row in range(len(part))]
    blank = [""] * grid.codes.shape[1]
    found = (
        Header(blank, blank, start, 0, False) if header is None else header_at(grid, valued, header)
    )
    headings, below = found.headings, grid.take(slice(found.end, None))
    aside = _notes(below, valued[found.end :])
    aside[: found.hints] = True
    if header is not None:
        aside |= (below.codes == grid.codes[header]).all(axis=1)
    body = below.take(~aside)
    if len(body) and header is None:
        headings = implied_headings(body, prose)
    elif [heading.lower() for heading in headings] == ["time", "fault", "type"]:
        headings = SRATS
    elif len(body) and (long := stacked(body, headings)) is not body:
        body = long
        headings = [each if headings.index(each) == at else "" for at, each in enumerate(headings)]
    outside = beside, above, below.take(aside)
    table = Table.of(body, headings, found.units, prose, outside, int(grid.widths[header or 0]))
    return replace(table, mended="more lines now belong to the header" * found.mended)


def _data_columns(grid: Grid, valued: Mask) -> Mask:
    rows = np.flatnonzero(valued) if valued.any() else np.arange(len(grid))
    share = (grid.codes[rows[spread(rows.size, 200)]] > 0).mean(axis=0)
    return np.asarray(share >= min(0.5, share.max()))


def _first_data_row(grid: Grid, valued: Mask) -> int:
    """Returns the first row of data in a table without a header."""
    filled = (grid.codes[:_HEAD] > 0).sum(axis=1)
    width = _data_columns(grid, valued).sum()
    for row in range(filled.size):
        cells = grid.cells(row)
        if is_value(cells[0]) or numbers.is_placeholder(cells[0]):
            return row
        if valued[row] and filled[row] >= width > 1 and not cells[0].endswith(":"):
            return row
    return int(valued.argmax())


def _header_row(grid: Grid, valued: Mask) -> int | None:
    """The row of words that names the columns best. Only titles and details may be above it."""
    columns = _data_columns(grid, valued)
    width, widest_detail = int(columns.sum()), 0
    candidates: dict[int, tuple[int, int]] = {}
    for row in range(min(len(grid), _HEAD)):
        cells, filled = grid.cells(row), grid.codes[row] > 0
        if valued[row] and is_value(cells[0]) and (len(cells) > 1 or width == 1):
            break
        if valued[row]:
            widest_detail = max(widest_detail, len(cells))
            continue
        covered = int((filled & columns).sum())
        unnamed_index = covered > 0 and not filled[columns.argmax()]
        if covered < max(min(2, width), width / 2) and not unnamed_index:
            continue
        if width == 1 and not _heads_one_column(grid, valued, row):
            continue
        if row - 1 in candidates and all(map(is_unit_cell, cells)):
            continue
        known = _known_headings(grid, row)
        if known or len(cells) > widest_detail:
            candidates[row] = known, len(cells)
    return max(reversed(candidates), key=candidates.__getitem__, default=None)


def _heads_one_column(grid: Grid, valued: Mask, row: int) -> bool:
    """Whether this row is a single column's heading rather than a title, by its place and
    length."""
    text = grid.cells(row)[0]
    near = valued[row + 1 : row + 3].any()
    detail = re.search(r"\w: \S", text)
    return bool(near and len(text.split()) <= 7 and not (detail or numbers.is_placeholder(text)))


def _known_headings(grid: Grid, row: int) -> int:
    """How many cells are known headings. A word that fills its own column is data."""
    same = grid.codes[max(0, row - 20) : row + 20] == grid.codes[row]
    unique = same.sum(axis=0) <= same.all(axis=1).sum()
    cells = grid.texts[grid.codes[row][unique & (grid.codes[row] > 0)]][:_MOST_HEADINGS]
    return sum(len(cell) < 50 and role_of(cell) != Role.UNKNOWN for cell in cells)


def _notes(rows: Grid, valued: Mask) -> Mask:
    """Rows that are a remark, a heading or a footer rather than an observation."""
    if not valued.any():
        return np.zeros(len(rows), bool)
    columns, filled = _data_columns(rows, valued), rows.codes > 0
    trailing = np.arange(len(rows)) > np.flatnonzero(valued)[-1]
    alone = filled.sum(axis=1) == 1
    notes = ~valued & (trailing & alone | ~(filled & columns).any(axis=1))
    if columns.sum() > 1:
        first = rows.texts[rows.codes[valued.argmax(), columns.argmax()]]
        # Where rows begin with a label, a label alone is a row with its number missing.
        if is_value(first) or columns.sum() > 2:
            notes |= ~valued & alone & filled[:, columns.argmax()]
    for row in np.flatnonzero(notes).tolist():
        notes[row] = not numbers.is_placeholder(rows.cells(row)[0])
    return np.asarray(notes)
