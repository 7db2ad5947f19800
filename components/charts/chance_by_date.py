"""The chance of being ready, against the date."""

import html

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart
from components.charts.palette import Pen
from reliability_core import Analysis
from reliability_core.phrasing import capital, percent
from reliability_core.release.readiness import Readiness
from reliability_core.verdict.wording import day, on

_EXPLANATION = (
    "The chance that the exit criteria are met on each day, if testing and fixing go on as they "
    "have. The thick line is for all of them together. Thin lines are single criteria: the "
    "lowest is the one in the way."
)
_SQUEEZE = 4
TOGETHER = Pen("All together", palette.FORECAST)


def criterion_pens(readiness: Readiness) -> list[Pen]:
    if len(readiness.criteria) == 1:
        return [TOGETHER._replace(name=_name(readiness.criteria[0].text))]
    return [palette.nth(place, _name(each.text)) for place, each in enumerate(readiness.criteria)]


def odds(analysis: Analysis, readiness: Readiness) -> Chart:
    data, last = analysis.data, _last(analysis, readiness)
    shown = slice(int(np.searchsorted(readiness.times, last)) + 1)
    x, several = draw.along(data.clock, readiness.times[shown]), len(readiness.criteria) > 1
    traces = [
        draw.line(pen, x, each.curve[shown], 2 if several else 3.5, cliponaxis=False)
        for pen, each in zip(criterion_pens(readiness), readiness.criteria, strict=True)
        if each.curve is not None
    ]
    if several and readiness.curve is not None:
        # Underneath, or it would hide the criterion that is in the way.
        traces.insert(0, draw.line(TOGETHER, x, readiness.curve[shown], 6, cliponaxis=False))
    layout = draw.from_today(analysis, draw.chance_axis("Chance"), last, *draw.planned(analysis))
    sure = {"y0": readiness.confidence, "y1": readiness.confidence, "x0": 0, "x1": 1}
    layout["shapes"].append(sure | {"type": "line", "xref": "paper", "line": {"dash": "dot"}})
    return Chart(
        "odds", "Chance of being ready", _reading(analysis, readiness), _EXPLANATION, traces, layout
    )


def _name(text: str) -> str:
    return html.escape(capital(text), quote=False)


def _last(analysis: Analysis, readiness: Readiness) -> float:
    """A little past the dates that are named, unless one is so late as to squeeze the rest."""
    today, dates = analysis.data.end, [time for time in readiness.dates.values() if time]
    limit = today + _SQUEEZE * (max([readiness.time, *dates[:1]]) - today)
    furthest = min(max(readiness.time, *dates), limit) if readiness.date else limit
    return float(min(today + 1.3 * (furthest - today), readiness.times[-1]))


def _reading(analysis: Analysis, readiness: Readiness) -> str:
    data = analysis.data
    if readiness.chance is None or readiness.curve is None:
        return "Only some of the criteria can be forecast, so there are no odds for all together."
    said = capital(f"{percent(readiness.chance)} {on(data, readiness.time)}")
    if readiness.date is None:
        best = percent(float(readiness.curve.max()))
        return f"{said}, and at best {best} up to {day(data, readiness.times[-1])}."
    if readiness.date < readiness.time and readiness.chance < readiness.confidence:
        return f"{said}; {readiness.confidence:.0%} {on(data, readiness.date)}, but not for long."
    return f"{said}; {readiness.confidence:.0%} from {day(data, readiness.date)}."
