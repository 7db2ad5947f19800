"""The status on one sheet, for people who will not open Faultcast."""

from bisect import bisect
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from reliability_core.phrasing import percent
from reliability_core.reports import minutes, sections
from reliability_core.reports.document import Block, Cell, Heading, Table, printed_lines
from reliability_core.reports.report_data import ReportData

# What a sheet of Letter paper holds, which is shorter than A4.
_SHEET_LINES = 62.0
_LONGEST_LIST = 15
_SNAPSHOTS = 7


class _Point(NamedTuple):
    day: str
    chance: float
    plan: str


def status_sheet(report: ReportData) -> list[Block]:
    """Returns the status sheet, with lists as long as fit. Caveats and warnings are never cut."""

    def sheet(most: int) -> list[Block]:
        few = most // 2 + 1  # The defects get most of the room.
        return [
            *sections.verdict(report, "status"),
            *sections.criteria(report, max(most, 4)),
            *sections.changes(report, few),
            *sections.defects_in_the_way(report, most),
            *sections.known_issues(report, few),
            *minutes.last_decision(report.minutes, few),
            *minutes.open_actions(report.minutes, few),
            *_odds_over_time(report),
        ]

    return fitted_to_sheet(sheet, _LONGEST_LIST)


def fitted_to_sheet(sheet: Callable[[int], list[Block]], longest: int) -> list[Block]:
    """The sheet with the longest lists that fit, and at least one entry in each."""
    lengths = range(2, longest + 1)
    return sheet(1 + bisect(lengths, _SHEET_LINES, key=lambda most: printed_lines(sheet(most))))


def _odds_over_time(report: ReportData) -> list[Block]:
    """A column for each of a few snapshots, spread evenly from the first to the last."""
    if len(points := _points(report)) < 2:
        return []
    places = {round(step * (len(points) - 1) / (_SNAPSHOTS - 1)) for step in range(_SNAPSHOTS)}
    shown = [points[place] for place in sorted(places)]
    cells = [
        Cell(percent(now.chance) + " (new plan)" * (now.plan != before.plan), bar=now.chance)
        for before, now in pairwise([shown[0], *shown])
    ]
    days = [each.day for each in shown]
    return [Heading("The chance of being ready on the planned day"), Table(days, [cells], 0)]


def _points(report: ReportData) -> list[_Point]:
    # An older snapshot keeps the chance that its review recorded, even if its plan changed later.
    reviews = {each.snapshot: each for each in report.minutes.reviews}
    reviews.pop(max(report.history, default=0), None)
    points = []
    for number, summary in report.history.items():
        if summary and summary.as_of and summary.prospect and summary.prospect.chance is not None:
            review, plan = reviews.get(number), summary.plan_key
            if review and review.version == summary.release:  # Versions may word a plan otherwise.
                plan = review.plan_key or plan
            chance = review.figures.chance if review else summary.prospect.chance
            if chance is not None:
                points.append(_Point(summary.as_of.words, chance, plan))
    return points
