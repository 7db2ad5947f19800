"""Simulated files and awkward data that several tests share."""

from datetime import datetime, timedelta

import numpy as np

from reliability_core import FailureData

NTDS_GAPS = [9, 12, 11, 4, 7, 2, 5, 8, 5, 7, 1, 6, 1, 9, 4, 1, 3, 3, 6, 1, 11, 33, 7, 91, 2, 1]
NTDS_FILE = ("ntds.csv", "\n".join(["Time between failures (days)", *map(str, NTDS_GAPS)]).encode())

DEGENERATE = {
    "none": FailureData.from_times([], end=10),
    "no counts": FailureData.from_counts([0, 0, 0, 0]),
    "one": FailureData.from_times([3]),
    "two": FailureData.from_times([3, 8]),
    "at one time": FailureData.from_times([5] * 12),
    "at time zero": FailureData.from_times([0] * 8, end=4),
    "one interval": FailureData.from_counts([30]),
    "in one interval": FailureData.from_counts([0, 0, 25, 0, 0, 0]),
    "worsening": FailureData.from_counts([0, 1, 1, 2, 4, 5, 9, 13, 20, 31]),
    "worsening times": FailureData.from_times(100 * np.sqrt(np.arange(1, 41))),
}


def defect_days(faults=120, days=100, seed=3):
    """When each fault of a Goel-Okumoto process was found, in days."""
    found = np.sort(np.random.default_rng(seed).exponential(40, faults))
    return found[found < days]


def defect_log(days, start=datetime(2026, 1, 5), extra=()):
    """A tracker's export with a bug on each of `days`, and `extra` lines as they are."""
    created = (start + timedelta(days=day) for day in days)
    rows = [
        f"SIM-{number},Bug,{('High', 'Low')[number % 2]},{moment:%Y-%m-%d %H:%M}"
        for number, moment in enumerate(created, 1)
    ]
    return "\n".join(["Issue key,Issue Type,Priority,Created", *rows, *extra]).encode()


def tracker_export(found, closed, start=datetime(2026, 1, 5), **columns):
    """Days from `start` on which each bug was found and closed: infinite while it is open."""

    def stamps(days):
        return [
            f"{start + timedelta(days=day):%Y-%m-%d %H:%M}" if day < np.inf else "" for day in days
        ]

    table = {"Issue key": [f"SIM-{number}" for number in range(1, len(found) + 1)], **columns}
    table |= {"Created": stamps(found), "Resolved": stamps(closed)}
    return "\n".join(map(",".join, [table, *zip(*table.values(), strict=True)])).encode()
