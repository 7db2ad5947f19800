"""A project's reports without a page, such as the status for an alert."""

from reliability_core.record.defect_words import and_more
from reliability_core.reports.report_data import ReportData
from reliability_core.workspace import reviews, summaries
from reliability_core.workspace.earlier import earlier_of
from reliability_core.workspace.plan_words import in_words
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.workspace import Workspace

_NAMED = 5


def project_report(workspace: Workspace, id: str) -> ReportData:
    """The latest snapshot under the plan. Raises InputError if that cannot be opened."""
    project = workspace.store.open(id, last=2)
    minutes = reviews.parsed(workspace.store.documents(id))
    shown = workspace.readings.of_snapshot(project.latest)
    _, reading, analysis = workspace.readings.analysed(shown)
    earlier = earlier_of(workspace, project, minutes, shown.view)
    history = workspace.summaries.history(id, summaries.PATIENCE_SECONDS)
    said = notices(ProjectState(project, minutes, shown.view, shown.view, shown.view))
    return ReportData(project.name, reading, analysis, earlier, history, minutes, said)


def notices(state: ProjectState | None) -> tuple[str, ...]:
    """What the bars above the page say, for whatever is read away from it."""
    if state is None:
        return ()
    said = []
    if departures := [*in_words(state.changes), *state.what_ifs]:
        more = f"; {and_more(len(departures[_NAMED:]))}" * (len(departures) > _NAMED)
        said.append(f"This is not the agreed plan: {'; '.join(departures[:_NAMED])}{more}.")
    if refusal := state.project.refusal:
        said.append(f"The last update was refused, on {refusal.when:%d %b %Y}. {refusal.reason}")
    return tuple(said)
