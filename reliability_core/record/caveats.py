"""What an analysis covers and what limits it: the same words on the page and in every export."""

from reliability_core.analysis.results import Analysis
from reliability_core.data.replay import hindsight
from reliability_core.phrasing import figure, listing_of, plural
from reliability_core.readers import Reading


def caveats(reading: Reading, analysis: Analysis) -> list[str]:
    """Returns the caveats that are shown under the verdict, above the reading's warnings."""
    data = analysis.on_calendar.data
    replay = f"Replay: only what was known by {data.clock.moment(data.end)} is used."
    checked = bool(analysis.settings.checklist)
    if analysis.snapshot:
        replay = f"Replay: this is snapshot {analysis.snapshot}, of that day, under today's plan."
        replay += " The checklist has the ticks of that snapshot." * checked
        return [replay, *analysis.headline.caveats]
    replay += " But the checklist has today's ticks." * checked
    first = (
        [replay, *hindsight(analysis.history, analysis.data)]
        if analysis.replaying
        else reading.cautions
    )
    return [*first, *analysis.headline.caveats]


def extent(reading: Reading, analysis: Analysis) -> str:
    """Describes the data, such as "278 defects · 33 open · 5 Jan 2026 to 31 May 2026"."""
    data = analysis.on_calendar.data
    clock, span = data.clock, data.clock.span(data.end)
    if clock.dated or clock.origin or clock.offset:
        span = f"{clock.moment(0, starting=True)} to {clock.moment(data.end)}"
    sheet = [str(chosen.value)] if (chosen := reading.sheet) else []
    still_open = [f"{figure(backlog.open)} open"] if (backlog := analysis.backlog) else []
    return " · ".join([*sheet, plural(data.failures, data.noun), *still_open, span])


def coverage(reading: Reading, analysis: Analysis) -> str:
    """Describes the data and its filters, for reports and other text that is read away from the
    page."""
    only = [
        f"only {control.column}: {listing_of(control.value, 'or')}"
        for control in reading.controls
        if control.option == "filters" and isinstance(control.value, tuple) and control.value
    ]
    return " · ".join([*only, extent(reading, analysis)])
