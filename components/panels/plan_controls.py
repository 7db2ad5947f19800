"""The plan in the sidebar: the date, the exit criteria, the target, and what if."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from components.widgets.elements import (
    Content,
    button,
    div,
    element,
    fold,
    group,
    muted,
    reveals,
    sets,
)
from components.widgets.form import Form, Step
from reliability_core import Analysis, FailureData
from reliability_core.phrasing import capital, either, rough
from reliability_core.release.criteria import MOST_CRITERIA, Criterion, a_week, usual_criteria
from reliability_core.verdict.effort_words import a_period

_CONFIDENCES = (0.5, 0.8, 0.9, 0.95, 0.99)
_SPEED_STEP = 0.25


def plan_group(analysis: Analysis, form: Form) -> Component:
    settings, dated = analysis.settings, analysis.on_calendar
    levels = [(str(each), f"{each:.0%}") for each in sorted({*_CONFIDENCES, settings.confidence})]
    sure = form.select(
        "settings.confidence", "How sure to be", levels, str(settings.confidence), inline=True
    )
    return group(
        "Plan",
        None if settings.criteria else usual_button(dated.data, "usual", "quiet link"),
        _planned(analysis, form),
        div(_test_plan(dated.data, form), "stack", id="test-plan"),
        div(_criteria(dated, form), "stack", id="criteria"),
        _target(analysis, form),
        div(sure if settings.criteria or analysis.target else None, id="sureness"),
        div(_what_ifs(dated, form), "stack", id="what-ifs"),
        id="plan-group",
    )


def usual_button(data: FailureData, id: str, style: str) -> Content:
    usual = [each.model_dump(mode="json") for each in usual_criteria(data)]
    edit = sets({"settings.criteria": usual})
    return button("Use the usual criteria", style, id=id, **edit) if usual else None


def _planned(analysis: Analysis, form: Form) -> Component:
    dated, path, label = analysis.on_calendar, "settings.planned", "Planned release"
    if dated is not analysis and dated.data.clock.dated:
        return form.moment(path, label, dated.data.clock, dated.planned, True, inline=True)
    return form.moment(path, label, analysis.data.clock, None, inline=True)


def _test_plan(data: FailureData, form: Form) -> list[Content]:
    if (effort := data.effort) is None:
        return []
    unit, unset = capital(effort.clock.unit), replace(effort, pace=None)
    return [
        form.number(
            "settings.effort_per_period",
            f"{unit} {a_period(data)}",
            "As planned" if unset.follows_sheet else rough(unset.final_rate * effort.period, 3),
            inline=True,
            hint="The test effort from now on. Else the file's plan is used, or the recent pace.",
        ),
        form.number(
            "settings.effort_left",
            f"{unit} left",
            "No end",
            inline=True,
            hint="How much testing is still to run. After that, testing stops.",
        ),
    ]


def _measures(data: FailureData) -> dict[str, str]:
    return {"open": "open", "new": f"new {a_week(data)}"}


def _criteria(analysis: Analysis, form: Form) -> list[Content]:
    data, criteria = analysis.data, analysis.settings.criteria
    possible = [each for each in (Criterion(), Criterion(measure="new")) if not each.problem(data)]
    rows: list[Content] = [
        _criterion(data, form, place, each, [usable.measure for usable in possible])
        for place, each in enumerate(criteria)
    ]
    if possible and len(criteria) < MOST_CRITERIA:
        # A new criterion's limit starts at today's figure, so that adding it does not change the
        # verdict.
        fresh = possible[0].model_dump(mode="json") | {"at_most": possible[0].now(data)}
        edit = sets({f"settings.criteria.{len(criteria)}": fresh})
        rows.append(div(button("+ Add an exit criterion", "quiet link", id="add", **edit)))
    return rows


def _criterion(
    data: FailureData, form: Form, place: int, criterion: Criterion, possible: list[str]
) -> Component:
    path, name = f"settings.criteria.{place}", f"criterion {place + 1}"
    offered = (*possible, criterion.measure)
    measures = [(key, text) for key, text in _measures(data).items() if key in offered]
    limit = [
        form.label(f"{path}.at_most", "At most"),
        form.input(f"{path}.at_most", "number", min=0),
        form.label(f"{path}.measure", f"What {name} counts", "visually-hidden"),
        form.choice(f"{path}.measure", measures),
        button(
            "×", "quiet", id=f"remove-{place}", aria_label=f"Remove {name}", **sets({path: None})
        ),
    ]
    error = criterion.problem(data)
    return div(
        [
            div(limit, "limit"),
            _scope(data, form, path, criterion),
            form.error(f"{path}.at_most", error and capital(f"{error}.")),
        ],
        "criterion",
        id=f"criterion-{place}",
        role="group",
        aria_label=capital(name),
    )


def _scope(data: FailureData, form: Form, path: str, criterion: Criterion) -> Content:
    """Returns the controls for which defects a criterion counts, or None if the file has no
    categories."""
    columns = [each.name for each in data.defects.categories] if data.defects else []
    if not (columns or criterion.column):
        return None
    category = data.defects.category(criterion.column or "") if data.defects else None
    column = category.name if category else criterion.column
    spelled = {value.casefold(): value for value in category.values} if category else {}
    ticked = [spelled.get(value.casefold(), value) for value in criterion.values]
    values = [(value, value) for value in dict.fromkeys([*spelled.values(), *ticked])]
    choices = [("", "All defects"), *((name, name) for name in [*columns, column] if name)]
    id = form.id(path)
    said = f"{column}: {either(criterion.values)}" if ticked else "Of all defects"
    boxes = form.checklist(f"{path}.values", f"Values of {column}", values, ticked)
    return fold(
        element(html.Span, said, id=f"{id}-about"),
        form.select(f"{path}.column", "Choose by", choices, column, inline=True),
        div(boxes if values else None, id=f"{id}-choices"),
        form.error(f"{path}.values"),
        id=f"{id}-scope",
    )


def _target(analysis: Analysis, form: Form) -> Component:
    clock, measure = analysis.data.clock, analysis.settings.target_measure
    measures = {
        "reliability": "Reliability, at least",
        "rate": f"Failures per {clock.singular}, at most",
        "mtbf": f"MTBF in {clock.unit}, at least",
        "remaining": "Faults left, at most",
    }
    said = "Set a reliability target"
    if analysis.target:
        said = f"Target: {analysis.target.in_words(clock, analysis.mission)}"
    over = f"Over a mission of {clock.span(analysis.mission)}"
    mission = button(over, "quiet link", **reveals("mission"))
    example = "None; e.g. 0.9" if measure == "reliability" else "None"
    return fold(
        element(html.Span, said, id="target-about"),
        form.select("settings.target_measure", "Target", measures.items()),
        form.number("settings.target", "Target value", example, inline=True),
        div(mission if measure == "reliability" else None, id="to-mission"),
        id="target-fold",
    )


def _what_ifs(analysis: Analysis, form: Form) -> list[Content]:
    backlog = analysis.backlog
    if backlog is None or backlog.forecast is None:
        return []
    rate = backlog.what_if.fix_rate
    fix_rate = form.number(
        "settings.fix_rate",
        f"Fixes {a_week(analysis.data)}",
        "e.g. 10",
        inline=True,
        hint="How many defects the team closes, for a file that does not say when it did.",
    )
    faster = form.stepper(
        "settings.fix_speed",
        "Fixing speed (×)",
        Step("−", "lower", "add", -_SPEED_STEP),
        Step("+", "raise", "add", _SPEED_STEP),
        hint="1 is the present pace. At 2, defects are closed twice as fast.",
    )
    defer = form.stepper(
        "settings.deferred",
        "Defects deferred",
        Step("−", "lower", "add", -1),
        Step("+", "raise", "add", 1),
        hint="So many open defects are put off to a later release: the mildest in the way.",
    )
    needs_rate = backlog.closing is None or rate is not None
    why = muted("The file has no closing dates, so a forecast needs this.")
    return [
        *([fix_rate] if needs_rate else []),
        *([why] if backlog.obstacle else [element(html.H3, "What if"), faster, defer]),
    ]
