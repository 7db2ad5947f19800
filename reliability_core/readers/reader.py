"""From bytes to a reading: of one file, of several as one export, or of what 0.1.0 stored."""

from dataclasses import replace

from reliability_core.readers import limits
from reliability_core.readers.formats.bundles import Part, packed, unpacked
from reliability_core.readers.formats.file_types import open_source
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.interpret import interpret
from reliability_core.readers.ledger import correction, listed, quoted
from reliability_core.readers.options import Control, ReadOptions
from reliability_core.readers.results import NoFailureDataError, ReadError, Reading
from reliability_core.readers.sheets import Candidate, choose
from reliability_core.readers.tables.merging import merged
from reliability_core.readers.tables.table import Table


def read(content: bytes | list[bytes], options: ReadOptions = ReadOptions()) -> Reading:  # noqa: B008 (frozen)
    """The failures in a file of any supported format, or in a list of them as one export."""
    if isinstance(content, list):
        content = packed((f"file {number}", each) for number, each in enumerate(content, 1))
    parts = unpacked(content)
    try:
        return _Export(options).read(parts)
    except ReadError as error:
        if not options.outdated:
            raise
        return _as_stored(parts, options, error)


def _as_stored(parts: list[Part], options: ReadOptions, error: ReadError) -> Reading:
    """What opened under the first rules still opens: without a choice that no longer fits the
    corrected reading, or else as it was read then."""
    attempts = [_Export(options, as_at_first=True)]
    attempts[0].warn(f"This is the reading that was saved, but it is now in doubt. {error}")
    chosen = {name for name in options.model_dump(exclude_defaults=True) if "column" in name}
    if error.option in chosen:
        attempts.insert(0, _Export(options.model_copy(update=dict.fromkeys(chosen))))
        attempts[0].warn(correction("its columns are now found under other names"))
    for attempt in attempts:
        try:
            return attempt.read(parts)
        except ReadError:
            continue
    raise error


class _Export:
    """Gathers each file's table, and what is to be said and offered about the choice of it."""

    def __init__(self, options: ReadOptions, *, as_at_first: bool = False) -> None:
        self._options, self._as_at_first = options, as_at_first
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
            reading = interpret(table, self._options, self._sheets)
        except ReadError as error:
            error.controls = (*self._controls.values(), *error.controls)
            raise
        return replace(
            reading,
            controls=(*self._controls.values(), *reading.controls),
            notes=(*dict.fromkeys(self._notes), *reading.notes),
            warnings=(*self._warnings, *reading.warnings),
        )

    def _choose(self, part: Part) -> Candidate:
        options = self._options
        source = open_source(part.content, options, as_text=self._as_at_first)
        choice = choose(source, options)
        chosen = choice.first if self._as_at_first else choice.best
        asking = choice.rival is not None and not options.outdated
        if len(chosen.choices) > 1 or chosen.name is None:
            label, value = "Sheet" if source.names[0] else "Table", None if asking else chosen.name
            choices = tuple((name, name) for name in chosen.choices)
            self._controls.setdefault("sheet", Control("sheet", label, "choice", value, choices))
        self._controls |= {control.option: control for control in source.controls}
        name = quoted(chosen.name or "")
        if choice.rival and asking:
            raise ReadError(
                f"Nothing tells whether {name} or {quoted(choice.rival.name or '')} holds the "
                "failures. Choose the sheet.",
                "sheet",
            )
        if len(chosen.choices) > 1 and not options.sheet:
            others = [quoted(each) for each in chosen.choices if each != chosen.name]
            self._notes.append(f"{name} was read. The file also has {listed(others, 3)}.")
        if chosen is not choice.best:
            self.warn(f"{quoted(choice.best.name or '')} seems to hold the failures, not {name}.")
        elif options.outdated and chosen is not choice.first:
            self.warn(correction(f"{name} is now read, not {quoted(choice.first.name or '')}"))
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
                raise ReadError(
                    f"{quoted(part.name)}: {error}", error.option, error.controls
                ) from None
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
