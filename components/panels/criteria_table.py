"""How each exit criterion stands, and all together: for the page, the report and the workbook."""

from collections.abc import Mapping
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from components.charts import drawing
from components.charts.cards import swatch
from components.charts.chance_by_date import TOGETHER, criterion_pens
from components.charts.palette import Pen
from components.widgets.elements import NO_VALUE, Content, badge, div, element, muted, table
from reliability_core import Analysis
from reliability_core.phrasing import capital, figure, percent
from reliability_core.release.readiness import Readiness, Standing
from reliability_core.verdict.wording import day, on


class Line(NamedTuple):
    """`met` is None where that cannot be told. `remark` says why there are no odds.

    `now` is today's figure, and `today` what is shown of it.
    """

    text: str
    pen: Pen
    met: bool | None
    now: float | None
    today: str
    chance: float | None
    dates: Mapping[float, float | None] | None
    in_the_way: bool = False
    remark: str = ""

    @property
    def state(self) -> str:
        return {True: "Met", False: "Not met", None: "Not known"}[self.met]


def lines(readiness: Readiness) -> list[Line]:
    """A line for each criterion and, if there are several, a last for all together."""
    each = [
        _line(standing, pen, readiness)
        for standing, pen in zip(readiness.criteria, criterion_pens(readiness), strict=True)
    ]
    if len(each) == 1:
        return each
    states = {line.met for line in each}
    met = False if False in states else None if None in states else True
    dates = None if readiness.curve is None else readiness.dates
    return [*each, Line(TOGETHER.name, TOGETHER, met, None, "", readiness.chance, dates)]


def criteria_table(analysis: Analysis, readiness: Readiness, most: int | None = None) -> Component:
    """With `most`, only so many of the criteria are listed: the least likely."""
    every, data = lines(readiness), analysis.data
    doubtful = sorted(every[:-1], key=lambda line: (not line.in_the_way, line.chance or 0))[:most]
    shown = [line for line in every[:-1] if line in doubtful] + every[-1:]
    header = [
        "Exit criterion",
        "As it stood" if analysis.replaying else "Today",
        f"Chance {on(data, readiness.time)}",
        *(f"{level:.0%} sure by" for level in readiness.dates),
    ]
    rows = [_cells(analysis, line, len(readiness.dates)) for line in shown]
    left_out = len(every) - len(shown)
    more = muted(f"{left_out} likelier criteria are listed further on.") if left_out else None
    return div([table("Exit criteria", header, rows), more], "standings")


def _line(standing: Standing, pen: Pen, readiness: Readiness) -> Line:
    judged = standing.now is not None and bool(standing.criterion or not standing.problem)
    return Line(
        capital(standing.text),
        pen,
        standing.met if judged else None,
        standing.now,
        _today(standing),
        standing.chance,
        standing.dates,
        len(readiness.criteria) > 1 and judged and standing is readiness.in_the_way,
        capital(f"{standing.problem}.") if standing.problem else "",
    )


def _cells(analysis: Analysis, line: Line, levels: int) -> list[Content]:
    key = swatch(drawing.line(line.pen, [], [], 3)) if line.dates else None
    mark = badge("At risk" if line.met else "In the way", "unknown") if line.in_the_way else None
    tone = {True: "ready", False: "warning", None: "unknown"}[line.met]
    dates = [
        "Not in reach" if time is None else capital(day(analysis.data, time))
        for time in (line.dates or {}).values()
    ]
    return [
        [key, line.text, " ", mark, muted(line.remark) if line.remark else None],
        [badge(line.state, tone), " ", line.today],
        NO_VALUE if line.chance is None else element(html.Strong, percent(line.chance)),
        *(dates or [NO_VALUE] * levels),
    ]


def _today(standing: Standing) -> str:
    """A count is exact. A target is met only once that is sure enough."""
    if standing.criterion:
        return "" if standing.now is None else figure(standing.now)
    return "" if standing.curve is None else f"{percent(standing.curve[0])} sure"
