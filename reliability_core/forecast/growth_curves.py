"""The growth curves that the forecast weighs, tabulated once for all data.

Time is scaled so that the current wave began at 0 and today is 1, and
each curve so that it expects one failure by today.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.data import FailureData
from reliability_core.models import CATALOGUE

# From today to a hundred times the wave's length: close together at first, then sparse.
KNOTS = frozen(1 + 0.025 * np.expm1(np.linspace(0, np.log(4000), 80)))
# Closest together at the start, where some curves are steepest.
_PAST = np.linspace(0, 1, 201) ** 2
_TINY = 1e-300

# Each family runs from hardly any growth to nearly every fault found early on.
_FAMILIES = {
    "goel-okumoto": [{"a": 1, "b": b} for b in np.geomspace(0.25, 24, 24)],
    "delayed-s": [{"a": 1, "b": b} for b in np.geomspace(1, 24, 20)],
    "musa-okumoto": [{"epsilon": 1, "beta": 1 / b} for b in np.geomspace(0.3, 300, 7)],
    "power-law": [{"a": 1, "c": c} for c in 2 ** (np.arange(-5, 4) / 3)],
    "inflection-s": [{"a": 1, "b": b, "c": c} for c in (4, 25) for b in np.geomspace(1, 20, 13)],
    "log-logistic": [{"a": 1, "b": b**c, "c": c} for c in (4, 6) for b in np.geomspace(1, 3, 8)],
}
# Families to trust less: a curve with a hump can take a lull for the end, more so with 3
# parameters.
_DOUBTS = {"delayed-s": 1, "inflection-s": 2, "log-logistic": 2}


@dataclass(frozen=True, eq=False)
class GrowthCurves:
    """A column for each curve: its mean in the past, and its log rate at each of the `KNOTS`.

    `doubts` counts its family's reasons to be doubted.
    """

    means: Floats
    log_rates: Floats
    share_of_family: Floats
    doubts: Floats

    def expected(self, edges: Floats) -> Floats:
        """A row for each interval of the past."""
        place = np.interp(edges, _PAST, np.arange(_PAST.size))
        before = np.minimum(place.astype(int), _PAST.size - 2)
        rise = (self.means[before + 1] - self.means[before]) * (place - before)[:, None]
        return floats(np.diff(self.means[before] + rise, axis=0))


@cache
def growth_curves() -> GrowthCurves:
    scaled = FailureData.from_times([1.0])
    members = [(name, values) for name, family in _FAMILIES.items() for values in family]
    curves = [CATALOGUE[name].curve(values, scaled) for name, values in members]
    means = np.column_stack([curve.mean(_PAST) for curve in curves])
    rates = np.column_stack([curve.intensity(KNOTS) for curve in curves])
    return GrowthCurves(
        frozen(means / means[-1]),
        frozen(np.log(np.maximum(rates / means[-1], _TINY))),
        frozen([1 / len(_FAMILIES[name]) for name, _ in members]),
        frozen([_DOUBTS.get(name, 0) for name, _ in members]),
    )
