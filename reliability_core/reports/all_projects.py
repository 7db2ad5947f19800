"""The status of all active projects on one sheet, from their stored summaries."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from reliability_core.phrasing import figure, percent, plural
from reliability_core.record.summary import Summary
from reliability_core.reports.document import Block, Cell, Paragraph, Table, Title, shortened
from reliability_core.reports.sections import more
from reliability_core.reports.status import fitted_to_sheet
from reliability_core.version import VERSION

_HEADER = ("Project", "Status", "Planned", "Chance", "Open", "Data up to", "Remarks")
_CAUTIONS = {
    "replay": "This is a replay.",
    "what-if": "The figures rest on a what-if.",
    "warning": "The data has a warning.",
}


class ProjectLine(NamedTuple):
    """One project's row. `status` has the words and tone of the Projects page, and `remark` any
    news."""

    name: str
    status: Cell
    summary: Summary | None
    remark: str = ""


def projects_sheet(projects: Sequence[ProjectLine], today: date) -> list[Block]:
    """Returns the sheet. Pass the most urgent projects first, as the last are left out if it is
    full."""
    sizes = Counter(project.status.text.lower() for project in projects)
    tally = "".join(f", {figure(size)} {status}" for status, size in sizes.items())
    said = f"{plural(len(projects), 'active project')}{tally.replace(',', ':', 1)}."
    rows = [_row(project) for project in projects]

    def sheet(most: int) -> list[Block]:
        return [
            Title("Status of all active projects"),
            Paragraph(f"{today.day} {today:%b %Y} · Faultcast {VERSION}", muted=True),
            Paragraph(f"{said} The chance is that of being ready on the planned day."),
            Table(_HEADER, rows[:most], 2),
            *more(len(rows[most:])),
        ]

    return fitted_to_sheet(sheet, 45)


def _row(project: ProjectLine) -> list[str | Cell]:
    summary = project.summary or Summary()
    prospect, remarks = summary.prospect, [project.remark, summary.problem]
    chance = prospect.chance if prospect else None
    if prospect:
        remarks += [
            prospect.obstacle,
            f"With {figure(prospect.waived)} waived." * bool(prospect.waived),
        ]
    remarks += [_CAUTIONS.get(caution, "") for caution in summary.cautions]
    return [
        shortened(project.name, 50),
        project.status,
        summary.planned.words if summary.planned else "",
        "" if chance is None else Cell(percent(chance), bar=chance),
        "" if summary.open is None else figure(summary.open),
        summary.as_of.words if summary.as_of else "",
        " ".join(filter(None, remarks)),
    ]
