"""Is the trend of now right where the answer is known?"""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from reliability_core.data import FailureData
from reliability_core.evaluation import trend
from tests.support import trackers
from tests.support.printing import heading, row

_AS_NOW = {"growth": "slowing", "none": "steady", "worsening": "speeding-up"}


def past_their_peak(cuts: Iterable[trackers.Cut]) -> list[FailureData]:
    """Releases whose last 28 days hold at most a third of their busiest 28, of 15 or more."""
    return [known for cut in cuts if cut.version and _has_peaked(known := cut.known)]


def _has_peaked(data: FailureData) -> bool:
    ends = np.arange(data.end, 0, -7)
    months = data.finest.failures_by(ends) - data.finest.failures_by(ends - 28)
    return bool(months.max() >= max(15, 3 * months[0]))


def flat_and_bursty(series: int) -> list[FailureData]:
    """26 Poisson counts each, with mean 30 times a gamma factor of shape 4."""
    random = np.random.default_rng(0)
    counts = random.poisson(30 * random.gamma(4, 1 / 4, (series, 26)))
    return [FailureData.from_counts(each) for each in counts]


def shares(directions: Iterable[str | None]) -> list[float]:
    """The shares slowing, steady and speeding up."""
    counted = Counter(directions)
    return [counted[now] / counted.total() for now in _AS_NOW.values()]


def main() -> None:
    print()
    heading("trend", "cases", "test", "slowing", "steady", "speeding up")
    for name, cases in [
        ("releases past their peak", past_their_peak(trackers.cuts())),
        ("flat, bursty data", flat_and_bursty(2000)),
    ]:
        trends = [trend(data) for data in cases]
        for test, directions in [
            ("trend of now", [each.now for each in trends]),
            ("Laplace", [_AS_NOW.get(each.verdict) for each in trends]),
        ]:
            row(name, len(cases), test, *(f"{share:.0%}" for share in shares(directions)))
