"""The tables of a web page, or of the XML spreadsheet that some trackers call Excel."""

import re
from dataclasses import dataclass, field

from reliability_core.readers import limits
from reliability_core.readers.formats.paging import Page
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.results import NoFailureDataError
from reliability_core.readers.tables.grid import Grid

_ROWS, _CELLS, _UNSEEN = ("tr", "row"), ("td", "th", "cell"), ("script", "style", "comment")
_BREAKS = ("br", "p", "div", "li")
_MOST_TABLES = 12
_LONGEST_CELL = 1000
_SIZE = re.compile("[0-9]{1,4}")
_SPACE = re.compile(r"\s+")
_SHOWN = re.compile(r"\b(\d[\d,]{0,9}) of (\d[\d,]{0,9}) (?:matching |total )?(?:issues|bugs)\b")


@dataclass
class _Open:
    """A table being built. `spanned` gives, for a column, the last row that a cell from above
    reaches."""

    name: str
    rows: list[list[str]] = field(default_factory=list)
    spanned: dict[int, int] = field(default_factory=dict)
    cell: int | None = None
    filled: int = 0


class TableBuilder:
    """Builds tables from a parser's events. A table inside a cell is a table of its own."""

    def __init__(self) -> None:
        self._tables: list[_Open] = []
        self._open: list[_Open] = []
        self._name, self._heading = "", ""
        self._unseen = self._cells = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, table = tag.rpartition("}")[2].lower(), self._open[-1] if self._open else None
        self._unseen += tag in _UNSEEN
        if tag == "worksheet":
            self._name = _plain(attributes).get("name", "")
        elif tag == "table":
            self._open.append(_Open(self._name))
            self._tables.append(self._open[-1])
        elif table and tag in _ROWS:
            limits.check(len(table.rows), limits.MAX_LINES, "lines")
            table.filled += bool(table.rows and any(table.rows[-1]))
            limits.check(table.filled - limits.SPARE_ROWS, limits.MAX_ROWS, "rows")
            table.rows.append([])
        elif table and table.rows and tag in _CELLS:
            self._begin_cell(table, _plain(attributes) if attributes else {})
        elif tag in _BREAKS:
            self.data(" ")

    def data(self, text: str) -> None:
        if self._unseen:
            return
        if len(self._heading) < 5 * _LONGEST_CELL and text.strip():
            self._heading += f" {text}"
        if self._open and (table := self._open[-1]).cell is not None:
            row = table.rows[-1]
            if table.cell < len(row) and len(row[table.cell]) < _LONGEST_CELL:
                row[table.cell] += _SPACE.sub(" ", text)

    def end(self, tag: str) -> None:
        tag = tag.rpartition("}")[2].lower()
        self._unseen -= tag in _UNSEEN
        if self._open and tag == "table":
            self._open.pop()
        elif self._open and tag in _CELLS:
            self._open[-1].cell = None

    def close(self) -> None:
        self._open.clear()

    def sheets(self) -> dict[str, Sheet]:
        """Returns the largest tables in their order, without tiny ones that only lay out the
        page."""
        sizes = [sum(sum(map(bool, row)) for row in table.rows) for table in self._tables]
        least = sorted(sizes)[-_MOST_TABLES:][0] if sizes else 0
        tables = [
            table
            for table, size in zip(self._tables, sizes, strict=True)
            if size >= least and size and (table.name or size > 4 or size == max(sizes))
        ][:_MOST_TABLES]
        if not tables:
            raise NoFailureDataError(
                "This is a web page without a table, such as a tracker's sign-in page. "
                "Export the file again."
            )
        pages: tuple[Page, ...] = ()
        if shown := _SHOWN.search(" ".join(self._heading.split())):
            total, rows = (
                int(shown[2].replace(",", "")),
                max(tables, key=lambda t: len(t.rows)).rows,
            )
            pages = (Page(frozenset(tuple(row) for row in rows[1:] if len(row) > 1), total),)
        return {
            table.name or f"Table {at}" * (len(tables) > 1): Sheet(Grid.of(table.rows), pages)
            for at, table in enumerate(tables, 1)
        }

    def _begin_cell(self, table: _Open, attributes: dict[str, str]) -> None:
        sizes = {name: int(text) for name, text in attributes.items() if _SIZE.fullmatch(text)}
        row, at = table.rows[-1], len(table.rows)
        column = max(len(row), sizes.get("index", 1) - 1)
        while table.spanned.get(column, 0) >= at:
            column += 1
        end = column + max(1, sizes.get("colspan", 1) + sizes.get("mergeacross", 0))
        self._cells += end - len(row)
        limits.check(self._cells, limits.MAX_CELLS, "cells")
        limits.check(end, limits.MAX_COLUMNS, "columns")
        row += [""] * (end - len(row))
        table.cell = column
        if (down := sizes.get("rowspan", 1)) > 1:
            table.spanned |= dict.fromkeys(range(column, end), at + down - 1)


def _plain(attributes: dict[str, str]) -> dict[str, str]:
    return {key.rpartition("}")[2].lower(): value for key, value in attributes.items()}
