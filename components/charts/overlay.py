"""A release drawn over others, at the same age."""

import html
from collections.abc import Sequence

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart
from reliability_core import Analysis
from reliability_core.comparison.release_history import Measure, ReleaseHistory
from reliability_core.data import Clock
from reliability_core.phrasing import capital, either
from reliability_core.verdict.release_history_words import comparison

_EXPLANATION = (
    "Age counts from where each really got going, after its early trickle of reports. What was "
    "found before then is counted from the start. The lines to the right of the mark show how "
    "the others went on. They play no part in the forecast."
)
# Older releases are drawn up to this multiple of the chosen one's age.
_REACH = 2


def overlays(analysis: Analysis, clock: Clock, histories: Sequence[ReleaseHistory]) -> list[Chart]:
    """Returns the charts that compare releases. The first history is the chosen release's."""
    names = {each.severe_values for history in histories if (each := history.data.defects)} - {()}
    severe = either(*names) if len(names) == 1 else "severe"
    measures: dict[Measure, str] = {
        "found": "found",
        "open": "open",
        "severe": f"{severe} found",
        "severe-open": f"{severe} open",
    }
    return [
        _overlay(analysis, clock, histories, measure, what)
        for measure, what in measures.items()
        if histories[0].at(measure, [0]) is not None
    ]


def _overlay(
    analysis: Analysis,
    clock: Clock,
    histories: Sequence[ReleaseHistory],
    measure: Measure,
    what: str,
) -> Chart:
    age, in_days = histories[0].age, clock.dated and clock.unit == "days"
    last = min(max(_REACH * age, 84 * in_days), max(history.age for history in histories))
    step, unit = (7, "weeks") if in_days and last >= 42 else (1, clock.unit)
    grid = np.linspace(0, last, draw.CURVE_POINTS)
    traces = []
    for at, history in enumerate(histories):
        ages = np.union1d(grid.round() if in_days else grid, [age, min(history.age, last)])
        if (counts := history.at(measure, ages)) is None:
            continue
        name, x = html.escape(history.name, quote=False), (ages / step).tolist()
        own = draw.observed(x, counts, name, mode="lines", line={"width": 3.5})
        traces.append(draw.line(palette.nth(at - 1, name), x, counts) if at else own)
    x_axis = draw.axis(f"{capital(unit)} since it got going", rangemode="tozero")
    layout = draw.layout(analysis, x_axis, draw.from_zero("Defects"))
    layout |= draw.marked([("As of" if analysis.replaying else "Today", age / step)])
    reading = comparison(histories, measure, what)
    return Chart(f"overlay-{measure}", capital(what), reading, _EXPLANATION, traces, layout)
