"""A simulated tracker export: three releases of a web shop that does not exist.

Stored projects refer to it by name, so what it holds must never change.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache

import numpy as np

_EXPORTED = date(2026, 5, 12)
# Each release's first day of testing, and its number of faults.
_RELEASES = {
    "4.0": (date(2025, 2, 3), 210),
    "4.1": (date(2025, 7, 14), 240),
    "4.2": (date(2026, 1, 5), 290),
}
# Each priority's share, and the usual number of days to close one.
_PRIORITIES = {"Highest": (0.06, 2.5), "High": (0.22, 10), "Medium": (0.47, 14), "Low": (0.25, 18)}
_COMPONENTS = {"Checkout": 0.27, "Payments": 0.22, "Search": 0.2, "Accounts": 0.18, "Reports": 0.13}
# Here faults come to light later, and take longer to fix.
_TROUBLE = ("4.2", "Payments")
_FEATURES = {
    "Checkout": ("The basket", "The address form", "The voucher field", "The order summary"),
    "Payments": ("Card payment", "The refund form", "The invoice", "Bank transfer"),
    "Search": ("The search box", "The price filter", "The list of results", "Sorting by rating"),
    "Accounts": ("Sign-in", "Password reset", "The order history", "The wish list"),
    "Reports": ("The sales report", "The stock export", "The tax report", "The monthly chart"),
}
_SYMPTOMS = ("times out", "shows an error", "loses what was typed", "shows old data", "freezes")
_OCCASIONS = ("on a phone", "after going back", "for guests", "under load", "in German", "at night")
_ASSIGNEES = ("Team Amber", "Team Blue", "Team Coral", "Team Green", "")


@cache
def titled_export() -> bytes:
    """The export with a made-up title and assignee for each defect."""
    header, *rows = shop_export().decode().splitlines()
    lines, pick = [f"{header},Summary,Assignee"], np.random.RandomState(23).choice
    for row in rows:
        title = " ".join(map(pick, (_FEATURES[row.split(",")[3]], _SYMPTOMS, _OCCASIONS)))
        lines.append(f"{row},{title},{pick(_ASSIGNEES)}")
    return "\n".join([*lines, ""]).encode()


@cache
def shop_export() -> bytes:
    lines = ["Issue key,Issue Type,Priority,Component/s,Affects Version/s,Status,Created,Resolved"]
    for number, (found, closed, fields) in enumerate(sorted(_defects()), 1):
        status, resolved = ("Done", closed) if closed <= _EXPORTED else ("Open", "")
        if found <= _EXPORTED:
            lines.append(f"SIM-{number},Bug,{fields},{status},{found},{resolved}")
    return "\n".join([*lines, ""]).encode()


def _defects() -> Iterator[tuple[date, date, str]]:
    random = np.random.RandomState(19)  # NumPy keeps this stream the same in every release.
    for version, (start, faults) in _RELEASES.items():
        for _ in range(faults):
            priority = random.choice(list(_PRIORITIES), p=[p for p, _ in _PRIORITIES.values()])
            component = random.choice(list(_COMPONENTS), p=list(_COMPONENTS.values()))
            slowness = 1.5 if (version, component) == _TROUBLE else 1
            found = start + timedelta(int(slowness * 62 * random.weibull(2.5)))
            wait = slowness**2 * _PRIORITIES[priority][1] * random.lognormal(0, 0.7)
            yield found, found + timedelta(int(wait)), f"{priority},{component},{version}"
