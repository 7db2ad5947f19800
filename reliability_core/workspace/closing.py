"""Closing a release when it ships, and starting the next one from it."""

from datetime import date

from reliability_core import InputError, ReadOptions
from reliability_core.analysis.settings import validated
from reliability_core.comparison.versions import in_version_order
from reliability_core.data.categories import EMPTY
from reliability_core.readers.options import Filter
from reliability_core.store import Project, documents, projects, records, sources
from reliability_core.workspace import carry_over
from reliability_core.workspace.person import Person
from reliability_core.workspace.review_figures import figures_of
from reliability_core.workspace.reviews import Shipment, as_document
from reliability_core.workspace.rights import require
from reliability_core.workspace.view import FileView
from reliability_core.workspace.workspace import Workspace

# What was agreed for one release only.
_NOT_COPIED = {
    **dict.fromkeys(("planned", "start", "until", "testing_ends", "effort_left")),
    **dict.fromkeys(("fix_speed", "deferred")),
    **dict.fromkeys(("waivers", "tried_waivers"), ()),
}


def close(workspace: Workspace, person: Person, id: str, day: str) -> None:
    """Closes a release: records its figures as they stand, and stops its updates."""
    require(person, "editor", id)
    if not day:
        raise InputError("Give the day on which it shipped.")
    latest = workspace.store.open(id, last=1).latest
    _, reading, analysis = workspace.readings.analysed(workspace.readings.of_snapshot(latest))
    shipment = validated(Shipment, {"day": day, "figures": figures_of(reading, analysis)})
    if not date(1950, 1, 1) <= shipment.day <= date.fromordinal(date.today().toordinal() + 1):
        raise InputError("Close a release once it has shipped: give today or an earlier day.")
    with workspace.change(person, id) as change:
        if change.project.latest != latest:
            raise InputError("The project has just changed. Look at its figures, then close it.")
        if not change.project.closed:
            documents.add(change.db, id, "shipment", as_document(shipment))
            projects.set_closed(change.db, id, records.now())
            projects.set_refusal(change.db, id, None)
            change.log(f"Closed: shipped on {shipment.day:%d %b %Y}")


def reopen(workspace: Workspace, person: Person, id: str) -> None:
    with workspace.change(person, id) as change:
        if change.project.closed:
            projects.set_closed(change.db, id, None)
            change.log("Reopened")


def other_releases(workspace: Workspace, id: str) -> tuple[str, ...]:
    """Returns the other releases in the latest snapshot: first the later ones in order, then the
    rest."""
    plan, column, options = _without_release(workspace, id)
    defects = workspace.readings.reading(plan.file, options).data.defects
    if not (column and defects and (versions := defects.category(column))):
        return ()
    own = {value for each in plan.view.reading.filters for value in each.values}
    sizes = {name: int(versions.having([name]).sum()) for name in versions.values if name != EMPTY}
    ordered = in_version_order(sizes)
    last = max((place for place, name in enumerate(ordered) if name in own), default=-1)
    names = dict.fromkeys([*ordered[last + 1 :], *ordered[::-1], *sizes])
    return tuple(name for name in names if name not in own)


def start_next(workspace: Workspace, person: Person, id: str, name: str, release: str) -> Project:
    """A new project with the same source, reading and criteria. No `release` means all of them."""
    require(person, "editor")
    plan, column, options = _without_release(workspace, id)
    if release and column:
        chosen = validated(Filter, {"column": column, "values": [release], "among_counted": True})
        options = options.model_copy(update={"filters": (*options.filters, chosen)})
    unticked = [{"text": each.text} for each in plan.view.settings.checklist]
    fresh = plan.with_settings(**_NOT_COPIED, checklist=unticked)
    shown = carry_over.to_same_project(workspace.readings, fresh, plan.file, options)
    what = f"Started from “{workspace.store.open(id, 0).name}”"
    project = workspace.create(person, name, shown, what)
    with workspace.change(person, project.id) as change:
        sources.copy(change.db, id, project.id)
    return project


def _without_release(workspace: Workspace, id: str) -> tuple[FileView, str | None, ReadOptions]:
    """The plan, its column of releases, and its reading without any filter on that."""
    plan = workspace.readings.of_snapshot(workspace.store.open(id, last=1).latest)
    defects = workspace.readings.analysed(plan).analysis.on_calendar.source.defects
    column = versions.name if (versions := defects and defects.meaning("version")) else None
    reading = plan.view.reading
    others = [each for each in reading.filters if each.column.casefold() != str(column).casefold()]
    return plan, column, reading.model_copy(update={"filters": tuple(others)})
