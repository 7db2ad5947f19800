"""Failures found so far, the models' curves, and the forecast."""

import numpy as np

from components.charts import drawing as draw
from components.charts.drawing import Chart, Spec
from reliability_core import Analysis, FailureData
from reliability_core.forecast.forecasting import Band, Range
from reliability_core.phrasing import capital, figure, plural
from reliability_core.verdict.trend_words import turning_point
from reliability_core.verdict.wording import likely

_EXPLANATION = (
    "The running total. It flattens as the software improves. Thin lines are single "
    "models. The thick line is the forecast, which weighs many possibilities: the real total "
    "should fall in its band about 9 times in 10. Grey areas are days without testing."
)


def cumulative(analysis: Analysis) -> Chart:
    """Draws the running total. Models that were fitted to effort are drawn against its dates."""
    curves, turn = analysis.curves, turning_point(analysis.trend.recent)
    pens, analysis = draw.pens(analysis), analysis.on_calendar
    data, times = analysis.data, draw.curve_times(analysis)
    x = draw.along(data.clock, times)
    if effort := data.effort:
        times, turn = effort.by(times), [(label, effort.last_at(at)) for label, at in turn]
    traces = [draw.line(pen, x, curves[model].mean(times)) for model, pen in pens.items()]
    horizons = draw.horizons(analysis)
    if coming := analysis.failures_band(horizons):
        ahead = Band(*(data.failures + new for new in coming))
        traces += draw.forecast_traces(draw.along(data.clock, data.end + horizons), ahead)
    if analysis.replaying:
        traces.append(steps(analysis.history, data.end) | draw.LATER)
    traces.append(steps(data))
    y = draw.from_zero(capital(f"{data.noun}s so far"), highest=3 * analysis.history.failures + 10)
    layout = draw.over_time(analysis, y, *turn)
    return Chart(
        "cumulative", f"Cumulative {data.noun}s", _reading(analysis), _EXPLANATION, traces, layout
    )


def steps(data: FailureData, start: float = 0.0) -> Spec:
    """Returns the line of the observed total from `start` on. Counts per interval are joined
    straight, as the order within one is unknown."""
    later = data.times[data.times > start]
    times = np.union1d(later[draw.thinned(later.size)], [start, data.end])
    shape = "hv" if data.kind == "times" else "linear"
    x, style = draw.along(data.clock, times), {"width": 3, "shape": shape}
    return draw.observed(x, data.failures_by(times), mode="lines", line=style)


def _reading(analysis: Analysis) -> str:
    data, history = analysis.data, analysis.history
    found = plural(data.failures, data.noun)
    if analysis.forecast is None:
        return f"{found} so far: too few for a forecast."
    end = data.end + analysis.period.horizon
    if analysis.replaying:
        end = min(end, history.end) if analysis.period.planned else history.end
    total = Range(*(data.failures + new for new in analysis.forecast.failures(end - data.end)))
    said = f"{likely(total)} by {data.clock.moment(end)}"
    if analysis.replaying:
        real = round(float(history.finest.failures_by(end)))
        return f"{found} then; {said}. The real total was {figure(real)}."
    return f"{found} so far; {said}."
