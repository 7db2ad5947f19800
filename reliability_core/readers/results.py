"""What reading a file gives: a reading, or an error that says what to do."""

import math
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import Floats
from reliability_core.data import FailureData
from reliability_core.data.categories import EMPTY
from reliability_core.errors import InputError
from reliability_core.phrasing import plural
from reliability_core.readers.options import MEANINGS, Control, Means, ValueField
from reliability_core.short_repr import short_repr

Days = NDArray[np.datetime64]
# How a value's meaning was found: by the word, by the other cells of its rows, or from the user.
Basis = Literal["name", "rows", "user", "guess"]


class ValueReading(NamedTuple):
    """What a status, a type or a severity was taken for. `means` is None if its rows differ."""

    field: ValueField
    column: str
    value: str
    rows: int
    means: Means | None
    basis: Basis

    @property
    def id(self) -> str:
        return f"{self.field}:{self.value}"


@dataclass(frozen=True)
class PreviewRow:
    """A row of the preview. `number` is its place in the file, and `fate` is "counted" or why it is
    not."""

    number: int
    cells: tuple[str, ...]
    fate: str
    counted: bool


@dataclass(frozen=True)
class Preview:
    """The first of `total` rows. `used` names the columns that the numbers come from."""

    header: tuple[str, ...]
    rows: tuple[PreviewRow, ...]
    total: int
    used: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class DatedRows:
    """The day of each row counted, and the analysis time that it is counted at.

    Where a row stands for a week or a month, `covered` is the first and last day of them all.
    """

    days: Days
    times: Floats
    covered: tuple[date, date] | None = None


@short_repr("summary")
@dataclass(frozen=True, eq=False)
class Reading:
    """The failures in a file, how they were read, and what can be corrected.

    `warnings` repeats those of the notes which suggest that the reading may be wrong, and
    `cautions` those which the verdict rests on. `values` are the statuses, types and severities.
    """

    data: FailureData
    summary: str
    notes: tuple[str, ...]
    preview: Preview
    controls: tuple[Control, ...]
    _dated: DatedRows | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    values: tuple[ValueReading, ...] = field(default=(), repr=False)

    @property
    def sheet(self) -> Control | None:
        """The choice of sheet or table, where the file has several."""
        return next((each for each in self.controls if each.option == "sheet"), None)

    @property
    def first_date(self) -> date | None:
        return self.dates()[0]

    @property
    def last_date(self) -> date | None:
        return self.dates()[1]

    def dates(
        self, start: float | None = None, until: float | None = None
    ) -> tuple[date | None, date | None]:
        """The days of the first and last row counted after `start` and up to `until`."""
        if self._dated is None:
            return None, None
        times = self._dated.times
        inside = (times > (start or -math.inf)) & (times <= (math.inf if until is None else until))
        days = self._dated.days[inside]
        return (days.min().item(), days.max().item()) if days.size else (None, None)


def new_values(earlier: Reading, later: Reading) -> list[str]:
    """A sentence for each status, type and severity that only the later reading has."""
    known = {each.id.casefold() for each in earlier.values}
    fields = {each.field for each in earlier.values}
    return [
        f"The {each.field} “{each.value}” is new ({plural(each.rows, 'row')}), and was taken as "
        f"{f'“{MEANINGS[each.field][each.means]}”' if each.means else 'each row says'}."
        for each in later.values
        if each.field in fields and each.id.casefold() not in known and each.value != EMPTY
    ]


class ReadError(InputError):
    """The file cannot be read, or not without an answer. `option` is the field that settles it."""

    def __init__(
        self, message: str, option: str | None = None, controls: tuple[Control, ...] = ()
    ) -> None:
        super().__init__(message)
        self.option = option
        self.controls = controls
        self.preview: Preview | None = None


class NoFailureDataError(ReadError):
    """This table holds something else, so another sheet is worth trying."""
