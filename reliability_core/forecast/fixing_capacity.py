"""For a sheet of found and fixed counts: does the team fix a share of what is open, or a number?

A team that can fix only so many a week does not speed up as the backlog grows, nor slow down as it
shrinks. Both accounts are fitted, and each gets scenarios in step with how well it fits.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.forecast import draws

_TRIED = np.linspace(0, 1.25, 101)[1:, None]
# A period's weight fades over this share of the time observed.
_MEMORY = 0.5
# Neighbouring periods are alike, so each counts as this much evidence.
_EVIDENCE = 0.5
_MOST_PERIODS = 400
_STREAM = 1000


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
    which, rank = (draws.luck(_STREAM + turn, scenarios)[:, 0] for turn in (0, 1))
    return Capacity(which < chance, np.interp(rank, np.cumsum(softmax(by_number)), rates[:, 0]))
