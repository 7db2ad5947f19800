"""Checks whether a measure of activity is a poor covariate, whatever the fit says."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.data.activity import Activity

_TOGETHER = 0.8
# A measure that really rose in each of fewer periods than this could have done so by chance.
_FEWEST_RISES = 4


@dataclass(frozen=True)
class Doubts:
    """The measures that may be poor covariates. `together` has pairs in use, with their
    correlation."""

    incomplete: tuple[str, ...]
    constant: tuple[str, ...]
    running: tuple[str, ...]
    together: tuple[tuple[str, str, float], ...]

    @property
    def unfit(self) -> tuple[str, ...]:
        """The measures that are used only if the user names them."""
        return (*self.incomplete, *self.constant, *self.running)


def doubts_about(activity: Activity, named: tuple[str, ...]) -> Doubts:
    names = tuple(name for name in activity.names if name in (*activity.suggested, *named))
    columns = dict(zip(names, activity.of(names).T, strict=True))
    incomplete = tuple(name for name in names if np.isnan(columns[name]).any())
    constant = tuple(name for name in names if np.ptp(columns[name]) == 0)
    running = tuple(name for name in names if _is_running_total(columns[name]))
    varied = [name for name in names if name not in (*incomplete, *constant)]
    used = [name for name in varied if name not in running or name in named]
    pairs = [(a, b, _correlation(columns[a], columns[b])) for a, b in combinations(used, 2)]
    close = sorted((each for each in pairs if abs(each[2]) >= _TOGETHER), key=lambda e: -abs(e[2]))
    return Doubts(incomplete, constant, running, tuple(close))


def _is_running_total(amounts: Floats) -> bool:
    steps = np.diff(amounts)
    return bool(np.all(steps >= 0) and (steps > 0).sum() >= max(_FEWEST_RISES, steps.size / 2))


def _correlation(one: Floats, other: Floats) -> float:
    return float(np.corrcoef(one / np.abs(one).max(), other / np.abs(other).max())[0, 1])
