"""How the forecast would have fared on this project so far."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reliability_core.data import FailureData
from reliability_core.data.stretches import edges_at
from reliability_core.forecast.forecasting import Range, forecast

_PERIODS = 10


class Case(NamedTuple):
    """A forecast made at `time` from what was known then, and the failures that followed."""

    time: float
    horizon: float
    predicted: Range
    actual: int

    @property
    def held(self) -> bool:
        return self.predicted.low <= self.actual <= self.predicted.high


@dataclass(frozen=True)
class TrackRecord:
    cases: tuple[Case, ...]
    reading: str


def track_record(data: FailureData) -> TrackRecord:
    """Forecast each tenth of the data from those before it, so no failure is counted twice."""
    cases = []
    edges = edges_at(data, np.linspace(0, data.end, _PERIODS + 1))
    for start, stop in pairwise(edges[1:].tolist()):
        if then := forecast(data.until(start)):
            actual = int(np.diff(data.failures_by([start, stop]))[0])
            cases.append(Case(start, stop - start, then.failures(stop - start), actual))
    return TrackRecord(tuple(cases), _reading(cases))


def _reading(cases: list[Case]) -> str:
    if not cases:
        return "There is too little data to try the forecast on this project's past."
    above = sum(case.actual > case.predicted.high for case in cases)
    below = sum(case.actual < case.predicted.low for case in cases)
    reading = (
        f"The 90% range held what happened in {len(cases) - above - below} of {len(cases)} "
        f"past period{'s' if len(cases) > 1 else ''}."
    )
    misses = [f"{n} had {word} than that" for n, word in [(above, "more"), (below, "fewer")] if n]
    return f"{reading} {' and '.join(misses)}." if misses else reading
