"""The settings and assumptions behind the results, in words, for every report."""

from reliability_core.analysis.results import Analysis
from reliability_core.analysis.settings import cost_names
from reliability_core.data.working_time import days_off
from reliability_core.phrasing import figure
from reliability_core.record.setting_labels import COST_MODELS, ESTIMATORS, cost_label
from reliability_core.verdict.calendar_words import in_words
from reliability_core.verdict.effort_words import plan_sentences
from reliability_core.verdict.odds_words import what_if_sentence

FORECAST_ASSUMES = (
    "Testing goes on in the same way, at the same pace or by its plan, with no new features.",
    "The software will be used much as it was tested.",
    "Faults that this kind of testing cannot reach are not counted.",
    "Each range is meant to hold the real outcome about 9 times in 10.",
)


def assumptions(analysis: Analysis) -> dict[str, str]:
    """Returns the settings in words, by name. Example costs are left out unless a result rests on
    them."""
    settings, clock, dated = analysis.settings, analysis.data.clock, analysis.on_calendar
    said = {"Cost model": dict(COST_MODELS)[settings.cost_model]} if settings.costs else {}
    for name in cost_names(settings.cost_model):
        example = name in analysis.example_costs
        if analysis.own_costs or not example:
            amount = figure(getattr(analysis.costs, name), 6)
            said[cost_label(analysis, name)] = amount + " (an example)" * example
    said["Mission"] = clock.span(analysis.mission) + ("" if settings.mission else " (an example)")
    said["Target"] = analysis.target_in_words
    if settings.criteria:
        criteria = "; ".join(each.in_words(dated.data) for each in settings.criteria)
        said["Exit criteria"] = f"{criteria}; with {settings.confidence:.0%} confidence"
    if what_if := analysis.backlog and what_if_sentence(analysis.backlog):
        said["What if"] = what_if
    if analysis.effort_plan:
        said["Test plan"] = " ".join(plan_sentences(dated.data, analysis.effort_plan))
    if days := [in_words(dated.data, span) for span in days_off(dated.data).spans]:
        said["Days off"] = "; ".join(days)
    if dated.planned is not None:
        said["Planned release"] = dated.data.clock.moment(dated.planned)
    return said | {"Estimator for single models": dict(ESTIMATORS)[settings.estimator]}
