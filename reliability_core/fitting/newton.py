"""Many small maximisations at once: damped Newton steps inside a box."""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats

# Takes points (searches × points × axes), and the problem that each search belongs to.
Score = Callable[[Floats, Ints], Floats]

_PROBE = 1e-4
MOST_STEPS = 200
FIRST_REACH = 0.5
# A search ends when a short step is expected to gain less than SMALL_GAIN. That step is still
# taken, and squares the error. On a plateau the steps stay long, and it ends at NO_GAIN.
SMALL_GAIN, SHORT_STEP, NO_GAIN = 1e-5, 3e-3, 1e-10
# It also ends when this many steps along a curved ridge have gained next to nothing.
PATIENCE, CRAWL = 10, 1e-6
# It is given up when it trails a rival by more than _LEAD, and by many times its expected gain.
_LEAD, _PROMISES = 0.5, 10


class Maxima(NamedTuple):
    """For each problem: the best point, its score, and minus the Hessian there."""

    points: Floats
    scores: Floats
    curvatures: Floats


def maximise(score: Score, starts: Floats, low: Floats, high: Floats) -> Maxima:
    """Climb from each finite start (problems × rivals × axes), and keep each problem's best."""
    problems, rivals, axes = starts.shape
    count = problems * rivals
    best, trial = starts.reshape(count, axes).copy(), starts.reshape(count, axes).copy()
    value, earlier, reach = np.full((3, count), [[-np.inf], [-np.inf], [FIRST_REACH]])
    slope, bend = np.zeros((count, axes)), np.zeros((count, axes, axes))
    live = np.flatnonzero(np.isfinite(best[:, 0]))
    for number in range(1, MOST_STEPS):
        tried = trial[live]
        new_value, new_slope, new_bend = derivatives(score, tried, live // rivals, low, high)
        better = (new_value >= value[live]) & np.isfinite(new_bend.sum(axis=(1, 2)))
        moved = np.abs(tried - best[live]).max(axis=1)
        reach[live] = np.where(better, np.maximum(reach[live], 2 * moved), moved / 4)
        kept = live[better]
        best[kept], value[kept] = tried[better], new_value[better]
        slope[kept], bend[kept] = new_slope[better], new_bend[better]

        here, trusted = best[live], reach[live]
        step, gain = _step(here, slope[live], bend[live], trusted, low, high)
        trial[live] = _within(here, step, low, high)
        short = np.abs(step).max(axis=1) < np.minimum(SHORT_STEP, trusted / 2)
        arrived = better & short & (gain < SMALL_GAIN)
        done = live[arrived]
        best[done], value[done] = trial[done], value[done] + gain[arrived]

        going = ~arrived & (gain > NO_GAIN)
        if rivals > 1:
            leader = value.reshape(problems, rivals).max(axis=1)[live // rivals]
            going &= ~better | (value[live] + _PROMISES * gain + _LEAD > leader)
        if number % PATIENCE == 0:
            going &= value[live] > earlier[live] + CRAWL
            earlier = value.copy()
        live = live[going]
        if not live.size:
            break
    winners = rivals * np.arange(problems) + value.reshape(problems, rivals).argmax(axis=1)
    return Maxima(best[winners], value[winners], bend[winners])


def derivatives(
    score: Score, points: Floats, problems: Ints, low: Floats, high: Floats
) -> tuple[Floats, Floats, Floats]:
    """The score, its gradient and minus its Hessian, by differences taken inside the box."""
    axes = points.shape[1]
    offsets, weights = _stencil(axes)
    centres = np.minimum(np.maximum(points, low + _PROBE), high - _PROBE)
    probes = centres[:, None] + offsets
    shift = points - centres
    if shifted := shift.any():
        probes = np.concatenate([probes, points[:, None]], axis=1)
    values = score(probes, problems)
    differences = (values[:, : len(offsets)] - values[:, :1]) @ weights
    slope, bend = differences[:, :axes], differences[:, axes:].reshape(-1, axes, axes)
    if shifted:
        return values[:, -1], slope - (bend @ shift[..., None])[..., 0], bend
    return values[:, 0], slope, bend


@cache
def _stencil(axes: int) -> tuple[Floats, Floats]:
    """Where to probe, and the weights that turn the scores there into derivatives."""
    unit = np.eye(axes)
    corners = [unit[i] + unit[j] for i, j in combinations(range(axes), 2)]
    offsets = _PROBE * np.array([np.zeros(axes), *unit, *-unit, *corners])
    squares = -0.5 * (offsets[:, :, None] * offsets[:, None]).reshape(len(offsets), -1)
    # Fitting a quadratic through the probes gives the usual difference formulas.
    weights = np.linalg.pinv(np.hstack([offsets / _PROBE, squares / _PROBE**2])).T.round(12)
    return offsets, weights / np.repeat([_PROBE, _PROBE**2], [axes, axes**2])


def _step(
    points: Floats, slope: Floats, bend: Floats, reach: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Returns a Newton step and its expected gain. Coordinates pressed against a side do not
    move."""
    outward = (points >= high).astype(float) - (points <= low)
    held = outward * slope > 0
    step = _free_step(slope, bend, reach, held)
    if (blocked := outward * step > 0).any():
        step = _free_step(slope, bend, reach, held | blocked)
    return step, (step * slope).sum(axis=1) / 2


def _free_step(slope: Floats, bend: Floats, reach: Floats, held: Mask) -> Floats:
    free = ~held
    curvatures, directions = np.linalg.eigh(bend * (free[:, :, None] & free[:, None]))
    along = ((slope * free)[:, None] @ directions)[:, 0]
    # Where the score is flat or curves upwards, go uphill as far as is trusted.
    lengths = along / np.maximum(curvatures, np.abs(along) / reach[:, None] + 1e-300)
    return floats((directions @ lengths[..., None])[..., 0] * free)


def _within(points: Floats, step: Floats, low: Floats, high: Floats) -> Floats:
    """Shorten a step to end on the first side it meets. Bending it would leave a narrow ridge."""
    side = np.where(step > 0, high, low)
    room = np.where(step != 0, (side - points) / step, np.inf)
    share = np.minimum(room.min(axis=1, keepdims=True), 1.0)
    return np.where(room <= share, side, points + share * step)
