"""`analyze` and its result, `Analysis`, which the dashboard, the command and the report all use."""

from dataclasses import dataclass, replace

from reliability_core import evaluation
from reliability_core.analysis import stages
from reliability_core.analysis.model_results import ModelResults
from reliability_core.analysis.settings import COST_MODELS, Settings, cost_names, validated
from reliability_core.analysis.window_notes import added_time, window_notes
from reliability_core.arrays import Floats
from reliability_core.comparison.breakdown import Breakdown, check_column
from reliability_core.comparison.versions import spanned
from reliability_core.data import FailureData
from reliability_core.data.effort_calendar import (
    on_day,
    reached,
    since_moment,
    time_by_plan,
    until_moment,
)
from reliability_core.data.replay import with_reports_then_open
from reliability_core.data.working_time import with_calendar
from reliability_core.forecast.backlog import Backlog, WhatIf
from reliability_core.forecast.effort_plan import EffortPlan
from reliability_core.forecast.forecasting import Band, Forecast
from reliability_core.forecast.track_record import TrackRecord
from reliability_core.lazy import lazy
from reliability_core.phrasing import listing_of
from reliability_core.release.break_even import BreakEven, break_even
from reliability_core.release.defaults import default_mission, example_costs, near_horizon
from reliability_core.release.odds import Question
from reliability_core.release.open_defects import OpenDefects, open_defects
from reliability_core.release.planning import Plan, Shift, plan, sensitivity
from reliability_core.release.readiness import Readiness
from reliability_core.release.remedies import Remedies
from reliability_core.release.targets import Target
from reliability_core.release.timing import Release
from reliability_core.release.waivers import Waived, find_waived
from reliability_core.short_repr import short_repr
from reliability_core.verdict.advice import Advice, advice
from reliability_core.verdict.calendar_words import calendar_caveats
from reliability_core.verdict.cards import rate_period
from reliability_core.verdict.headline import Headline, Situation, headline
from reliability_core.verdict.next_step import NextStep, next_step


def analyze(data: FailureData, settings: Settings | None = None) -> "Analysis":
    """Analyse failure data. Raises InputError when the settings do not suit the data."""
    settings = settings or Settings()
    data = with_calendar(data, settings.days_off, settings.testing_ends, settings.days_tested)
    source = data.in_unit(settings.unit) if settings.unit else data
    history = since_moment(source, settings.start)
    window = history if settings.until is None else until_moment(history, settings.until)
    window = with_reports_then_open(history, window)
    if settings.bin_width:
        window.binned(settings.bin_width)  # Refuses a width that cannot be used.

    amounts = example_amounts(window) | dict(settings.examples)
    if settings.cost_model == "per-failure":
        amounts["failure"] = amounts["fix_in_field"]
    amounts |= dict(settings.costs)
    names = cost_names(settings.cost_model)
    costs = validated(COST_MODELS[settings.cost_model], {name: amounts[name] for name in names})
    target = None
    if settings.target is not None:
        target = validated(Target, {"measure": settings.target_measure, "value": settings.target})
    test_plan = settings.effort_per_period, settings.effort_left
    planned = (
        None if settings.planned is None else time_by_plan(window, settings.planned, *test_plan)
    )
    mission = settings.mission or amounts["mission"] or default_mission(window)
    return Analysis(settings, source, history, window, costs, mission, target, planned)


def example_amounts(data: FailureData) -> dict[str, float]:
    """A mission and every cost of both cost models, scaled to the data."""
    amounts = {"mission": default_mission(data)}
    for kind in ("risk", "life-cycle"):
        amounts |= example_costs(data, kind).model_dump(exclude={"kind"})
    return amounts


@short_repr("data.failures", "data.end", "data.clock.unit")
@dataclass(frozen=True, eq=False, repr=False)
class Analysis(ModelResults):
    """Results, each computed when first asked for. Times count from the start of the window.

    Where time is test effort, `backlog`, `readiness`, `remedies` and `headline` are those of
    `on_calendar`, and in its times. With `dates_pending`, ready dates well past the planned day and
    the remedies are left out, for a quick first answer.

    Example:
        >>> data = FailureData.from_counts([12, 18, 22, 19, 15, 13, 9, 8, 6, 4], unit="weeks")
        >>> low, median, high = analyze(data).forecast.failures(4)
        >>> low <= median <= high
        True
    """

    dates_pending: bool = False

    @property
    def on_calendar(self) -> "Analysis":
        """This analysis by date and by the test plan, if time is test effort. Otherwise it is
        itself.

        Models, costs and targets stay with the effort.
        """
        return self._twin or self

    @lazy
    def _twin(self) -> "Analysis | None":
        calendar, settings = self.data.calendar, self.settings
        if not (calendar and calendar.effort and self.history.calendar and self.source.calendar):
            return None
        effort = replace(
            calendar.effort, pace=settings.effort_per_period, left=settings.effort_left
        )
        data = replace(calendar, effort=effort, by_effort=self.data)
        horizon = reached(data, effort, effort.total + self.horizon) - data.end
        own = {"horizon": horizon or None, "models": (), "until": None, "bin_width": None}
        return replace(
            self,
            settings=settings.model_copy(update=own),
            source=self.source.calendar,
            history=self.history.calendar,
            data=data,
            planned=None if settings.planned is None else on_day(data, effort, settings.planned),
        )

    def looking_near(self) -> "Analysis":
        """Returns the analysis with the page's default horizon: the planned release, or a few
        weeks."""
        dated = self.on_calendar
        near = near_horizon(dated.data, dated.planned)
        if self.data.calendar and (effort := dated.data.effort):
            near = float(effort.by(effort.today + near)) - effort.total
        horizon = self.settings.horizon or near or None
        return replace(self, settings=self.settings.model_copy(update={"horizon": horizon}))

    @property
    def notes(self) -> tuple[str, ...]:
        """What the window leaves out, and which settings could not be taken as given."""
        return (*window_notes(self, self.on_calendar), *spanned(self.on_calendar.data.defects))

    @property
    def trend(self) -> evaluation.Trend:
        """Whether failures are slowing lately (`now`), and over the whole window (`verdict`)."""
        return replace(stages.trend(self.model_data), recent=stages.trend(self.data).recent)

    @property
    def forecast(self) -> Forecast | None:
        """The failures to come, as `failures(horizon)`. None when there is too little data."""
        return stages.forecast(self.data)

    def failures_band(self, horizons: Floats) -> Band | None:
        return stages.failures_band(self.data, tuple(horizons.tolist()))

    @lazy
    def release(self) -> Release | None:
        """The best release by the forecast. `advice` says whether it can be relied on."""
        return stages.release(self.data.tested, self._release_terms, self.settings.confidence)

    @property
    def advised_release(self) -> float | None:
        """The time of the best release at the costs in force, which may be examples."""
        return self.advice.time

    @lazy
    def advice(self) -> Advice:
        return advice(self.data, self._recent, self.forecast, self.release)

    @property
    def break_even(self) -> BreakEven | None:
        if self.forecast is None:
            return None
        costs = self._release_terms.costs if self.own_costs else None
        return break_even(self.data, self.forecast, self.horizon, costs, self.mission)

    @property
    def backlog(self) -> Backlog | None:
        """The open defects, now and to come. None unless the data says which are open."""
        return stages.backlog(self.on_calendar.data, self._question, self._what_if)

    @lazy
    def readiness(self) -> Readiness | None:
        """The status and the odds. None without exit criteria, a checklist or a target."""
        if not (self.settings.criteria or self.settings.checklist or self.target):
            return None
        found = stages.readiness(self.on_calendar.data, self._question, self._what_if)
        return replace(found, checklist=self.settings.checklist)

    @property
    def remedies(self) -> Remedies | None:
        """What it would take to be sure of the planned release."""
        if self.readiness is None or self.planned is None or self.dates_pending:
            return None
        return stages.remedies(self.on_calendar.data, self._question, self._what_if)

    @lazy
    def next_step(self) -> NextStep | None:
        """What to do to be ready. It is None if `readiness` is None."""
        if self.readiness is None:
            return None
        data = self.on_calendar.data
        return next_step(data, self.readiness, stages.fewest(data, self._question, self._what_if))

    @lazy
    def waivers(self) -> Waived:
        """The defects of `on_calendar.data` that are waived, and the waivers that do not apply."""
        if self._twin:
            return self._twin.waivers
        found = find_waived(self.data.defects, self.settings.waivers, self.settings.tried_waivers)
        # A replay does not know the defects that came later, but their keys are not wrong.
        return found._replace(unknown=find_waived(self.source.defects, (), found.unknown).unknown)

    @lazy
    def open_defects(self) -> OpenDefects | None:
        """Each defect's chance of being closed, and the criteria that it falls under."""
        backlog, horizon = self.backlog, self._question.time - self.on_calendar.data.end
        return open_defects(backlog, self.readiness, max(horizon, 0)) if backlog else None

    @property
    def effort_plan(self) -> EffortPlan | None:
        """The effort left, when it ends and what it finds. None unless time is test effort."""
        return stages.effort_plan(self.on_calendar.data)

    def breakdown(self, column: str | None = None) -> Breakdown | None:
        r"""The defects in groups: by this column, by `settings.by`, or by the most telling.

        None if the file has no such columns. Raises InputError for a column that it lacks.

        Example:
            >>> rows = b"A-1,2026-01-05,Cart\nA-2,2026-01-06,Cart\nA-3,2026-01-07,Search"
            >>> analysis = analyze(read(b"Key,Created,Component\n" + rows).data)
            >>> [(group.name, group.failures) for group in analysis.breakdown("Component").groups]
            [('Cart', 2), ('Search', 1)]
        """
        dated, by = self.on_calendar, column or self.settings.by
        if column:
            check_column(dated.data, column)
        return stages.breakdown(
            dated.data,
            by,
            dated.forecast,
            dated.horizon,
            self.settings.criteria,
            self.waivers.positions,
        )

    @lazy
    def rate_period(self) -> tuple[float, str]:
        """The length of time that failure rates are quoted for, and its name."""
        return rate_period(self.data, self.forecast)

    @property
    def sensitivity(self) -> tuple[Shift, ...]:
        if self.forecast is None:
            return ()
        return sensitivity(self.forecast, self.data, *self._release_terms, self.settings.confidence)

    def plan(self, time: float) -> Plan | None:
        """What a release at `time` would bring."""
        return plan(self.forecast, self.data, *self._release_terms, time) if self.forecast else None

    @property
    def track_record(self) -> TrackRecord:
        return stages.track_record(self.data)

    @lazy
    def headline(self) -> Headline:
        """The verdict as the page words it: its `sentence`, and the `caveats` under it."""
        said = (self._twin or self)._headline
        return replace(
            said, caveats=(*(added_time(self) or added_time(self.on_calendar)), *said.caveats)
        )

    @property
    def _headline(self) -> Headline:
        advised = self.advice if self.own_costs and not self.readiness else None
        results = self._recent, self.forecast, self.backlog, self.readiness, self.next_step
        said = headline(Situation(self.data, *results, advised, self.period, self.effort_plan))
        caveats = [f"Target: {self.target_in_words}."] if self.target else []
        dated_by_costs = advised is not None and advised.time is not None
        if dated_by_costs and self.example_costs:
            titles = type(self.costs).model_fields
            names = [str(titles[name].title).lower() for name in self.example_costs]
            caveats.append(f"Still an example: the {listing_of(names, 'and')}.")
        on_reliability = self.target is not None and self.target.measure == "reliability"
        on_mission = on_reliability or (dated_by_costs and self.costs.kind == "risk")
        if on_mission and self.settings.mission is None:
            caveats.append(
                f"The mission of {self.data.tested.clock.span(self.mission)} is an example."
            )
        calendar = calendar_caveats(self.data, self.readiness)
        return replace(said, caveats=(*self.waivers.notices, *caveats, *said.caveats, *calendar))

    @lazy
    def _question(self) -> Question:
        if self._twin:
            return self._twin._question
        criteria, confidence = self.settings.criteria, self.settings.confidence
        time = self.data.end + self.horizon if self.planned is None else self.planned
        planned = self.planned is not None
        return Question(
            criteria, self.target, self.mission, confidence, time, planned, self.dates_pending
        )

    @property
    def _recent(self) -> evaluation.RecentTrend:
        return stages.trend(self.data.tested).recent

    @property
    def _what_if(self) -> WhatIf:
        settings, waived = self.settings, self.waivers.positions
        return WhatIf(settings.fix_speed, settings.deferred, settings.fix_rate, waived)
