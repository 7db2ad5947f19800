"""Sends the status sheet to those who get a project's alerts, when a review is recorded."""

from reliability_core.alerts.message import Message
from reliability_core.reports.document import Verdict, as_html, as_text, shortened
from reliability_core.reports.of_project import project_report
from reliability_core.reports.status import status_sheet
from reliability_core.store import outbox
from reliability_core.workspace import alerts
from reliability_core.workspace.person import Person
from reliability_core.workspace.reviews import Review
from reliability_core.workspace.workspace import Workspace


def send_review(workspace: Workspace, person: Person, project: str, review: Review) -> None:
    """Puts the message in the outbox, so that the meeting does not wait for a mail server."""
    with workspace.store.reading() as db:
        if outbox.subscription(db, project) is None:
            return
    report = project_report(workspace, project)
    sheet, subject = status_sheet(report), f"{report.name}, review: {review.verdict}"
    sheet = [Verdict(f"Decision: {review.verdict}. {shortened(review.notes, 500)}", "wait"), *sheet]
    status = report.analysis.headline.status or ""
    message = Message("review", subject, as_text(sheet), as_html(sheet), status=status)
    with workspace.change(person, project) as change:
        alerts.queue(change.db, project, message)
