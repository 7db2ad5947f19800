"""Chooses the sheet, and the table within it: the one named, or else the best by the evidence."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reliability_core.lazy import lazy
from reliability_core.readers.detection.table_score import (
    EARNED,
    TableScore,
    score_table,
    without_data,
)
from reliability_core.readers.detection.table_topics import names_failures
from reliability_core.readers.formats.file_types import Source
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.ledger import listed, quoted
from reliability_core.readers.options import ReadOptions
from reliability_core.readers.results import NoFailureDataError, ReadError
from reliability_core.readers.tables.locate import tables_in
from reliability_core.readers.tables.table import Table

_MOST_SHEETS_TRIED = 12
_TABLE_NUMBER = re.compile(r"(?:(.*), )?table (\d{1,2})", re.I)


@dataclass(frozen=True)
class Candidate:
    """A table, or why there is none. `choices` names every sheet, and this sheet's tables."""

    name: str | None
    choices: list[str]
    table: Table | ReadError
    sheet: Sheet | None = None

    @lazy
    def table_score(self) -> TableScore:
        if isinstance(self.table, Table):
            return score_table(self.table, self.name or "")
        if isinstance(self.table, NoFailureDataError):
            return without_data(self.name or "", -2)
        return TableScore(EARNED, plausible=True)  # Too large to open, it may hold the failures.


@dataclass(frozen=True)
class Choice:
    """The best of the tables `seen`. `rival` is another that scores as well."""

    best: Candidate
    seen: Sequence[Candidate] = ()
    rival: Candidate | None = None


def choose(source: Source, options: ReadOptions) -> Choice:
    """Picks a table. Of the options, only the sheet and column names affect the choice."""
    if options.sheet:
        return Choice(_named(source, options.sheet))
    asked = list(filter(None, (options.time_column, options.count_column, options.effort_column)))
    seen: list[Candidate] = []
    for index in _worth_trying(source):
        for candidate in _candidates(source, index):
            if len(candidate.choices) == 1:
                return Choice(candidate)
            seen.append(candidate)
        if not asked and any(each.table_score.decisive for each in seen):
            break
    seen = [each for each in seen if asked and _has(each, asked)] or seen
    best = seen[0]
    for candidate in seen[1:]:
        best = candidate if candidate.table_score.beats(best.table_score) else best
    rivals = (each for each in seen if not asked and each.table_score.rivals(best.table_score))
    return Choice(best, seen, next(rivals, None))


def _worth_trying(source: Source) -> list[int]:
    later = enumerate(source.names[_MOST_SHEETS_TRIED:], _MOST_SHEETS_TRIED)
    promising = [index for index, name in later if names_failures(name)][:_MOST_SHEETS_TRIED]
    return [*range(min(len(source.names), _MOST_SHEETS_TRIED)), *promising]


def _has(candidate: Candidate, columns: list[str]) -> bool:
    return isinstance(candidate.table, Table) and all(map(candidate.table.addends, columns))


def _named(source: Source, name: str) -> Candidate:
    folded = [each.strip().casefold() for each in source.names]
    sheet, number = name.strip().casefold(), 1
    if sheet not in folded and (parts := _TABLE_NUMBER.fullmatch(sheet)):
        sheet, number = parts[1] or "", int(parts[2])
    elif not source.names[0]:  # next week's export may be a CSV file, which has no sheets
        sheet = ""
    choices = list(source.names)
    if sheet in folded:
        for at, candidate in enumerate(_candidates(source, folded.index(sheet)), 1):
            if at == number:
                return candidate
            choices = candidate.choices
    names = listed(list(map(quoted, choices)), 40)
    message = f"There is no sheet or table {quoted(name)}. Choose one of {names}."
    return Candidate(None, choices, ReadError(message, "sheet"))


def _candidates(source: Source, index: int) -> Iterator[Candidate]:
    tables: list[Table | ReadError]
    sheet = None
    try:
        sheet = source.sheet(index)
        tables = [*tables_in(sheet.grid)]
    except ReadError as error:
        tables = [error]
    tables = tables or [NoFailureDataError("There are no rows of data. Export the file again.")]
    title, choices = source.names[index], list(source.names)
    later = f"{title}, table" if title else "Table"
    names = [title or "Table 1", *(f"{later} {at + 1}" for at in range(1, len(tables)))]
    choices[index : index + 1] = names
    for name, table in zip(names, tables, strict=True):
        yield Candidate(name, choices, table, sheet)
