"""How each exit criterion stands, and all together: for the page, the report and the workbook."""

from collections.abc import Mapping
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from components.charts import drawing
from components.charts.cards import swatch
from components.charts.chance_by_date import TOGETHER, criterion_pens
from components.charts.palette import Pen
from components.widgets.defect_links import count_link
from components.widgets.elements import NO_VALUE, Content, badge, div, element, muted, table
from reliability_core import Analysis
from reliability_core.phrasing import capital, percent
from reliability_core.release.checklist import Check
from reliability_core.release.readiness import Readiness, Standing
from reliability_core.verdict.odds_words import today_in_words
from reliability_core.verdict.status_words import PENDING, TONES
from reliability_core.verdict.wording import day, on

_MAY_NOT_LAST = "New defects can undo a criterion that is met, so the chance on one day is lower."


class Line(NamedTuple):
    """One row of the criteria table. `met` is None if unknown, and `remark` says why it has no
    odds.

    `now` is today's figure, and `today` what is shown of it. What is met today has no `dates`.
    """

    text: str
    pen: Pen | None
    met: bool | None
    now: float | None
    today: str
    chance: float | None
    dates: Mapping[float, float | None] | None
    in_the_way: bool = False
    remark: str = ""
    # The place of the criterion, if some defects count against it.
    listed: int | None = None

    @property
    def state(self) -> str:
        return {True: "Met", False: "Not met", None: "Not known"}[self.met]


def lines(readiness: Readiness) -> list[Line]:
    """A line for each criterion and checklist item and, if there are several, a last for all."""
    pens = criterion_pens(readiness)
    each = [_line(*pair, readiness) for pair in zip(readiness.criteria, pens, strict=True)]
    each += [_checklist_line(check) for check in readiness.checklist]
    if len(each) == 1:
        return each
    states = {line.met for line in each}
    met = False if False in states else None if None in states else True
    dates = None if readiness.curve is None or readiness.criteria_met else readiness.dates
    pen = TOGETHER if len(pens) > 1 else None
    return [*each, Line(TOGETHER.name, pen, met, None, "", readiness.chance, dates)]


def criteria_table(analysis: Analysis, readiness: Readiness, most: int | None = None) -> Component:
    """Returns the table of criteria. With `most`, it lists only that many, the least likely
    ones."""
    *each, last = lines(readiness)
    doubtful = sorted(each, key=lambda line: (not line.in_the_way, _likelihood(line)))[:most]
    shown = [line for line in each if line in doubtful]
    with_odds = bool(readiness.criteria) and not readiness.due
    levels = list(readiness.dates) if any(line.dates for line in [*shown, last]) else []
    header = [
        "Exit criterion",
        "As it stood" if analysis.replaying else "Today",
        *[f"Chance {on(analysis.data, readiness.time)}"] * with_odds,
        *(f"First met, {level:.0%} sure" for level in levels),
    ]
    status = badge(readiness.status.words, TONES[readiness.status])
    rows = [
        [
            *_standing_cells(analysis, line, status if line is last else None, not readiness.due),
            *[_chance(line)] * with_odds,
            *(_date(analysis, line, level) for level in levels),
        ]
        for line in [*shown, last]
    ]
    left_out = len(each) - len(shown)
    more = muted(f"{left_out} likelier criteria are listed further on.") if left_out else None
    passing = any(_passes_earlier(line, readiness.time) for line in [*shown, last])
    note = muted(_MAY_NOT_LAST) if passing and with_odds else None
    return div([table("Exit criteria", header, rows, stacking=True), note, more], "standings")


def _passes_earlier(line: Line, time: float) -> bool:
    """Whether one of its dates lies before `time`, though the chance on that day is lower."""
    dates = (line.dates or {}).items()
    return any(date and date <= time and (line.chance or 0) < level for level, date in dates)


def _line(standing: Standing, pen: Pen, readiness: Readiness) -> Line:
    judged = standing.now is not None and bool(standing.criterion or not standing.problem)
    return Line(
        capital(standing.text),
        pen if standing.curve is not None else None,
        standing.met if judged else None,
        standing.now,
        _today(standing),
        standing.chance,
        None if standing.met else standing.dates,
        len(readiness.criteria) > 1 and judged and standing is readiness.in_the_way,
        capital(f"{standing.problem}.") if standing.problem else "",
        readiness.criteria.index(standing) if standing.criterion and standing.now else None,
    )


def _checklist_line(check: Check) -> Line:
    remark = ": ".join(filter(None, [check.who if check.done else "", check.note]))
    return Line(check.text, None, check.done, None, "", None, None, remark=remark)


def _likelihood(line: Line) -> float:
    return float(bool(line.met)) if line.chance is None else line.chance


def _standing_cells(
    analysis: Analysis, line: Line, status: Content, charted: bool
) -> list[Content]:
    key = swatch(drawing.line(line.pen, [], [], 3)) if line.pen and charted else None
    mark = (
        badge("May not hold" if line.met else "In the way", "unknown") if line.in_the_way else None
    )
    tone = {True: "ready", False: "warning", None: "unknown"}[line.met]
    today = line.today
    if line.listed is not None:
        today = count_link(analysis, line.today, criterion=line.listed)
    return [
        [key, line.text, " ", mark or status, muted(line.remark) if line.remark else None],
        [badge(line.state, tone), " ", today],
    ]


def _chance(line: Line) -> Content:
    return NO_VALUE if line.chance is None else element(html.Strong, percent(line.chance))


def _date(analysis: Analysis, line: Line, level: float) -> Content:
    if line.dates is None:
        return NO_VALUE
    if (time := line.dates[level]) is None:
        return PENDING if analysis.dates_pending else "Not in reach"
    return capital(day(analysis.data, time))


def _today(standing: Standing) -> str:
    """Returns today's state in words: a criterion's exact count, or how sure it is that a target
    holds."""
    if standing.criterion:
        return today_in_words(standing)
    return "" if standing.curve is None else f"{percent(standing.curve[0])} sure"
