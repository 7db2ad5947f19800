"""What a defect log showed on an earlier day, and what a replay cannot know of that day."""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import ROUNDING
from reliability_core.data.defects import Defects
from reliability_core.data.failure_data import FailureData
from reliability_core.phrasing import listing_of, plural


def with_reports_then_open(whole: FailureData, cut: FailureData) -> FailureData:
    """Adds to `cut`, which is `whole` until some time, the reports that were dismissed only
    later."""
    later = _dismissed_later(whole, cut)
    if not (later and later.size and cut.defects):
        return cut
    found = later.found[later.found > ROUNDING * later.day]
    if cut.kind == "times":
        times = np.sort(np.append(cut.times, np.minimum(found, cut.end)))
        counts = np.ones_like(times)
    else:
        times, intervals = cut.times, np.searchsorted(cut.times, found * (1 - ROUNDING))
        counts = cut.counts + np.bincount(intervals, minlength=cut.size)
    defects = cut.defects.joined(later.as_of(cut.end))
    return replace(cut, times=times, counts=counts, defects=defects)


def hindsight(whole: FailureData, cut: FailureData) -> list[str]:
    """Sentences on how a replay of a defect log differs from that day's export."""
    defects = (whole.calendar or whole).defects
    if not (defects and defects.individual):
        return []
    said, later = [], _dismissed_later(whole, cut)
    if later and later.size:
        said.append(
            f"It includes {plural(later.size, 'open report')} that only later turned out to be "
            "duplicate or invalid."
        )
    exported: list[str] = [each.meaning for each in defects.categories if each.meaning != "other"]
    exported += ["assignee"] * bool(defects.labels and defects.labels.has("assignees"))
    facts = [f"each defect has its latest {listing_of(exported, 'and')}"] * bool(exported)
    facts += ["a reopened defect counts as open all along"] * defects.closings_timed
    if dismissed := defects.dismissed:
        undated = np.isnan(dismissed.closed) & (dismissed.found <= (cut.calendar or cut).end)
        if later is None or undated.any():
            which = "" if later is None else " without a closing date"
            facts.append(f"duplicate and invalid reports{which} are left out from the start")
    return [*said, f"Some hindsight remains: {'; '.join(facts)}."] if facts else said


def _dismissed_later(whole: FailureData, cut: FailureData) -> Defects | None:
    """Returns the reports dismissed after the cut. It returns None for a log measured by effort,
    where such reports have no place in time."""
    if not (whole.defects and whole.defects.dismissed):
        return None
    dismissed, limit = whole.defects.dismissed, cut.end * (1 + ROUNDING)
    replayed = cut.end < whole.end * (1 - ROUNDING)
    return dismissed.only((dismissed.found <= limit) & (dismissed.closed > limit) & replayed)
