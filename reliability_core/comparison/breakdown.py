"""The defects broken down by one column: what each group has found, has open, and will find."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np
from scipy.special import ndtr

from reliability_core.arrays import Floats, Mask
from reliability_core.comparison.share_trends import leanings, shifts
from reliability_core.data import Category, Defects, FailureData
from reliability_core.data.grouping import Grouping, divides, in_window, part_of
from reliability_core.errors import InputError
from reliability_core.evaluation.trends.recent import (
    FEWEST_FAILURES,
    Direction,
    RecentTrend,
    recent_trend,
)
from reliability_core.forecast.forecasting import Forecast, Range, count_band
from reliability_core.forecast.shares import shares
from reliability_core.release.criteria import Criterion, marked
from reliability_core.short_repr import short_repr

_MEANINGS = ("component", "severity", "version", "other")
# The chance that any of the groups shows so strong a trend, when none has one.
_BY_LUCK = 0.02
_RISE = {"slowing": -1, "steady": 0, "too-few": 0, "speeding-up": 1}


@dataclass(frozen=True)
class Group:
    """One group's figures, with None for what the file does not tell. `oldest_open` is in days.

    `against` is 1 for a group that does worse than the rest by more than luck, -1 for one that
    does better, and else 0. `parts` are its defects that count against each unmet criterion,
    and are not waived.
    """

    name: str
    failures: int
    open: int | None
    severe_open: int | None
    oldest_open: int | None
    against: int
    forecast: Range | None
    parts: tuple[int, ...]
    judge: Callable[[], Direction] = field(repr=False, compare=False)

    @property
    def trend(self) -> Direction:
        """The group's trend. It is tested only when asked for, since most groups are not shown."""
        return self.judge()


@dataclass(frozen=True, eq=False)
class Whole:
    """All the defects to break down. `coming` is the mean number of new defects in each
    scenario."""

    data: FailureData
    defects: Defects
    trend: Direction
    coming: Floats | None
    unmet: tuple[Criterion, ...]
    waived: Mask


@short_repr("column")
@dataclass(frozen=True, eq=False)
class Breakdown:
    """The defects by one column. `groups` come worst first. `total` is unnamed, and counts each
    once."""

    whole: Whole
    category: Category
    grouping: Grouping
    groups: tuple[Group, ...]
    total: Group

    @property
    def column(self) -> str:
        return self.category.name

    def together(self, name: str, names: Collection[str]) -> Group:
        """Returns several groups as one, which is never marked as standing out."""
        members = self.grouping.merged(name, names).members(0)
        return replace(_groups(self.whole, Grouping.single(name, members))[0], against=0)


def columns(data: FailureData) -> tuple[str, ...]:
    """Returns the columns that divide the defects into groups, the most useful first."""
    defects = data.defects
    categories = sorted(defects.categories if defects else (), key=_place)
    return tuple(each.name for each in categories if divides(each) and not _is_title(each))


def check_column(data: FailureData, column: str) -> None:
    defects = data.defects
    if not defects or not defects.categories:
        raise InputError(
            "A breakdown needs a row for each defect, with a column such as component or severity."
        )
    if not defects.category(column):
        names = ", ".join(f"“{each.name}”" for each in defects.categories)
        raise InputError(f"No column “{column[:80]}” groups the defects. Choose from {names}.")


def break_down(
    data: FailureData,
    column: str | None,
    forecast: Forecast | None,
    horizon: float,
    criteria: tuple[Criterion, ...],
    waivers: tuple[int, ...] = (),
) -> Breakdown | None:
    """Breaks the defects down by `column`, or by the most useful one. None without a column or
    defects."""
    defects, names = data.defects, [*filter(None, [column]), *columns(data)]
    category = next(filter(None, map(defects.category, names)), None) if defects else None
    if not defects or not defects.size or not category:
        return None
    waived = marked(data, waivers)
    unmet = tuple(c for c in criteria if not c.problem(data) and c.now(data, waived) > c.at_most)
    coming = forecast.scenarios.clustered_by(data.end + horizon) if forecast else None
    whole = Whole(data, defects, recent_trend(data).now, coming, unmet, waived)
    grouping = Grouping.of(category)
    groups = _groups(whole, grouping)
    everything = Grouping.single("", np.ones(defects.size, bool))
    total = replace(_groups(whole, everything)[0], judge=lambda: whole.trend)
    ranks = {value: place for place, value in enumerate(category.order)}
    groups.sort(key=lambda group: _badness(group, total), reverse=True)
    groups.sort(key=lambda group: ranks.get(group.name, len(ranks)))
    return Breakdown(whole, category, grouping, tuple(groups), total)


def _is_title(category: Category) -> bool:
    """Whether no value repeats, as in titles, which the reader takes for categories in a short
    file."""
    return category.meaning == "other" and np.bincount(category.which).max() == 1


def _place(category: Category) -> int:
    return _MEANINGS.index(category.meaning)


def _badness(group: Group, total: Group) -> tuple[float, ...]:
    in_the_way = sum(own / every for own, every in zip(group.parts, total.parts, strict=True))
    coming = group.forecast.median if group.forecast else 0
    return in_the_way, group.severe_open or 0, group.open or 0, coming, group.failures


def _groups(whole: Whole, grouping: Grouping) -> list[Group]:
    data, defects, size = whole.data.finest, whole.defects, len(grouping.names)

    def among_open(chosen: Mask, known: bool = True) -> list[int | None]:
        known &= defects.closing != "unknown"
        return grouping.count(chosen & defects.open).tolist() if known else [None] * size

    found = grouping.count(in_window(data)).tolist()
    opened = among_open(defects.open)
    severe = among_open(defects.severe, bool(defects.severe_values))
    ages = grouping.largest(np.where(defects.open, (data.end - defects.found) / defects.day, 0))
    parts = [
        grouping.count(each.against(whole.data) & ~whole.waived).tolist() for each in whole.unmet
    ]
    coming, shifted, leaning = (
        _forecasts(whole, grouping),
        shifts(data, grouping),
        leanings(data, grouping),
    )
    enough, groups = np.greater_equal(found, FEWEST_FAILURES), []

    @cache
    def judged(at: int) -> tuple[Direction, int]:
        own = _own_trend(data, grouping.members(at)) if enough[at] else RecentTrend("too-few", 0)
        return _judged(own, whole.trend, int(shifted[at]), int(leaning[at]), int(enough.sum()))

    def trend(at: int) -> Direction:
        return judged(at)[0]

    for at, name in enumerate(grouping.names):
        oldest = int(ages[at] + 1e-6) if opened[at] else None
        counts = found[at], opened[at], severe[at], oldest
        against, part = judged(at)[1] if shifted[at] else 0, tuple(row[at] for row in parts)
        groups.append(Group(name, *counts, against, coming[at], part, partial(trend, at)))
    return groups


def _forecasts(whole: Whole, grouping: Grouping) -> list[Range | None]:
    if whole.coming is None:
        return [None] * len(grouping.names)
    means = whole.coming * shares(whole.defects.found, grouping, len(whole.coming))
    return [Range(*each) for each in np.transpose(count_band(means)).tolist()]


def _own_trend(data: FailureData, members: Mask) -> RecentTrend:
    """Returns a group's trend from the day of its first defect, as if the file were filtered to
    it."""
    assert data.defects
    day, first = data.defects.day, data.defects.found[members.argmax()]
    return recent_trend(part_of(data, members).since((np.ceil(first / day - 1e-9) - 1) * day))


def _judged(
    own: RecentTrend, overall: Direction, shift: int, leaning: int, groups: int
) -> tuple[Direction, int]:
    """Returns a group's trend, and the direction in which it stands out (or 0).

    It differs from the overall trend only if the group's share has clearly moved that way, or leans
    that way while the trend is too strong to be chance in any of the groups.
    """
    departure = int(np.sign(_RISE[own.now] - _RISE[overall])) or _RISE[own.now]
    if shift == departure and own.now != "too-few":
        return own.now, shift
    strong = leaning == departure and 2 * groups * ndtr(-abs(own.strength)) < _BY_LUCK
    return (own.now if strong or own.now in (overall, "too-few") else "steady"), 0
