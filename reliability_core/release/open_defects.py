"""What each open defect means for the release."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, Mask
from reliability_core.forecast.backlog import Backlog
from reliability_core.release.criteria import Criterion, marked
from reliability_core.release.readiness import Readiness

UNLIKELY = 0.35


@dataclass(frozen=True, eq=False)
class OpenDefects:
    """Facts about the open defects. Each array has an entry for every defect of the data.

    `chance_closed` is NaN for a closed defect, and where there is no forecast. `counts_against` has
    a row for each criterion, and marks the defects that fall under it today, waived or not.
    `to_decide` marks those that are in the way, and are unlikely to be closed in time.
    """

    chance_closed: Floats
    counts_against: Mask
    waived: Mask
    to_decide: Mask


def open_defects(backlog: Backlog, readiness: Readiness | None, horizon: float) -> OpenDefects:
    data, size = backlog.data, backlog.defects.size
    standings = [each for each in readiness.criteria if each.criterion] if readiness else []
    against, in_the_way = np.zeros((len(standings), size), bool), np.zeros(size, bool)
    for place, each in enumerate(standings):
        if readiness and isinstance(each.criterion, Criterion) and each.now is not None:
            against[place] = each.criterion.against(data)
            by_odds = readiness.planned and each.chance is not None
            short = (each.chance or 0) < readiness.confidence if by_odds else not each.met
            in_the_way |= against[place] & each.on_open & short
    chances, waived = backlog.chances_closed(horizon), marked(data, backlog.what_if.waived)
    return OpenDefects(chances, against, waived, in_the_way & ~waived & (chances < UNLIKELY))
