"""Reads the files of one export as one table."""

from dataclasses import replace

from reliability_core.readers import limits
from reliability_core.readers.formats.bundles import Part
from reliability_core.readers.formats.file_types import Source, open_source
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.interpret import interpret
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import Control, ReadOptions
from reliability_core.readers.results import NoFailureDataError, ReadError, Reading
from reliability_core.readers.sheets import Candidate, Choice, choose
from reliability_core.readers.tables.merging import merged
from reliability_core.readers.tables.table import Table


class Export:
    """Chooses each file's table, and keeps the notes and controls about that choice."""

    def __init__(self, options: ReadOptions) -> None:
        self._options = options
        self._controls: dict[str, Control] = {}
        self._notes: list[str] = []
        self._warnings: list[str] = []
        self._sheets: list[Sheet] = []

    def warn(self, text: str) -> None:
        self._notes.append(text)
        self._warnings.append(text)

    def read(self, parts: list[Part]) -> Reading:
        try:
            table = self._table(self._choose(parts[0])) if len(parts) == 1 else self._merged(parts)
            reading = self._interpret(table)
        except ReadError as error:
            error.controls = (*self._controls.values(), *error.controls)
            raise
        return replace(
            reading,
            controls=(*self._controls.values(), *reading.controls),
            notes=(*dict.fromkeys(self._notes), *reading.notes),
            warnings=(*self._warnings, *reading.warnings),
        )

    def _interpret(self, table: Table) -> Reading:
        return interpret(Ledger(table, self._options), self._sheets)

    def _choices(self, part: Part) -> tuple[Source, Choice]:
        source = open_source(part.content, self._options)
        return source, choose(source, self._options)

    def _choose(self, part: Part) -> Candidate:
        source, choice = self._choices(part)
        chosen, asking = choice.best, choice.rival is not None
        if len(chosen.choices) > 1 or chosen.name is None:
            label, value = "Sheet" if source.names[0] else "Table", None if asking else chosen.name
            choices = tuple((name, name) for name in chosen.choices)
            self._controls.setdefault("sheet", Control("sheet", label, "choice", value, choices))
        self._controls |= {control.option: control for control in source.controls}
        name = quoted(chosen.name or "")
        if choice.rival:
            raise ReadError(
                f"Nothing tells whether {name} or {quoted(choice.rival.name or '')} holds the "
                "failures. Choose the sheet.",
                "sheet",
            )
        if len(chosen.choices) > 1 and not self._options.sheet:
            others = [quoted(each) for each in chosen.choices if each != chosen.name]
            self._notes.append(f"{name} was read. The file also has {listed(others, 3)}.")
        return chosen

    def _table(self, chosen: Candidate) -> Table:
        if isinstance(chosen.table, ReadError):
            raise chosen.table
        self._sheets += filter(None, [chosen.sheet])
        return replace(chosen.table, title="" if self._options.sheet else chosen.name or "")

    def _merged(self, parts: list[Part]) -> Table:
        tables: list[Table] = []
        names, last_pages = [], []
        for part in parts:
            try:
                chosen = self._choose(part)
                if chosen.sheet and chosen.sheet.pages and not len(chosen.sheet.grid):
                    last_pages.append(chosen.sheet)
                    continue
                if isinstance(chosen.table, Table) and chosen.table_score.points < 0:
                    raise NoFailureDataError("No column holds dates, times or counts.")
                tables.append(self._table(chosen))
            except NoFailureDataError as error:
                self.warn(f"{quoted(part.name)} was left out. {error}")
            except ReadError as error:
                error.args = (f"{quoted(part.name)}: {error}",)
                raise
            else:
                names.append(part.name)
                limits.check(sum(map(len, tables)), limits.MAX_ROWS, "rows")
        if not tables:
            raise ReadError(" ".join(["None of the files holds failures.", *self._warnings[:1]]))
        self._sheets += last_pages
        if len(tables) > 1:
            files = listed(list(map(quoted, names)))
            self._notes.insert(0, f"{len(names)} files were read as one export: {files}.")
        return merged(tables, names)
