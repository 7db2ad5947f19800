"""What a newer export of the same project changed."""

from dataclasses import replace

from reliability_core.analysis.results import Analysis
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.forecast.forecasting import Forecast, Range
from reliability_core.phrasing import figure, percent, plural
from reliability_core.release.readiness import Readiness
from reliability_core.verdict.wording import on


def what_changed(before: Analysis, after: Analysis) -> str:
    """For example: 11 new failures; we forecast 6 to 19; the ready date moves 4 days later."""
    clock = after.data.clock
    if before.data.clock.unit != clock.unit:
        return f"Time is now measured in {clock.unit}, so the versions cannot be compared."
    if before.data.calendar and after.data.calendar:
        return what_changed(before.on_calendar, after.on_calendar)
    shift = clock.offset_of(before.data.clock)
    elapsed = after.data.end - (before.data.end + shift)
    new = after.data.failures - before.data.failures
    said = [plural(new, "new failure") if new >= 0 else f"{plural(-new, 'failure')} fewer"]
    if before.forecast and elapsed > 0:
        low, _, high = _foreseen(before, after, before.forecast, elapsed)
        said.append(f"we forecast {figure(low)} to {figure(high)}")
    if before.backlog and after.backlog:
        said.append(
            f"{figure(after.backlog.open)} open, {_from(before.backlog.open, after.backlog.open)}"
        )
    if before.readiness and after.readiness:
        said += _readiness_move(before.readiness, after.readiness, after, shift)
    elif after.own_costs:
        said.append(
            _move("release date", before.advised_release, after.advised_release, after, shift)
        )
    return "; ".join(said) + "."


def _foreseen(before: Analysis, after: Analysis, forecast: Forecast, elapsed: float) -> Range:
    """For the effort that was really spent since, where that is known."""
    then, now = before.data.effort, after.data.effort
    if then and now and then.clock.unit == now.clock.unit:
        spent = now.clock.origin + now.total - then.clock.origin - then.total
        steady = replace(then.going_on(), pace=max(spent, 0) / elapsed * then.period)
        return forecast.scheduled(steady).failures(elapsed)
    return forecast.failures(elapsed)


def _from(was: int, now: int) -> str:
    return "as before" if was == now else f"{'up' if now > was else 'down'} from {figure(was)}"


def _readiness_move(was: Readiness, now: Readiness, after: Analysis, shift: float) -> list[str]:
    met_before = {each.text: each.met for each in was.criteria}
    said = [
        f"“{each.text}” is {'now' if each.met else 'no longer'} met"
        for each in now.criteria
        if met_before.get(each.text, each.met) != each.met
    ]
    if after.planned is not None and was.chance is not None and now.chance is not None:
        chances = f"was {percent(was.chance)} and is {percent(now.chance)}"
        said.append(f"the chance of being ready {on(after.data, now.time)} {chances}")
    return [*said, _move("ready date", was.date, now.date, after, shift)]


def _move(date: str, was: float | None, now: float | None, after: Analysis, shift: float) -> str:
    clock = after.data.clock
    if now is None:
        return f"there is {'still no' if was is None else 'no longer a'} {date}"
    if now == after.data.end:
        return f"the {date} is today"
    if was is None:
        return f"there is now a {date}: {clock.moment(now)}"
    move = now - (was + shift)
    length = float(f"{abs(move):.2g}")
    if clock.dated:
        days = clock if clock.unit == WORKING_DAYS else replace(clock, unit="days")
        clock, length = days, round(abs(move) * clock.per(days.unit))
    if not length:
        return f"the {date} holds"
    return f"the {date} moves {clock.span(length)} {'later' if move > 0 else 'earlier'}"
