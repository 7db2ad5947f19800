"""Chooses the sheet, and the table within it: the one named, or else the first with failures."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from reliability_core.readers.headings import Role
from reliability_core.readers.interpret import interpret
from reliability_core.readers.ledger import listed, quoted
from reliability_core.readers.locate import tables_in
from reliability_core.readers.options import Control, ReadOptions
from reliability_core.readers.results import NoFailureDataError, ReadError, Reading
from reliability_core.readers.sources import Source, open_source
from reliability_core.readers.table import Table

_MOST_SHEETS_TRIED = 12
_TABLE_NUMBER = re.compile(r"(?:(.*), )?table (\d{1,2})", re.I)


@dataclass(frozen=True)
class _Attempt:
    """What came of reading one table. `choices` names every sheet, and this sheet's tables."""

    name: str
    choices: list[str]
    outcome: Reading | ReadError
    table: Table | None = None

    @property
    def promise(self) -> int:
        """A cover sheet may hold a date or a few numbers; a real table has headings and rows."""
        if self.table is None or isinstance(self.outcome, NoFailureDataError):
            return 0
        known = any(column.role != Role.UNKNOWN for column in self.table.columns)
        return 2 if len(self.table) >= (4 if known else 10) else 1


def read(content: bytes, options: ReadOptions = ReadOptions()) -> Reading:  # noqa: B008 (frozen)
    """The failures in a file of any supported format. Raises ReadError, and nothing else."""
    source = open_source(content, options)
    attempt = _named(source, options, options.sheet) if options.sheet else _first(source, options)
    controls, notes = source.controls, source.notes
    if len(attempt.choices) > 1:
        label = "Sheet" if source.names[0] else "Table"
        choices = tuple((name, name) for name in attempt.choices)
        controls = (Control("sheet", label, "choice", attempt.name or None, choices), *controls)
        if not options.sheet:
            others = [quoted(name) for name in attempt.choices if name != attempt.name]
            notes += (f"{quoted(attempt.name)} was read. The file also has {listed(others, 3)}.",)
    outcome = attempt.outcome
    if isinstance(outcome, ReadError):
        outcome.controls = controls + outcome.controls
        raise outcome
    return replace(outcome, controls=controls + outcome.controls, notes=notes + outcome.notes)


def _first(source: Source, options: ReadOptions) -> _Attempt:
    tried = []
    for index in range(min(len(source.names), _MOST_SHEETS_TRIED)):
        for attempt in _attempts(source, index, options):
            if attempt.promise == 2:
                return attempt
            tried.append(attempt)
    return max(tried, key=lambda attempt: attempt.promise)


def _named(source: Source, options: ReadOptions, name: str) -> _Attempt:
    names = list(source.names)
    folded = [each.strip().casefold() for each in names]
    sheet, number = name, 1
    if name.strip().casefold() not in folded and (parts := _TABLE_NUMBER.fullmatch(name)):
        sheet, number = parts[1] or "", int(parts[2])
    elif not names[0]:  # next week's export may be a CSV file, which has no sheets
        return _first(source, options)
    choices = names
    if sheet.strip().casefold() in folded:
        index = names.index(sheet) if sheet in names else folded.index(sheet.strip().casefold())
        for at, attempt in enumerate(_attempts(source, index, options), 1):
            choices = attempt.choices
            if at == number:
                return attempt
    error = ReadError(
        f"There is no sheet or table {quoted(name)}. "
        f"Choose one of {listed(list(map(quoted, choices)), 40)}.",
        "sheet",
    )
    return _Attempt("", choices, error)


def _attempts(source: Source, index: int, options: ReadOptions) -> Iterator[_Attempt]:
    sheet, choices = source.names[index], list(source.names)
    try:
        tables = tables_in(source.grid(index))
    except ReadError as error:
        yield _Attempt(sheet, choices, error)
        return
    if not tables:
        empty = NoFailureDataError("There are no rows of data. Export the file again.")
        yield _Attempt(sheet, choices, empty)
    names = [
        f"{sheet}, table {at + 1}" if sheet else f"Table {at + 1}" for at in range(len(tables))
    ]
    names[:1] = [sheet or "Table 1"]
    choices[index : index + 1] = names
    for name, table in zip(names, tables, strict=False):
        try:
            yield _Attempt(name, choices, interpret(table, options), table)
        except ReadError as error:
            yield _Attempt(name, choices, error, table)
