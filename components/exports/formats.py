"""The files that an analysis can be written to, by the ending of their name."""

from collections.abc import Callable
from typing import NamedTuple

from components.exports import spreadsheets
from components.exports.report import report
from components.page_data import PageData


class Export(NamedTuple):
    name: str
    purpose: str
    write: Callable[[PageData], bytes]


EXPORTS = {
    "html": Export("Report", "One page that opens offline. Print it for a PDF.", report),
    "xlsx": Export("Excel workbook", "Verdict, models, curves and data.", spreadsheets.workbook),
    "csv": Export("Results CSV", "One row for each model.", spreadsheets.results_csv),
    "curves.csv": Export(
        "Curves CSV", "The forecast and the ticked models.", spreadsheets.curves_csv
    ),
}
