"""A project's reports without a page, such as the status for an alert."""

from reliability_core.record.defect_words import and_more
from reliability_core.reports.report_data import ReportData
from reliability_core.store import Project, sources
from reliability_core.store.sources import Source
from reliability_core.workspace import reviews, summaries
from reliability_core.workspace.earlier import earlier_of, project_baseline
from reliability_core.workspace.plan_words import in_words
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.source_words import failure_words
from reliability_core.workspace.workspace import Workspace

_NAMED = 5


def project_report(workspace: Workspace, id: str) -> ReportData:
    """The latest snapshot under the plan. Raises InputError if that cannot be opened."""
    project = workspace.store.open(id, last=2)
    minutes = reviews.parsed(workspace.store.documents(id))
    shown = workspace.readings.of_snapshot(project.latest)
    _, reading, analysis = workspace.readings.analysed(shown)
    earlier = earlier_of(
        workspace, project_baseline(workspace, project, minutes, shown.view), shown.view
    )
    history = workspace.summaries.history(id, summaries.PATIENCE_SECONDS)
    with workspace.store.reading() as db:
        source = sources.get(db, id)
    said = notices(ProjectState(project, minutes, shown.view, shown.view, shown.view, source))
    return ReportData(project.name, reading, analysis, earlier, history, minutes, said)


def notices(state: ProjectState | None) -> tuple[str, ...]:
    """Returns the notices above the page as text, for reports that are read away from it."""
    if state is None:
        return ()
    said = []
    if departures := [*in_words(state.changes), *state.what_ifs]:
        more = f"; {and_more(len(departures[_NAMED:]))}" * (len(departures) > _NAMED)
        said.append(f"This is not the agreed plan: {'; '.join(departures[:_NAMED])}{more}.")
    return tuple(filter(None, [*said, update_trouble(state.project, state.source)]))


def update_trouble(project: Project, source: Source | None) -> str:
    """Why the project's data is not up to date, if an update failed or was refused."""
    if source and source.state.failure:
        return failure_words(source.state.failure)
    if refusal := project.refusal:
        return f"The last update was refused, on {refusal.when:%d %b %Y}. {refusal.reason}"
    return ""
