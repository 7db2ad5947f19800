"""What each chosen model says of reliability and the faults left, over time."""

from collections.abc import Callable

import numpy as np

from components.charts import drawing as draw
from components.charts.drawing import Chart, Spec
from reliability_core import Analysis, evaluation
from reliability_core.arrays import Floats, floats
from reliability_core.models import Curve
from reliability_core.phrasing import faults, percent, rough, with_range

Measure = Callable[[Curve, Floats], Floats | None]

_NO_TOTAL = "This needs a ticked model that sets a limit on the number of faults."


def mission_reliability(analysis: Analysis) -> Chart:
    def measure(curve: Curve, times: Floats) -> Floats:
        return curve.reliability(analysis.mission, times)

    data, traces = analysis.data, _lines(analysis, measure)
    today = _today(analysis, measure, percent)
    if analysis.forecast:
        horizons = draw.horizons(analysis)
        ahead = analysis.forecast.reliability(analysis.mission, horizons)
        traces += draw.forecast_traces(draw.along(data.clock, data.end + horizons), ahead)
        low, median, high = (percent(chances[0]) for chances in ahead)
        today = with_range(median, low, high)
    mission = data.clock.span(analysis.mission)
    return Chart(
        "reliability",
        "Reliability over a mission",
        f"The chance of {mission} without a failure is {today} today." if today else draw.NO_MODEL,
        "R(x | t): the chance of getting through one mission without a failure, if it starts at "
        "that time. Set the mission's length under Costs.",
        traces,
        draw.over_time(analysis, draw.chance_axis("Chance of no failure")),
    )


def remaining(analysis: Analysis) -> Chart:
    def measure(curve: Curve, times: Floats) -> Floats | None:
        return curve.remaining(times) if curve.total < np.inf else None

    today = _today(analysis, measure, faults)
    return Chart(
        "remaining",
        "Faults still to find",
        f"The ticked models say {today} today.{_left_out(analysis)}" if today else _NO_TOTAL,
        "The faults that each model expects this kind of testing to find yet. A single model is "
        "surer of this than it should be: the headline allows for that.",
        _lines(analysis, measure),
        draw.over_time(analysis, draw.from_zero("Faults left")),
    )


def none_left(analysis: Analysis) -> Chart:
    today = _today(analysis, evaluation.chance_none_left, percent)
    return Chart(
        "none-left",
        "Chance that no fault is left",
        f"The ticked models say {today} today.{_left_out(analysis)}" if today else _NO_TOTAL,
        "The chance that testing has found every fault it can find, if the model is right.",
        _lines(analysis, evaluation.chance_none_left),
        draw.over_time(analysis, draw.chance_axis("Chance that none is left")),
    )


def detection_rate(analysis: Analysis) -> Chart:
    per = f"per {analysis.data.clock.singular}"
    today = _today(analysis, evaluation.detection_rate, rough)
    rates = [
        evaluation.detection_rate(curve, analysis.data.end) for curve in analysis.curves.values()
    ]
    highest = 4 * max((float(rate) for rate in rates if rate is not None), default=0.0)
    return Chart(
        "detection-rate",
        "Detection rate per fault",
        f"Each fault left is found at a rate of {today} {per}." if today else _NO_TOTAL,
        "How fast any one of the faults that are left gets found. A rising line shows testing "
        "that gets better; a falling one, that the faults left are harder to find.",
        _lines(analysis, evaluation.detection_rate),
        draw.over_time(analysis, draw.from_zero(f"Rate {per}", highest)),
    )


def normalised_reliability(analysis: Analysis) -> Chart:
    data, pens = analysis.data, draw.pens(analysis)
    longest = max(analysis.mission, data.end / max(data.failures, 1))
    missions = np.linspace(0, 12 * longest, draw.CURVE_POINTS)

    def measure(curve: Curve, lengths: Floats) -> Floats:
        return evaluation.normalised_reliability(curve, lengths, data.end)

    chance = _spread(analysis, measure, analysis.mission, percent)
    mission = data.clock.span(analysis.mission)
    reading = f"If another failure is to come, the chance that it waits {mission} is {chance}."
    x = draw.axis(f"Time from today ({data.clock.unit})")
    return Chart(
        "normalised-reliability",
        "Normalised reliability",
        reading if chance else draw.NO_MODEL,
        "The chance of running this long from today without a failure, supposing that at least "
        "one more will come.",
        [
            draw.line(pens[model], missions.tolist(), measure(curve, missions))
            for model, curve in analysis.curves.items()
        ],
        draw.layout(analysis, x, draw.chance_axis("Chance of no failure")),
    )


def _lines(analysis: Analysis, measure: Measure) -> list[Spec]:
    data, times, pens = analysis.data, draw.curve_times(analysis)[1:], draw.pens(analysis)
    if data.kind == "times" and data.size > draw.CURVE_POINTS / 4:
        # Some models swing within each gap, so the past is drawn at the failures.
        past = data.times[draw.thinned(data.size, draw.CURVE_POINTS)]
        times = np.union1d(past[past > 0], times[times >= data.end])
    x = draw.along(analysis.data.clock, times)
    values = {model: measure(curve, times) for model, curve in analysis.curves.items()}
    return [
        draw.line(pens[model], x, y, showlegend=True)
        for model, y in values.items()
        if y is not None
    ]


def _today(analysis: Analysis, measure: Measure, say: Callable[[float], str]) -> str:
    return _spread(analysis, measure, analysis.model_data.end, say)


def _spread(analysis: Analysis, measure: Measure, at: float, say: Callable[[float], str]) -> str:
    """Returns the range of the models' values in words, or "" if no model has one."""
    found = (measure(curve, floats([at])) for curve in analysis.curves.values())
    values = [float(each[0]) for each in found if each is not None]
    return " to ".join(dict.fromkeys([say(min(values)), say(max(values))])) if values else ""


def _left_out(analysis: Analysis) -> str:
    unbounded = any(curve.total == np.inf for curve in analysis.curves.values())
    return " Models with no limit on the faults are left out." if unbounded else ""
