"""What the charts share. Figures are plain dictionaries, as `go.Figure` is slow to build."""

import html
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from components.charts import palette
from components.charts.palette import Pen
from reliability_core import Analysis
from reliability_core.arrays import Floats, Ints, floats
from reliability_core.data import Clock, FailureData
from reliability_core.data.team_calendar import Span
from reliability_core.data.working_time import testing_ends, untested
from reliability_core.forecast.forecasting import Band

Spec = dict[str, Any]

MOST_POINTS = 600
CURVE_POINTS = 120
FORECAST_POINTS = 24
NO_MODEL = "Tick a model that can be fitted to this data."
FORECAST = Pen("Forecast", palette.FORECAST)
LATER = {"name": "What happened", "opacity": 0.4, "legendrank": 1.5}


@dataclass(frozen=True)
class Chart:
    """One chart. `reading` says what this data shows, and `explanation` how to read such a chart.

    `mark` is a word of caution by the title. An `outdated` chart is left as it was, and dimmed.
    `beside` is a remark to the right of the plot.
    """

    id: str
    title: str
    reading: str
    explanation: str
    traces: list[Spec]
    layout: Spec
    mark: str = ""
    outdated: bool = False
    beside: str = ""

    def figure(self, legend: bool = True) -> Spec:
        layout: Spec = self.layout | {"meta": {"id": self.id, "legend": legend}}
        if any("name" in shape for shape in layout.get("shapes", ())):
            layout["shapes"] = _within(layout["shapes"], self.traces)
        return {"data": self.traces, "layout": layout}


def along(clock: Clock, times: ArrayLike) -> list[Any]:
    """Analysis times as positions on a time axis: dates for dated data."""
    if not clock.dated:
        return list(clock.shown(times).tolist())
    # An interval that ends at midnight belongs to the day before.
    return list(np.datetime_as_string(clock.instants(times) - np.timedelta64(1, "s")).tolist())


def numbers(values: ArrayLike) -> list[float | None]:
    """Returns the values as a list, with None (a gap in the line) for any that is not finite."""
    return [value if math.isfinite(value) else None for value in floats(values).tolist()]


def thinned(size: int, most: int = MOST_POINTS) -> Ints:
    """Returns at most `most` evenly spread positions to draw, including the first and the last."""
    return np.unique(np.linspace(0, size - 1, min(size, most)).round().astype(np.intp))


def line(pen: Pen, x: list[Any], y: ArrayLike, width: float = 2, **more: Any) -> Spec:
    style = {"color": pen.colour, "dash": pen.dash, "width": width}
    return _trace(pen.name, x, y, mode="lines", line=style) | more


def observed(x: list[Any], y: ArrayLike, name: str = "Observed", **more: Any) -> Spec:
    return (
        _trace(name, x, y, mode="markers", marker={"size": 6.5}, legendrank=1, cliponaxis=False)
        | more
    )


def point(pen: Pen, x: list[Any], y: float, size: int = 9) -> Spec:
    marker = {"color": pen.colour, "size": size, "symbol": "diamond"}
    return _trace(f"{pen.name}: best", x, [y], mode="markers", marker=marker, showlegend=False)


def band(name: str, x: list[Any], low: ArrayLike, high: ArrayLike, colour: str) -> list[Spec]:
    edge = {"mode": "lines", "line": {"width": 0, "color": colour}}
    return [
        _trace(f"{name}: low", x, low, showlegend=False, **edge),
        _trace(name, x, high, fill="tonexty", fillcolor=colour, legendrank=3, **edge),
    ]


def forecast_traces(x: list[Any], ahead: Band) -> list[Spec]:
    return [
        *band("90% range", x, ahead.low, ahead.high, palette.FORECAST_BAND),
        line(FORECAST, x, ahead.median, width=3.5, legendrank=2),
    ]


def axis(title: str, **more: Any) -> Spec:
    return {"title": {"text": html.escape(title, quote=False)}, "hoverformat": ",.4~r"} | more


def from_zero(title: str, highest: float | None = None) -> Spec:
    """Returns an axis from zero. It ends by `highest`, so that one wild curve flattens no
    others."""
    limit = {"autorangeoptions": {"clipmax": float(highest)}} if highest else {}
    return axis(title, rangemode="tozero", **limit)


def chance_axis(title: str) -> Spec:
    return axis(title, range=[0, 1.02], tickformat=".0%", hoverformat=".1%")


def time_axis(clock: Clock, title: str = "Time") -> Spec:
    if clock.dated:
        days = {"dtickrange": [86_400_000, 15 * 86_400_000], "value": "%-d %b"}
        months = {"dtickrange": ["M1", "M6"], "value": "%b ’%y"}
        # Ticks are few and horizontal, because slanted dates would take room from the plot.
        ticks = {"nticks": 6, "tickangle": 0, "tickformatstops": [days, months]}
        return {"type": "date", "hoverformat": "%-d %b %Y", **ticks}
    return axis(f"{title} ({clock.unit})", type="linear", hoverformat=",.6~r")


def layout(analysis: Analysis, x: Spec, y: Spec, marks: Iterable[tuple[str, float]] = ()) -> Spec:
    """Returns a layout with the labelled times in `marks`. Zoom is kept until the file or unit
    changes."""
    source, marks = analysis.source, list(marks)
    places = along(analysis.data.clock, [time for _, time in marks])
    return {
        "xaxis": x,
        "yaxis": y,
        "legend": {"traceorder": "normal"},
        "hovermode": "x unified" if len(analysis.models) <= 8 else "closest",
        "uirevision": f"{source.size} {source.failures} {source.end}",
        **marked([(text, place) for (text, _), place in zip(marks, places, strict=True)]),
    }


def rule(place: Any) -> Spec:
    upright = {"x0": place, "x1": place, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", "line": {"dash": "dot"}, **upright}


def marked(marks: list[tuple[str, Any]]) -> Spec:
    """Returns a labelled vertical line at each of these places on the x axis."""
    first = min((place for _, place in marks), default=None)
    label = {"yref": "paper", "y": 1, "yanchor": "bottom", "borderpad": 0}
    return {
        "shapes": [rule(place) for _, place in marks],
        "annotations": [
            label | {"x": place, "text": text, "xanchor": "right" if place == first else "left"}
            for text, place in marks
        ],
    }


def over_time(analysis: Analysis, y: Spec, *marks: tuple[str, float]) -> Spec:
    """A layout with time along the bottom, today marked, and days without testing shaded."""
    drawn = layout(analysis, time_axis(analysis.data.clock), y, [_today(analysis), *marks])
    shades = [_shade(analysis.data, span) for span in untested(analysis.data).spans]
    return drawn | {"shapes": [*drawn["shapes"], *shades]}


def _today(analysis: Analysis) -> tuple[str, float]:
    return "As of" if analysis.replaying else "Today", analysis.data.end


def _shade(data: FailureData, span: Span) -> Spec:
    """Returns the shading of a span without testing. `Chart.figure` cuts a long one to the plot."""
    first, last = along(data.clock, [span.start, min(span.stop, span.start + 1e3 * data.end)])
    name = "No testing" if span.stop > testing_ends(data) else "Days off"
    upright = {"x0": first, "x1": last, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    fill = {"fillcolor": palette.NEUTRAL_BAND, "line": {"width": 0}}
    return {"type": "rect", "name": name, **upright, **fill}


def _within(shapes: list[Spec], traces: list[Spec]) -> list[Spec]:
    """Cuts the shades to the traces, so that they stretch no axis. The last of each kind is
    labelled."""
    places = [place for trace in traces for place in trace.get("x", ())]
    kept = [shape for shape in shapes if "name" not in shape]
    if not places:
        return kept
    low, high = min(places), max(places)
    shades = [
        shape | {"x0": max(shape["x0"], low), "x1": min(shape["x1"], high)}
        for shape in shapes
        if "name" in shape and shape["x0"] < high and shape["x1"] > low
    ]
    for name, shade in {shade["name"]: shade for shade in shades}.items():
        font = {"color": palette.NEUTRAL}
        shade["label"] = {"text": name, "textangle": -90, "font": font}
    return kept + shades


def from_today(analysis: Analysis, y: Spec, last: float, *marks: tuple[str, float]) -> Spec:
    """Returns a layout for choosing a release time. A strip of the past makes room for a label."""
    clock, today = analysis.data.clock, analysis.data.end
    (strip,) = along(clock, [max(today - (last - today) / 7, 0)])
    x = time_axis(clock, "Release time") | {"autorangeoptions": {"include": strip}, "nticks": 5}
    return layout(analysis, x, y, [_today(analysis), *marks])


def planned(analysis: Analysis) -> list[tuple[str, float]]:
    """The mark for a planned release that is still to come."""
    period = analysis.period
    return [("Planned", analysis.data.end + period.horizon)] if period.planned else []


def reach(analysis: Analysis) -> float:
    """How far past today to draw: a little past the headline's period, and what a replay hides."""
    return max(1.3 * analysis.period.horizon, analysis.history.end - analysis.data.end)


def curve_times(analysis: Analysis) -> Floats:
    today = analysis.data.end
    return np.union1d(np.linspace(0, today + reach(analysis), CURVE_POINTS), [today])


def horizons(analysis: Analysis, most: float = np.inf) -> Floats:
    """Returns the horizons to draw. They include the headline's, so that chart and card agree."""
    steps = np.linspace(0, min(reach(analysis), most), FORECAST_POINTS)
    return np.union1d(steps, [analysis.period.horizon])


def pens(analysis: Analysis) -> dict[str, Pen]:
    return palette.pens(analysis.curves)


def _trace(name: str, x: list[Any], y: ArrayLike, **style: Any) -> Spec:
    return {"type": "scatter", "name": name, "x": x, "y": numbers(y)} | style
