"""A list of defects in words and as plain cells, for the page and for every export."""

from datetime import date

from reliability_core.analysis.defect_list import DefectList, DefectRow
from reliability_core.analysis.defect_query import Selection
from reliability_core.phrasing import either, figure, plural
from reliability_core.record.change_words import CHANGE_WORDS
from reliability_core.text_direction import isolated
from reliability_core.verdict.odds_words import closing_words

KNOWN_ISSUES = "Known issues that are waived"
NO_ASSIGNEE = "(nobody)"
ROW_NUMBERS = (
    "The file has no keys, so these are its row numbers. They cannot be linked, waived, or "
    "followed into the next export. Choose a key column under Data."
)


def selection_name(listed: DefectList, show: Selection) -> str:
    names = {
        "in-the-way": "Counting against a criterion",
        "unlikely": "Unlikely to be closed in time",
        "waived": "Waived",
        "open": "Open",
        "severe": f"Open {either(listed.defects.severe_values)}",
        "unassigned": "Open, with no assignee",
        "found": "Found in the window",
        "all": "All",
    }
    return (names | {kind: words.capitalize() for kind, words in CHANGE_WORDS.items()})[show]


def chance_title(listed: DefectList) -> str:
    """Returns the heading of the column of chances, such as "Closed by 12 Jun"."""
    return f"Closed {listed.analysis.period.within}"


def chance_text(row: DefectRow) -> str:
    return "" if row.chance_closed is None else closing_words(row.chance_closed)


def age_text(listed: DefectList, row: DefectRow) -> str:
    if row.age is None or not listed.data.clock.dated:
        return ""
    working = listed.data.clock.unit.startswith("working")
    return plural(row.age, "working day" if working else "day")


def and_more(count: int) -> str:
    return f"and {figure(count)} more" if count else ""


def as_lines(listed: DefectList, rows: list[DefectRow]) -> str:
    """Returns the rows as tab-separated text, to paste into a spreadsheet or a chat."""
    cells = plain_rows(listed, rows)
    lines = [list(cells[0]), *(each.values() for each in cells)] if cells else []
    return "\n".join("\t".join(_pasted(str(cell)) for cell in line) for line in lines)


def _pasted(text: str) -> str:
    """Escapes a text that a spreadsheet would take for a formula, or for the start of a quoted
    cell."""
    text = isolated(text)
    return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text


def plain_rows(listed: DefectList, rows: list[DefectRow]) -> list[dict[str, str | float | date]]:
    """Returns the rows for a spreadsheet. A column that is blank in every row is left out."""
    criteria = [each.in_words(listed.data) for each in listed.analysis.settings.criteria]
    cells: list[dict[str, str | float | date]] = [
        {
            "Key" if listed.labels.keyed else "Row": row.key,
            "Title": row.title,
            "Severity": row.severity,
            "Status": row.status,
            "Assignee": row.assignee,
            "Component": row.component,
            "Found": row.found,
            "Age (days)": row.age if row.age is not None and listed.data.clock.dated else "",
            chance_title(listed): chance_text(row),
            "Counts against": "; ".join(criteria[at] for at in row.counts_against),
            "Waived": "as a what-if" if row.tried else "yes" * row.waived,
            "Reason": row.reason,
            "Change": ", ".join(row.marks),
            "Link": row.link,
        }
        for row in rows
    ]
    filled = [name for name in (cells[0] if cells else ()) if any(c[name] != "" for c in cells)]
    return [{name: each[name] for name in filled} for each in cells]
