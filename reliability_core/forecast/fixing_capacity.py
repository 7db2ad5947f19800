"""A queue of defects that is worked off at a fixed rate, and whether a sheet of counts shows one.

A team that can fix only so many a week does not speed up as the backlog grows, nor slow down as it
shrinks. Another team fixes a share of what is open. Both are fitted to the found and fixed counts,
and each gets paths in proportion to how well it fits.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.forecast import draws
from reliability_core.forecast.draws import Counts

_TRIED = np.linspace(0, 1.25, 101)[1:, None]
# A period's weight fades over this share of the time observed.
_MEMORY = 0.5
# Neighbouring periods are alike, so each counts as this much evidence.
_EVIDENCE = 0.5
_MOST_PERIODS = 400


class Capacity(NamedTuple):
    """For each scenario: whether fixing is `limited` to a rate, and that rate."""

    limited: Mask
    rates: Floats


def capacity(data: FailureData, defects: Defects, scenarios: int) -> Capacity:
    edges = np.append(0.0, data.times)[-_MOST_PERIODS - 1 :]
    closed, lengths = defects.closed_by(edges), np.diff(edges)
    fixed, waiting = np.diff(closed), defects.found_by(edges[1:]) - closed[:-1]
    say = np.exp((edges[1:] - data.end) / (_MEMORY * lengths.sum())) * (waiting > 0)

    def support(predicted: Floats) -> Floats:
        """The log-likelihood, with the scatter profiled out."""
        misfit = ((fixed - predicted) ** 2 + 0.25) / np.sqrt(waiting + 1) @ say
        return floats(-_EVIDENCE * say.sum() / 2 * np.log(misfit + 1e-9))

    rates = _TRIED * (fixed / lengths).max()
    by_number = support(np.minimum(waiting, rates * lengths))
    by_share = support(np.minimum(_TRIED * lengths / np.median(lengths), 1) * waiting)
    chance = softmax([by_number.max(), by_share.max()])[0]
    which, rank = (draws.even_chances("capacity", turn, scenarios) for turn in (0, 1))
    return Capacity(which < chance, np.interp(rank, np.cumsum(softmax(by_number)), rates[:, 0]))


def shares_kept(today: int, found: Counts, fixes: Floats) -> Floats:
    """By step and path: the share of the queue that the step's `fixes` leave open."""
    new = np.diff(floats(found), axis=0)
    kept, queue = np.empty(new.shape), np.full(new.shape[1], float(today))
    for step, arrived in enumerate(new):
        queue += arrived
        kept[step] = np.maximum(1 - fixes[step] / np.maximum(queue, 1e-9), 0)
        queue *= kept[step]
    return kept


def left_in_queue(today: int, found: Counts, kept: Floats) -> Floats:
    """By time and path: how many of some of the queue's defects are open."""
    left = np.full(found.shape, float(today))
    for step, arrived in enumerate(np.diff(found, axis=0)):
        left[step + 1] = (left[step] + arrived) * kept[step]
    return left
