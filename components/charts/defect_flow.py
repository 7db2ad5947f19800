"""The defects found, closed and open over time, and the open ones by age and severity."""

import html
import math
from itertools import pairwise

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart, Spec
from components.charts.palette import MOST_SEVERITIES, Pen
from components.widgets.defect_links import Query, bar_links
from reliability_core import Analysis, FailureData
from reliability_core.arrays import Floats
from reliability_core.data.stretches import week_of
from reliability_core.forecast.backlog import Backlog, Flow
from reliability_core.forecast.forecasting import Band
from reliability_core.forecast.steps import step_of
from reliability_core.phrasing import figure, plural
from reliability_core.verdict.wording import likely, severe_open

_OPEN = (
    "The defects that were found and not yet closed. The real number should fall in the band "
    "about 9 times in 10. The forecast allows for new defects, and for how this team closes them."
)
_FLOW = (
    "Running totals. The gap between the two lines is what is open: it narrows only while "
    "defects are closed faster than they are found."
)
_AGES = (
    "Today's open defects, by how long ago they were found. The longer a defect has waited, the "
    "less likely it usually is to be closed soon."
)
# The past is drawn for this multiple of the look ahead, or a long log would squeeze the forecast.
_LOOK_BACK = 6
# Draw at most this multiple of the time to the planned release. A replay may hide years, whose
# range would flatten those weeks.
_PAST_PLANNED = 3
_DAYS = {"Up to a week": 7, "1–4 weeks": 28, "1–3 months": 91, "3–12 months": 365}
_CLOSED = Pen("Closed", palette.CLOSED)


def backlog_charts(analysis: Analysis, backlog: Backlog) -> list[Chart]:
    """Returns the charts of open and closed defects that the file supports."""
    most = _PAST_PLANNED * analysis.period.horizon if analysis.period.planned else np.inf
    horizons, defects = draw.horizons(analysis, most), backlog.defects
    flow = backlog.flow(horizons)
    charts = []
    if defects.closings_timed or flow:
        charts.append(_open(analysis, backlog, horizons, flow))
    if defects.closings_timed:
        charts.append(_found_and_closed(analysis, backlog, horizons, flow))
    if defects.individual and backlog.open and analysis.data.clock.dated:
        charts.append(_by_age(analysis, backlog))
    return charts


def _open(analysis: Analysis, backlog: Backlog, horizons: Floats, flow: Flow | None) -> Chart:
    data, period = analysis.data, analysis.period
    traces = []
    if flow:
        traces += draw.forecast_traces(draw.along(data.clock, data.end + horizons), flow.open)
    if analysis.replaying:
        until = min(analysis.history.end, data.end + horizons[-1])
        traces.append(_open_over(analysis.history, data.end, until) | draw.LATER)
    if backlog.defects.closings_timed:
        traces.append(_open_over(data, _first(analysis), data.end))
    else:
        traces.append(draw.observed(draw.along(data.clock, [data.end]), [backlog.open]))
    reading = f"{figure(backlog.open)} open {'then' if analysis.replaying else 'now'}"
    if then := backlog.open_after(period.horizon):
        reading += f"; {likely(then)} {period.at_end}"
    if flow and backlog.deferred:
        reading += f", besides {figure(backlog.deferred)} deferred"
    layout = draw.over_time(analysis, _counted(traces), *draw.planned(analysis))
    return Chart("open", "Open defects", f"{reading}.", _OPEN, traces, layout)


def _counted(traces: list[Spec]) -> Spec:
    """Returns the axis for open defects, with whole-number ticks when the counts are small."""
    few = max(max(trace["y"]) for trace in traces) < 5
    return draw.from_zero("Open") | ({"dtick": 1} if few else {})


def _first(analysis: Analysis) -> float:
    return max(analysis.data.end - _LOOK_BACK * draw.reach(analysis), 0.0)


def _moments(data: FailureData, start: float, end: float) -> Floats:
    """Returns the times to draw: the ends of days or intervals, where the file's counts are
    exact."""
    by_day = data.defects and data.defects.individual
    ends = np.arange(end, start, -step_of(data))[::-1] if by_day else data.times
    ends = np.union1d(ends[(ends >= start) & (ends <= end)], [end] if start else [0, end])
    return np.asarray(np.union1d(ends[draw.thinned(ends.size)], [start] if by_day else []))


def _open_over(data: FailureData, start: float, end: float) -> Spec:
    times, defects = _moments(data, start, end), data.defects
    assert defects is not None
    still_open = defects.open_at(times)
    return draw.observed(draw.along(data.clock, times), still_open, mode="lines", line={"width": 3})


def _found_and_closed(
    analysis: Analysis, backlog: Backlog, horizons: Floats, flow: Flow | None
) -> Chart:
    data, defects = analysis.data, backlog.defects
    times = _moments(data, _first(analysis), data.end)
    x, ahead = draw.along(data.clock, times), draw.along(data.clock, data.end + horizons)
    traces = [
        draw.observed(x, defects.found_by(times), "Found", mode="lines", line={"width": 3}),
        draw.line(_CLOSED, x, defects.closed_by(times), 3, legendrank=1),
    ]
    if flow and (coming := analysis.failures_band(horizons)):
        found = Band(*(defects.size + new for new in coming))
        for name, band, colour, shade in (
            ("Found", found, palette.FORECAST, palette.FORECAST_BAND),
            ("Closed", flow.closed, palette.CLOSED, palette.CLOSED_BAND),
        ):
            edges = draw.band(f"{name}, 90% range", ahead, band.low, band.high, shade)
            median = draw.line(Pen(f"{name}, forecast", colour, "dash"), ahead, band.median)
            traces += [edge | {"showlegend": False} for edge in (*edges, median)]
    layout = draw.over_time(analysis, draw.axis("So far"), *draw.planned(analysis))
    return Chart("found-closed", "Found and closed", _pace(backlog), _FLOW, traces, layout)


def _pace(backlog: Backlog) -> str:
    data, defects = backlog.data, backlog.defects
    month = 4 * (week_of(data) if data.clock.dated else step_of(data))
    since = max(data.end - month, 0)
    if not defects.individual:
        since = float(np.append(0, data.times)[np.searchsorted(data.times, since, "right")])
    found, closed = (
        figure(np.diff(by([since, data.end]))[0]) for by in (defects.found_by, defects.closed_by)
    )
    return f"In the last {data.clock.span(data.end - since)}: {found} found, and {closed} closed."


def _by_age(analysis: Analysis, backlog: Backlog) -> Chart:
    waiting = backlog.defects.only(backlog.defects.open)
    ages = np.round((analysis.data.end - waiting.found) * 7 / week_of(analysis.data), 6)
    bands = np.searchsorted(list(_DAYS.values()), ages, "right")
    x = [*_DAYS, "Over a year"][: max(bands.max() + 1, 3)]
    names, places = ["Open"], np.zeros(waiting.size, np.intp)
    colours: tuple[str, ...] = (palette.FORECAST,)
    # The list counts ages in the data's own days, which may be working days.
    scale = week_of(analysis.data) / 7 / waiting.day
    limits = [0, *(math.ceil(days * scale - 1e-6) for days in _DAYS.values()), None]
    by_age: list[Query] = [{"show": "open", "age": span} for span in pairwise(limits)]
    groups: list[Query] = [{}]
    if severity := backlog.defects.meaning("severity"):
        names, places = list(severity.values), severity.first_listed[backlog.defects.open]
        groups = [{"column": severity.name, "values": [name]} for name in names]
        if len(names) > MOST_SEVERITIES:
            groups[MOST_SEVERITIES - 1]["values"] = names[MOST_SEVERITIES - 1 :]
            names[MOST_SEVERITIES - 1 :] = ["Others"]
            places = np.minimum(places, MOST_SEVERITIES - 1)
        colours = palette.severities(len(names), len(backlog.defects.severe_values))
    traces = [
        {
            "type": "bar",
            "name": html.escape(name, quote=False),
            "x": x,
            "y": np.bincount(bands[places == place], minlength=len(x)).tolist(),
            "marker": {"color": colour},
            "showlegend": severity is not None,
            **bar_links(analysis, [query | groups[place] for query in by_age[: len(x)]]),
        }
        for place, (name, colour) in enumerate(zip(names, colours, strict=True))
        if (places == place).any()
    ]
    old = waiting.only(bands > 1)
    severe = f": {said}" if old.size and (said := severe_open(old)) else ""
    reading = f"{figure(old.size)} of {plural(waiting.size, 'open defect')} "
    reading += f"{'has' if old.size == 1 else 'have'} waited over 4 weeks{severe}."
    layout = draw.layout(analysis, {"type": "category"}, _counted(traces))
    title = "Open by age and severity" if severity else "Open by age"
    return Chart("ages", title, reading, _AGES, traces, layout | {"barmode": "stack"})
