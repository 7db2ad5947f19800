"""One window of a system in use, with its fitted curve and 90% limits."""

from components.charts import drawing as draw
from components.charts import palette
from components.charts.cumulative import steps
from components.charts.drawing import Chart
from reliability_core import Analysis
from reliability_core.evaluation import Maintenance

_EXPLANATION = (
    "Failures are counted afresh from the start of the window, and the Goel-Okumoto model is "
    "fitted to them alone. The band holds the expected total with 90% confidence."
)


def maintenance(analysis: Analysis, phase: Maintenance, id: str) -> Chart:
    data, clock, traces = phase.data, phase.data.clock, []
    if limits := phase.band:
        x, (pen,) = draw.along(clock, limits.times), palette.pens([phase.fit.model]).values()
        traces += draw.band("90% limits", x, limits.low, limits.high, palette.NEUTRAL_BAND)
        traces.append(draw.line(pen, x, limits.mean))
    end = clock.origin - analysis.data.clock.origin + data.end
    y = draw.from_zero("Failures in the window")
    layout = draw.layout(analysis, draw.time_axis(clock), y, [("End of window", end)])
    title = f"From {clock.moment(0, starting=True)} to {clock.moment(data.end)}"
    return Chart(id, title, phase.reading, _EXPLANATION, [*traces, steps(data)], layout)
