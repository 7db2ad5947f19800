"""Charts of what a later release costs against one today: by forecast, by model and by part."""

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart, Spec
from components.charts.palette import Pen
from reliability_core import Analysis
from reliability_core.data.moments import about
from reliability_core.phrasing import rough
from reliability_core.release.timing import Release
from reliability_core.verdict.break_even_words import break_even_sentence

_TITLE = "Cost against release time"
_COST_AXIS = "Cost of waiting"
_EXPLANATION = (
    "What each release time is expected to cost, less the cost of releasing today. Below zero, "
    "waiting pays: it avoids more in failures than it spends on testing. With your own costs, a "
    "diamond marks the lowest point that meets your target. Single models are thin lines."
)
_PARTS_EXPLANATION = (
    "How each part of the expected cost changes if you wait. The cost of testing grows, while "
    "the cost of failures after release shrinks. The thick line is their sum."
)


def cost(analysis: Analysis) -> Chart:
    release, traces, y = analysis.release, [], draw.axis(_COST_AXIS)
    if release:
        traces = [*_models(analysis, release), *_forecast(analysis, release)]
        # Every marked point is in view, but a single model that runs away may leave the chart.
        points = [trace["y"][0] for trace in traces if len(trace["y"]) == 1]
        low = min([float(release.total.min() - release.cost_today), *points])
        high = float(release.total.max() - release.cost_today)
        room = 0.15 * (high - low) or 1.0
        y |= {"range": [low - room, high + room]}
    return Chart(
        "cost",
        _TITLE,
        _reading(analysis),
        _EXPLANATION,
        traces,
        _layout(analysis, y),
        mark="" if analysis.own_costs or not release else "Example",
        beside=break_even(analysis),
    )


def cost_parts(analysis: Analysis) -> Chart:
    traces = []
    if release := analysis.release:
        x = draw.along(analysis.data.clock, release.times)
        traces = [
            draw.line(Pen(name, colour), x, part - part[0])
            for (name, part), colour in zip(release.parts.items(), palette.COLOURS, strict=False)
        ]
        traces += _forecast(analysis, release, "In all")
    layout, title = _layout(analysis, draw.axis(_COST_AXIS)), "What waiting costs and saves"
    return Chart("cost-parts", title, _reading(analysis), _PARTS_EXPLANATION, traces, layout)


def break_even(analysis: Analysis) -> str:
    even, testing = analysis.break_even, dict(analysis.settings.costs).get("testing")
    return break_even_sentence(analysis.data, even, testing, _advised(analysis)) if even else ""


def _advised(analysis: Analysis) -> float | None:
    """Returns the advised release time, or None while the costs are only examples."""
    return analysis.advice.time if analysis.own_costs else None


def _models(analysis: Analysis, release: Release) -> list[Spec]:
    """Returns each model's cost line, as far as the forecast's or just past its own cheapest
    release."""
    clock, today, traces = analysis.data.clock, analysis.data.end, []
    for model, pen in draw.pens(analysis).items():
        best = analysis.model_release(model) if _advised(analysis) else None
        time = best.time if best and best.time else today
        times = np.union1d(
            np.linspace(today, max(release.times[-1], time + (time - today) / 10), 60), [time]
        )
        costs = analysis.model_cost(model, times)
        traces.append(draw.line(pen, draw.along(clock, times), costs - costs[0], 1.5))
        if best and best.time and best.cost is not None:
            traces.append(draw.point(pen, draw.along(clock, [time]), best.cost - costs[0]))
    return traces


def _forecast(analysis: Analysis, release: Release, name: str = draw.FORECAST.name) -> list[Spec]:
    clock, pen, time = analysis.data.clock, draw.FORECAST._replace(name=name), _advised(analysis)
    traces = [
        draw.line(pen, draw.along(clock, release.times), release.total - release.cost_today, 3.5)
    ]
    if time is not None and release.cost is not None:
        traces.append(
            draw.point(pen, draw.along(clock, [time]), release.cost - release.cost_today, 14)
        )
    return traces


def _layout(analysis: Analysis, y: Spec) -> Spec:
    time, release = _advised(analysis), analysis.release
    last = float(release.times[-1]) if release else 2 * analysis.data.end
    y |= {"zeroline": True, "zerolinecolor": palette.NEUTRAL}
    # A best release today has its diamond, and no second label.
    marks = [("Best", time)] if time and time > analysis.data.end else []
    return draw.from_today(analysis, y, last, *marks)


def _reading(analysis: Analysis) -> str:
    release, time = analysis.release, _advised(analysis)
    if release is None:
        return "There is too little data to find a best release."
    if not analysis.own_costs:
        return "These costs are made up, so no date is marked. Enter yours under Costs."
    if time is None and (release.time or analysis.trend.now != "slowing"):
        return f"No best release is marked. {analysis.advice.detail}."
    if time is None or release.cost is None:
        return release.reading
    if time == analysis.data.end:
        return "Waiting costs more than it saves, so a release today is cheapest."
    saved, until = release.cost_today - release.cost, about(analysis.data, time)
    why = " to meet your target" if analysis.target else ""
    return (
        f"Waiting until {until}{why} {'saves' if saved > 0 else 'costs'} about {rough(abs(saved))}."
    )
