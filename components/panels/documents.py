"""The status sheet and the audit report on the page: as files, and copied with one click."""

from components.page_data import PageData
from components.widgets.elements import Content, button
from reliability_core.reports.audit import audit_report
from reliability_core.reports.document import Block, as_html, as_page, as_text
from reliability_core.reports.of_project import notices
from reliability_core.reports.report_data import ReportData
from reliability_core.reports.status import status_sheet
from reliability_core.workspace.reviews import Minutes


def report_data(page_data: PageData) -> ReportData:
    """Returns the data for a report on the whole release, ignoring any drill-down."""
    whole = page_data.undrilled or page_data
    minutes = whole.project.minutes if whole.project else Minutes()
    shown = whole.name, whole.reading, whole.analysis
    return ReportData(
        *shown, whole.earlier, whole.history, minutes, notices(whole.project), page_data.source
    )


def status_page(page_data: PageData) -> bytes:
    return as_page(status_sheet(report_data(page_data)))


def audit_page(page_data: PageData) -> bytes:
    return as_page(audit_report(report_data(page_data)))


def copy_status_buttons(page_data: PageData, id: str = "copy-status") -> list[Content]:
    return copy_buttons(status_sheet(report_data(page_data)), id)


def copy_buttons(blocks: list[Block], id: str) -> list[Content]:
    """Returns the copy buttons. Each holds its text, as a page may copy only during the click."""
    text = {"data_text": as_text(blocks)}
    formatted = {"data_action": "copy-formatted", "data_html": as_html(blocks)}
    return [
        button("Copy the status for an email", id=f"{id}-email", **formatted, **text),
        button("Copy it as plain text", id=f"{id}-text", data_action="copy", **text),
    ]
