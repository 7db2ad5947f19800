"""The sections of the record."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from reliability_core.analysis.results import Analysis
from reliability_core.evaluation import SUPERMODELS
from reliability_core.forecast.forecasting import LEVEL
from reliability_core.readers import Reading
from reliability_core.record import details
from reliability_core.record.details import Record
from reliability_core.record.effort_sections import of_covariates, of_demonstration, of_effort
from reliability_core.record.group_section import of_groups
from reliability_core.record.readiness_sections import of_backlog, of_readiness
from reliability_core.verdict.trend_words import trend_sentence


@dataclass(frozen=True)
class Extras:
    """What to add to the usual record, or to leave out of it."""

    fit_only: bool = False
    details: bool = False
    maintenance: Sequence[tuple[float | date, float | date]] = ()


def record_of(name: str, reading: Reading, analysis: Analysis, extras: Extras) -> Record:
    """Returns the JSON record. Times are on the file's own clock, and what is not finite is
    None."""
    models = analysis.models
    if extras.fit_only and analysis.settings.models == "applicable":
        models = tuple(model for model in models if model not in SUPERMODELS)  # They predict.
    trend = analysis.trend
    result: Record = {
        "file": name,
        "data": _data(reading, analysis),
        "trend": {
            "now": trend.now,
            "since": _file_time(analysis, trend.recent.since),
            "reading": trend_sentence(analysis.data, trend.recent),
            "laplace": trend.laplace,
            "verdict": trend.verdict,
            "message": trend.reading,
            "suggested_start": _file_time(analysis, trend.suggested_start),
        },
        "mission": analysis.mission,
        "models": {model: of_fit(analysis, model) for model in models},
    }
    if not extras.fit_only:
        for model in models:
            result["models"][model] |= of_assessment(analysis, model)
        result |= _decision(analysis)
    result["covariates"] = of_covariates(analysis)
    result["demonstration"] = of_demonstration(analysis)
    if extras.details:
        for model in models:
            result["models"][model] |= details.of_model(analysis, model)
    if extras.maintenance:
        result["maintenance"] = [details.of_window(analysis, *each) for each in extras.maintenance]
    return {key: _finite(value) for key, value in result.items()}


def _data(reading: Reading, analysis: Analysis) -> Record:
    data = analysis.model_data
    first, last = reading.dates(*analysis.extent(reading.data.clock.unit))
    return {
        "sheet": reading.sheet and reading.sheet.value,
        "kind": data.kind,
        "failures": data.failures,
        "observed_from": data.clock.origin,
        "observed_until": data.clock.origin + data.end,
        "unit": data.clock.unit,
        "first_date": first and first.isoformat(),
        "last_date": last and last.isoformat(),
        "notes": [reading.summary, *reading.notes, *analysis.notes],
        "warnings": [*reading.warnings, *analysis.warnings],
    }


def of_fit(analysis: Analysis, model: str) -> Record:
    fit, today = analysis.fit(model), analysis.model_data.end
    curve = fit.curve
    return {
        "status": fit.status,
        "message": fit.message,
        "parameters": dict(fit.parameters),
        "loglik": fit.loglik,
        "aic": fit.aic,
        "bic": fit.bic,
        "remaining": curve and float(curve.remaining(today)),
        "intensity": curve and float(curve.intensity(today)),
        "reliability": curve and float(curve.reliability(analysis.mission, today)),
    }


def of_assessment(analysis: Analysis, model: str) -> Record:
    accuracy, goodness = analysis.accuracy(model), analysis.goodness(model)
    place = analysis.ranking(analysis.models).places.get(model)
    release = analysis.model_release(model)
    return {
        "mse": goodness and goodness.mse,
        "fit_ks": goodness and goodness.distance,
        "fit_passed": goodness and goodness.passed,
        "u_ks": accuracy and accuracy.u_plot.distance,
        "y_ks": accuracy and accuracy.y_plot.distance,
        "log_pl": accuracy and accuracy.log_pl,
        "noise": accuracy and accuracy.noise,
        "rank": place and place.rank,
        "reason": place and place.reason,
        "release": {
            "time": _file_time(analysis, release.time if release else None),
            "cost": release and release.cost,
        },
    }


def _decision(analysis: Analysis) -> Record:
    forecast, headline = analysis.forecast, analysis.headline
    low, median, high = forecast.failures(analysis.horizon) if forecast else (None, None, None)
    release = analysis.release if analysis.advised_release is not None else None
    earliest, _, latest = release.range if release and release.range else (None, None, None)
    result: Record = {
        "forecast": {
            "horizon": analysis.horizon,
            "level": LEVEL,
            "low": low,
            "median": median,
            "high": high,
        },
        "release": {
            "time": _file_time(analysis, release.time if release else None),
            "low": _file_time(analysis, earliest),
            "high": _file_time(analysis, latest),
            "cost": release and release.cost,
            "example_costs": list(analysis.example_costs),
        },
        "headline": {
            "sentence": headline.sentence,
            "cards": {card.label: card.line for card in headline.cards},
            "caveats": list(headline.caveats),
        },
    }
    result["effort"] = analysis.effort_plan and of_effort(analysis, analysis.effort_plan)
    result["backlog"] = of_backlog(analysis)
    result |= of_groups(analysis)
    readiness = analysis.readiness
    result["readiness"] = readiness and of_readiness(analysis, readiness)
    if analysis.target and readiness:
        today = analysis.plan(analysis.data.end)
        result["gate"] = {
            "target": analysis.target_in_words,
            "met": readiness.criteria[-1].met,
            "chance": today.chance if today else None,
            "confidence": readiness.confidence,
        }
    if analysis.planned is not None and (plan := analysis.plan(analysis.planned)):
        after = plan.failures_after._asdict()
        result["plan"] = {
            "chance": plan.chance,
            "failures_after": after,
            "period": plan.period,
            "cost": plan.cost,
        }
    return result


def _file_time(analysis: Analysis, time: float | None) -> float | None:
    return None if time is None else analysis.data.clock.origin + time


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
