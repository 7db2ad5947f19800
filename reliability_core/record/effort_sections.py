"""The record's sections on the test plan, the covariates and the demonstration chart."""

from dataclasses import asdict

from reliability_core.analysis.results import Analysis
from reliability_core.errors import InputError
from reliability_core.forecast.budgets import Allocation
from reliability_core.forecast.effort_plan import EffortPlan
from reliability_core.forecast.forecasting import LEVEL
from reliability_core.record.details import Record
from reliability_core.record.readiness_sections import moment_of
from reliability_core.verdict import activity_words, demonstration_words, effort_words


def of_effort(analysis: Analysis, plan: EffortPlan) -> Record:
    dated, effort = analysis.on_calendar, plan.effort
    forecast, horizon = dated.forecast, dated.period.horizon
    return {
        "column": effort.name,
        "spent": effort.total,
        "per_period": effort.final_rate * effort.period,
        "follows_file": effort.follows_sheet,
        "left": plan.amount,
        "finish": plan.finish and moment_of(dated, plan.finish),
        "finds": plan.finds and plan.finds._asdict(),
        "forecast": forecast
        and {"until": moment_of(dated, effort.today + horizon), "level": LEVEL}
        | forecast.failures(horizon)._asdict(),
        "only_less_testing": plan.only_less_testing,
        "text": " ".join(effort_words.plan_sentences(dated.data, plan)),
    }


def of_covariates(analysis: Analysis) -> Record | None:
    """Returns the covariates section, or None unless asked for, or if a newer file lacks the saved
    columns."""
    try:
        found = analysis.covariates if analysis.settings.asks_for_covariates else None
    except InputError:
        return None
    if found is None or (budgets := analysis.budgets) is None:
        return None
    fit = found.fit
    said = [activity_words.finding(found), *activity_words.findings(found)]
    return {
        "columns": list(fit.columns),
        "hazard": fit.hazard,
        "loglik": fit.loglik,
        "aic": fit.aic,
        "total": fit.total,
        "coefficients": fit.coefficients,
        "baseline": fit.baseline,
        "ranking": [
            {
                "columns": list(each.columns),
                "hazard": each.hazard,
                "aic": each.aic,
                "hold_out": miss,
            }
            for each, miss in found.ranking
        ],
        "budget": _allocation(budgets.bought),
        "to_find": _allocation(budgets.needed),
        "text": [*said, *activity_words.budget_sentences(fit, budgets)],
    }


def of_demonstration(analysis: Analysis) -> Record | None:
    data, shown = analysis.data, analysis.demonstration
    if shown.objective is None:
        return None
    said = demonstration_words.decision_sentence(data, shown)
    return {
        "objective": shown.objective,
        "decision": shown.decision,
        "time_to_accept": shown.time_to_accept,
        "strictest": shown.strictest,
        "text": [said, *demonstration_words.cautions(data, shown)],
    }


def _allocation(allocation: Allocation | None) -> Record | None:
    return asdict(allocation) | {"likely": allocation.likely._asdict()} if allocation else None
