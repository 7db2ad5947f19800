"""The chance of being ready against the date, and the first date with a given chance."""

import numpy as np

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.cache import stage
from reliability_core.data import FailureData
from reliability_core.forecast.closing import step_of
from reliability_core.forecast.open_counts import FURTHEST_STEP
from reliability_core.release.odds import Odds

# Dates are sought over this many times the time observed, and on a calendar within these days.
_REACH = 10
_REACH_IN_DAYS = (84, 728)
_POINTS = 40
_REFINED = 10


def horizons_in_reach(data: FailureData) -> Floats:
    steps = _REACH * data.end / _step(data)
    steps = np.clip(steps, *_REACH_IN_DAYS) if data.clock.dated else min(steps, FURTHEST_STEP)
    return floats(_step(data) * np.unique(np.round(np.geomspace(7, steps + 7, _POINTS) - 7)))


def chance_curves(odds: Odds, asked: float, levels: list[float]) -> tuple[Floats, Floats]:
    """At the horizons in reach and the one asked about, and down to the day where the joint
    chance first reaches each level."""
    data, more = odds.data, floats([asked])
    horizons, curves, step = horizons_in_reach(data), _in_reach(data, odds), _step(data)
    while more.size:
        horizons, order = np.unique(np.append(horizons, more), return_index=True)
        curves = np.hstack([curves, odds.at(more)])[:, order]
        reached = {int(np.argmax(curves[-1] >= level)) for level in levels} - {0}
        steps = np.round(horizons / step)
        between = np.round([np.linspace(steps[at - 1], steps[at], _REFINED) for at in reached])
        more = step * np.setdiff1d(between, steps)
    return horizons, frozen(curves)


@stage
def _in_reach(data: FailureData, odds: Odds) -> Floats:
    """These stay when the planned date moves."""
    return odds.at(horizons_in_reach(data))


def first_date(data: FailureData, horizons: Floats, curve: Floats, level: float) -> float | None:
    if not (curve >= level).any():
        return None
    at = int(np.argmax(curve >= level))
    before = max(at - 1, 0)
    crossing = np.interp(level, curve[[before, at]], horizons[[before, at]]) / _step(data)
    return data.end + min(float(np.ceil(crossing - 1e-9)) * _step(data), float(horizons[at]))


def _step(data: FailureData) -> float:
    """Dates are whole days, or whole intervals."""
    return step_of(data) if data.clock.dated or data.kind == "counts" else data.end / 200
