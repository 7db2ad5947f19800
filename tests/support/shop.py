"""A simulated tracker whose laws are known, so that its future can be worked out by other means."""

from datetime import date, timedelta

import numpy as np

from reliability_core import ReadOptions, Settings, analyze, read

START = date(2024, 1, 1)
# Each priority's share of the defects, and its chance of being closed on any one day.
LAWS = {"Blocker": (0.1, 0.2), "Critical": (0.2, 0.1), "Major": (0.4, 0.05), "Minor": (0.3, 0.03)}
SEVERE = {"column": "Priority", "values": ["Blocker", "Critical"]}


def day(number):
    return START + timedelta(int(number))


def defects(daily, seed=0):
    """Rows of the day found, the day closed and the priority, for `daily` mean arrivals.

    The arrivals keep to their mean, so that the true rate is not in doubt.
    """
    random = np.random.default_rng(seed)
    found = np.searchsorted(np.cumsum(daily), np.arange(0.5, sum(daily)))
    priorities = random.choice(list(LAWS), found.size, p=[share for share, _ in LAWS.values()])
    waits = random.geometric([LAWS[each][1] for each in priorities]) - 1
    return list(zip(found, found + waits, priorities, strict=True))


def export(rows, today, dated=True):
    """The file as it would be saved at the end of day number `today`."""
    lines = ["Issue key,Priority,Status,Created" + ",Resolved" * dated]
    for number, (found, closed, priority) in enumerate(rows, 1):
        status, resolved = ("Closed", day(closed)) if closed <= today else ("Open", "")
        if found <= today:
            lines.append(f"SIM-{number},{priority},{status},{day(found)}" + f",{resolved}" * dated)
    return "\n".join(lines).encode()


def analysis(rows, today, dated=True, **settings):
    reading = read(
        export(rows, today, dated), ReadOptions(period="week", observed_until=day(today))
    )
    return analyze(reading.data, Settings(**settings))


def still_open(rows, today, among=LAWS):
    return [row for row in rows if row[0] <= today < row[1] and row[2] in among]


def open_later(rows, today, days, daily, among=LAWS, speed=1):
    """Samples of the true number open after so many more days, at `daily` arrivals."""
    random, total = np.random.default_rng(1), 0
    for priority in among:
        share, staying = LAWS[priority][0], (1 - LAWS[priority][1]) ** speed
        total += random.binomial(len(still_open(rows, today, [priority])), staying**days, 4000)
        total += random.poisson(daily * share * (staying ** np.arange(1, days + 1)).sum(), 4000)
    return total
