"""A column that sorts defects into groups, such as severity, component or version."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from reliability_core.arrays import Ints, Mask
from reliability_core.lazy import lazy

Meaning = Literal["severity", "component", "version", "other"]

# Stands for a cell with nothing in it.
EMPTY = "(empty)"


@dataclass(frozen=True, eq=False)
class Category:
    """A column of categories. `cells` are its distinct cells, each as the values it lists, as
    spelled.

    `which` gives each defect's cell. `order` ranks the values of a severity, worst first, and
    `severe` names those that count as severe, if that is known.
    """

    name: str
    meaning: Meaning
    cells: tuple[tuple[str, ...], ...]
    which: Ints
    order: tuple[str, ...] = ()
    severe: tuple[str, ...] | None = None

    @classmethod
    def of(
        cls, name: str, meaning: Meaning, texts: Sequence[str], order: Iterable[str] = ()
    ) -> "Category":
        """Builds a category from one value for each defect."""
        distinct, which = np.unique([text or EMPTY for text in texts], return_inverse=True)
        return cls(name, meaning, tuple((text,) for text in distinct.tolist()), which, tuple(order))

    @lazy
    def values(self) -> tuple[str, ...]:
        """The values that some defect has: the ranked ones first, then the rest by name."""
        present = {value for cell in np.unique(self.which) for value in self.cells[cell]}
        ranked = [value for value in self.order if value in present]
        return (*ranked, *sorted(present.difference(ranked)))

    @lazy
    def first_listed(self) -> Ints:
        """The place in `values` of each defect's first value."""
        places = {value: place for place, value in enumerate(self.values)}
        return np.array([places.get(cell[0], -1) for cell in self.cells], np.intp)[self.which]

    def having(self, values: Iterable[str]) -> Mask:
        """The defects that list any of these values, whatever their case."""
        wanted = {value.casefold() for value in values}
        hits = [any(value.casefold() in wanted for value in cell) for cell in self.cells]
        return np.array(hits, bool)[self.which]

    def only(self, kept: Mask | Ints) -> "Category":
        return replace(self, which=self.which[kept])
