"""Rearranges tables that run across the page, or are folded into blocks side by side."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reliability_core.readers.parsing import dates, numbers
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.tables.grid import Grid
from reliability_core.readers.tables.table import is_value, spread

_MOST_ROWS_ACROSS = 60
_SAMPLE = 80


def is_sequence(labels: Sequence[str]) -> bool:
    """Whether labels such as W1, W2, W3 or Jan, Feb, Mar name one period after another."""
    shapes = {_shape(label) for label in labels}
    return len(shapes) == 1 and "0" in shapes.pop()


def upright(grid: Grid) -> tuple[Grid, Grid]:
    """The table with one observation a row, and the rows that turning it left behind."""
    as_it_is = grid, grid.take(slice(0))
    if not 0 < len(grid) <= _MOST_ROWS_ACROSS:
        return as_it_is
    rows = [grid.cells(row) for row in range(len(grid))]
    longest = max(map(len, rows))
    long_rows = [row for row in rows if len(row) > max(longest / 2, 1 + (len(rows) > 1))]
    if not long_rows or not all(map(_is_series, long_rows)):
        return as_it_is
    labelled = any(not is_value(row[0]) for row in long_rows)
    if labelled and is_sequence([row[0] for row in long_rows]) and len(long_rows) > 1:
        return as_it_is
    shortest = 4 if labelled else 2 if len(rows) == 1 else max(5, 2 * len(long_rows) + 1)
    if longest < shortest or len(long_rows) > (2 * longest if labelled else 3):
        return as_it_is
    first = rows.index(long_rows[0])
    # A row that is filled in only up to today is short, but belongs to the table.
    inside = np.array(
        [at >= first and len(row) > 1 and _is_series(row) for at, row in enumerate(rows)]
    )
    return grid.take(inside).transposed(), grid.take(~inside)


def stacked(body: Grid, headings: list[str]) -> Grid:
    """Blocks with the same headings, where each carries on from the last, as one block."""
    named = [at for at, heading in enumerate(headings) if heading]
    names = [headings[at] for at in named]
    width = len(set(names))
    if not 1 < width < len(names) or names != names[:width] * (len(names) // width):
        return body
    blocks = [named[start : start + width] for start in range(0, len(named), width)]
    if len({body.codes[0, block[0]] for block in blocks}) < len(blocks):
        return body
    codes = np.zeros((len(blocks), *body.codes.shape), np.int32)
    for at, block in enumerate(blocks):
        codes[at][:, blocks[0]] = body.codes[:, block]
    long = replace(
        body,
        codes=np.concatenate(codes),
        numbers=np.tile(body.numbers, len(blocks)),
        widths=np.tile(body.widths, len(blocks)),
        errors=None,
    )
    return long.take(np.flatnonzero(long.codes.any(axis=1)))


def _is_series(row: list[str]) -> bool:
    """Whether a row, after its label and before any total, holds values or names periods."""
    cells = [row[1 + at] for at in spread(len(row) - 1, _SAMPLE)]
    valued = sum(is_value(cell) or numbers.is_placeholder(cell) for cell in cells)
    return valued >= 0.75 * len(cells) or (len(cells) > 2 and is_sequence(cells[:-1]))


def _shape(label: str) -> str:
    words = re.sub(r"\d+", " 0 ", fold(label)).split()
    return " ".join("0" if dates.month_named(word) else word for word in words)
