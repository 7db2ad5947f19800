"""How the odds and the “first met” date moved from snapshot to snapshot."""

import html
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart, Spec
from components.charts.palette import Pen
from components.projects.status import comparable, date_move
from reliability_core.phrasing import percent
from reliability_core.record.summary import CriteriaSummary, Summary, When, plan_changed

_MOST_TICKS = 6
_GUIDE = "#808aa0"
_AS_SAVED = (
    "Each snapshot is judged from its own file, with the plan that was saved with it. "
    "A dotted line marks where the date, the criteria, a what-if or a filter changed."
)


class _Point(NamedTuple):
    """One snapshot on a chart. Its `place` is evenly spaced, even where snapshots were removed."""

    place: int
    number: int
    summary: Summary
    prospect: CriteriaSummary


def progress(history: Mapping[int, Summary | None], reviewed: Sequence[int] = ()) -> list[Chart]:
    """Returns the charts, once two snapshots have figures. `reviewed` has each review's
    snapshot."""
    points = [
        _Point(place, number, each, each.prospect)
        for place, (number, each) in enumerate(history.items(), 1)
        if each and each.prospect
    ]
    points = [point for point in points if comparable(point.summary, points[-1].summary)]
    with_odds = [point for point in points if point.prospect.chance is not None]
    with_dates = [point for point in points if point.prospect.forecast or point.prospect.met]
    return [
        *([_odds(with_odds, reviewed)] if len(with_odds) > 1 else []),
        *([_dates(with_dates)] if len(with_dates) > 1 else []),
    ]


def _odds(points: Sequence[_Point], reviewed: Sequence[int]) -> Chart:
    chances = [point.prospect.chance or 0.0 for point in points]
    wanted = [point.prospect.confidence for point in points]
    traces = [
        _trace(Pen("Chance on the planned date", palette.FORECAST), points, chances, marked=True),
        _trace(Pen("Wanted", _GUIDE, "dash"), points, wanted),
    ]
    if marked := [point for point in points if point.number in reviewed]:
        marks = _trace(Pen("Review", _GUIDE), marked, [point.prospect.chance for point in marked])
        marker = {"symbol": "diamond-open", "size": 16, "line": {"width": 2}, "color": _GUIDE}
        traces.append(marks | {"mode": "markers", "marker": marker})
    reading = (
        f"The chance was {percent(chances[-2])} in snapshot {points[-2].number}, and "
        f"{percent(chances[-1])} in snapshot {points[-1].number}{_proviso(points)}."
    )
    layout = _layout(points, draw.chance_axis("Chance of being ready"))
    return Chart("odds-by-version", "The odds, by snapshot", reading, _AS_SAVED, traces, layout)


def _dates(points: Sequence[_Point]) -> Chart:
    *_, before, last = points
    sure = Pen(f"{last.prospect.confidence:.0%} sure", palette.FORECAST)
    if any(point.prospect.confidence != last.prospect.confidence for point in points):
        sure = Pen("As sure as asked", palette.FORECAST)
    lines = {
        sure: [point.prospect.ready for point in points],
        Pen("Even odds", palette.FORECAST, "dot"): [point.prospect.even for point in points],
        Pen("Planned", _GUIDE, "dash"): [point.summary.planned for point in points],
    }
    traces = [
        _trace(pen, points, [_place(when) for when in moments], marked=pen.name != "Planned")
        for pen, moments in lines.items()
        if any(moments)
    ]
    move = date_move(before.prospect, last.prospect, last.summary.unit) or "still no date in reach"
    reading = f"From snapshot {before.number} to {last.number}: {move}{_proviso(points)}."
    y = draw.axis(f"First met by ({last.summary.unit})", hoverformat=",.6~r")
    if last.summary.as_of and isinstance(last.summary.as_of.at, date):
        y = draw.axis("First met by", type="date", hoverformat="%-d %b %Y")
    explanation = f"{_AS_SAVED} A gap means that no date was in reach."
    title = "The “first met” date, by snapshot"
    return Chart("date-by-version", title, reading, explanation, traces, _layout(points, y))


def _proviso(points: Sequence[_Point]) -> str:
    return ", under a changed plan (dotted line)" * plan_changed(
        points[-2].summary, points[-1].summary
    )


def _place(when: When | None) -> str | float | None:
    if when is None:
        return None
    return when.at.isoformat() if isinstance(when.at, date) else when.at


def _trace(pen: Pen, points: Sequence[_Point], y: list[Any], marked: bool = False) -> Spec:
    line = draw.line(pen, [point.place for point in points], [], 3 if pen.dash == "solid" else 2)
    marks = {"mode": "lines+markers", "marker": {"color": pen.colour, "size": 8}}
    return line | {"y": y, "cliponaxis": False} | (marks if marked else {})


def _layout(points: Sequence[_Point], y: Spec) -> Spec:
    ticks = [points[at] for at in draw.thinned(len(points), _MOST_TICKS)]
    ends = (tick.summary.as_of.words if tick.summary.as_of else "" for tick in ticks)
    labels = [
        f"Snapshot {tick.number}<br>{html.escape(end)}"
        for tick, end in zip(ticks, ends, strict=True)
    ]
    changed = [
        (before.place + after.place) / 2
        for before, after in pairwise(points)
        if plan_changed(before.summary, after.summary)
    ]
    return {
        "xaxis": {"tickvals": [tick.place for tick in ticks], "ticktext": labels},
        "yaxis": y,
        "legend": {"traceorder": "normal"},
        "hovermode": "x unified",
        "shapes": [draw.rule(place) for place in changed],
    }
