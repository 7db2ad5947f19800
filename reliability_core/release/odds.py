"""In which paths each exit criterion is met, and so the chances on each day and by each day."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import gammainccinv

from reliability_core.arrays import Floats, Ints, Mask, floats, frozen
from reliability_core.data import FailureData
from reliability_core.forecast import draws
from reliability_core.forecast.backlog import WhatIf
from reliability_core.forecast.draws import Counts
from reliability_core.forecast.forecasting import Forecast
from reliability_core.forecast.paths import Paths, Simulate
from reliability_core.forecast.quiet_week import lookback, week_tested
from reliability_core.forecast.steps import nearest, step_of, steps_in_reach, steps_to
from reliability_core.lazy import lazy
from reliability_core.release.criteria import MOST_DEFECTS, Criterion, marked
from reliability_core.release.shortfall import Shortfall, deferral_order, mildest_first
from reliability_core.release.targets import Target

# The charts go on for this many times the way to the planned day, and share the paths.
_CHARTED = 1.35


class Question(NamedTuple):
    """What the odds are asked for. `time` is the `planned` day, or else the end of the coming
    period.

    With `near_only`, dates are sought only a little past that time, which is quicker.
    """

    criteria: tuple[Criterion, ...]
    target: Target | None
    mission: float
    confidence: float
    time: float
    planned: bool
    near_only: bool = False

    def steps(self, data: FailureData) -> int:
        """The length of the paths that answer it."""
        reach, horizon = steps_in_reach(data), self.time - data.end
        if self.near_only:
            return steps_to(data, _CHARTED * horizon)
        return reach if horizon <= reach * step_of(data) else steps_to(data, horizon)


class Curves(NamedTuple):
    """The chance of being met `on` each day, and on some day from today `by` each day.

    Each has a row for each criterion, one for any target, and a last row for all together.
    """

    on: Floats
    by: Floats


@dataclass(frozen=True, eq=False)
class Odds:
    """The odds for a question whose criteria can all be forecast, from paths of `steps` steps."""

    data: FailureData
    question: Question
    what_if: WhatIf
    simulate: Simulate
    steps: int
    # Trials that differ only in the number deferred share the order of deferring.
    known_order: list[int] | None = None

    @property
    def paths(self) -> Paths:
        return self.simulate(self.steps, self.what_if.fix_speed, self.what_if.fix_rate)

    @property
    def forecast(self) -> Forecast:
        return self.paths.arrivals.forecast

    @property
    def horizon(self) -> float:
        return self.question.time - self.data.end

    @property
    def limits_on_open(self) -> tuple[Criterion, ...]:
        return tuple(each for each in self.question.criteria if each.measure == "open")

    @lazy
    def waived(self) -> Mask:
        return marked(self.data, self.what_if.waived)

    @lazy
    def deferred(self) -> Mask:
        count = self.what_if.deferred
        return marked(self.data, self._deferral_order[:count] if count else ())

    @lazy
    def chance(self) -> float:
        """The chance that all criteria are met at the question's time."""
        return float(self.curves(floats([self.question.time])).on[-1, 0])

    def assuming(self, what_if: WhatIf) -> "Odds":
        """Returns the odds under another what-if. Paths for a new pace go only as far as the
        question's time."""
        was = self.what_if
        same_pace = (what_if.fix_speed, what_if.fix_rate) == (was.fix_speed, was.fix_rate)
        steps = self.steps if same_pace else steps_to(self.data, self.horizon)
        only_deferring = what_if.deferred and what_if._replace(deferred=was.deferred) == was
        order = self._deferral_order if only_deferring else None
        return replace(self, what_if=what_if, steps=steps, known_order=order)

    def curves(self, times: Floats) -> Curves:
        """Returns the chances at `times`, which must be in order. `by` counts only these times."""
        met = [self.counts(each, times) <= each.at_most for each in self.question.criteria]
        on, by = [_share(each) for each in met], [_share_by(each) for each in met]
        if target := self.question.target:
            # Nobody can observe the day on which a target is met, so a lucky day does not count for
            # it.
            on.append(target.chances(self.forecast, self.question.mission, times))
            by.append(np.maximum.accumulate(on[-1]))
            met += [self._target_met(target, times)] if met else []
        together = np.all(met, axis=0) if len(met) > 1 else None
        on.append(np.min(on if together is None else [*on, _share(together)], axis=0))
        by.append(np.min(by if together is None else [*by, _share_by(together)], axis=0))
        return Curves(frozen(on), frozen(by))

    def counts(self, criterion: Criterion, times: Floats) -> Counts:
        """By time and path: what counts against the criterion. An untested week is never quiet."""
        places, among = self._places(times), criterion.among(self.data)
        if criterion.measure == "open":
            return self.paths.open(among, self.waived, self.deferred, places)
        arrivals = self.paths.arrivals
        horizons = arrivals.horizons[: places.max() + 1]
        counts = arrivals.recent(among, lookback(self.data, horizons))[places]
        counts += criterion.found_within_week(self.data, horizons[places], self.waived)[:, None]
        tested = week_tested(self.forecast, horizons[places]).T | (places == 0)[:, None]
        return np.where(tested, counts, np.float32(np.inf))

    def limit_for(self, criterion: Criterion) -> int | None:
        """Returns the criterion's lowest limit at which all together reach the confidence, or
        None."""
        question, time = self.question, floats([self.question.time])
        counts = self.counts(criterion, time)[0]
        for other in (each for each in question.criteria if each != criterion):
            counts[self.counts(other, time)[0] > other.at_most] = np.inf
        if question.target:
            counts[~self._target_met(question.target, time)[0]] = np.inf
        limit = np.sort(counts)[math.ceil(question.confidence * counts.size - 1e-9) - 1]
        if limit > MOST_DEFECTS:
            return None
        # Another limit can change which defects are deferred, so it is tried as if entered.
        looser = criterion.model_copy(update={"at_most": int(limit)})
        criteria = tuple(looser if each == criterion else each for each in question.criteria)
        tried = replace(self, question=question._replace(criteria=criteria), known_order=None)
        return int(limit) if tried.chance >= question.confidence else None

    def expected_new(self, criterion: Criterion) -> int:
        """The median number of new defects that fall under it, up to the question's time."""
        # The forecast's own figure is shown beside it, and must not differ by the paths' luck.
        among, of_all = criterion.among(self.data), int(self.forecast.failures(self.horizon).median)
        found = self.paths.arrivals.total(among)[self._places(floats([self.question.time]))]
        return of_all if among.all() else min(int(np.median(found)), of_all)

    @lazy
    def shortfall(self) -> Shortfall:
        """The shortfall at the question's time. There must be a criterion on open defects."""
        assert self.data.defects is not None
        time, question, is_open = (
            floats([self.question.time]),
            self.question,
            self.data.defects.open,
        )
        excess = floats([self.counts(each, time)[0] - each.at_most for each in question.criteria])
        on_open = np.array([each.measure == "open" for each in question.criteria])
        others_met = (excess[~on_open] <= 0).all(axis=0)
        if question.target:
            others_met &= self._target_met(question.target, time)[0]
        waiting = is_open & ~self.waived & ~self.deferred
        among = np.array([each.among(self.data)[waiting] for each in self.limits_on_open]).T
        counted = self.paths.counted(int(self._places(time)[0]))[waiting[is_open]]
        return Shortfall(excess[on_open], np.flatnonzero(waiting), among, counted, others_met)

    @lazy
    def _deferral_order(self) -> list[int]:
        """The order in which defects are deferred: first those in the way of the planned day."""
        if self.known_order is not None:
            return self.known_order
        first = []
        if self.data.defects and self.question.planned and self.limits_on_open:
            plain = (
                self.assuming(self.what_if._replace(deferred=0)) if self.what_if.deferred else self
            )
            first = plain.shortfall.order(
                mildest_first(self.data.defects), self.question.confidence
            )
        return deferral_order(self.data, self.question.criteria, self.waived, first)

    def _places(self, times: Floats) -> Ints:
        return nearest(self.paths.arrivals.ends, (times - self.data.end) / step_of(self.data))

    def _target_met(self, target: Target, times: Floats) -> Mask:
        scenarios = self.forecast.scenarios
        if target.measure != "remaining":
            return target.met(scenarios, self.question.mission, times).T
        # Each path has its own luck, and with it the largest mean that leaves few enough faults.
        left = scenarios.clustered_after(times).T
        luck = draws.even_chances("faults left", 0, left.shape[1])
        return np.asarray(left <= gammainccinv(math.floor(target.value) + 1, luck))


def _share(met: Mask) -> Floats:
    return floats(met.sum(axis=1, dtype=np.int16) / met.shape[1])


def _share_by(met: Mask) -> Floats:
    first = met.argmax(axis=0)[met.any(axis=0)]
    return floats(np.bincount(first, minlength=len(met)).cumsum() / met.shape[1])
