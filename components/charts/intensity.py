"""How often failures come: observed, by each model, and by the forecast."""

import numpy as np

from components.charts import drawing as draw
from components.charts.drawing import Chart
from reliability_core import Analysis
from reliability_core.arrays import Floats
from reliability_core.data import Clock
from reliability_core.data.rates import observed_rates
from reliability_core.forecast.forecasting import Band
from reliability_core.phrasing import rough
from reliability_core.verdict.cards import close_to_zero
from reliability_core.verdict.trend_words import turning_point

_EXPLANATION = (
    "Each dot is the rate seen over a stretch of testing. It falls as the "
    "software improves. The band holds the underlying rate; dots scatter more widely than that."
)


def intensity(analysis: Analysis) -> Chart:
    data, times = analysis.data, draw.curve_times(analysis)[1:]
    x, (length, period) = draw.along(data.clock, times), analysis.rate_period
    traces = [
        draw.line(pen, x, length * analysis.curves[model].typical_rate(times))
        for model, pen in draw.pens(analysis).items()
    ]
    middles, rates = observed_rates(data)
    highest = float(rates.max())
    if analysis.forecast:
        horizons = draw.horizons(analysis)
        ahead = analysis.forecast.rate_band(horizons)
        highest = max(highest, float(ahead.median.max()))
        scaled = Band(*(length * rate for rate in ahead))
        traces += draw.forecast_traces(draw.along(data.clock, data.end + horizons), scaled)
    if analysis.replaying:
        later = analysis.history.since(data.end)
        when, seen = observed_rates(later)
        highest, x = max(highest, float(seen.max())), draw.along(later.clock, when)
        traces.append(draw.observed(x, length * seen, "What happened", opacity=0.4))
    traces.append(draw.observed(draw.along(data.clock, middles), length * rates))
    y = draw.from_zero(
        f"{data.noun.capitalize()}s {period}" if len(period) < 15 else period.capitalize(),
        highest=1.5 * length * highest,
    )
    layout = draw.over_time(analysis, y, *turning_point(analysis.trend.recent))
    title = "Defect rate" if data.noun == "defect" else "Failure intensity"
    reading = _reading(analysis) + _dots(data.clock, middles)
    return Chart("intensity", title, reading, _EXPLANATION, traces, layout)


def _reading(analysis: Analysis) -> str:
    data, (length, period) = analysis.data, analysis.rate_period
    if analysis.forecast is None:
        return f"On average {rough(length * data.failures / data.end)} {period} so far."
    if close_to_zero(data, analysis.forecast):
        return "Now close to zero."
    return f"Forecast for today: {rough(length * analysis.forecast.rate_now.median)} {period}."


def _dots(clock: Clock, middles: Floats) -> str:
    """Says how much time a dot averages, as the trend may quote the higher rate of a short peak."""
    if middles.size < 2:
        return ""
    length = float(np.median(np.diff(middles)))
    length = round(length) if clock.dated and length >= 7 else float(f"{length:.2g}")
    return f" A dot averages about {clock.span(length)}."
