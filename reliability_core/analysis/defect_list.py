"""The defects of an analysis as a list: selected, searched, sorted, and turned into rows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import repeat
from operator import contains
from typing import NamedTuple

import numpy as np

from reliability_core.analysis.changes import Earlier
from reliability_core.analysis.defect_query import DefectQuery, Selection
from reliability_core.analysis.results import Analysis
from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.comparison.defect_changes import Change, DefectChanges, severity_ranks
from reliability_core.data import Category, Defects, FailureData
from reliability_core.data.categories import EMPTY
from reliability_core.data.grouping import in_window
from reliability_core.data.label_cache import remembered
from reliability_core.data.labels import Labels
from reliability_core.data.links import link_to
from reliability_core.data.moments import moment_at
from reliability_core.data.stretches import week_of
from reliability_core.lazy import lazy

_MARKS: dict[Change, str] = {"new": "new", "reopened": "reopened", "more_severe": "raised"}


class DefectRow(NamedTuple):
    """One defect. A text that the file does not give is empty.

    `age` is in days, up to today or its closing. `counts_against` holds the places of the criteria
    that it falls under. A `tried` defect is waived only as a what-if.
    """

    key: str
    title: str
    severity: str
    status: str
    assignee: str
    component: str
    link: str
    found: date | float
    age: int | None
    open: bool
    counts_against: tuple[int, ...]
    waived: bool
    tried: bool
    reason: str
    chance_closed: float | None
    marks: tuple[str, ...]


class Excerpt(NamedTuple):
    rows: list[DefectRow]
    more: int


@dataclass(frozen=True, eq=False)
class DefectList:
    """The defects to list. Positions index `defects`, which are the earlier data's if `gone` is
    set."""

    analysis: Analysis
    data: FailureData
    defects: Defects
    labels: Labels
    changes: DefectChanges | None = None
    earlier: FailureData | None = None
    gone: bool = False

    @classmethod
    def of(cls, analysis: Analysis, earlier: Earlier | None = None) -> "DefectList | None":
        """Returns the list for an analysis, or None if the file has no row for each defect."""
        data = analysis.on_calendar.data
        if (defects := data.defects) is None or defects.labels is None:
            return None
        changes = earlier.changes_to(analysis).defects if earlier else None
        then = earlier.analysis.on_calendar.data if earlier else None
        return cls(analysis.on_calendar, data, defects, defects.labels, changes, then)

    def for_query(self, query: DefectQuery) -> "DefectList":
        """The list that can answer the query: defects that are gone are in the earlier data."""
        if query.show != "gone" or not (self.changes and self.earlier):
            return self
        then = self.changes.before
        assert then.labels
        return replace(self, data=self.earlier, defects=then, labels=then.labels, gone=True)

    @lazy
    def selections(self) -> dict[Selection, Mask]:
        """A mask for each selection that this data supports. The list opens on the first."""
        found: dict[Selection, Mask] = {}
        defects = self.defects
        if defects.closing != "unknown" and not self.gone:
            if self._against.size:
                agreed = self._waived & ~self._tried  # One that is only ticked stays in view.
                found["in-the-way"] = self._against.any(axis=0) & defects.open & ~agreed
            found["open"] = defects.open
            if (facts := self.analysis.open_defects) and self._against.size:
                found |= {"unlikely": facts.to_decide} if self.has_chances else {}
            if defects.severe_values:
                found["severe"] = defects.severe & defects.open
            if self.has("assignee"):
                found["unassigned"] = defects.open & (self.labels.assignees == "")
        if (waived := self._waived & (defects.open | self._against.any(axis=0))).any():
            found["waived"] = waived
        for change, which in self.changes.lists.items() if self.changes else ():
            if (change == "gone") == self.gone:
                found[change] = self._mask(which)
        if defects.size > self.data.failures and not self.gone:
            found["found"] = in_window(self.data)
        everything: dict[Selection, Mask] = {"all": np.ones(defects.size, bool)}
        return found | everything if "open" in found or self.gone else everything | found

    def selection(self, query: DefectQuery) -> Selection:
        return query.show if query.show in self.selections else next(iter(self.selections))

    def positions(self, query: DefectQuery) -> Ints:
        defects, kept = self.defects, self.selections[self.selection(query)].copy()
        if query.criterion is not None and query.criterion < len(self._against):
            kept &= self._against[query.criterion]
        if query.column and (category := defects.category(query.column)):
            kept &= category.having(query.values)
        if query.severity and (category := defects.meaning("severity")):
            kept &= category.having([query.severity])
        if query.age:
            days = np.round((self.data.end - defects.found) * 7 / week_of(self.data), 6)
            kept &= (days >= query.age[0]) & (days < (query.age[1] or math.inf))
        positions = np.flatnonzero(kept)
        values = self._sort_values(positions, query.sort.removeprefix("-"))
        found = self._matches(positions, query.search)
        # Ties are sorted worst first. Blanks are NaN, which comes last in either direction.
        keys = [each[positions[found]] for each in self._worst_first]
        keys.append(values[found] * (-1 if query.sort.startswith("-") else 1))
        return np.asarray(positions[found][np.lexsort(keys)])

    def rows(self, positions: Ints) -> list[DefectRow]:
        labels, settings = self.labels.only(positions), self.analysis.settings
        pattern = settings.link if labels.keyed else None
        reasons = {waiver.key: waiver.reason for waiver in settings.waivers}
        texts = zip(*(self._texts(name, positions) for name in _TEXTS), strict=True)
        rows = []
        for at, own, link in zip(positions.tolist(), texts, labels.links, strict=True):
            key, title, severity, status, assignee, component = own
            age, chance = self._ages[at], self._chances[at]
            row = DefectRow(
                *(key, title, severity, status, assignee, component),
                link=link_to(key, pattern, link),
                found=moment_at(self.data.clock, float(self.defects.found[at])),
                age=None if math.isnan(age) else int(age),
                open=bool(self.defects.open[at]) and not self.gone,
                counts_against=tuple(np.flatnonzero(self._against[:, at]).tolist()),
                waived=bool(self._waived[at]),
                tried=bool(self._tried[at]),
                reason=reasons.get(key, "") if self._waived[at] else "",
                chance_closed=None if math.isnan(chance) else float(chance),
                marks=tuple(mark for mark, which in self._marks.items() if which[at]),
            )
            rows.append(row)
        return rows

    def worst(self, show: Selection, most: int | None = None, waived: bool = True) -> Excerpt:
        """The first rows of a selection, with or without those that are waived."""
        if show not in self.selections:
            return Excerpt([], 0)
        positions = self.positions(DefectQuery(show=show))
        positions = positions if waived else positions[~self._waived[positions]]
        return Excerpt(self.rows(positions[:most]), positions.size - positions[:most].size)

    def has(self, name: str) -> bool:
        """Whether the file has this field of a defect, such as "title"."""
        if name in ("severity", "component"):
            return self._category(name) is not None
        if name == "status":
            return self.gone or self.defects.closing != "unknown"
        return name == "key" or f"{name}s" in self.labels.columns

    @property
    def has_chances(self) -> bool:
        return not np.isnan(self._chances).all()

    def waived_among(self, positions: Ints) -> int:
        return int(self._waived[positions].sum())

    def _matches(self, positions: Ints, search: str) -> Mask:
        """Marks the defects whose texts contain every word of the search, ignoring case."""

        def joined() -> list[str]:
            columns = [self._texts(name, positions) for name in _TEXTS if self.has(name)]
            return [" ".join(texts).casefold() for texts in zip(*columns, strict=True)]

        found = np.ones(positions.size, bool)
        for word in search.casefold().split():
            lines = remembered(self.labels, ("search", self.gone, positions.tobytes()), joined)
            found &= np.fromiter(map(contains, lines, repeat(word)), bool, len(lines))
        return found

    def _sort_values(self, positions: Ints, name: str) -> Floats:
        numbers = {"severity": self._ranks, "age": -self._ages, "chance": self._chances}
        if name in numbers:
            return numbers[name][positions]
        if name not in _TEXTS:
            return np.zeros(positions.size)
        return remembered(
            self.labels,
            (name, self.gone, positions.tobytes()),
            lambda: _alphabetical(self._texts(name, positions), by_number=name == "key"),
        )

    @lazy
    def _worst_first(self) -> tuple[Floats | Mask, ...]:
        """The sort keys of the default order, the most important last. Defects start oldest
        first."""
        # Waiving a defect must not move it, so limits are judged without waivers here.
        limits = [each.at_most for each in self.analysis.settings.criteria][: len(self._against)]
        unmet = self._against[self._against.sum(axis=1) > limits].any(axis=0)
        return self._ranks, ~unmet, ~self.defects.open

    def _texts(self, name: str, positions: Ints) -> Sequence[str]:
        if name in ("severity", "component"):
            if (category := self._category(name)) is None:
                return [""] * positions.size
            cells = ["" if cell == (EMPTY,) else ", ".join(cell) for cell in category.cells]
            return list(np.array(cells, object)[category.which[positions]].tolist())
        if name == "status":
            return self._statuses(positions)
        return list(getattr(self.labels, f"{name}s")[positions].tolist())

    def _statuses(self, positions: Ints) -> list[str]:
        if self.gone and self.changes and (today := self.changes.after.labels):
            absences = today.why_absent(self.labels.keys[positions].tolist())
            return [f"Gone: {why}".removesuffix(": absent") for why in absences]
        if not self.has("status"):
            return [""] * positions.size
        plain = np.array(["Closed", "Open"], object)[self.defects.open[positions].astype(int)]
        if self.analysis.replaying:  # The file's own status is that of a later day.
            return list(plain.tolist())
        own = self.labels.statuses[positions]
        return list(np.where(own == "", plain, own).tolist())

    def _category(self, name: str) -> Category | None:
        return self.defects.meaning("severity" if name == "severity" else "component")

    def _mask(self, positions: Ints | Sequence[int]) -> Mask:
        mask = np.zeros(self.defects.size, bool)
        mask[np.asarray(positions, np.intp)] = True
        return mask

    @lazy
    def _against(self) -> Mask:
        """A row for each criterion, with the defects that fall under it today, waived or not."""
        criteria = () if self.gone else self.analysis.settings.criteria
        nothing = np.zeros(self.defects.size, bool)
        rows = [
            nothing if each.problem(self.data) else each.against(self.data) for each in criteria
        ]
        return np.array(rows, bool).reshape(len(rows), self.defects.size)

    @lazy
    def _waived(self) -> Mask:
        return self._mask(() if self.gone else self.analysis.waivers.positions)

    @lazy
    def _tried(self) -> Mask:
        return self._mask(() if self.gone else self.analysis.waivers.tried)

    @lazy
    def _chances(self) -> Floats:
        facts = None if self.gone else self.analysis.open_defects
        return facts.chance_closed if facts else np.full(self.defects.size, np.nan)

    @lazy
    def _ages(self) -> Floats:
        defects = self.defects
        return np.floor(
            (np.minimum(defects.closed, self.data.end) - defects.found) / defects.day + 1e-6
        )

    @lazy
    def _ranks(self) -> Floats:
        """Each defect's place among the severities. Unranked ones follow the severe ones."""
        if (severity := self.defects.meaning("severity")) is None:
            return np.zeros(self.defects.size)
        ranks = severity_ranks(severity, severity.order)
        return np.where(ranks < 0, len(self.defects.severe_values) - 0.5, ranks)

    @lazy
    def _marks(self) -> dict[str, Mask]:
        lists = self.changes.lists if self.changes and not self.gone else {}
        return {mark: self._mask(lists[kind]) for kind, mark in _MARKS.items() if kind in lists}


_TEXTS = DefectRow._fields[:6]


def _alphabetical(texts: Sequence[str], by_number: bool) -> Floats:
    """Each text's place in order, or NaN for a blank. By number, SHOP-97 comes before SHOP-311."""

    def numbered(text: str) -> tuple[str, int, str]:
        name = text.rstrip("0123456789")
        return name.casefold(), len(text), text

    ordered = (
        sorted(set(texts), key=numbered) if by_number else sorted(set(texts), key=str.casefold)
    )
    places = dict(zip(ordered, range(len(ordered)), strict=True)) | {"": math.nan}
    return np.fromiter(map(places.__getitem__, texts), float, len(texts))
