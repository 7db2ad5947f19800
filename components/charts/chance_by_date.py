"""The chance of being ready, against the date."""

import html

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart
from components.charts.palette import Pen
from reliability_core import Analysis
from reliability_core.arrays import Floats
from reliability_core.phrasing import capital, percent
from reliability_core.release.readiness import Readiness
from reliability_core.verdict.status_words import PENDING
from reliability_core.verdict.wording import day, on

_TITLE = "Chance of being ready"
_EXPLANATION = (
    "The chance that the exit criteria are met on each day, if testing and fixing go on as they "
    "have. The thick line is for all of them together. Thin lines are single criteria: the "
    "lowest is the one in the way. A dashed line is the chance that they have been met together on "
    "some day by then, which gives the “first met” dates."
)
_SQUEEZE = 4
# The chance by a day is drawn once it differs from the chance on that day by this much.
_VISIBLE = 0.02
TOGETHER = Pen("All together", palette.FORECAST)
BY_THEN = Pen("First met by then", palette.FORECAST, "dash")


def criterion_pens(readiness: Readiness) -> list[Pen]:
    if len(readiness.criteria) == 1:
        return [TOGETHER._replace(name=_name(readiness.criteria[0].text))]
    return [palette.nth(place, _name(each.text)) for place, each in enumerate(readiness.criteria)]


def odds(analysis: Analysis, readiness: Readiness) -> Chart:
    if readiness.pending and readiness.odds:
        reading = "This follows in a moment."
        return Chart("odds", _TITLE, reading, _EXPLANATION, [], {}, mark=PENDING, outdated=True)
    data, last = analysis.data, _last(readiness)
    shown = slice(int(np.searchsorted(readiness.times, last)) + 1)
    x, several = draw.along(data.clock, readiness.times[shown]), len(readiness.criteria) > 1
    traces = [
        draw.line(pen, x, each.curve[shown], 2 if several else 3.5, cliponaxis=False)
        for pen, each in zip(criterion_pens(readiness), readiness.criteria, strict=True)
        if each.curve is not None
    ]
    if several and readiness.curve is not None:
        # The combined line is drawn first, or it would hide the criterion that is in the way.
        traces.insert(0, draw.line(TOGETHER, x, readiness.curve[shown], 6, cliponaxis=False))
    if (by_then := _by_then(readiness)) is not None:
        traces.append(draw.line(BY_THEN, x, by_then[shown], 2, cliponaxis=False))
    layout = draw.from_today(analysis, draw.chance_axis("Chance"), last, *draw.planned(analysis))
    sure = {"y0": readiness.confidence, "y1": readiness.confidence, "x0": 0, "x1": 1}
    layout["shapes"].append(sure | {"type": "line", "xref": "paper", "line": {"dash": "dot"}})
    return Chart("odds", _TITLE, _reading(analysis, readiness), _EXPLANATION, traces, layout)


def _by_then(readiness: Readiness) -> Floats | None:
    on_the_day, by_then = readiness.curve, readiness.curve_by
    if on_the_day is None or by_then is None or readiness.criteria_met:
        return None
    return by_then if (by_then - on_the_day).max() >= _VISIBLE else None


def _name(text: str) -> str:
    return html.escape(capital(text), quote=False)


def _last(readiness: Readiness) -> float:
    """Returns the axis's end: just past the named dates, unless a late one would squeeze the
    rest."""
    today, dates = readiness.today, [time for time in readiness.dates.values() if time]
    limit = today + _SQUEEZE * (max([readiness.time, *dates[:1]]) - today)
    furthest = min(max(readiness.time, *dates), limit) if readiness.date else limit
    return float(min(today + 1.3 * (furthest - today), readiness.times[-1]))


def _reading(analysis: Analysis, readiness: Readiness) -> str:
    data = analysis.data
    if readiness.chance is None or readiness.curve_by is None:
        return "Only some of the criteria can be forecast, so there are no odds for all together."
    said = f"{percent(readiness.chance)} {on(data, readiness.time)}"
    if readiness.criteria_met:
        return f"Met today; {said}."
    by_then = f"{percent(readiness.curve_by[-1])} by {day(data, readiness.times[-1])}"
    if readiness.date is not None:
        by_then = f"{readiness.confidence:.0%} by {day(data, readiness.date)}"
    if _by_then(readiness) is None:
        return capital(f"{said}; {by_then}.")
    return capital(f"{said}. First met (dashed): {by_then}.")
