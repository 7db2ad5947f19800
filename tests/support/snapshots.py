"""Simulated exports of one project from week to week, as rows that a test can edit."""

import csv
import io

from reliability_core import ReadOptions, Settings, analyze, read
from tests.support import shop

PRIORITIES = list(shop.LAWS)
TODAY = 90
PLAN = {
    "planned": shop.day(125),
    "criteria": [{"at_most": 2, **shop.SEVERE}, {"at_most": 30}],
    "models": ["goel-okumoto"],
}
_DEFECTS = shop.defects([4 * 0.988**day for day in range(130)], seed=3)


def rows(today=TODAY):
    """By key, as exported at the end of day number `today`."""
    return {
        f"SIM-{number}": {
            "Summary": f"Screen {number % 7} fails on step {number}",
            "Priority": str(priority),
            "Component": ("Basket", "Search", "Payments")[number % 3],
            "Assignee": ("", "Team A", "Team B", "Team C")[number % 4],
            "Created": shop.day(found),
            "Resolved": shop.day(closed) if closed <= today else "",
        }
        for number, (found, closed, priority) in enumerate(_DEFECTS, 1)
        if found <= today
    }


def open_keys(table, priorities=PRIORITIES):
    return [k for k, row in table.items() if not row["Resolved"] and row["Priority"] in priorities]


def export(table, keyed=True):
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(["Issue key"] * keyed + list(next(iter(table.values()))))
    writer.writerows([key] * keyed + list(row.values()) for key, row in table.items())
    return out.getvalue().encode()


def reading(table, today=TODAY, keyed=True, **options):
    return read(export(table, keyed), ReadOptions(observed_until=shop.day(today), **options))


def analysis(table, today=TODAY, keyed=True, **settings):
    return analyze(reading(table, today, keyed).data, Settings(**PLAN | settings))
