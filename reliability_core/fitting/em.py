"""The EM algorithm of Xiao and Dohi, for Goel-Okumoto and the equilibrium models.

The faults not yet found, and the exact times behind counts, are the missing data. With
h(t) = −t f′(t) / f(t), each of their updates is the same one:

    a ← E[faults],    b ← b E[faults] / E[sum of h over all faults].

Integration by parts gives the integral of h f from s to t as s f(s) − t f(t) + F(t) − F(s).
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.models.poisson import PoissonCurve

# h for each model, from scaled time and the shape.
MODELS: dict[str, Callable[..., Floats]] = {
    "goel-okumoto": lambda t, b: b * t,
    "ed-erlang": lambda t, b: (b * t) ** 2 / (1 + b * t),
    "ed-rayleigh": lambda t, b: 2 * b * t**2,
    "ed-weibull": lambda t, log_b, c: c * np.exp(log_b + c * np.log(t)),
}
_MOST_CYCLES = 500
_SETTLED = 1e-11
# The furthest that one cycle may leap, in ln a and ln b.
_LEAP = 1.0


def neutral_start(like: PoissonCurve, data: FailureData) -> PoissonCurve:
    """As many faults as failures, and b = 1 in scaled time. Only c is taken from `like`."""
    return _moved(like, floats([math.log(data.failures), 0]))


@np.errstate(all="ignore")
def climb(start: PoissonCurve, data: FailureData) -> PoissonCurve:
    """Run EM until it settles.

    Where many faults are hidden, plain EM takes millions of steps. So each pair of steps is
    extrapolated to where steps that shrink at their ratio would end (SQUAREM, by Varadhan and
    Roland), and two more steps follow from there.
    """

    def twice(place: Floats) -> tuple[Floats, Floats]:
        once = _place(step(_moved(start, place), data))
        return once, _place(step(_moved(start, once), data))

    place = _place(start)
    for _ in range(_MOST_CYCLES):
        once, again = twice(place)
        change, bend = once - place, again - 2 * once + place
        size = np.linalg.norm(change)
        if not size > _SETTLED:
            break
        stride = max(min(size / np.linalg.norm(bend), _LEAP / size), 1.0)
        place = twice(place + 2 * stride * change + stride**2 * bend)[1]
    return _moved(start, place)


def step(curve: PoissonCurve, data: FailureData) -> PoissonCurve:
    """One step of EM."""
    h = MODELS[curve.model.id]
    hidden = curve.expected(data.end, math.inf)
    faults = data.failures + hidden
    if data.kind == "times":
        seen = h(data.times / curve.end, *curve.shape)
    else:
        edges = np.append(0, data.times)
        means = curve.expected(edges[:-1], edges[1:])
        inside = 1 - np.diff(edges * curve.intensity(edges)) / means
        # Where a bad start leaves an interval no chance, its failures crowd at its beginning.
        seen = np.where(means > 1e-200, inside, h(edges[:-1] / curve.end, *curve.shape))
    total = data.counts @ seen + data.end * curve.intensity(data.end) + hidden
    return _moved(curve, floats([np.log(faults), _place(curve)[1] + np.log(faults / total)]))


def _place(curve: PoissonCurve) -> Floats:
    """ln a and ln b. A model with a c already holds b as its logarithm."""
    b, *c = curve.shape
    return floats([curve.log_level + curve.model.lift(*curve.shape), b if c else np.log(b)])


def _moved(curve: PoissonCurve, place: Floats) -> PoissonCurve:
    log_a, log_b = place
    c = curve.shape[1:]
    shape = (floats(log_b if c else np.exp(log_b)), *c)
    return replace(curve, log_level=float(log_a - curve.model.lift(*shape)), shape=shape)
