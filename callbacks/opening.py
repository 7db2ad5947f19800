"""Opening other data: a sample, an upload, a corrected reading, a link or a project."""

from urllib.parse import parse_qsl

from callbacks.following import has_unsaved_changes
from callbacks.session import OlderSnapshot, OpenProject, PendingFile, Session
from components.panels.reading import control_key
from reliability_core import InputError, ReadOptions
from reliability_core.analysis.settings import validated
from reliability_core.readers import ReadError
from reliability_core.readers.options import Answer
from reliability_core.store import SAMPLE_PREFIX, NotFound
from reliability_core.workspace import carry_over, continuity, plans, snapshots
from reliability_core.workspace.sample_files import SAMPLE_FILES
from reliability_core.workspace.view import FileView, View
from reliability_core.workspace.workspace import Workspace


def offer(workspace: Workspace, session: Session, offered: PendingFile) -> Session:
    """Returns the session with this file open or, if the user must be asked something, pending."""
    file, options, readings = offered.file, offered.reading, workspace.readings
    if isinstance(readings.read(file, options)[1], ReadError) or offered.new_version:
        return session.model_copy(update={"pending": offered, "news": ""})
    if file != session.file:
        return _on_its_own(session, carry_over.to_other_data(session, file, options))
    same_table = options.sheet == session.view.reading.sheet
    shown = (
        carry_over.to_same_project(readings, session, file, options)
        if same_table
        else carry_over.to_other_sheet(readings, session, options)
    )
    return Session(**dict(shown), saved=session.saved, link=session.link, older=session.older)


def dropped(workspace: Workspace, session: Session, file: object) -> Session:
    """Opens an upload or a sample. With a project open, it may stay pending until the user
    chooses."""
    offered = validated(PendingFile, {"file": file})
    if session.saved and offered.file != session.file:
        workspace.readings.read(offered.file, offered.reading)
        if has_unsaved_changes(workspace, session) or may_follow(workspace, session, offered.file):
            return session.model_copy(update={"pending": offered, "news": ""})
    return open_alone(workspace, session, offered)


def open_alone(workspace: Workspace, session: Session, offered: PendingFile | None) -> Session:
    if offered is None:
        return session
    if sample := SAMPLE_FILES.get(offered.file.removeprefix(SAMPLE_PREFIX)):
        view = sample.view.model_copy(update={"tab": session.view.tab})
        return _on_its_own(session, FileView(file=offered.file, view=view))
    return offer(workspace, session, PendingFile(file=offered.file))


def _on_its_own(before: Session, shown: FileView) -> Session:
    """Returns a session without a project, and says what became of the one that was open."""
    if before.saved:
        news = f"This data opened on its own. Your project “{before.saved.name}” is unchanged: "
        shown = shown.model_copy(update={"news": f"{news}find it under Projects."})
    return Session(**dict(shown))


def may_follow(workspace: Workspace, session: Session, file: str) -> bool:
    """Whether the file could be an export of the open project."""
    if not session.saved or file.startswith(SAMPLE_PREFIX):
        return False
    project = workspace.store.open(session.saved.id, last=1)
    try:
        shown = snapshots.under_plan(workspace, project, file)
    except InputError:
        return False
    return not continuity.is_foreign(snapshots.doubts(workspace, project.latest, shown))


def next_snapshot(workspace: Workspace, session: Session, file: object) -> Session:
    """Offers a file as the project's next snapshot. It is read by the plan's options, not the
    view's."""
    if session.saved is None:
        return dropped(workspace, session, file)
    plan = validated(View, workspace.store.open(session.saved.id, last=1).latest.view)
    fields = {"file": file, "reading": plan.reading.for_new_export(), "new_version": True}
    return offer(workspace, session, validated(PendingFile, fields))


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
    workspace.readings.reading(session.file, reading)
    return offer(workspace, session, PendingFile(file=session.file, reading=reading))


def follow(workspace: Workspace, session: Session, query: str) -> Session:
    """Open what the page's address names, if anything."""
    named = dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True))
    if "link" in named:
        file, view = workspace.store.shared(named["link"])
        shown = FileView(file=file, view=validated(View, view))
        shown = workspace.readings.fitted(shown)
        if workspace.store.link_context(named["link"]):
            news = "This link shows a project as it was when it was shared. It is not updated."
            tab = "release" if shown.view.tab == "review" else shown.view.tab
            shown = FileView(file=file, view=shown.view.model_copy(update={"tab": tab}), news=news)
        return Session(**dict(shown), link=named["link"])
    if "saved" in named:
        return opened(workspace, named["saved"], named.get("version"))
    return session


def imported(workspace: Workspace, session: Session, id: object) -> Session:
    """Opens a project that was just made, unless the user has unsaved changes. It is then under
    Projects."""
    return session if has_unsaved_changes(workspace, session) else opened(workspace, str(id))


def opened(workspace: Workspace, id: str, number: str | None = None) -> Session:
    project = workspace.store.open(id, last=1)
    snapshot = project.latest
    if number is not None:
        if not (number.isascii() and number.isdecimal() and len(number) < 10):
            raise NotFound(f"“{number[:20]}” is not the number of a snapshot.")
        snapshot = workspace.store.snapshot(id, int(number))
    stored = workspace.readings.of_snapshot(snapshot)
    view = _opening_view(workspace, stored)
    if snapshot.number == project.latest.number:
        saved = OpenProject.to(project, stored.view)
        return Session(file=stored.file, view=view, news=stored.news, saved=saved)
    # An older snapshot opens apart from its project, so that saving cannot put old data on top of
    # newer.
    which = "It was removed" if snapshot.removed else "It is not the latest"
    news = f"This is snapshot {snapshot.number} of “{project.name}”, with its plan of that time. "
    news += f"{which}, so saving it makes a separate project. {stored.news}"
    older = OlderSnapshot(project=id, number=snapshot.number)
    return Session(file=stored.file, view=view, news=news.strip(), older=older)


def _opening_view(workspace: Workspace, stored: FileView) -> View:
    """Returns the view to open on: Readiness if there is a plan, and no saved window that no longer
    fits."""
    view = plans.as_opened(stored.view)
    if not workspace.readings.can_open(FileView(file=stored.file, view=view)):
        view = plans.as_opened(plans.only_window(stored.view, ()))
    if view.tab == "overview" and (view.settings.criteria or view.settings.checklist):
        return view.model_copy(update={"tab": "release"})
    return view
