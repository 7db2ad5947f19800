"""Opening other data: a sample, an upload, a corrected reading, a link or a project."""

from urllib.parse import parse_qs

from callbacks.session import OpenProject, PendingFile, Session
from components.panels.reading import control_key
from hosting.identity import current_person
from reliability_core import InputError, ReadOptions
from reliability_core.analysis.changes import what_changed
from reliability_core.analysis.settings import validated
from reliability_core.readers import ReadError
from reliability_core.readers.options import Answer
from reliability_core.store import Project, Snapshot, StoreError
from reliability_core.workspace import carry_over
from reliability_core.workspace.view import FileView, View
from reliability_core.workspace.workspace import Draft, Workspace


def offer(workspace: Workspace, session: Session, offered: PendingFile) -> Session:
    """The session with this file in it or, while the file cannot be read, waiting beside it."""
    file, options = offered.file, offered.reading
    if isinstance(workspace.readings.read(file, options)[1], ReadError):
        return session.model_copy(update={"pending": offered})
    same_table = file == session.file and options.sheet == session.view.reading.sheet
    shown = carry_over.to_other_data(session, file, options)
    if offered.new_version or same_table:
        shown = carry_over.to_same_project(workspace.readings, session, file, options)
    elif file == session.file:
        shown = carry_over.to_other_sheet(workspace.readings, session, options)
    stays_saved = offered.new_version or file == session.file
    after = Session(**dict(shown), saved=session.saved if stays_saved else None)
    return _add_snapshot(workspace, session, after) if offered.new_version else after


def new_version(session: Session, file: str) -> PendingFile:
    reading = session.view.reading.for_new_export()
    return validated(PendingFile, {"file": file, "reading": reading, "new_version": True})


def answer(
    workspace: Workspace, session: Session, about: PendingFile, key: str, value: Answer
) -> Session:
    _, outcome = workspace.readings.read(about.file, about.reading)
    for control in outcome.controls:
        if control_key(control) == key:
            reading = about.reading.with_control(control, value)
            return offer(workspace, session, about.model_copy(update={"reading": reading}))
    raise InputError("That control no longer applies to this file. Try again.")


def filtered(workspace: Workspace, session: Session, filters: object) -> Session:
    reading = validated(ReadOptions, session.view.reading.model_dump() | {"filters": filters})
    return offer(workspace, session, PendingFile(file=session.file, reading=reading))


def follow(workspace: Workspace, session: Session, query: str) -> Session:
    """Open what the page's address names, if anything."""
    named = {name: values[0] for name, values in parse_qs(query.removeprefix("?")).items()}
    if "link" in named:
        file, view = workspace.store.shared(named["link"])
        shown = FileView(file=file, view=validated(View, view))
        return Session(**dict(workspace.readings.fitted(shown)))
    if "saved" in named:
        saved = workspace.store.open(named["saved"])
        asked = (each for each in saved.versions if str(each.number) == named.get("version"))
        return opened(workspace, saved, next(asked, saved.versions[-1]))
    return session


def opened(workspace: Workspace, saved: Project, snapshot: Snapshot) -> Session:
    shown = workspace.readings.of_snapshot(snapshot)
    if snapshot is saved.versions[-1]:
        return Session(**dict(shown), saved=OpenProject.to(saved))
    # Apart from the project, so that saving cannot put old data back on top of newer.
    news = f"This is version {snapshot.number} of “{saved.name}”."
    news = shown.news or f"{news} Saving it makes a separate analysis."
    return Session(file=shown.file, view=shown.view, news=news)


def _add_snapshot(workspace: Workspace, before: Session, after: Session) -> Session:
    was, after = before.with_settings(until=None), workspace.readings.pinned(after)
    news = what_changed(was.page_data(workspace).analysis, after.page_data(workspace).analysis)
    if after.saved is None:
        return after.model_copy(update={"news": news})
    draft = Draft(after, after.saved.revision, before.file)
    try:
        project, _, number, _ = workspace.add_snapshot(
            current_person(), after.saved.id, after.file, draft
        )
    except StoreError as error:
        return after.model_copy(update={"news": f"{news} This version is NOT saved. {error}"})
    if project.versions[-1].file_id != after.file:
        news = f"This file is the same as version {number}, so nothing was added."
        return before.model_copy(update={"news": news, "pending": None})
    news = f"Saved as version {number}: {news}"
    return after.model_copy(update={"news": news, "saved": OpenProject.to(project)})
