"""The new defects of each path, step by step.

The defects are split into parts, such as the severe ones and the rest, and each part is counted
in each path. So parts add up to the whole, and chances about several parts are joint.
"""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import FailureData
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.forecast import draws
from reliability_core.forecast.draws import Counts
from reliability_core.forecast.forecasting import Forecast
from reliability_core.forecast.steps import step_of
from reliability_core.lazy import lazy

# The mix of new defects is that of the latest ones: a defect's weight fades over so many others.
_MIX_MEMORY = 50
_MIX_TRUST = 5
# Each day of the week starts with so many defects, and a shorter log shows no weekly pattern.
_WEEKDAY_TRUST = 2
_FEWEST_DAYS = 21
_LARGEST_MEAN = 1e15


@dataclass(frozen=True, eq=False)
class Arrivals:
    """New defects in a path for each of the forecast's scenarios, counted after each of `ends`
    steps.

    `part_of` gives each known defect's part. Longer paths begin exactly as shorter ones do.
    """

    data: FailureData
    forecast: Forecast
    part_of: Ints
    ends: Ints

    @property
    def horizons(self) -> Floats:
        return floats(self.ends * step_of(self.data))

    @lazy
    def found(self) -> Counts:
        """By part, time and path: the defects found since today."""
        totals = self.forecast.scenarios.clustered_by(self.data.end + self.horizons).T
        means = np.clip(np.diff(totals, axis=0), 0, _LARGEST_MEAN)
        means *= self._weekday_factors()[:, None]
        shares = self._shares(means.shape[1])
        found = np.zeros((len(shares), *totals.shape), np.float32)
        for part, share in enumerate(shares):
            found[part, 1:] = draws.stream("arrivals", part).poisson(share * means)
        return draws.running_total(found)

    def parts(self, among: Mask) -> Ints:
        """The parts that these known defects make up. Without a list of defects there is one."""
        return np.flatnonzero(np.bincount(self.part_of[among]) if among.size else [1])

    def total(self, among: Mask) -> Counts:
        """By time and path: the defects like these that were found since today."""
        return draws.sum_of(self.found, self.parts(among))

    def recent(self, among: Mask, lookback: Floats) -> Counts:
        """Like `total`, but only those found within the `lookback` of each of the first times."""
        start = np.round(self.ends[: lookback.size] - lookback / step_of(self.data), 6)
        place = np.interp(start, self.ends, np.arange(self.ends.size))
        before, fraction = place.astype(int), place % 1
        total = self.total(among)
        recent: Counts = total[: start.size] - total[before]
        split = np.flatnonzero(fraction)
        for part in self.parts(among) if split.size else ():
            # A step that reaches further back than the lookback is split by chance.
            whole = self.found[part, before[split] + 1] - self.found[part, before[split]]
            random = draws.stream("lookback", part)
            recent[split] -= random.binomial(whole.astype(np.int64), fraction[split, None])
        return recent

    def mix(self, classes: Ints) -> Floats:
        """The weight of each part and class among the defects to come."""
        size = self.part_of.size
        recent = np.exp(-np.arange(size)[::-1] / _MIX_MEMORY) + _MIX_TRUST / size
        weights = np.zeros((self.part_of.max() + 1, classes.max() + 1))
        np.add.at(weights, (self.part_of, classes), recent)
        return weights

    def _weekday_factors(self) -> Floats:
        """For each step: how busy its day of the week has been, against the average day."""
        data, defects = self.data, self.data.defects
        dated = data.clock.dated and data.clock.unit != WORKING_DAYS
        if not (
            dated and defects and defects.individual and data.end >= _FEWEST_DAYS * defects.day
        ):
            return np.ones(self.ends.size - 1)
        ages = ((data.end - defects.found) / defects.day + 1e-6).astype(int)
        counts = np.bincount(-ages % 7, minlength=7) + _WEEKDAY_TRUST
        return np.where(np.diff(self.ends) == 1, counts[self.ends[1:] % 7] / counts.mean(), 1.0)

    def _shares(self, paths: int) -> Floats:
        """Each part's share of the new defects in each path: Dirichlet, as it is uncertain."""
        if not self.part_of.any():
            return np.ones((1, paths))
        weights = self.mix(np.zeros_like(self.part_of))[:, 0]
        drawn = floats([draws.gamma(weight, part, paths) for part, weight in enumerate(weights)])
        return floats(drawn / drawn.sum(axis=0))
