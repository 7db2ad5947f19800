"""Do the ready dates, and each defect's chance, come true? `python -m tests.backtests.ready_by`

The cases are the releases of the tracker back-test with a year of reports after the cut. With
`--left-out` it also tries other constants, and scores each project with those that suit the other
seven best.
"""

import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from reliability_core.forecast.backlog import WhatIf
from reliability_core.forecast.closing import ClosingDesign, closing
from reliability_core.forecast.forecasting import forecast
from reliability_core.forecast.paths import simulator
from reliability_core.release.criteria import Criterion, groups_of, parts_of
from reliability_core.release.odds import Question
from reliability_core.release.readiness import LEVELS, assess
from tests.backtests.open_defects import SEVERE, fifths, open_at, other_designs, releases
from tests.support import trackers
from tests.support.printing import heading, row
from tests.support.trackers import HORIZONS

# Dates count if they lie within so many days.
FURTHEST = 168
FEWEST_DEFECTS = 200


class Case(NamedTuple):
    """`first` is the number of days after which the criterion was first met, or infinite."""

    kind: str
    criterion: Criterion
    waived: tuple[int, ...]
    first: float


def followed_for_a_year() -> list[trackers.Cut]:
    def last_report(cut: trackers.Cut) -> float:
        return cut.whole.clock.time_of(trackers.reports(cut.project).created.max().date())

    return [cut for cut in releases() if last_report(cut) - cut.today >= 364]


def cases(cut: trackers.Cut) -> Iterator[Case]:
    """What really happened is counted from the whole export."""
    whole, days = cut.whole.defects, cut.today + np.arange(FURTHEST + 1)

    def first(met: np.ndarray) -> float:
        return met.argmax() if met.any() else np.inf

    weekly = whole.found_by(days) - whole.found_by(days - 7)
    if weekly[0] >= 4:
        quiet = Criterion(measure="new", at_most=weekly[0] // 4)
        yield Case("quiet", quiet, (), first(weekly <= quiet.at_most))
    severe = whole.meaning("severity").having(SEVERE)
    old = severe & (whole.found <= cut.today - 28)
    for kind, waived in (("severe", old & False), ("waived", old)):
        if (counts := open_at(whole.only(severe & ~waived), days))[0]:
            none = Criterion(column="severity", values=SEVERE)
            yield Case(kind, none, tuple(np.flatnonzero(waived).tolist()), first(counts == 0))


def tried(
    cuts: Sequence[trackers.Cut], designs: Sequence[ClosingDesign] = (ClosingDesign(),)
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each case and design, and then a row for each open defect and design."""
    dates, defects = [], []
    for cut in cuts:
        known, listed = cut.known, list(cases(cut))
        arrivals, is_open = forecast(known), known.defects.open
        closed_after = cut.whole.defects.closed[: is_open.size][is_open] - cut.today
        parts = parts_of(known, groups_of(tuple(case.criterion for case in listed)))
        for design, constants in enumerate(designs):
            about = {"project": cut.project, "design": design}
            simulate = simulator(known, arrivals, closing(known, known.defects, constants), parts)
            for case in listed:
                dates.append(about | _stated(known, arrivals, simulate, case))
            chances = simulate(28, 1, None).chances_closed(28, is_open & False)
            defects.append(pd.DataFrame(about | {"chance": chances, "closed": closed_after <= 28}))
    return pd.DataFrame(dates), pd.concat(defects)


def _stated(known, arrivals, simulate, case: Case) -> dict:
    question = Question((case.criterion,), None, 1, 0.9, known.end + HORIZONS[0], True)
    found = assess(known, arrivals, simulate, "", question, WhatIf(waived=case.waived))
    by = {days: np.interp(known.end + days, found.times, found.curve_by) for days in HORIZONS}
    dates = {level: (found.dates[level] or np.inf) - known.end for level in LEVELS}
    return {"kind": case.kind, "first": case.first} | by | dates


def brier(dates: pd.DataFrame, days: int) -> pd.Series:
    return (dates[days] - (dates["first"] <= days)) ** 2


def came_true(dates: pd.DataFrame, level: float) -> pd.Series:
    named = dates[dates[level] <= FURTHEST]
    return named["first"] <= named[level]


def missed(dates: pd.DataFrame, defects: pd.DataFrame, errors: float = 0) -> list[str]:
    """The targets that are not met. A sample of the cases is allowed so many standard errors."""
    checks = [
        (f"a chance of {said:.0%} in {days} days", said, true, count, 0.07)
        for days in HORIZONS
        for said, true, count in fifths(dates[days], dates["first"] <= days)
    ]
    checks += [
        (f"a defect's chance of {said:.0%}", said, true, count, 0.08)
        for said, true, count in fifths(defects.chance, defects.closed, FEWEST_DEFECTS)
    ]
    for level in LEVELS:
        true = came_true(dates, level)
        checks.append((f"the {level:.0%} dates", level, true.mean(), true.size, 0.07))
    misses = [
        name
        for name, said, true, count, within in checks
        if not abs(said - true) <= within + errors * np.sqrt(said * (1 - said) / count)
    ]
    quiet = brier(dates[dates.kind == "quiet"], 28)
    return misses + ["the quiet week's Brier score"] * int(
        quiet.mean() > 0.21 + errors * quiet.sem()
    )


def left_out(dates: pd.DataFrame, defects: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """For each project, the rows of the design with the best Brier scores on the others."""
    scores = sum(brier(dates, days) for days in HORIZONS)
    best = {
        name: scores[dates.project != name].groupby(dates.design).mean().idxmin()
        for name in set(defects.project)
    }
    return tuple(each[each.design == each.project.map(best)] for each in (dates, defects))


def report(name: str, dates: pd.DataFrame, defects: pd.DataFrame) -> None:
    def calibration(*arguments) -> str:
        return "; ".join(f"{said:.0%}, {true:.0%} ({n})" for said, true, n in fifths(*arguments))

    heading(name, "cases", "Brier at 28, 84 days", "50, 80, 90% dates came true (named)")
    for kind, own in [*dates.groupby("kind"), ("all", dates)]:
        scores = ", ".join(f"{brier(own, days).mean():.3f}" for days in HORIZONS)
        true = (came_true(own, level) for level in LEVELS)
        row(kind, len(own), scores, ", ".join(f"{each.mean():.0%} ({each.size})" for each in true))
    print("\nStated, came true (cases):")
    for days in HORIZONS:
        print(f"ready within {days} days: {calibration(dates[days], dates['first'] <= days)}")
    each = calibration(defects.chance, defects.closed, FEWEST_DEFECTS)
    print(f"each of {len(defects):,} defects closed within 28 days: {each}\n")


def main(tune: bool = False) -> None:
    results = tried(followed_for_a_year(), [ClosingDesign(), *(other_designs() if tune else [])])
    ours = {"Faultcast": tuple(each[each.design == 0] for each in results)}
    if tune:
        ours["Each project left out"] = left_out(*results)
    for name, result in ours.items():
        report(name, *result)
    if misses := [each for result in ours.values() for each in missed(*result)]:
        sys.exit(f"Targets missed: {', '.join(misses)}.")


if __name__ == "__main__":
    main("--left-out" in sys.argv)
