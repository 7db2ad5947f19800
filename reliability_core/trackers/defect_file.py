"""A pull as a CSV file, which the readers take like any export."""

import csv
from io import StringIO
from urllib.parse import quote

from reliability_core.trackers.pulling import Pull

_FORMULA_STARTS = ("=", "+", "-", "@")


def as_csv(pull: Pull) -> bytes:
    """Returns the pull as CSV, without empty columns. The same defects and day give the same
    bytes."""
    defects = [each for each in pull.defects if not each.moved]
    ranks = {name: str(rank) for rank, name in enumerate(pull.scope.severities, 1)}
    columns = {
        "Key": [each.key for each in defects],
        "Title": [each.title for each in defects],
        "Type": [each.type for each in defects],
        "Status": [each.status for each in defects],
        "Status category": ["Done" if each.is_closed else "Open" for each in defects],
        # A reopened defect may keep its resolution and closing date, which no longer hold.
        "Resolution": [each.resolution if each.is_closed else "" for each in defects],
        "Severity": [each.severity for each in defects],
        "Severity rank": [ranks.get(each.severity, "") for each in defects],
        "Component": [each.components for each in defects],
        "Affects version": [each.affects for each in defects],
        "Fix version": [each.fix for each in defects],
        "Labels": [each.labels for each in defects],
        "Assignee": [each.assignee for each in defects],
        "Created": [each.created for each in defects],
        "Closed": [each.closed if each.is_closed else "" for each in defects],
        "Link": [pull.scope.link + quote(each.key) for each in defects],
        "Pulled": [pull.time.date().isoformat()] * len(defects),
    }
    kept = {name: cells for name, cells in columns.items() if name == "Closed" or any(cells)}
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(kept)
    writer.writerows(zip(*(map(_as_text, cells) for cells in kept.values()), strict=True))
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _as_text(cell: str) -> str:
    """Keeps a spreadsheet from running the cell as a formula, and control codes out of the file."""
    if not cell.isprintable():
        cell = "".join(" " if letter < " " else letter for letter in cell)
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
