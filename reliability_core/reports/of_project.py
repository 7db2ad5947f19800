"""A project's reports without a page, such as the status for an alert."""

from reliability_core.reports.report_data import ReportData
from reliability_core.workspace import reviews, summaries
from reliability_core.workspace.earlier import earlier_of
from reliability_core.workspace.workspace import Workspace


def project_report(workspace: Workspace, id: str) -> ReportData:
    """The latest snapshot under the plan. Raises InputError if that cannot be opened."""
    project = workspace.store.open(id, last=2)
    minutes = reviews.parsed(workspace.store.documents(id))
    shown = workspace.readings.of_snapshot(project.latest)
    _, reading, analysis = workspace.readings.analysed(shown)
    earlier = earlier_of(workspace, project, minutes, shown.view)
    history = workspace.summaries.history(id, summaries.PATIENCE_SECONDS)
    return ReportData(project.name, reading, analysis, earlier, history, minutes)
