"""Is a holiday read as good news? `python -m tests.backtests.new_year`

Each whole project is cut on 3 January, with its last 182 days, if the last 120 hold 100 reports.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from reliability_core import FailureData, Settings, analyze
from reliability_core.data.lulls import unexplained_lull
from tests.support import trackers
from tests.support.printing import heading, row

HORIZON = 28


class Score(NamedTuple):
    """On the scale ln(1 + count). `bias` is negative if the median is too low."""

    cases: int
    slowing: float
    error: float
    bias: float
    held: float
    asked: float


def cases(month: int, day: int) -> Iterator[tuple[FailureData, int, float]]:
    """What was known, the year, and the reports in the next 28 days."""
    for project in sorted({cut.project for cut in trackers.cuts()}):
        whole = trackers.history(project)
        for year in range(whole.clock.first_day.year, whole.clock.day(whole.end).year + 1):
            today = whole.clock.time_of(date(year, month, day))
            busy, known, later = whole.defects.found_by([today - 120, today, today + HORIZON])
            if 182 <= today <= whole.defects.found[-1] - HORIZON and known - busy >= 100:
                yield whole.until(today).since(today - 182), year, later - known


def score(month: int = 1, day: int = 3, days_off: bool = False) -> Score:
    rows = []
    for known, year, actual in cases(month, day):
        off = [(date(year - 1, 12, 21), date(year, 1, 3))] * days_off
        analysis = analyze(known, Settings(days_off=off))
        low, median, high = np.log1p(analysis.forecast.failures(HORIZON)) - np.log1p(actual)
        asked = unexplained_lull(analysis.data) is not None
        rows.append((analysis.trend.now == "slowing", abs(median), median, low <= 0 <= high, asked))
    return Score(len(rows), *np.mean(rows, axis=0))


def main() -> None:
    heading("cut on", "cases", "slowing", "error", "bias", "held", "asks about days off")
    for name, result in {
        "3 January": score(),
        "3 January, with days off from 21 December": score(days_off=True),
        "14 March": score(3, 14),
    }.items():
        row(name, *"{} {:.0%} {:.2f} {:.2f} {:.0%} {:.0%}".format(*result).split())


if __name__ == "__main__":
    main()
