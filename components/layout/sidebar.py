"""The what-if controls: plan, models, window and costs."""

from dataclasses import replace

import numpy as np
from dash import html
from dash.development.base_component import Component

from components.page_data import PageData
from components.panels.calendar import calendar_fold
from components.panels.plan_controls import plan_group
from components.widgets.elements import (
    badge,
    button,
    div,
    element,
    explain,
    fold,
    group,
    muted,
    sets,
)
from components.widgets.form import Form, Step, changes, checklist
from reliability_core import Analysis, FailureData
from reliability_core.analysis.settings import MODELS, cost_names
from reliability_core.analysis.window_notes import setting_remarks
from reliability_core.data.clock import SECONDS_IN
from reliability_core.evaluation import SUPERMODELS
from reliability_core.phrasing import figure
from reliability_core.record.setting_labels import COST_MODELS, ESTIMATORS, cost_label

_SLIDER_STEPS = 200


def sidebar(page_data: PageData, form: Form) -> list[Component]:
    analysis = page_data.analysis
    taken = setting_remarks(analysis, analysis.on_calendar)
    remarks = {f"settings.{name}": said for name, said in taken.items()}
    form = replace(form, remarks={**remarks, **form.remarks})
    return [
        plan_group(analysis, form),
        div(calendar_fold(page_data, form), id="calendar"),
        _models(analysis, form, page_data.pending.ranking),
        _window(analysis, form),
        _costs(analysis, form),
        _more(analysis, form),
    ]


def _models(analysis: Analysis, form: Form, unranked: bool) -> Component:
    automatic = form.view.settings.models == "best"
    best = button(
        "Best three",
        "quiet",
        id="best",
        aria_pressed=str(automatic).lower(),
        **sets({"settings.models": "best"}),
    )
    listed = {model: MODELS[model].name for model in (*analysis.applicable, *analysis.models)}
    choices = sorted(listed.items(), key=lambda choice: (choice[0] in SUPERMODELS, choice[1]))
    picker = checklist("picker", "settings.models", "Models", choices, analysis.models, singly=True)
    choose = fold(f"Choose from {len(choices)} models", picker, id="choose-models")
    error = form.error("settings.models")
    mark = element(html.Span, badge("Pending", "unknown") if unranked else None, id="unranked")
    return group("Models", [mark, " ", best], _chips(analysis), choose, error, id="models-group")


def _chips(analysis: Analysis) -> Component:
    """Returns a chip for each ticked model, since those are hard to find in the long list."""
    return div([_chip(analysis, model) for model in analysis.models], "chips", id="chips")


def _chip(analysis: Analysis, model: str) -> Component:
    """Returns a model's chip, with any note on its fit, such as why the charts lack it."""
    name, fit = MODELS[model].name, analysis.fit(model)
    untick = changes("settings.models", "exclude", model, analysis.models)
    chip = button(f"{name} ×", "chip", aria_label=f"Untick {name}", **untick)
    note = explain(name, fit.message) if fit.message else None
    return element(html.Span, [chip, note], "model" if fit.curve else "model unfitted")


def _window(analysis: Analysis, form: Form) -> Component:
    source, origin = analysis.source, analysis.data.clock.origin
    end, step = origin + analysis.data.end, _step(source)
    whole = analysis.settings.start is None and analysis.settings.until is None
    reset = button(
        "Use all data", "quiet", **sets({"settings.start": None, "settings.until": None})
    )
    clock, first, last, dated = source.clock, origin, end, analysis.on_calendar
    if by_effort := dated is not analysis and dated.data.clock.dated:
        clock, first, last = dated.data.clock, 0, dated.data.end
    as_of = form.moment("settings.until", "As of", clock, last, by_effort, inline=True)
    if analysis.extended and not clock.dated:  # "Observed until" holds the value.
        as_of = form.time("settings.until", "As of", clock, None, last, inline=True)
    return group(
        "Window",
        None if whole else reset,
        form.moment("settings.start", "From", clock, first, by_effort, inline=True),
        form.slider(
            "settings.start", "Slide the start", origin, (0, source.end - step), step, "min"
        ),
        as_of,
        form.slider("settings.until", "Slide the as-of time", end, (step, source.end), step, "max"),
        id="window-group",
    )


def _step(data: FailureData) -> float:
    """Returns the slider's step: an interval for counts, else a round share, at least a day if
    dated."""
    if data.kind == "counts":
        return float(f"{np.median(data.gaps):.6g}")
    step = float(f"{data.end / _SLIDER_STEPS:.0e}")
    return max(step, 1.0) if data.clock.dated and data.end > 20 else step


def _costs(analysis: Analysis, form: Form) -> Component:
    names, examples = cost_names(analysis.costs.kind), analysis.example_costs
    marked = "Some are examples" if analysis.own_costs else "Examples"
    return fold(
        ["Costs", div(badge(marked, "unknown") if examples else None, id="costs-group-tools")],
        form.select("settings.cost_model", "Cost model", COST_MODELS, inline=True),
        *(_cost(analysis, form, name) for name in names),
        muted(None if analysis.own_costs else _wanted(analysis), id="costs-wanted"),
        form.number(
            "settings.mission",
            f"Mission ({analysis.data.clock.unit})",
            figure(analysis.mission),
            inline=True,
            hint="How long the software must run without a failure after release.",
        ),
        id="costs-group",
        css="group",
    )


def _wanted(analysis: Analysis) -> str:
    fields = type(analysis.costs).model_fields
    missing = [name for name in analysis.costs.deciding if name in analysis.example_costs]
    named = " and the ".join(str(fields[name].title).lower() for name in missing)
    return f"For a cheapest date, enter the {named}."


def _cost(analysis: Analysis, form: Form, name: str) -> Component:
    path, value = f"settings.costs.{name}", getattr(analysis.costs, name)
    return form.stepper(
        path,
        cost_label(analysis, name),
        Step("÷2", "halve", "multiply", 0.5),
        Step("×2", "double", "multiply", 2),
        default=value,
        hint=type(analysis.costs).model_fields[name].description or "",
    )


def _more(analysis: Analysis, form: Form) -> Component:
    unit = analysis.data.clock.unit
    first = analysis.first_prediction
    fields = [
        form.number("settings.horizon", f"Coming period ({unit})", figure(analysis.horizon)),
        form.select("settings.estimator", "Estimator for single models", ESTIMATORS),
        form.number(
            "settings.bin_width", f"Fit the models to counts per ({unit})", "As in the file"
        ),
        form.number(
            "settings.first_prediction",
            "Observations before the first prediction",
            str(first or ""),
        ),
    ]
    if not analysis.on_calendar.data.clock.dated:
        source, until = analysis.source, analysis.settings.until if analysis.extended else None
        hint = "The end of testing, if it went on without a failure after the file's last entry."
        fields.insert(
            0,
            form.time(
                "observed_until", "Observed until", source.clock, until, source.end, hint=hint
            ),
        )
    if unit in SECONDS_IN:
        units = [("", "As in the file"), *((name, name.capitalize()) for name in SECONDS_IN)]
        fields += [
            form.select("settings.unit", "Unit of time", units),
            muted("Times and costs that you have entered are converted with it."),
        ]
    return fold("More settings", *fields, id="more-group", css="group")
