"""Records one reading: what became of every row, and the notes and controls for the user."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Mask
from reliability_core.phrasing import plural
from reliability_core.readers.options import NO_COLUMN, Control, ReadOptions
from reliability_core.readers.results import Preview, PreviewRow, ReadError, ValueReading
from reliability_core.readers.tables.table import Column, Table

SAY_MEANING = "say what each value means, on the Data tab or with --meaning"

_PREVIEW_ROWS = 100
_PREVIEW_COLUMNS = 30


class Reason(NamedTuple):
    """Why a row is left out, as said of one row and of several."""

    one: str
    many: str


def quoted(text: str, longest: int = 60) -> str:
    return f"“{_shortened(text, longest)}”"


def listed(items: Sequence[object], most: int = 5) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


class Ledger:
    """Records which rows are left out and why, with the notes and controls for the user."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.options = options
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.cautions: list[str] = []
        self.controls: dict[tuple[str, str | None], Control] = {}
        self.values: list[ValueReading] = []
        self.used: list[str] = []
        # The day on which dated data would end without "Observed until".
        self.last_entry: np.datetime64 | None = None
        self._reasons: list[Reason] = []
        self._fates = np.full(len(table), -1)

    @property
    def kept(self) -> Mask:
        return self._fates < 0

    def leave_out(self, rows: Mask, reason: Reason) -> None:
        if reason not in self._reasons:
            self._reasons.append(reason)
        self._fates[rows & self.kept] = self._reasons.index(reason)

    def left_out_as(self, reason: Reason) -> Mask:
        at = self._reasons.index(reason) if reason in self._reasons else len(self._reasons)
        return np.asarray(self._fates == at)

    def per_row(self, values: ArrayLike) -> Floats:
        """Spreads the values of the counted rows over all rows, with 0 for the others."""
        spread = np.zeros(len(self.table))
        spread[self.kept] = values
        return spread

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        """Adds a note that the reading may be wrong. The text should give the remedy."""
        self.note(text)
        self.warnings.append(text)

    def suspect(self, text: str) -> None:
        """Warns that the export may be partial or its dates wrong, unless the user says that it is
        complete."""
        if not self.switch("complete", "The export is complete, and its dates are right"):
            self.warn(text)

    def caution(self, text: str) -> None:
        """Adds a note that is shown beside the verdict, though the reading may well be right."""
        self.note(text)
        self.cautions.append(text)

    def doubt(self, text: str, option: str | None = None) -> None:
        """Stops the reading with a question that `option` answers."""
        raise ReadError(text, option)

    def offer(self, control: Control) -> None:
        self.controls[control.option, control.column] = control

    def offer_choice(
        self, option: str, label: str, value: str | None, choices: Mapping[str, str]
    ) -> None:
        self.offer(Control(option, label, "choice", value, tuple(choices.items())))

    def switch(self, option: str, label: str) -> bool:
        """Offer a switch, and return its position."""
        value = bool(getattr(self.options, option))
        self.offer(Control(option, label, "switch", value))
        return value

    def column(self, name: str, option: str) -> Column:
        """The column that the user named in `option`."""
        if column := self.table.named(name):
            return column
        names = listed([quoted(column.name) for column in self.table.columns], 12)
        raise ReadError(f"There is no column {quoted(name)}. Choose one of {names}.", option)

    def chosen_column(
        self, option: str, label: str, detected: Column | None, columns: Sequence[Column]
    ) -> Column | None:
        """Offers a column that a file can do without, and returns the one in force."""
        name = getattr(self.options, option)
        named = self.table.named(name) if name else detected
        if columns or name:
            names = [NO_COLUMN, *(column.name for column in [*columns, *filter(None, [named])])]
            value = named.name if named else NO_COLUMN if name in (None, NO_COLUMN) else None
            self.offer_choice(option, label, value, {each: each for each in names})
        return named if name in (None, NO_COLUMN) else self.column(name, option)

    def places(self, rows: Mask) -> str:
        at = np.flatnonzero(rows).tolist()
        numbers = [*map(self.table.number, at[:5]), *at[5:]]
        return f"{self.table.body.noun}{'s' * (len(at) > 1)} {listed(numbers, 5)}"

    def fault(self, row: int, column: Column, cause: str, option: str | None = None) -> ReadError:
        """An error that names a cell. `cause` completes the sentence and gives the remedy."""
        text = column.shown(row)
        cell = quoted(text) if text else "the cell"
        place = f"{self.table.body.noun.capitalize()} {self.table.number(row)}"
        return ReadError(f"{place}: {cell} under {quoted(column.name)} {cause}", option)

    def refuse_unreadable(self, rows: Mask, column: Column, cause: str) -> None:
        """Stop at the first of these rows, unless the user has agreed to leave them out."""
        rows = rows & self.kept
        if not rows.any():
            return
        if not self.switch("skip_unreadable", "Leave out rows that cannot be read"):
            others = f" (as in {plural(rows.sum() - 1, 'more row')})" if rows.sum() > 1 else ""
            cause += f"{others}. Correct it, or leave out the rows that cannot be read."
            self.doubt(str(self.fault(int(rows.argmax()), column, cause)), "skip_unreadable")
        self.note(f"{quoted(column.name)} could not be read in {self.places(rows)}.")
        self.leave_out(rows, Reason("unreadable", "unreadable"))

    def left_out(self) -> str:
        """Returns a text such as "16 rows left out: 10 not bugs, 6 duplicates", or "" if none
        was."""
        counts = np.bincount(self._fates[~self.kept], minlength=len(self._reasons))
        parts = [
            f"{count:,} {reason.one if count == 1 else reason.many}"
            for count, reason in zip(counts, self._reasons, strict=True)
            if count
        ]
        total = plural(counts.sum(), self.table.body.noun)
        return f"{total} left out: {', '.join(parts)}" if parts else ""

    def preview(self, finished: bool) -> Preview:
        columns = [
            column
            for at, column in enumerate(self.table.columns)
            if at < _PREVIEW_COLUMNS or column.name in self.used
        ]
        rows = tuple(
            PreviewRow(
                int(self.table.body.numbers[row]),
                tuple(_shortened(column.shown(row), 80) for column in columns),
                self._reasons[fate].one if fate >= 0 else "counted" if finished else "",
                bool(fate < 0 and finished),
            )
            for row, fate in enumerate(self._fates[:_PREVIEW_ROWS])
        )
        names = tuple(column.name for column in columns)
        return Preview(names, rows, len(self.table), tuple(dict.fromkeys(self.used)))


def _shortened(text: str, longest: int) -> str:
    line = " ".join(text[: 2 * longest].split())
    return line if len(line) <= longest else line[: longest - 1] + "…"
