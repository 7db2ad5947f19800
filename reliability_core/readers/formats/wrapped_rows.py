"""Repairs rows that a spreadsheet saved as one quoted cell, as it did not know the separator."""

import csv
import re
from collections.abc import Iterator

from reliability_core.lazy import lazy
from reliability_core.readers.tables.table import is_value

_WRAPPED = re.compile(r'"((?:[^"]++|"")*+)"[,;\s]*')
_SAMPLE_CELLS = 40


def unwrapped(line: str) -> str:
    whole = _WRAPPED.fullmatch(line)
    return whole[1].replace('""', '"') if whole and not is_value(whole[1]) else line


class Resplit:
    """Yields the rows, splitting a row saved as one cell if it then looks like the others."""

    def __init__(self, rows: Iterator[list[str]], sample: list[str], separator: str) -> None:
        self.happened = False
        self._rows, self._separator = rows, separator
        self._all = all(unwrapped(line) != line for line in sample[:2])
        self._sample = sample

    def __iter__(self) -> Iterator[list[str]]:
        for row in self._rows:
            if row and self._separator in row[0] and not any(row[1:]):
                cells = next(csv.reader([row[0].replace("\n", " ")], delimiter=self._separator))
                if self._all or self._pattern(cells) in self._usual:
                    row, self.happened = cells, True
            yield row

    @lazy
    def _usual(self) -> set[tuple[int, int]]:
        """The patterns of the other rows of data."""
        rows = csv.reader([line + "\n" for line in self._sample], delimiter=self._separator)
        patterns = {self._pattern(row) for row in rows if any(row[1:])}
        if not any(first >= 0 for _, first in patterns):  # Only the header is left as it was.
            return {(width, first) for width, _ in patterns for first in range(_SAMPLE_CELLS)}
        return {pattern for pattern in patterns if pattern[1] >= 0}

    @staticmethod
    def _pattern(cells: list[str]) -> tuple[int, int]:
        """A row's length, and where its first number or date stands."""
        valued = (at for at, cell in enumerate(cells[:_SAMPLE_CELLS]) if is_value(cell.strip()))
        return len(cells), next(valued, -1)
