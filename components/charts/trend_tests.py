"""The two trend tests: the Laplace factor and the running mean."""

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart, Spec
from reliability_core import Analysis
from reliability_core.arrays import Floats
from reliability_core.evaluation import LAPLACE_CRITICAL
from reliability_core.phrasing import rough
from reliability_core.verdict.trend_words import turning_point

_LAPLACE = (
    "The Laplace factor of everything seen up to each time. Below the grey band the rate has "
    "been falling, and above it rising. Inside it, chance could explain the pattern. "
    "A falling line shows improvement at that time."
)


def laplace(analysis: Analysis) -> Chart:
    trend, data = analysis.trend, analysis.data
    edges, limit = draw.along(data.clock, [0, data.end]), [LAPLACE_CRITICAL] * 2
    below = [-LAPLACE_CRITICAL] * 2
    traces = draw.band("No clear trend (95%)", edges, below, limit, palette.NEUTRAL_BAND)
    traces.append(_series(analysis, trend.laplace_series, "Laplace factor"))
    marks = turning_point(trend.recent)
    y = draw.axis("← slowing  ·  Laplace factor  ·  speeding up →")
    reading = "There is too little data for this test."
    if trend.laplace is not None:
        reading = (
            f"Over the whole history the factor is {trend.laplace:z.2f}. "
            "Below the grey band means slowing."
        )
    layout = draw.layout(analysis, draw.time_axis(data.clock), y, marks)
    return Chart("laplace", "Laplace trend test", reading, _LAPLACE, traces, layout)


def running_mean(analysis: Analysis) -> Chart:
    data, means = analysis.model_data, analysis.trend.running_mean
    if data.kind == "times":
        name, unit, better = f"Mean time between {data.noun}s", data.clock.unit, "rises"
    else:
        length, unit = analysis.rate_period
        name, means, better = f"Mean {data.noun}s", length * means, "falls"
    reading = f"There is no {data.noun} yet."
    if means.size:
        halfway, now = rough(means[means.size // 2]), rough(means[-1])
        reading = (
            f"The mean since the start was {halfway} {unit} halfway through, and ends at {now}."
        )
    explanation = f"The average of everything seen up to each time. It {better} with growth."
    y, marks = draw.from_zero(f"{name} ({unit})"), turning_point(analysis.trend.recent)
    layout = draw.layout(analysis, draw.time_axis(data.clock), y, marks)
    traces = [_series(analysis, means, name)]
    return Chart("running-mean", "Running mean", reading, explanation, traces, layout)


def _series(analysis: Analysis, values: Floats, name: str) -> Spec:
    drawn = draw.thinned(values.size)
    x = draw.along(analysis.data.clock, analysis.trend.times[drawn])
    return draw.observed(x, values[drawn], name, mode="lines", line={"width": 2.5}, showlegend=True)
