"""Test effort over time, failures against effort, and the covariate model's fit."""

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.cumulative import steps
from components.charts.drawing import Chart
from components.charts.palette import Pen
from reliability_core import Analysis
from reliability_core.data.effort import Effort
from reliability_core.evaluation.covariates.selection import Covariates
from reliability_core.forecast.forecasting import Band
from reliability_core.phrasing import capital
from reliability_core.verdict import effort_words
from reliability_core.verdict.activity_words import finding

_PLANNED, _COMING = Pen("Planned", "#E69F00", "dash"), Pen("From now on", palette.FORECAST)
_MODEL, _TIME_ALONE = Pen("With activity", palette.FORECAST), Pen("Time alone", "#E69F00", "dash")
_OVER_TIME = (
    "The effort in each period, and what the forecast supposes from now on: your own figure, "
    "else the file's plan, else the recent pace."
)
_AGAINST = (
    "The running total of failures against the effort spent. A week without testing takes no room "
    "here, so this line flattens only if the same effort finds less."
)
_FIT = (
    "The failures in each period, and what the covariate model expects from that period's "
    "activity and the faults still left. The dashed line knows nothing of the activity."
)


def over_time(dated: Analysis, effort: Effort) -> Chart:
    clock, today = dated.data.clock, effort.today
    last = today + _reach(dated, effort)

    def stairs(edges: np.ndarray, totals: np.ndarray) -> tuple[list[object], np.ndarray]:
        kept = draw.thinned(edges.size)
        amounts = np.diff(totals[kept]) / np.diff(edges[kept]) * effort.period
        return draw.along(clock, np.repeat(edges[kept], 2)[1:-1]), np.repeat(amounts, 2)

    spent, traces = effort.spent, []
    if effort.planned and (edges := np.unique(np.clip(effort.planned.times, 0, last))).size > 1:
        traces.append(draw.line(_PLANNED, *stairs(edges, effort.planned.by(edges))))
    coming = effort.turns(last)
    traces.append(draw.line(_COMING, *stairs(coming, effort.by(coming)), width=3))
    actual = stairs(spent.times, spent.totals)
    traces.append(draw.observed(*actual, "Actual", mode="lines", line={"width": 3}))
    y = draw.from_zero(capital(f"{effort.clock.unit} {effort_words.a_period(dated.data)}"))
    reading = effort_words.against_plan(dated.data, effort)
    return Chart("effort", "Test effort", reading, _OVER_TIME, traces, draw.over_time(dated, y))


def against_effort(analysis: Analysis, effort: Effort) -> Chart:
    data, dated = analysis.data, analysis.on_calendar
    horizons, traces = np.linspace(0, _reach(dated, effort), draw.FORECAST_POINTS), []
    more = effort.by(effort.today + horizons) - effort.total
    if more.any() and (coming := dated.failures_band(horizons)):
        ahead = Band(*(data.failures + new for new in coming))
        traces += draw.forecast_traces(draw.along(data.clock, data.end + more), ahead)
    layout = draw.over_time(analysis, draw.from_zero(f"{data.noun.capitalize()}s so far"))
    layout["xaxis"] = draw.time_axis(data.clock, "Effort")
    reading = effort_words.trend_by_effort(data, analysis.trend.recent, analysis.effort_plan)
    traces.append(steps(data))
    title = f"{data.noun.capitalize()}s against effort"
    return Chart("against-effort", title, reading, _AGAINST, traces, layout)


def covariate_fit(dated: Analysis, covariates: Covariates) -> Chart:
    fit, activity = covariates.fit, dated.data.activity
    x = draw.along(dated.data.clock, activity.ends if activity else dated.data.times)
    alone = next(each.fit for each in covariates.ranking if not each.fit.columns)
    traces = [draw.line(_TIME_ALONE, x, alone.fitted)]
    if fit.columns:
        traces.append(draw.line(_MODEL, x, fit.fitted, width=3))
    traces.append(draw.observed(x, fit.counts))
    y = draw.from_zero("Failures in the period")
    layout = draw.layout(dated, draw.time_axis(dated.data.clock), y)
    return Chart(
        "covariate-fit", "Failures and activity", finding(covariates), _FIT, traces, layout
    )


def _reach(dated: Analysis, effort: Effort) -> float:
    """Returns how far ahead to draw: to the test plan's end, but 1/4 to 2 times the time so far."""
    ends = [dated.planned or 0, effort.when(effort.most) + effort.period if effort.left else 0]
    ends += [effort.planned.times[-1]] if effort.planned else []
    return float(np.clip(max(ends) - effort.today, effort.today / 4, 2 * effort.today))
