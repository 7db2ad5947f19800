"""Which settings carry over to another file, or to another reading of the same one."""

from datetime import date

from reliability_core import InputError, ReadOptions, Settings
from reliability_core.data import Clock
from reliability_core.workspace.readings import WINDOW, Readings
from reliability_core.workspace.view import FileView, View

_NO_WINDOW = dict.fromkeys(WINDOW)
_NO_AMOUNTS = dict.fromkeys(("effort_per_period", "effort_left", "objective"))


def to_other_data(before: FileView, file: str, reading: ReadOptions) -> FileView:
    """Only what has no unit carries over."""
    view = before.view
    settings = Settings(models=view.settings.models, estimator=view.settings.estimator)
    return FileView(file=file, view=View(reading=reading, settings=settings, tab=view.tab))


def to_same_project(
    readings: Readings, before: FileView, file: str, reading: ReadOptions
) -> FileView:
    """All settings carry over, less those that no longer fit."""
    carried = FileView(file=file, view=before.view.model_copy(update={"reading": reading}))
    settings = before.view.settings
    was, now = (readings.reading(v.file, v.view.reading).data.clock for v in (before, carried))
    entered = bool(settings.costs or settings.mission or settings.target)
    if file != before.file:
        carried = carried.with_settings(until=None)
    elif not entered:
        carried = carried.with_settings(examples={})  # Nothing rests on them yet: rescale them.
    if was.first_day != now.first_day and was.dated and now.dated:
        clock = readings.analysed(before).analysis.source.clock
        carried = carried.with_settings(**_as_days(carried.view.settings, clock))
    if was.unit != now.unit:
        carried = carried.with_settings(examples={}, unit=None, **_NO_WINDOW, **_NO_AMOUNTS)
        news = f"Time is now in {now.unit}. So are the costs, mission and target: check them."
        carried = carried.model_copy(update={"news": news if entered else ""})
    try:
        readings.analysed(carried)
    except InputError:
        return carried.with_settings(planned=None, **_NO_WINDOW)
    return carried


def _as_days(settings: Settings, clock: Clock) -> dict[str, date]:
    """A slider's times count from the first defect, which a filter may change. Days stay put."""
    moments = {name: getattr(settings, name) for name in ("start", "until", "planned")}
    return {
        name: clock.day(time, starting=name == "start")
        for name, time in moments.items()
        if isinstance(time, float)
    }
