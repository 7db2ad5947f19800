"""The tracker back-test's cases, read without any of the product's readers."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from reliability_core.data import Category, Defects, FailureData
from tests.support import reference

HORIZONS = (28, 84)
# Worst first, in the words of Jira and Bugzilla.
_SEVERITIES = (
    *("blocker", "critical", "high", "major", "medium", "normal"),
    *("low", "minor", "trivial", "enhancement"),
)


class Cut(NamedTuple):
    """`version` is empty for a whole project. `whole` runs on to the end of the export."""

    project: str
    version: str
    whole: FailureData
    today: float

    @property
    def known(self):
        return self.whole.until(self.today)


@cache
def cuts():
    listed = pd.read_csv(reference.path("reference/tracker-cuts.csv"), dtype=str).fillna("")
    found = []
    for project, version, day in listed.itertuples(index=False):
        whole = history(project, version)
        found.append(Cut(project, version, whole, whole.clock.time_of(pd.Timestamp(day).date())))
    return found


@cache
def reports(project):
    path = reference.path(f"data/trackers/{project}.csv")
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    dates = {name: pd.to_datetime(table[name]) for name in ("created", "resolved")}
    firsts = {name: table[name].str.split(";").str[0] for name in ("component", "version")}
    return table.assign(**dates, **firsts).sort_values("created", kind="stable")


@cache
def history(project, version=""):
    """Weekly counts with their defects. Only the first version and component listed are kept."""
    table = reports(project)
    last = max(table.created.max(), table.resolved.max())
    table = table[table.version == version] if version else table
    first = table.created.min()
    found, closed = ((table[name] - first).dt.days + 1.0 for name in ("created", "resolved"))
    ranked = [name for name in set(table.severity) if name.lower() in _SEVERITIES]
    order = sorted(ranked, key=lambda name: _SEVERITIES.index(name.lower()))
    categories = (
        Category.of("severity", "severity", table.severity.tolist(), order),
        Category.of("component", "component", table.component.tolist()),
    )
    defects = Defects(found, np.maximum(closed.fillna(np.inf), found), "dates", categories)
    end = (last - first).days + 1
    ends = np.append(np.arange(7, end, 7), end)
    counts = np.diff(defects.found_by(ends), prepend=0)
    clock = FailureData.from_counts([1], unit="days", first_day=first.date()).clock
    return FailureData("counts", ends, counts, end, clock, defects)
