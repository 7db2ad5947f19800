"""Which settings carry over to another file, sheet, reading or unit.

Whatever the user typed is kept, converted, or cleared with a remark for beside its field.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from reliability_core import FailureData, InputError, ReadOptions, Settings
from reliability_core.analysis.settings import rescaled, rescaled_names, validated
from reliability_core.data.effort_calendar import reached
from reliability_core.workspace.readings import WINDOW, Readings, Viewed
from reliability_core.workspace.view import MOST_SHEETS, FileView, View

_MOMENTS = ("start", "until", "planned")
_OF_ONE_CLOCK = ("bin_width", "effort_per_period", "effort_left")


def to_other_data(before: FileView, file: str, reading: ReadOptions) -> FileView:
    """Returns the view for unrelated data. Only the models, the estimator and the tab carry
    over."""
    view = before.view
    models, estimator = view.settings.models, view.settings.estimator
    # On the page, the cost of a failure is counted for each failure.
    settings = Settings(models=models, estimator=estimator, cost_model="per-failure")
    return FileView(file=file, view=View(reading=reading, settings=settings, tab=view.tab))


def to_other_sheet(readings: Readings, before: FileView, reading: ReadOptions) -> FileView:
    """Returns the view for another sheet. Each sheet's reading and settings are kept for a return
    to it."""
    left, opened = (_sheet(readings, before.file, each) for each in (before.view.reading, reading))
    views = dict([*before.other_sheets.items(), (left, before.view)][-MOST_SHEETS:])
    after = to_other_data(before, before.file, reading)
    if view := views.pop(opened, None):
        after = FileView(file=before.file, view=view.model_copy(update={"tab": before.view.tab}))
    settings = before.view.settings
    entered = settings.criteria or any(_entered(settings))
    news = f"What you entered for “{left}” is kept until you go back to it." if entered else ""
    return after.model_copy(update={"other_sheets": views, "news": news})


def to_same_project(
    readings: Readings, before: FileView, file: str, reading: ReadOptions
) -> FileView:
    """Returns the view for another file or reading of one project, with every setting that still
    fits."""
    carried = FileView(file=file, view=before.view.model_copy(update={"reading": reading}))
    was, now = (readings.reading(v.file, v.view.reading).data for v in (before, carried))
    settings = before.view.settings
    if file != before.file:
        carried = carried.with_settings(until=None)
    else:
        carried = carried.model_copy(update={"other_sheets": before.other_sheets})
        if not (settings.costs or settings.mission or settings.target):
            carried = carried.with_settings(examples={})  # Nothing rests on them yet: rescale them.
    if was.clock.unit != now.clock.unit or bool(was.calendar) != bool(now.calendar):
        carried = _on_other_clock(readings, before, carried, now)
    elif was.clock.first_day != now.clock.first_day and was.clock.dated and now.clock.dated:
        source = readings.analysed(before).analysis.source
        carried = carried.with_settings(**_as_days(carried.view.settings, source))
    return _fitting(readings, carried)


def to_unit(readings: Readings, shown: Viewed, unit: Any) -> Viewed:
    """The same view with its times and costs in another unit. None is the file's own."""
    _, reading, analysis = readings.analysed(shown)
    settings = shown.with_settings(unit=unit).view.settings
    factor = analysis.data.clock.per(settings.unit or reading.data.clock.unit)
    maintenance = _scaled(shown.view.maintenance.model_dump(), factor)
    fields = {"settings": rescaled(settings, factor), "maintenance": maintenance}
    return shown.model_copy(update={"view": validated(View, dict(shown.view) | fields)})


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, dict):
        return {name: _scaled(each, factor) for name, each in value.items()}
    return float(f"{value * factor:.14g}") if isinstance(value, float) else value


def _sheet(readings: Readings, file: str, reading: ReadOptions) -> str:
    chosen = readings.reading(file, reading).sheet
    return str(chosen.value)[:200] if chosen else ""


def _entered(settings: Settings) -> Iterator[str]:
    """The paths of the times, rates and costs that the user gave."""
    yield from (f"settings.costs.{name}" for name, _ in settings.costs)
    names = (*_MOMENTS, *_OF_ONE_CLOCK, "mission", "horizon", "objective", "target")
    yield from (f"settings.{name}" for name in names if getattr(settings, name) is not None)


def _on_other_clock(
    readings: Readings, before: FileView, carried: FileView, now: FailureData
) -> FileView:
    """Adapts the settings to a new clock. Effort and dates are converted. Other numbers stay as
    typed."""
    if before.view.settings.unit:
        before = to_unit(readings, before, None)
        until = carried.view.settings.until and before.view.settings.until
        carried = carried.with_settings(**before.view.settings.model_dump() | {"until": until})
    was, settings = readings.reading(before.file, before.view.reading).data, carried.view.settings
    old, new = was.clock.unit, now.clock.unit
    said = f"This number now counts in {new}, no longer in {old}: check it."
    news = f"Time is now in {new}. So are the costs, mission and target: check them."
    cleared = {}
    if (was.calendar or was).clock.unit == (now.calendar or now).clock.unit:
        said = f"Converted from {old} to {new}."
        news = f"Time is now in {new}. Your dates and costs were converted at the pace of testing."
        carried = carried.with_settings(**_converted(settings, was, now))
        lost = (name for name in _OF_ONE_CLOCK if getattr(settings, name) is not None)
        cleared = {f"settings.{name}": f"Cleared, since it was in {old}." for name in lost}
    elif (now.calendar or now).clock.dated:
        carried = carried.with_settings(**_as_days(settings, was))
    remarks = dict.fromkeys(rescaled_names(carried.view.settings), said) | cleared
    carried = carried.with_settings(examples={}).with_remarks(remarks)
    return carried.model_copy(update={"news": news if any(_entered(settings)) else ""})


def _converted(settings: Settings, was: FailureData, now: FailureData) -> dict[str, Any]:
    """Converts settings between effort and dates. Moments keep their day, and lengths and rates use
    the recent pace."""
    efforts = [data.calendar.effort if data.calendar else None for data in (was, now)]
    before, after = (effort.recent_rate if effort else 1.0 for effort in efforts)

    def moved(time: float) -> float:
        time = _on_calendar(settings, was, time)
        return float(f"{efforts[1].by(time):.14g}") if efforts[1] else time

    fields = rescaled(settings, after / before, digits=6).model_dump()
    if life := dict(settings.costs).get("life"):
        fields["costs"]["life"] = moved(life)
    moments = {name: moved(time) for name, time in _times(settings).items()}
    return fields | moments | _as_days(settings, was) | dict.fromkeys(_OF_ONE_CLOCK)


def _as_days(settings: Settings, data: FailureData) -> dict[str, date]:
    """Returns the moments as days. Times count from the first defect, which a filter may change."""
    clock = (data.calendar or data).clock
    return {
        name: clock.day(_on_calendar(settings, data, time), starting=name == "start")
        for name, time in _times(settings).items()
        if clock.dated
    }


def _times(settings: Settings) -> dict[str, float]:
    """The moments that are given as numbers."""
    moments = {name: getattr(settings, name) for name in _MOMENTS}
    return {name: time for name, time in moments.items() if isinstance(time, float)}


def _on_calendar(settings: Settings, data: FailureData, time: float) -> float:
    if not (data.calendar and data.calendar.effort):
        return time
    effort = replace(data.calendar.effort, pace=settings.effort_per_period or None)
    return reached(data.calendar, effort, time)


def _fitting(readings: Readings, carried: FileView) -> FileView:
    """Clears any window, planned release or calendar setting that does not fit the data."""
    names = (*WINDOW, "planned", "days_off", "days_tested", "testing_ends")
    given = {name: getattr(carried.view.settings, name) for name in names}
    fitting = carried.with_settings(**dict.fromkeys(given))
    for name, value in given.items():
        if value in (None, ()):
            continue
        try:
            readings.analysed(tried := fitting.with_settings(**{name: value}))
            fitting = tried
        except InputError:
            lost = f"{value.day} {value:%b %Y}" if isinstance(value, date) else "Your value"
            said = f"{lost} does not fit the data that is now shown, so it was cleared."
            fitting = fitting.with_remarks({f"settings.{name}": said})
    return fitting
