"""The goel-okumoto curves that a window of data leaves plausible, and what they lead to.

Write the curve by the failures it expects in the window and by its decay, b × the window's
length. The likelihood then splits into a Poisson term for the first and a term for the second,
so each is drawn on its own: from a gamma distribution, and from a grid with a flat prior.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.models.curve import Curve

_DRAWS = 4000
_GRID = 200
_ZOOMS = 3
_STEADY, _STEEPEST = 1e-9, 1e4
# Decays this much less likely, in logs, than the best are left off the grid.
_NEGLIGIBLE = 15.0
# Half of chi-square's 90% point, with one degree of freedom.
_RULED_OUT = 1.353
# Scatter is measured on groups that expect this many failures, where Pearson's statistic holds.
_GROUP_FAILURES = 4
_MOST_GROUPS = 30


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Plausible curves, one row per draw. Time runs from 0 to 1 over the window.

    `scatter` is the variance of a count over its mean. `bounded` is False when a steady rate,
    which never runs out of faults, cannot be ruled out.
    """

    in_window: Floats
    decay: Floats
    scatter: float
    bounded: bool

    @classmethod
    def draw(cls, curve: Curve, data: FailureData) -> "Scenarios":
        scatter = _scatter(curve, data)
        decays = np.append(0.0, np.geomspace(1e-2, _STEEPEST, _GRID))
        for _ in range(_ZOOMS):
            loglik = _loglik(decays, data) / scatter
            likely = np.flatnonzero(loglik > loglik.max() - _NEGLIGIBLE)
            low, high = decays[np.clip([likely[0] - 1, likely[-1] + 1], 0, decays.size - 1)]
            decays = np.linspace(low, high, _GRID)
        loglik = _loglik(decays, data) / scatter
        density = np.exp(loglik - loglik.max())
        mass = np.append(0.0, np.cumsum(density[1:] + density[:-1]))
        decay = np.interp((np.arange(_DRAWS) + 0.5) / _DRAWS, mass / mass[-1], decays)
        # NumPy keeps the stream of RandomState the same in every release.
        in_window = np.random.RandomState(0).gamma(data.failures / scatter + 0.5, scatter, _DRAWS)
        bounded = bool(loglik[0] < loglik.max() - _RULED_OUT)
        if not bounded:
            # Every other draw decays, so without these a steady rate would be under-planned.
            decay[::2] = _STEADY
        return cls(in_window[:, None], decay[:, None], scatter, bounded)

    def expected(self, start: Floats, stop: Floats) -> Floats:
        share = np.exp(-self.decay * start) * -np.expm1(-self.decay * (stop - start))
        return floats(self.in_window * share / -np.expm1(-self.decay))

    def counts(self, start: Floats, stop: Floats) -> Floats:
        """Failures that might really come: Poisson, or negative binomial to match the scatter."""
        random, means, extra = (
            np.random.RandomState(1),
            self.expected(start, stop),
            self.scatter - 1,
        )
        if extra > 0:
            means = random.gamma(means / extra, extra)
        return floats(random.poisson(np.minimum(means, 1e15)))


def _loglik(decays: Floats, data: FailureData) -> Floats:
    """The log-likelihood of where the failures fell, given their number, up to a constant."""
    whole = data.failures * np.log(exprel(-decays))
    if data.kind == "times":
        return floats(-decays * data.times.sum() / data.end - whole)
    lengths, groups = np.unique(np.round(data.gaps / data.end, 12), return_inverse=True)
    within = np.log(exprel(-decays[:, None] * lengths)) @ np.bincount(groups, data.counts)
    return floats(within - decays * ((data.times - data.gaps) @ data.counts) / data.end - whole)


def _scatter(curve: Curve, data: FailureData) -> float:
    """Pearson's statistic per degree of freedom, but never less than Poisson's 1."""
    groups = min(data.failures // _GROUP_FAILURES, _MOST_GROUPS)
    ends = data.times if data.kind == "counts" else np.linspace(0, data.end, 1001)[1:]
    means = curve.mean(ends)
    cuts = np.searchsorted(means, np.arange(1, groups) / max(groups, 1) * means[-1])
    ends = np.append(ends[np.unique(cuts[cuts < ends.size - 1])], data.end)
    expected = np.diff(curve.mean(ends), prepend=0.0)
    if ends.size < 4:
        return 1.0
    misses = np.diff(data.failures_by(ends), prepend=0.0) - expected
    return max(float(np.sum(misses**2 / np.maximum(expected, 1.0))) / (ends.size - 2), 1.0)
