"""Do the ranges hold where testing stops and starts? `python -m tests.backtests.rounds`

Each log is cut at the end of every week from the fourth on, and forecast 14 days ahead.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from reliability_core import FailureData, analyze
from tests.support import rounds
from tests.support.printing import heading, row

HORIZON = 14


class Score(NamedTuple):
    held: float
    above: float
    width: float
    interval_score: float


def cuts(logs: Iterable[FailureData], every: int = 1) -> Iterator[tuple[FailureData, FailureData]]:
    """What was known, and the whole log. A sample starts in another week for each log."""
    for place, whole in enumerate(logs):
        for today in range(28 + 7 * (place % every), int(whole.end) - HORIZON + 1, 7 * every):
            if analyze(known := whole.until(today)).forecast:
                yield known, whole


def new_defects(logs: Iterable[FailureData], every: int = 1) -> Score:
    return _score(
        (
            analyze(known).forecast.failures(HORIZON),
            whole.failures_by(known.end + HORIZON) - known.failures,
        )
        for known, whole in cuts(logs, every)
    )


def open_defects(logs: Iterable[FailureData], every: int = 1) -> Score:
    return _score(
        (analyze(known).backlog.open_after(HORIZON), whole.defects.open_at(known.end + HORIZON))
        for known, whole in cuts(logs, every)
    )


def _score(cases: Iterable[tuple]) -> Score:
    """On the scale ln(1 + count)."""
    low, _, high, actual = np.log1p([(*likely, actual) for likely, actual in cases]).T
    outside, width = np.maximum(low - actual, 0) + np.maximum(actual - high, 0), high - low
    return Score(*np.mean([outside == 0, actual > high, width, width + 20 * outside], axis=1))


def kinds(teams: int) -> dict[str, tuple[list[FailureData], int]]:
    """The logs of each kind, and every how many weeks they are cut."""
    real = rounds.REAL_FOUND, rounds.REAL_CLOSED
    logs = [rounds.simulated(seed) for seed in range(teams)]
    return {
        "the real weekly sheet": ([rounds.sheet(*real)], 1),
        "the same, spread over days": ([rounds.as_log(*real, seed) for seed in range(2)], 1),
        "simulated logs in rounds": (logs, 4),
        "the same as weekly sheets": ([rounds.as_sheet(each) for each in logs], 4),
        "simulated steady logs": ([rounds.simulated(seed, False) for seed in range(teams // 4)], 4),
    }


def main(teams: int = 60) -> None:
    heading("held, above, width, score", "new defects", "open defects")
    for name, (logs, every) in kinds(teams).items():
        scores = new_defects(logs, every), open_defects(logs, every)
        row(name, *("{:.0%}, {:.0%}, {:.2f}, {:.2f}".format(*each) for each in scores))


if __name__ == "__main__":
    main()
