"""Do the groups' forecasts hold, and how often is a group picked out by luck?"""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from reliability_core.comparison.breakdown import Breakdown, break_down
from reliability_core.data import Category, Defects, FailureData
from reliability_core.data.categories import EMPTY
from reliability_core.forecast.forecasting import forecast
from tests.support import trackers
from tests.support.printing import heading, row

HORIZON = 28
FEWEST_REPORTS = 5
GROUPS, DAYS = 30, 182


class Outcome(NamedTuple):
    project: str
    low: float
    median: float
    high: float
    last_weeks: int
    actual: int


def outcomes(cuts: Iterable[trackers.Cut]) -> Iterator[Outcome]:
    """One for each component of each release. What came true is counted with pandas."""
    for cut in cuts:
        known, table = cut.known, trackers.reports(cut.project)
        table = table[table.version == cut.version]
        days = (table.created - table.created.min()).dt.days + 1 - cut.today
        before, after = (
            table.component[days.between(first, first + HORIZON, "right")].value_counts()
            for first in (-HORIZON, 0)
        )
        for group in break_down(known, "component", forecast(known), HORIZON, ()).groups:
            if group.failures >= FEWEST_REPORTS and group.name != EMPTY:
                counts = before.get(group.name, 0), after.get(group.name, 0)
                yield Outcome(cut.project, *group.forecast, *counts)


def score(cases: list[Outcome]) -> tuple[float, float, float]:
    """The share held, our error, and that of the last four weeks, on ln(1 + count)."""
    low, median, high, last_weeks, actual = np.log1p([case[1:] for case in cases]).T
    held = (low <= actual) & (actual <= high)
    return held.mean(), np.abs(median - actual).mean(), np.abs(last_weeks - actual).mean()


def release_cuts() -> list[trackers.Cut]:
    return [cut for cut in trackers.cuts() if cut.version]


_TIME = np.linspace(0, 1, DAYS)
SHAPES = {"steady": np.ones(DAYS), "slowing": np.exp(-3 * _TIME), "rising": 0.2 + _TIME}
SHAPES["a hump"] = _TIME * np.exp(-5 * _TIME)
# The number of groups that share each week's burst: all of them, or each its own.
BURSTS = {"none": None, "shared": 1, "each group's own": GROUPS}


def simulated(seed: int, shape: str, bursts: str, size: int, rebel: bool = False) -> Breakdown:
    """Groups of unequal size that follow one curve. A `rebel`, "g2", instead quadruples."""
    random = np.random.RandomState(seed)
    rates = np.outer(1 / np.arange(3, GROUPS + 3), SHAPES[shape])
    rates *= size / rates.sum()
    if rebel:
        rates[2] = rates[2].mean() * np.interp(_TIME, [0, 0.5, 1], [1, 1, 4])
    if rows := BURSTS[bursts]:
        rates = rates * random.gamma(4, 1 / 4, (rows, DAYS // 7)).repeat(7, axis=1)
    counts = random.poisson(rates).T
    day, group = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), GROUPS)
    category = Category.of("component", "component", [f"g{each}" for each in group])
    defects = Defects(day + 1.0, np.full(day.size, np.inf), "unknown", (category,))
    data = FailureData.from_counts(counts.sum(axis=1), unit="days", first_day=date(2026, 1, 5))
    listed = FailureData("counts", data.times, data.counts, data.end, data.clock, defects)
    return break_down(listed, None, None, HORIZON, ())


def share_of_files(test: Callable[[Breakdown], bool], files: int, *kind: object) -> float:
    return float(np.mean([test(simulated(seed, *kind)) for seed in range(files)]))


def any_named(breakdown: Breakdown) -> bool:
    """In the sentence, or by a trend in the table that the whole does not have."""
    usual = ("steady", "too-few", breakdown.total.trend)
    return any(group.against or group.trend not in usual for group in breakdown.groups)


def rebel_named(breakdown: Breakdown) -> bool:
    return any(group.against > 0 and group.name == "g2" for group in breakdown.groups)


def main(files: int = 200) -> None:
    cases = list(outcomes(release_cuts()))
    heading("components, 28 days", "cases", "held (88%)", "error", "last four weeks", "ratio (0.8)")
    for project in ("all", *sorted({case.project for case in cases})):
        chosen = [case for case in cases if project in ("all", case.project)]
        held, error, plain = score(chosen)
        figures = f"{held:.1%}", f"{error:.3f}", f"{plain:.3f}", f"{error / plain:.2f}"
        row(project, len(chosen), *figures)
    print()
    heading("30 alike groups: files naming one (10%)", "defects", *(f"bursts: {b}" for b in BURSTS))
    for shape in SHAPES:
        for size in (300, 3000):
            named = (share_of_files(any_named, files, shape, each, size) for each in BURSTS)
            row(shape, size, *(f"{share:.1%}" for share in named))
    print()
    heading("one group's rate quadruples: files naming it", "defects", "bursts: shared")
    for shape in ("steady", "slowing"):
        for size in (300, 3000):
            named = share_of_files(rebel_named, files, shape, "shared", size, True)
            row(shape, size, f"{named:.0%}")


if __name__ == "__main__":
    main()
