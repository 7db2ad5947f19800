"""The few figures by which snapshots and projects are compared, small enough to be stored."""

from datetime import date
from typing import Any, Self

from pydantic import BaseModel, model_validator

from reliability_core.analysis.results import Analysis
from reliability_core.data import Clock
from reliability_core.data.moments import moment_at
from reliability_core.readers import Reading, ReadOptions
from reliability_core.release.status import Status, status_of
from reliability_core.verdict.odds_words import obstacle_sentence, why_no_odds
from reliability_core.version import VERSION


class When(BaseModel, frozen=True):
    """A day, or else a time on the file's own clock."""

    at: date | float
    words: str

    @classmethod
    def on(cls, clock: Clock, time: float | None) -> Self | None:
        if time is None:
            return None
        return cls(at=moment_at(clock, time), words=clock.moment(time))


class CriteriaSummary(BaseModel, frozen=True):
    """How the exit criteria stand. `chance` is for the planned release, if there is one.

    `ready` and `even` are the first times with the user's confidence, and with even odds.
    Odds are comparable only if they were `asked` alike.
    """

    met: bool
    forecast: bool
    chance: float | None
    confidence: float
    ready: When | None
    even: When | None
    obstacle: str
    asked: str
    status: Status
    waived: int = 0
    unchecked: int = 0
    only_checklist_open: bool = False

    @model_validator(mode="before")
    @classmethod
    def _with_status(cls, stored: Any) -> Any:
        """Adds the status to a summary from 0.2.0, which stored only the figures that give it."""
        if not isinstance(stored, dict) or "status" in stored:
            return stored
        met, chance = bool(stored.get("met")), stored.get("chance")
        planned = chance is not None
        if chance is None and (met or stored.get("forecast")):
            chance = 1 if met or stored.get("ready") else 0.5 if stored.get("even") else 0
        return stored | {"status": status_of(met, chance, stored.get("confidence", 1), planned)}


class Summary(BaseModel, frozen=True):
    """A snapshot's figures. `release` is the Faultcast version that computed them, as versions may
    differ.

    Counts are comparable only within one `scope`: the same filters and window.
    """

    release: str = VERSION
    problem: str = ""
    scope: str = ""
    unit: str = ""
    as_of: When | None = None
    failures: int = 0
    open: int | None = None
    trend: str = "too-few"
    planned: When | None = None
    prospect: CriteriaSummary | None = None
    cautions: tuple[str, ...] = ()

    @property
    def plan_key(self) -> str:
        """A text that is the same for two summaries if their odds answer the same question."""
        asked = self.prospect and (self.prospect.asked, self.prospect.confidence)
        return repr((self.planned and self.planned.at, asked, self.scope))


def plan_changed(before: Summary, now: Summary) -> bool:
    """Whether the plan differs between two snapshots. If so, a move in the odds says little."""
    return before.plan_key != now.plan_key


def summary_of(options: ReadOptions, reading: Reading, analysis: Analysis) -> Summary:
    dated = analysis.on_calendar
    data, backlog, settings = dated.data, analysis.backlog, analysis.settings
    assumed = settings.fix_speed != 1 or settings.deferred or settings.fix_rate is not None
    cautions = {
        "replay": analysis.replaying,
        "what-if": assumed or settings.tried_waivers,
        "warning": reading.warnings or analysis.warnings,
    }
    filters = sorted((each.column, sorted(each.values)) for each in options.filters)
    return Summary(
        scope=repr((filters, settings.start, analysis.replaying)),
        unit="days" if data.clock.dated else data.clock.unit,
        as_of=When.on(data.clock, data.end),
        failures=data.failures,
        open=backlog.open if backlog else None,
        trend=analysis.trend.now,
        planned=When.on(data.clock, dated.planned),
        prospect=_prospect(dated),
        cautions=tuple(caution for caution, applies in cautions.items() if applies),
    )


def _prospect(analysis: Analysis) -> CriteriaSummary | None:
    if (readiness := analysis.readiness) is None:
        return None
    data, settings, planned = analysis.data, analysis.settings, analysis.planned is not None
    forecast = readiness.curve is not None
    judged = all(each.now is not None for each in readiness.criteria)
    obstacle = obstacle_sentence(data, readiness)
    if readiness.criteria and not forecast:
        obstacle = f"No odds: {why_no_odds(readiness)}."
    chance, ready, even = readiness.chance, readiness.date, readiness.dates[0.5]
    if readiness.if_tested is not None:
        obstacle = "The criteria would be met only because testing stops."
        chance, ready, even = readiness.if_tested if readiness.sure else chance, None, None
    only_checklist = bool(readiness.criteria and readiness.criteria_met and readiness.unchecked)
    if readiness.criteria_met:
        ready = even = data.end if readiness.met or only_checklist else None
    what_if = settings.fix_speed, settings.deferred, settings.fix_rate
    return CriteriaSummary(
        met=readiness.met,
        forecast=forecast,
        chance=chance if planned and judged else None,
        confidence=readiness.confidence,
        ready=When.on(data.clock, ready),
        even=When.on(data.clock, even),
        obstacle=obstacle,
        status=readiness.status,
        waived=readiness.waived,
        unchecked=len(readiness.unchecked),
        only_checklist_open=only_checklist,
        asked=repr((sorted(each.text for each in readiness.criteria), what_if)),
    )
