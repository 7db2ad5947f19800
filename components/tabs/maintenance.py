"""Plan for a system in use from one window of its history, or compare two."""

import math

from dash.development.base_component import Component

from components.charts.cards import chart_grid
from components.charts.maintenance_window import maintenance
from components.page_data import PageData
from components.panels import model_scores
from components.widgets.elements import NO_VALUE, Content, box, div, muted, notice, table
from components.widgets.form import Form
from reliability_core import Analysis, InputError
from reliability_core.evaluation import Maintenance
from reliability_core.evaluation.reliability.maintenance_phase import Estimate
from reliability_core.phrasing import figure, rough, with_range

_GUIDE = (
    "For software that is already in use, whose test history is unknown or no longer matters. "
    "Choose a stretch without major changes: the clock restarts there. One simple model is fitted "
    "to it (Chen's method). A single model is too sure of itself, so the headline's forecast, as "
    "of the window's end, stands beside it. To leave earlier data out of that too, set From."
)


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis, chosen = page_data.analysis, form.view.maintenance
    end, unit = analysis.data.end, analysis.data.clock.unit
    spans = (
        {"first": (0, end / 2), "second": (end / 2, end)} if chosen.compare else {"first": (0, end)}
    )
    period = form.number(
        "maintenance.period", f"Plan in periods of ({unit})", figure(analysis.horizon)
    )
    compare = form.switch("maintenance.compare", "Compare two windows")
    windows = [_window(analysis, form, name, span) for name, span in spans.items()]
    return [
        box(
            "Maintenance phase",
            muted(_GUIDE),
            div([period, div(compare, "align-self-end")], "fields"),
        ),
        div(windows, "pair" if chosen.compare else None),
    ]


def _window(analysis: Analysis, form: Form, name: str, span: tuple[float, float]) -> Component:
    clock, path, chosen = analysis.data.clock, f"maintenance.{name}", form.view.maintenance
    window = getattr(chosen, name)
    fields = [
        form.moment(f"{path}.start", "Window starts", clock, span[0]),
        form.moment(f"{path}.end", "Window ends", clock, span[1]),
    ]
    start = clock.origin + span[0] if window.start is None else window.start
    end = clock.origin + span[1] if window.end is None else window.end
    try:
        phase = analysis.maintenance(start, end, chosen.period)
        chart = chart_grid([maintenance(analysis, phase, f"{name}-window")])
        results = [chart, div(_plan(phase, f"The {name} window"), "stack", id=f"{name}-plan")]
    except InputError as error:
        results = [notice(str(error), "warning")]
    shown = div(results, "stack window", id=f"{name}-results")
    return div([div(div(fields, "fields"), "box"), shown], "stack align-content-start")


def _plan(phase: Maintenance, name: str) -> list[Component]:
    if phase.remaining is None:
        return []
    clock, left, test = phase.data.clock, phase.remaining, phase.goodness
    remaining = with_range(rough(left.expected), rough(left.low), rough(left.high))
    if left.high == math.inf:
        remaining = "The data sets no upper bound"
    meanings = {"a": "Faults at the start (a)", "b": f"Detection rate per {clock.singular} (b)"}
    facts = [
        [meanings.get(key, key), model_scores.with_limits(value, phase.limits.get(key))]
        for key, value in phase.fit.parameters.items()
    ]
    if test:
        verdict = "Passes" if test.passed else "Fails"
        facts.append(
            ["Fit test", f"{verdict}: distance {test.distance:.3f}, limit {test.critical:.3f}"]
        )
    facts.append(["Faults left at the end", remaining])
    periods = [
        [
            f"{clock.moment(period.start, starting=True)} to {clock.moment(period.end)}",
            _with_range(period.forecast),
            _with_range(period.faults),
        ]
        for period in phase.periods
    ]
    return [
        box(
            "Faults to plan for",
            table(f"{name}: plan", ["Period", "Forecast: plan with this", "This model"], periods),
        ),
        box("The fit", table(f"{name}: fit", ["Figure", "Value (90% limits)"], facts)),
    ]


def _with_range(count: Estimate | None) -> str:
    if count is None:
        return NO_VALUE
    expected = figure(round(count.expected, 1 if count.expected < 10 else 0))
    return with_range(expected, figure(count.low), figure(count.high))
