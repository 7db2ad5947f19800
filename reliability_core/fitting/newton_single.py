"""The search of newton.py for a single start with one or two axes, in plain floats.

On arrays of two numbers, NumPy's cost for each call is a third of a whole fit.
"""

import math

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.fitting import newton
from reliability_core.fitting.newton import Maxima, Score

Vector = list[float]

_ONLY_PROBLEM = np.zeros(1, np.intp)


def maximise_one(score: Score, starts: Floats, low: Floats, high: Floats) -> Maxima:
    """Takes the same steps as `newton.maximise`, for `starts` of 1 × 1 × axes."""
    best = trial = starts[0, 0].tolist()
    sides: list[tuple[float, float]] = list(zip(low.tolist(), high.tolist(), strict=True))
    value, earlier, reach = -math.inf, -math.inf, newton.FIRST_REACH
    slope, bend = [0.0] * len(best), [[0.0] * len(best)] * len(best)
    for number in range(1, newton.MOST_STEPS):
        found = newton.derivatives(score, np.array([trial]), _ONLY_PROBLEM, low, high)
        new_value, new_slope, new_bend = (each.tolist()[0] for each in found)
        moved = max(abs(to - at) for to, at in zip(trial, best, strict=True))
        better = new_value >= value and math.isfinite(sum(map(sum, new_bend)))
        if better:
            best, value, slope, bend = trial, new_value, new_slope, new_bend
        if not (reach := max(reach, 2 * moved) if better else moved / 4) > 0:
            break
        step = _step(best, slope, bend, reach, sides)
        gain = sum(length * rise for length, rise in zip(step, slope, strict=True)) / 2
        trial = _within(best, step, sides)
        short = max(map(abs, step)) < min(newton.SHORT_STEP, reach / 2)
        if better and short and gain < newton.SMALL_GAIN:
            best, value = trial, value + gain
            break
        checked = number % newton.PATIENCE == 0
        if not gain > newton.NO_GAIN or (checked and not value > earlier + newton.CRAWL):
            break
        earlier = value if checked else earlier
    return Maxima(floats([best]), floats([value]), floats([bend]))


def _step(
    point: Vector, slope: Vector, bend: list[Vector], reach: float, sides: list[tuple[float, float]]
) -> Vector:
    outward = [(at >= high) - (at <= low) for at, (low, high) in zip(point, sides, strict=True)]
    free = [axis for axis, way in enumerate(outward) if way * slope[axis] <= 0]
    step = _free_step(slope, bend, reach, free)
    unblocked = [axis for axis in free if outward[axis] * step[axis] <= 0]
    return step if unblocked == free else _free_step(slope, bend, reach, unblocked)


def _free_step(slope: Vector, bend: list[Vector], reach: float, free: list[int]) -> Vector:
    def length(rise: float, curvature: float) -> float:
        return rise / max(curvature, abs(rise) / reach + 1e-300)

    if len(free) < 2:
        return [length(rise, bend[at][at]) if at in free else 0.0 for at, rise in enumerate(slope)]
    # Turn the axes onto the Hessian's eigenvectors, step along each, and turn back.
    (a, b), (_, c) = bend
    angle = math.atan2(2 * b, a - c) / 2
    cos, sin = math.cos(angle), math.sin(angle)
    first = length(cos * slope[0] + sin * slope[1], a * cos**2 + 2 * b * cos * sin + c * sin**2)
    second = length(cos * slope[1] - sin * slope[0], a * sin**2 - 2 * b * cos * sin + c * cos**2)
    return [cos * first - sin * second, sin * first + cos * second]


def _within(point: Vector, step: Vector, sides: list[tuple[float, float]]) -> Vector:
    moves = [(at, by, side[by > 0]) for at, by, side in zip(point, step, sides, strict=True)]
    rooms = [(side - at) / by if by else math.inf for at, by, side in moves]
    share = min(*rooms, 1.0)
    return [
        side if room <= share else at + share * by
        for (at, by, side), room in zip(moves, rooms, strict=True)
    ]
