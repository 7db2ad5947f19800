"""The files that an analysis can be written to."""

from collections.abc import Callable
from typing import NamedTuple

from components.exports import spreadsheets
from components.exports.report import report
from components.page_data import PageData
from components.panels.documents import audit_page, status_page


class Export(NamedTuple):
    name: str
    purpose: str
    write: Callable[[PageData], bytes]


# The exports by file ending, which is how --report chooses one.
EXPORTS = {
    "html": Export("Report", "With every chart and model. It opens offline.", report),
    "xlsx": Export(
        "Excel workbook", "Verdict, defects, models, curves and data.", spreadsheets.workbook
    ),
    "csv": Export("Results CSV", "One row for each model.", spreadsheets.results_csv),
    "curves.csv": Export(
        "Curves CSV", "The forecast and the ticked models.", spreadsheets.curves_csv
    ),
}
# Every download that the page offers.
DOWNLOADS = {
    "status.html": Export(
        "Status", "One sheet for people who will not open Faultcast.", status_page
    ),
    "audit.html": Export("Audit report", "All that it takes to redo the analysis.", audit_page),
    **EXPORTS,
    "defects.csv": Export("Defects CSV", "The rows of the Defects tab.", spreadsheets.defects_csv),
}
