"""The record's sections on open defects and exit criteria."""

from dataclasses import asdict
from functools import partial

from reliability_core.analysis.results import Analysis
from reliability_core.forecast.forecasting import LEVEL
from reliability_core.record.details import Record
from reliability_core.release.readiness import LEVELS, Readiness
from reliability_core.verdict.next_step import remedy_sentences


def of_backlog(analysis: Analysis) -> Record | None:
    if (backlog := analysis.backlog) is None:
        return None
    low, median, high = backlog.open_after(analysis.on_calendar.horizon) or (None, None, None)
    ahead = {"horizon": analysis.horizon, "level": LEVEL, "low": low, "median": median}
    defects, severity = backlog.defects, backlog.defects.meaning("severity")
    severe = int((defects.severe & defects.open).sum()) if severity and severity.order else None
    return {"open": backlog.open, "severe_open": severe, **ahead, "high": high}


def of_readiness(analysis: Analysis, readiness: Readiness) -> Record:
    analysis = analysis.on_calendar
    worst, remedies, moment = readiness.in_the_way, analysis.remedies, partial(moment_of, analysis)
    times = {f"{100 * level:.0f}": readiness.dates[level] for level in LEVELS}
    fields = ("text", "now", "met", "chance", "problem", "waived", "deferred")
    step = analysis.next_step
    return {
        "criteria": [{name: getattr(each, name) for name in fields} for each in readiness.criteria],
        "checklist": [each.model_dump() for each in readiness.checklist],
        "status": readiness.status.value,
        "met": readiness.met,
        "chance": readiness.chance,
        "chance_by": readiness.chance_by,
        "waived": readiness.waived,
        "next_step": step and step.text,
        "next_step_keys": list(step.keys) if step else [],
        "next_step_chance": step and step.chance,
        "if_tested": readiness.if_tested,
        "on": moment(readiness.time),
        "confidence": readiness.confidence,
        "dates": {level: time and moment(time) for level, time in times.items()},
        "in_the_way": worst and worst.text,
        "remedies": remedies
        and asdict(remedies)
        | {"text": " ".join(remedy_sentences(analysis.data, readiness, remedies))},
    }


def moment_of(analysis: Analysis, time: float) -> str | float:
    clock = analysis.data.clock
    return clock.day(time).isoformat() if clock.dated else clock.origin + time
