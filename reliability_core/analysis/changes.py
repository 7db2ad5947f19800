"""What changed between two analyses of one project, and why the odds moved."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple
from weakref import ref

import numpy as np

from reliability_core.analysis.results import Analysis, analyze
from reliability_core.analysis.settings import Settings
from reliability_core.comparison.defect_changes import DefectChanges, compare_defects
from reliability_core.comparison.in_between import DataCause, steps_between
from reliability_core.data import FailureData
from reliability_core.data.effort_calendar import until_moment
from reliability_core.data.label_cache import remembered
from reliability_core.data.labels import Labels
from reliability_core.errors import InputError
from reliability_core.forecast.forecasting import Range
from reliability_core.lazy import lazy

Cause = DataCause | Literal["changes of scope", "waivers", "changes of plan", "what-ifs"]
_WHAT_IFS = ("fix_speed", "deferred", "tried_waivers")


class Earlier(NamedTuple):
    """An analysis to compare with. `words` follow "Since", as in "review 2 (3 Mar 2026)".

    If its file is now read with other filters than it was, `chance_then` is what was shown then.
    """

    analysis: Analysis
    words: str
    chance_then: float | None = None

    def changes_to(self, analysis: Analysis) -> "Changes":
        return Changes(self.analysis, analysis, self.chance_then)


class Outcome(NamedTuple):
    """A count as the earlier analysis forecast it for today, and as it turned out."""

    forecast: Range
    actual: int

    @property
    def held(self) -> bool:
        return self.forecast.low <= self.actual <= self.forecast.high


class Reason(NamedTuple):
    """The chance of being ready before and after one kind of change."""

    cause: Cause
    before: float
    after: float


@dataclass(frozen=True, eq=False)
class Changes:
    """The differences between two analyses. Each is computed when first asked for."""

    before: Analysis
    after: Analysis
    chance_then: float | None = None

    @property
    def problem(self) -> str | None:
        """Why the times of the two cannot be compared, if they cannot."""
        then, now = self.before.data.clock, self.after.data.clock
        if then.unit != now.unit:
            return f"Time is now measured in {now.unit}, so the two cannot be compared."
        if self._then.clock.dated != self._now.clock.dated:
            return "Only one of the two has dates, so they cannot be compared."
        return None

    @lazy
    def defects(self) -> DefectChanges | None:
        """The defects that changed, or None unless they have keys."""
        return compare_defects(self._then.defects, self._now.defects)

    @property
    def shift(self) -> float:
        """What to add to a time of the earlier analysis, to have it on today's clock."""
        return self._now.clock.offset_of(self._then.clock)

    @property
    def elapsed(self) -> float:
        return 0.0 if self.problem else self._now.end - self._then.end - self.shift

    @lazy
    def found_since(self) -> int:
        """The failures dated after the earlier data ends, whatever became of older ones."""
        now, then = self._now.finest, self._now.end - self.elapsed
        if self.defects:
            return int((self.defects.after.found[self.defects.lists["new"]] > then + 1e-9).sum())
        if now.kind == "counts" and not np.isclose(now.times, then).any():
            # The earlier data ended inside one of today's intervals, which cannot be split.
            return max(now.failures - self._then.failures, 0)
        return now.failures - int(now.failures_by(then))

    @lazy
    def found_outcome(self) -> Outcome | None:
        """Where test effort is known, the forecast is the one for the effort really spent."""
        forecast, then, now = self.before.on_calendar.forecast, self._then.effort, self._now.effort
        if forecast is None or self.elapsed <= 0:
            return None
        if then and now and then.clock.unit == now.clock.unit:
            spent = now.clock.origin + now.total - then.clock.origin - then.total
            pace = max(spent, 0) / self.elapsed * then.period
            forecast = forecast.scheduled(replace(then.going_on(), pace=pace))
        return Outcome(forecast.failures(self.elapsed), self.found_since)

    @lazy
    def open_outcome(self) -> Outcome | None:
        then, now = self.before.backlog, self.after.backlog
        forecast = then.open_after(self.elapsed) if then and self.elapsed > 0 else None
        return Outcome(forecast, now.open) if forecast and now else None

    @property
    def chance_before(self) -> float | None:
        return _chance(self.before) if self.chance_then is None else self.chance_then

    @lazy
    def reasons(self) -> tuple[Reason, ...]:
        """A chain from the earlier chance to today's, which applies one kind of change at a time.

        The data changes first, under the earlier plan. Then come the waivers, the rest of the
        plan, and what-ifs. Empty where either chance is unknown.
        """
        chance, last = self.chance_before, _chance(self.after)
        if chance is None or last is None or self.problem:
            return ()
        was, now = self.before.settings, self.after.settings
        horizon = now.horizon if was.planned is None else None
        plan = was.model_copy(update={"until": None, "horizon": horizon})
        steps: list[tuple[Cause, float | None]] = [*self._data_steps(plan)]
        if (rescoped := _chance(self.before)) != chance:
            steps.insert(0, ("changes of scope", rescoped))
        if (waived := plan.model_copy(update={"waivers": now.waivers})) != plan:
            steps.append(("waivers", _chance_with(_observed(self.after), waived)))
        agreed = now.model_copy(update={name: getattr(was, name) for name in _WHAT_IFS})
        if agreed != now:
            steps.append(("changes of plan", _chance(replace(self.after, settings=agreed))))
        reasons = []
        for cause, reached in steps:
            # A step without odds counts as part of the next.
            if reached is not None and (cause, reached) != ("changes of plan", chance):
                reasons.append(Reason(cause, chance, reached))
                chance = reached
        if chance != last:
            reasons.append(Reason("changes of plan" if agreed == now else "what-ifs", chance, last))
        return tuple(reasons)

    def _data_steps(self, plan: Settings) -> list[tuple[DataCause, float | None]]:
        def chances() -> list[tuple[DataCause, float | None]]:
            then, today = _observed(self.before), _observed(self.after)
            changes = compare_defects(then.defects, today.defects)
            steps = steps_between(then, today, changes, plan.criteria)
            return [(cause, _chance_with(data, plan)) for cause, data in steps]

        # The page asks at every change, and making the steps of a large log takes a while.
        old, new = (each.defects and each.defects.labels for each in (self._then, self._now))
        if not (isinstance(old, Labels) and isinstance(new, Labels)):
            return chances()
        return remembered(new, (ref(old), hash(self._then), hash(self._now), plan), chances)

    @property
    def _then(self) -> FailureData:
        return self.before.on_calendar.data

    @property
    def _now(self) -> FailureData:
        return self.after.on_calendar.data


def _observed(analysis: Analysis) -> FailureData:
    """All the data up to the analysis's today, without the plan's window or days off."""
    until, source = analysis.settings.until, analysis.source
    calendar = source.calendar and replace(source.calendar, team_calendar=None)
    source = replace(source, calendar=calendar, team_calendar=None)
    return source if until is None else until_moment(source, until)


def _chance(analysis: Analysis) -> float | None:
    return analysis.readiness.chance if analysis.readiness else None


def _chance_with(data: FailureData, settings: Settings) -> float | None:
    try:
        return _chance(analyze(data, settings))
    except InputError:
        return None
