"""How past forecasts fared on this project's own data."""

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart
from reliability_core import Analysis

_ID, _TITLE = "track-record", "Track record"
_EXPLANATION = (
    "At each of these times the forecast was made again from what was known then. The bar is "
    "its 90% range for the period that followed, and the dot is what really happened."
)


def pending_track_record() -> Chart:
    """Returns a placeholder for the track record, which is too slow to redo while the window
    moves."""
    reading = "This follows in a moment."
    return Chart(_ID, _TITLE, reading, _EXPLANATION, [], {}, mark="Pending", outdated=True)


def track_record(analysis: Analysis) -> Chart:
    record, clock = analysis.track_record, analysis.data.clock
    cases = record.cases
    x = draw.along(clock, [case.time for case in cases])
    bars = {
        "array": [case.predicted.high - case.predicted.median for case in cases],
        "arrayminus": [case.predicted.median - case.predicted.low for case in cases],
        "color": palette.FORECAST,
        "thickness": 3,
        "width": 9,
    }
    medians = [case.predicted.median for case in cases]
    tick = {"symbol": "line-ew", "size": 14, "line": {"color": palette.FORECAST, "width": 3}}
    traces = [draw.observed(x, medians, "Forecast, with 90% range", error_y=bars, marker=tick)]
    for held, name, symbol in ((True, "What happened", "circle"), (False, "Out of range", "x")):
        if some := [case for case in cases if case.held == held]:
            when, actual = draw.along(clock, [c.time for c in some]), [c.actual for c in some]
            traces.append(draw.observed(when, actual, name, marker={"size": 11, "symbol": symbol}))
    y = draw.from_zero(f"New {analysis.data.noun}s")
    made_at = draw.time_axis(clock, "Forecast made at")
    if len(cases) == 1:  # Round a single date, Plotly would mark milliseconds.
        made_at |= {"tickvals": x, "ticktext": [clock.moment(cases[0].time)]}
    layout = draw.layout(analysis, made_at, y)
    return Chart(_ID, _TITLE, record.reading, _EXPLANATION, traces, layout)
