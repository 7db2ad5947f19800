"""Musa's demonstration chart: the failures so far, between an accept line and a reject line."""

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.cumulative import steps
from components.charts.drawing import Chart
from components.charts.palette import Pen
from reliability_core import Analysis
from reliability_core.verdict.demonstration_words import decision_sentence

_ACCEPT, _REJECT = (
    Pen("Accept on or below", "#009E73"),
    Pen("Reject on or above", "#D55E00", "dash"),
)
_EXPLANATION = (
    "The running total of failures in the window. On or below the accept line, the failure rate "
    "meets your objective; on or above the reject line, it does not. Between them, test on. The "
    "lines follow from the objective, the two risks and the discrimination ratio."
)


def demonstration(analysis: Analysis) -> Chart:
    """Draws the chart. Without an objective, it uses the strictest one that would be accepted."""
    data, shown = analysis.data, analysis.demonstration
    objective, risks = shown.objective or shown.strictest, shown.risks
    last = data.end + min(max(1.2 * (shown.time_to_accept or 0), data.end / 10), data.end)
    # Straight lines would bend round the weekends of a calendar of working days.
    times = np.union1d(
        np.linspace(0, last, 24), [min(risks.expected_to_accept(0) / objective, last)]
    )
    x = draw.along(data.clock, times)
    accept, reject = risks.accept_line(objective * times), risks.reject_line(objective * times)
    traces = [
        *draw.band("Continue", x, np.maximum(accept, 0), reject, palette.NEUTRAL_BAND),
        draw.line(_ACCEPT, x, np.where(accept > -1e-9, accept, np.nan)),
        draw.line(_REJECT, x, reject),
        steps(data),
    ]
    y = draw.from_zero("Failures in the window", highest=2 * data.failures + 2 * reject[0])
    reading = decision_sentence(data, shown)
    layout = draw.over_time(analysis, y)
    return Chart("demonstration", "Demonstration chart", reading, _EXPLANATION, traces, layout)
