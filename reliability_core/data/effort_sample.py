"""A simulated weekly test report: found and fixed, hours tested and planned, and other activity."""

from datetime import date, timedelta

import numpy as np

EFFORT_COLUMN = "Test hours"
_HEADER = f"Week ending,Found,Fixed,{EFFORT_COLUMN},Planned hours,Reviews,Automated runs"
_FIRST_SUNDAY = date(2026, 1, 25)
_PLAN = np.array([60, 80, *[120] * 8, 0, 40, *[120] * 8, 140, 140, 140, 100, 100, 60])
_WEEKS, _FAULTS = 20, 240
# Each fault's hazard for an hour of testing, and the weekly chance that an open one is fixed.
_HAZARD, _FIXING = 0.0011, 0.4


def weekly_report() -> bytes:
    """Returns the report as CSV. Only test hours find faults, so the other activities should be
    ruled out."""
    random = np.random.RandomState(3)  # NumPy keeps this stream the same in every release.
    hours = np.round(_PLAN[:_WEEKS] * random.uniform(0.45, 1.35, _WEEKS)).astype(int)
    found = random.poisson(-_FAULTS * np.diff(np.exp(-_HAZARD * np.cumsum([0, *hours]))))
    closed = np.repeat(np.arange(_WEEKS), found) + random.geometric(_FIXING, found.sum()) - 1
    fixed = np.bincount(closed, minlength=_WEEKS)
    others = random.poisson([14, 30], (_WEEKS, 2)) * (hours > 0)[:, None]
    lines = [_HEADER]
    for week, planned in enumerate(_PLAN):
        cells = ["", "", "", planned, "", ""]
        if week < _WEEKS:
            cells = [found[week], fixed[week], hours[week], planned, *others[week]]
        lines.append(",".join(map(str, [_FIRST_SUNDAY + timedelta(weeks=week), *cells])))
    return "\n".join(lines).encode()
