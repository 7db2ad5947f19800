"""The record's sections on single defects, and on what changed since an earlier export."""

from datetime import date
from typing import get_args

from reliability_core.analysis.changes import Earlier
from reliability_core.analysis.defect_list import DefectList, DefectRow
from reliability_core.analysis.results import Analysis
from reliability_core.comparison.defect_changes import Change
from reliability_core.errors import InputError
from reliability_core.record.change_words import NO_KEYS, change_lines
from reliability_core.record.details import Record


def of_defects(analysis: Analysis) -> list[Record]:
    """Every open defect, worst first."""
    if (listed := DefectList.of(analysis)) is None:
        raise InputError("Listing the defects needs a file with a row for each defect.")
    if "open" not in listed.selections:
        raise InputError(
            "The file does not say which defects are open. Export their closing dates or statuses."
        )
    return [_defect(row) for row in listed.worst("open").rows]


def of_changes(earlier: Earlier, analysis: Analysis) -> Record:
    """Returns the "changes" section. A list that the files cannot give is None. Points are in the
    chance's unit."""
    changes = earlier.changes_to(analysis)
    if changes.problem:
        raise InputError(changes.problem)
    by_key = changes.defects
    return {
        **dict.fromkeys(get_args(Change)),
        **({change: by_key.keys(change) for change in by_key.lists} if by_key else {}),
        "chance_before": changes.chance_before,
        "reasons": [
            {"cause": each.cause, "points": each.after - each.before} for each in changes.reasons
        ],
        "text": change_lines(earlier, analysis) + ([] if by_key else [NO_KEYS]),
    }


def _defect(row: DefectRow) -> Record:
    texts = ("key", "title", "severity", "assignee", "status")
    return {
        **{name: getattr(row, name) or None for name in texts},
        "found": row.found.isoformat() if isinstance(row.found, date) else row.found,
        "link": row.link or None,
        "counts_against": list(row.counts_against),
        "waived": row.waived,
        "chance_closed": row.chance_closed,
    }
