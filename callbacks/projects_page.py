"""The Projects page's callback."""

from datetime import date
from typing import Any

from components.projects.connections.source_notices import first_pulls
from components.projects.overview_table import overview_table
from components.projects.status import ProjectRow
from components.widgets.elements import muted, notice
from components.widgets.static_html import to_html
from reliability_core.reports.all_projects import ProjectLine, projects_sheet
from reliability_core.reports.document import Block, Cell
from reliability_core.reports.of_project import update_trouble
from reliability_core.store import Store, StoreError, sources
from reliability_core.workspace import summaries
from reliability_core.workspace.workspace import Workspace


def listing(workspace: Workspace, patient: bool, owner: str | None = None) -> dict[str, Any]:
    """Returns the Projects page as HTML: 100 rows of Dash components take the browser a second.

    The first answer gives what is stored. With `patient`, missing summaries are computed first.
    `owner` is the id of the only person whose projects are wanted.
    """
    projects: list[ProjectRow] = []
    trouble, coming = None, []
    try:
        with workspace.store.reading() as db:
            coming = first_pulls(sources.without_project(db))
        projects, missing = _stored(workspace.store, owner)
        if patient and missing:
            workspace.summaries.fill(missing, summaries.PATIENCE_SECONDS)
            projects, missing = _stored(workspace.store, owner)
    except StoreError as error:
        missing, trouble = [], notice(str(error), "warning")
    shown = overview_table(projects, date.today()) if projects or not trouble else None
    if owner is not None and not (projects or trouble):
        shown = [muted("You own no project. A project belongs to the person who first saves it.")]
    return {"html": to_html([trouble, *coming, shown]), "unfinished": bool(missing)}


def status_of_all(workspace: Workspace) -> list[Block]:
    """The status sheet of the active projects, most urgent first."""
    workspace.summaries.fill(_stored(workspace.store, None)[1], summaries.PATIENCE_SECONDS)
    lines = [
        ProjectLine(
            row.name,
            Cell(row.status.words, tone=row.status.tone),
            row.now,
            update_trouble(row.project, row.source),
        )
        for row in sorted(_stored(workspace.store, None)[0], key=lambda row: row.urgency)
        if row.project and not row.project.closed
    ]
    return projects_sheet(lines, date.today())


def _stored(store: Store, owner: str | None) -> tuple[list[ProjectRow], list[tuple[str, int]]]:
    """Returns the projects' rows, and the snapshots whose summary is missing."""
    projects, missing = [], []
    with store.reading() as db:
        pulled = sources.by_project(db)
    for listed in store.listed(summaries.COMPARED):
        project = listed.project
        if owner not in (None, project.owner_id):
            continue
        kept = summaries.parsed(listed.summaries)
        *_, before, now = None, None, *kept.values()
        row = ProjectRow(project.id, project.name, listed.uploaded, now, before, project)
        projects.append(row._replace(source=pulled.get(project.id)))
        missing += [(project.id, number) for number in reversed(kept) if not kept[number]]
    return projects, missing
