"""Opening other data: a sample, an upload, a corrected reading, a link or a project."""

from datetime import date
from urllib.parse import parse_qs

from callbacks.session import OpenProject, PendingFile, Session
from callbacks.sources import WINDOW, Sources
from components.page_data import PageData
from components.panels.reading import control_key
from reliability_core import InputError, ReadOptions, Settings
from reliability_core.analysis.changes import what_changed
from reliability_core.analysis.results import example_amounts
from reliability_core.analysis.settings import validated
from reliability_core.readers import ReadError
from reliability_core.readers.options import Answer
from reliability_core.store import Project, Snapshot, StoreError
from reliability_core.workspace import summaries
from reliability_core.workspace.view import View

_NO_WINDOW = dict.fromkeys(WINDOW)
_NO_AMOUNTS = dict.fromkeys(("effort_per_period", "effort_left", "objective"))


def offer(sources: Sources, session: Session, candidate: PendingFile) -> Session:
    """The session with this file on it or, while the file cannot be read, waiting beside it."""
    _, reading = sources.read(candidate.file, candidate.reading)
    if isinstance(reading, ReadError):
        return session.model_copy(update={"pending": candidate})
    offered = with_file(sources, session, candidate)
    return _add_version(sources, session, offered) if candidate.new_version else offered


def with_file(sources: Sources, session: Session, candidate: PendingFile) -> Session:
    """The session with a file that can be read, and whatever carries over to it."""
    same_project = candidate.new_version or (
        candidate.file == session.file and candidate.reading.sheet == session.view.reading.sheet
    )
    stays_saved = candidate.new_version or candidate.file == session.file
    fresh = Session(
        file=candidate.file,
        view=_fresh(session.view, candidate),
        saved=session.saved if stays_saved else None,
    )
    return _carried(sources, session, fresh) if same_project else fresh


def pinned(sources: Sources, session: Session) -> Session:
    """Fix the example costs and mission, so that a window or a new version cannot move them.

    Raises InputError unless the session can be shown.
    """
    analysis = sources.page_data(session).analysis
    if analysis.settings.examples:
        return session
    return session.with_settings(examples=example_amounts(analysis.source))


def new_version(session: Session, file: str) -> PendingFile:
    reading = session.view.reading.for_new_export()
    return validated(PendingFile, {"file": file, "reading": reading, "new_version": True})


def answer(
    sources: Sources, session: Session, about: PendingFile, key: str, value: Answer
) -> Session:
    _, outcome = sources.read(about.file, about.reading)
    for control in outcome.controls:
        if control_key(control) == key:
            reading = about.reading.with_control(control, value)
            return offer(sources, session, about.model_copy(update={"reading": reading}))
    raise InputError("That control no longer applies to this file. Try again.")


def filtered(sources: Sources, session: Session, filters: object) -> Session:
    reading = validated(ReadOptions, session.view.reading.model_dump() | {"filters": filters})
    return offer(sources, session, PendingFile(file=session.file, reading=reading))


def follow(sources: Sources, session: Session, query: str) -> Session:
    """Open what the page's address names, if anything."""
    named = {name: values[0] for name, values in parse_qs(query.removeprefix("?")).items()}
    if "link" in named:
        file, view = sources.store.shared(named["link"])
        return sources.fitted(Session(file=file, view=validated(View, view)))
    if "saved" in named:
        saved = sources.store.open(named["saved"])
        asked = (each for each in saved.versions if str(each.number) == named.get("version"))
        return sources.fitted(opened(saved, next(asked, saved.versions[-1])))
    return session


def opened(saved: Project, version: Snapshot) -> Session:
    session = Session(file=version.file_id, view=validated(View, version.view))
    if version is saved.versions[-1]:
        return session.model_copy(update={"saved": OpenProject.to(saved)})
    # Unbound, so that saving cannot put old data back on top of newer.
    news = (
        f"This is version {version.number} of “{saved.name}”. Saving it makes a separate analysis."
    )
    return session.model_copy(update={"news": news})


def _fresh(view: View, candidate: PendingFile) -> View:
    """Only what has no unit carries over to other data."""
    settings = Settings(models=view.settings.models, estimator=view.settings.estimator)
    return View(reading=candidate.reading, settings=settings, tab=view.tab)


def _carried(sources: Sources, session: Session, fresh: Session) -> Session:
    """The session's settings on the new reading, less those that no longer fit it."""
    view = session.view.model_copy(update={"reading": fresh.view.reading})
    carried, settings = fresh.model_copy(update={"view": view}), view.settings
    was, now = (
        sources.reading(each.file, each.view.reading).data.clock for each in (session, fresh)
    )
    entered = bool(settings.costs or settings.mission or settings.target)
    if fresh.file != session.file:
        carried = carried.with_settings(until=None)
    elif not entered:
        carried = carried.with_settings(examples={})  # Nothing rests on them yet: rescale them.
    if was.first_day != now.first_day and was.dated and now.dated:
        carried = carried.with_settings(
            **_as_days(carried.view.settings, sources.page_data(session))
        )
    if was.unit != now.unit:
        carried = carried.with_settings(examples={}, unit=None, **_NO_WINDOW, **_NO_AMOUNTS)
        news = f"Time is now in {now.unit}. So are the costs, mission and target: check them."
        carried = carried.model_copy(update={"news": news if entered else ""})
    try:
        sources.page_data(carried)
    except InputError:
        return carried.with_settings(planned=None, **_NO_WINDOW)
    return carried


def _as_days(settings: Settings, before: PageData) -> dict[str, date]:
    """A slider's times count from the first defect, which a filter may change. Days stay put."""
    clock = before.analysis.source.clock
    moments = {name: getattr(settings, name) for name in ("start", "until", "planned")}
    return {
        name: clock.day(time, starting=name == "start")
        for name, time in moments.items()
        if isinstance(time, float)
    }


def _add_version(sources: Sources, before: Session, after: Session) -> Session:
    was, after = before.with_settings(until=None), pinned(sources, after)
    news = what_changed(sources.page_data(was).analysis, sources.page_data(after).analysis)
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
    return after.model_copy(update={"news": news, "saved": OpenProject.to(saved)})
