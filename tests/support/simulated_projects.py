"""Simulated projects, whose tracker can be exported on any day."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

START = date(2026, 1, 5)


def tracker(today, faults=120, seed=3, fix_days=12):
    """The defects as they stood at the end of day `today`."""
    draw = np.random.default_rng(seed)
    found = np.sort(draw.exponential(40, faults))
    closed = found + draw.exponential(fix_days, faults)
    created, resolved = (
        (pd.Timestamp(START) + pd.to_timedelta(days, "D")).floor("min") for days in (found, closed)
    )
    table = {
        "Issue key": [f"SIM-{number + 1}" for number in range(faults)],
        "Priority": draw.choice(["High", "Medium", "Low"], faults),
        "Component": draw.choice(["Cart", "Payments", "Search", "Accounts"], faults),
        "Created": created,
        "Resolved": resolved.where(closed < today),
    }
    return pd.DataFrame(table)[found < today]


def export(today, **project):
    return tracker(today, **project).to_csv(index=False).encode()


def day(number):
    return str(START + timedelta(days=number))


def plan(release_day, at_most=5, **settings):
    """A view with a planned release and one exit criterion."""
    criteria = [{"measure": "open", "at_most": at_most}]
    return {"settings": {"planned": day(release_day), "criteria": criteria, **settings}}
