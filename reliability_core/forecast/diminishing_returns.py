"""Diminishing returns of effort: twice as much in one period finds more, but not twice as much.

The "worth" of effort is counted in effort at the recent pace, so at that pace the two are the same.
"""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.data.effort import Effort

# A period's worth goes with this power of its effort. tests/backtests/effort.py tries others.
RETURNS = 0.5
# Beyond so many times the recent pace, or its inverse, a unit of effort is worth no more or less.
_FURTHEST = 4


def levelled(data: FailureData) -> FailureData:
    """Returns counts by effort on a clock of that effort's worth. Other data is returned
    unchanged."""
    effort = data.calendar.effort if data.calendar else None
    if effort is None or effort.sparse or data.kind != "counts":
        return data
    times, totals = effort.spent.times, effort.spent.totals
    worth = _running_worth(times, totals, _usual_rate(effort))
    ends = np.interp(data.times, totals, worth) + np.maximum(data.times - effort.total, 0)
    return replace(data, times=ends, end=float(ends[-1]))


def worth_ahead(effort: Effort, times: Floats) -> Floats:
    """Returns the worth of the effort from today until each time."""
    if effort.sparse:
        return effort.by(times) - effort.total
    turns = effort.turns(float(np.max(times, initial=effort.today)))
    # A sheet's plan has its own busy and idle days. A steady pace is as uneven as the recent one.
    usual = _usual_rate(effort) if effort.follows_sheet else effort.recent_rate
    return floats(np.interp(times, turns, _running_worth(turns, effort.by(turns), usual)))


def _running_worth(times: Floats, totals: Floats, usual: float) -> Floats:
    amounts = np.diff(totals)
    paces = np.clip(amounts / np.diff(times) / usual, 1 / _FURTHEST, _FURTHEST)
    return floats(np.append(0.0, np.cumsum(amounts * paces ** (RETURNS - 1))))


def _usual_rate(effort: Effort) -> float:
    """The rate of the recent periods that had any effort, so that idle days change nothing."""
    lately = effort.spent.since(effort.today - effort.recent_span)
    amounts = np.diff(lately.totals)
    busy = np.diff(lately.times)[amounts > 0].sum()
    return float(amounts.sum() / busy) if busy else effort.recent_rate
