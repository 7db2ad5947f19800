"""Putting other data on the desk: a sample, an upload, a corrected reading, a link, a saved one."""

from datetime import date
from urllib.parse import parse_qs

from callbacks.session import Binding, Candidate, Desk
from callbacks.sources import WINDOW, Sources
from components.page_data import Subject
from components.panels.reading import control_key
from reliability_core import InputError, ReadOptions, Settings
from reliability_core.analysis.changes import what_changed
from reliability_core.analysis.results import example_amounts
from reliability_core.analysis.settings import validated
from reliability_core.readers import ReadError
from reliability_core.readers.options import Answer
from reliability_core.store import Saved, StoreError, Version
from reliability_core.workspace import summaries
from reliability_core.workspace.view import View

_NO_WINDOW = dict.fromkeys(WINDOW)
_NO_AMOUNTS = dict.fromkeys(("effort_per_period", "effort_left", "objective"))


def offer(sources: Sources, desk: Desk, candidate: Candidate) -> Desk:
    """The desk with this file on it or, while the file cannot be read, waiting beside it."""
    _, reading = sources.read(candidate.file, candidate.reading)
    if isinstance(reading, ReadError):
        return desk.model_copy(update={"pending": candidate})
    offered = with_file(sources, desk, candidate)
    return _add_version(sources, desk, offered) if candidate.new_version else offered


def with_file(sources: Sources, desk: Desk, candidate: Candidate) -> Desk:
    """The desk with a file that can be read, and whatever carries over to it."""
    same_project = candidate.new_version or (
        candidate.file == desk.file and candidate.reading.sheet == desk.view.reading.sheet
    )
    stays_saved = candidate.new_version or candidate.file == desk.file
    fresh = Desk(
        file=candidate.file,
        view=_fresh(desk.view, candidate),
        saved=desk.saved if stays_saved else None,
    )
    return _carried(sources, desk, fresh) if same_project else fresh


def pinned(sources: Sources, desk: Desk) -> Desk:
    """Fix the example costs and mission, so that a window or a new version cannot move them.

    Raises InputError unless the desk can be shown.
    """
    analysis = sources.subject(desk).analysis
    if analysis.settings.examples:
        return desk
    return desk.with_settings(examples=example_amounts(analysis.source))


def new_version(desk: Desk, file: str) -> Candidate:
    reading = desk.view.reading.for_new_export()
    return validated(Candidate, {"file": file, "reading": reading, "new_version": True})


def answer(sources: Sources, desk: Desk, about: Candidate, key: str, value: Answer) -> Desk:
    _, outcome = sources.read(about.file, about.reading)
    for control in outcome.controls:
        if control_key(control) == key:
            reading = about.reading.with_control(control, value)
            return offer(sources, desk, about.model_copy(update={"reading": reading}))
    raise InputError("That control no longer applies to this file. Try again.")


def filtered(sources: Sources, desk: Desk, filters: object) -> Desk:
    reading = validated(ReadOptions, desk.view.reading.model_dump() | {"filters": filters})
    return offer(sources, desk, Candidate(file=desk.file, reading=reading))


def follow(sources: Sources, desk: Desk, query: str) -> Desk:
    """Open what the page's address names, if anything."""
    named = {name: values[0] for name, values in parse_qs(query.removeprefix("?")).items()}
    if "link" in named:
        file, view = sources.store.shared(named["link"])
        return sources.fitted(Desk(file=file, view=validated(View, view)))
    if "saved" in named:
        saved = sources.store.open(named["saved"])
        asked = (each for each in saved.versions if str(each.number) == named.get("version"))
        return sources.fitted(opened(saved, next(asked, saved.versions[-1])))
    return desk


def opened(saved: Saved, version: Version) -> Desk:
    desk = Desk(file=version.file_id, view=validated(View, version.view))
    if version is saved.versions[-1]:
        return desk.model_copy(update={"saved": Binding.to(saved)})
    # Unbound, so that saving cannot put old data back on top of newer.
    news = (
        f"This is version {version.number} of “{saved.name}”. Saving it makes a separate analysis."
    )
    return desk.model_copy(update={"news": news})


def _fresh(view: View, candidate: Candidate) -> View:
    """Only what has no unit carries over to other data."""
    settings = Settings(models=view.settings.models, estimator=view.settings.estimator)
    return View(reading=candidate.reading, settings=settings, tab=view.tab)


def _carried(sources: Sources, desk: Desk, fresh: Desk) -> Desk:
    """The desk's settings on the new reading, less those that no longer fit it."""
    view = desk.view.model_copy(update={"reading": fresh.view.reading})
    carried, settings = fresh.model_copy(update={"view": view}), view.settings
    was, now = (sources.reading(each.file, each.view.reading).data.clock for each in (desk, fresh))
    entered = bool(settings.costs or settings.mission or settings.target)
    if fresh.file != desk.file:
        carried = carried.with_settings(until=None)
    elif not entered:
        carried = carried.with_settings(examples={})  # Nothing rests on them yet: rescale them.
    if was.first_day != now.first_day and was.dated and now.dated:
        carried = carried.with_settings(**_as_days(carried.view.settings, sources.subject(desk)))
    if was.unit != now.unit:
        carried = carried.with_settings(examples={}, unit=None, **_NO_WINDOW, **_NO_AMOUNTS)
        news = f"Time is now in {now.unit}. So are the costs, mission and target: check them."
        carried = carried.model_copy(update={"news": news if entered else ""})
    try:
        sources.subject(carried)
    except InputError:
        return carried.with_settings(planned=None, **_NO_WINDOW)
    return carried


def _as_days(settings: Settings, before: Subject) -> dict[str, date]:
    """A slider's times count from the first defect, which a filter may change. Days stay put."""
    clock = before.analysis.source.clock
    moments = {name: getattr(settings, name) for name in ("start", "until", "planned")}
    return {
        name: clock.day(time, starting=name == "start")
        for name, time in moments.items()
        if isinstance(time, float)
    }


def _add_version(sources: Sources, before: Desk, after: Desk) -> Desk:
    was, after = before.with_settings(until=None), pinned(sources, after)
    news = what_changed(sources.subject(was).analysis, sources.subject(after).analysis)
    if after.saved is None:
        return after.model_copy(update={"news": news})
    try:
        saved = sources.store.open(after.saved.id)
        latest = saved.versions[-1]
        if latest.file_id == before.file and latest.number in sources.store.holding(
            saved.id, after.file
        ):
            news = f"This file is the same as version {latest.number}, so nothing was added."
            return before.model_copy(update={"news": news, "pending": None})
        if latest.file_id != after.file:  # A repeated request must not add it twice.
            view = after.view.model_dump(mode="json")
            saved = sources.store.update(saved.id, after.saved.revision, after.file, view)
            summaries.keep(sources, saved)
    except StoreError as error:
        return after.model_copy(update={"news": f"{news} This version is NOT saved. {error}"})
    news = f"Saved as version {len(saved.versions)}: {news}"
    return after.model_copy(update={"news": news, "saved": Binding.to(saved)})
