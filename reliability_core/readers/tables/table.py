"""A table: named columns over the rows that hold data."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, frozen
from reliability_core.data import Category
from reliability_core.lazy import lazy
from reliability_core.readers import limits
from reliability_core.readers.options import DecimalMark
from reliability_core.readers.parsing import dates, numbers
from reliability_core.readers.parsing.headings import role_of
from reliability_core.readers.parsing.units import unit_in
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.tables.grid import Codes, Grid, Texts

_SAMPLE = 60
_LONGEST_NAME = 150
_KEY = re.compile(r"[A-Z][A-Z\d_]{0,20}-\d{1,9}")
_DATE_ROLES = (Role.CREATED, Role.FOUND, Role.DATE, Role.PERIOD)


def is_value(text: str) -> bool:
    return numbers.is_number(text) or dates.is_date(text)


def spread(size: int, most: int) -> Ints:
    """At most `most` positions, spread evenly over `size`."""
    return np.linspace(0, size - 1, min(size, most)).astype(np.intp)


@dataclass(frozen=True, eq=False)
class Column:
    """A table's column. `name` is unique in the table, and `heading` is the file's text, which may
    be empty."""

    name: str
    heading: str
    codes: Codes
    texts: Texts
    unit_cell: str = ""
    errors: Codes | None = None
    _numbers: dict[DecimalMark, Floats] = field(default_factory=dict, init=False, repr=False)

    @lazy
    def role(self) -> Role:
        return role_of(self.heading)

    @property
    def unit(self) -> str | None:
        in_cells = numbers.split_unit(self.sample[0])[1] if self.sample else None
        return unit_in(in_cells or "") or unit_in(self.unit_cell) or unit_in(self.heading)

    @lazy
    def filled(self) -> Mask:
        return self.codes > 0

    @property
    def wrong(self) -> Mask:
        """The rows with a spreadsheet's error, such as #REF!. They are not `filled`."""
        return np.zeros(self.codes.size, bool) if self.errors is None else self.errors > 0

    @lazy
    def sample(self) -> list[str]:
        codes = self.codes[self.filled]
        return list(self.texts[codes[spread(codes.size, _SAMPLE)]])

    @lazy
    def distinct(self) -> tuple[list[str], Ints]:
        """The different texts, and which of them each row has."""
        codes, which = np.unique(self.codes, return_inverse=True)
        return list(self.texts[codes]), which

    @lazy
    def numeric(self) -> bool:
        return self._mostly(numbers.is_number) and not self.dated

    @lazy
    def dated(self) -> bool:
        return self._mostly(dates.is_date) or (
            self.role in _DATE_ROLES and self._mostly(_is_date_number)
        )

    @lazy
    def keyed(self) -> bool:
        """Whether it holds a tracker's keys, such as SHOP-412."""
        return not self.dated and self._mostly(lambda text: bool(_KEY.fullmatch(text)))

    @lazy
    def wordy(self) -> bool:
        """Whether nearly every row has a phrase of its own, as under a title."""
        varied = len(set(self.sample)) > max(1, 0.8 * len(self.sample))
        return varied and self._mostly(_is_phrase) and self.filled.mean() > 0.9 and not self.dated

    @lazy
    def marks(self) -> tuple[list[DecimalMark], str | None]:
        """The decimal marks that the cells show, and a cell that could be read with either."""
        sampled = numbers.marks_shown(self.sample)
        return sampled if sampled[0] else numbers.marks_shown(self.distinct[0])

    def as_numbers(self, mark: DecimalMark) -> Floats:
        """Returns the cells as numbers, with NaN where a cell holds none."""
        if mark not in self._numbers:
            texts, which = self.distinct
            self._numbers[mark] = frozen([numbers.parse(text, mark) for text in texts])[which]
        return self._numbers[mark]

    def where(self, test: Callable[[str], object]) -> Mask:
        """The rows whose text passes `test`, which sees each different text once."""
        texts, which = self.distinct
        return np.array([bool(test(text)) for text in texts], bool)[which]

    def filled_down(self) -> Codes:
        """Returns the codes with each blank filled from above, as under a merged cell."""
        return self.codes[np.maximum.accumulate(np.arange(self.codes.size) * self.filled)]

    def text(self, row: int) -> str:
        return str(self.texts[self.codes[row]])

    def shown(self, row: int) -> str:
        """Returns a cell's text as the user sees it in the file, including a spreadsheet error."""
        return self.text(row) or ("" if self.errors is None else str(self.texts[self.errors[row]]))

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        texts = [text for text in self.sample if not numbers.is_placeholder(text)]
        return bool(texts) and 2 * sum(map(test, texts)) >= len(texts)


@dataclass(frozen=True, eq=False)
class Table:
    """A table. `prose` is the text above it, and `outside` holds every row of the file that is not
    in it.

    Where several files were merged, `parts` says which of `files` each row is from. `title` is the
    name of its sheet, unless the user chose that. `mended` is as for a sheet.
    """

    body: Grid
    columns: tuple[Column, ...]
    prose: tuple[str, ...]
    outside: tuple[Grid, ...]
    header_width: int
    parts: Ints
    files: tuple[str, ...] = ()
    title: str = ""
    mended: str = ""
    # The columns whose cells have been split into values. Filters and categories both need them.
    split_values: dict[Column, Category] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(
        cls,
        body: Grid,
        headings: Sequence[str],
        units: Sequence[str],
        prose: Sequence[str],
        outside: Sequence[Grid],
        header_width: int,
    ) -> "Table":
        limits.check(len(body), limits.MAX_ROWS, "rows")
        seen: Counter[str] = Counter()
        columns = []
        present = body.codes.any(axis=0) | np.array(list(map(bool, headings)))
        for at in np.flatnonzero(present).tolist():
            name = " ".join(headings[at].split())[:_LONGEST_NAME] or f"Column {at + 1}"
            seen[name.casefold()] += 1
            if seen[name.casefold()] > 1:
                name += f" ({seen[name.casefold()]})"
            cells, errors = body.codes[:, at], None if body.errors is None else body.errors[:, at]
            columns.append(Column(name, headings[at], cells, body.texts, units[at], errors))
        others, parts = tuple(filter(len, outside)), np.zeros(len(body), np.intp)
        return cls(body, tuple(columns), tuple(prose), others, header_width, parts)

    def __len__(self) -> int:
        return len(self.body)

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles and column.sample]

    def where(self, columns: Iterable[Column], test: Callable[[str], object]) -> Mask:
        """The rows whose text passes `test` in any of these columns."""
        rows = (column.where(test) for column in columns)
        return reduce(np.logical_or, rows, np.zeros(len(self), bool))

    def named(self, name: str) -> Column | None:
        """The column of this name; failing that, of this name in another case or spacing."""
        exact = [column for column in self.columns if column.name == name]
        alike = (column for column in self.columns if fold(column.name) == fold(name))
        return exact[0] if exact else next(alike, None)

    def addends(self, name: str) -> list[Column]:
        """The column of this name, or the several in "Major + Minor". Empty if one is missing."""
        names = [name] if self.named(name) else name.split("+")
        found = [column for each in names if (column := self.named(each.strip()))]
        return list(dict.fromkeys(found)) if len(found) == len(names) else []

    def place(self, row: int) -> str:
        return f"{self.body.noun} {self.number(row)}"

    def number(self, row: int) -> str:
        file = f" of “{self.files[self.parts[row]][:60]}”" if self.files else ""
        return f"{self.body.numbers[row]}{file}"


def _is_phrase(text: str) -> bool:
    return len(text.encode()) >= 12 and (" " in text or not text.isascii())


def _is_date_number(text: str) -> bool:
    return not math.isnan(dates.from_number(numbers.parse(text.replace(",", "."), "point")))
