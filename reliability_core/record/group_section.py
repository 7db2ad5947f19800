"""The record's breakdown by a column."""

from reliability_core.analysis.results import Analysis
from reliability_core.comparison.breakdown import Breakdown, Group
from reliability_core.forecast.forecasting import Range
from reliability_core.record.details import Record
from reliability_core.verdict.group_words import counting_notes, hot_spot_sentence

_PLAIN = ("name", "failures", "open", "severe_open", "oldest_open", "trend", "against")


def of_groups(analysis: Analysis) -> Record:
    """Returns the groups by `settings.by`. If the file lacks that column, no other takes its
    place."""
    defects, by = analysis.on_calendar.data.defects, analysis.settings.by
    if not (by and defects and defects.category(by) and (breakdown := analysis.breakdown())):
        return {"groups": None, "breakdown": None}
    return {
        "groups": [of_group(breakdown, group) for group in breakdown.groups],
        "breakdown": {
            "column": breakdown.column,
            "sentence": hot_spot_sentence(breakdown),
            "notes": counting_notes(breakdown),
        },
    }


def of_group(breakdown: Breakdown, group: Group) -> Record:
    criteria = [each.in_words(breakdown.whole.data) for each in breakdown.whole.unmet]
    return {name: getattr(group, name) for name in _PLAIN} | {
        "forecast": dict(zip(Range._fields, group.forecast or [None] * 3, strict=True)),
        "parts": dict(zip(criteria, group.parts, strict=True)),
    }
