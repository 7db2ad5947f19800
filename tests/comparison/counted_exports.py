"""A simulated export with one hot spot, and real ones counted with pandas alone."""

from functools import cache

import numpy as np
import pandas as pd

from tests.support import reference

NO_FAILURES = "duplicate|invalid|not a problem|not a bug|cannot reproduce|works for me"


@cache
def shop(renamed=()):
    """Everything slows, but for Payments. Printing went quiet early."""
    random, time = np.random.RandomState(3), np.linspace(0, 1, 140)
    rates = {name: 3 * np.exp(-3 * time) for name in ("Search", "Basket", "Accounts")}
    rates |= {"Payments": 0.05 + 1.2 * time**2, "Printing": 0.5 * (time < 0.25) * (time > 0.05)}
    days = pd.date_range("2026-01-05", periods=time.size)
    rows = [
        (day, dict(renamed).get(name, name))
        for name, rate in rates.items()
        for day in days.repeat(random.poisson(rate))
    ]
    table = pd.DataFrame(sorted(rows), columns=["Created", "Component"])
    table["Priority"] = random.choice(["High", "Medium", "Low"], len(table))
    closed = table.Created + pd.to_timedelta(random.geometric(1 / 20, len(table)), "D")
    table["Resolved"] = closed.where(closed <= days[-1])
    return table.to_csv(index=False).encode()


def reports(file, until=None):
    """The rows that are failures, as they stood at the end of a day."""
    table = pd.read_csv(reference.path(file), parse_dates=["created", "resolved"], dtype=str)
    day = pd.Timestamp(until) if until else table[["created", "resolved"]].max().max()
    dismissed = table.resolution.fillna("").str.fullmatch(NO_FAILURES, case=False)
    table = table[~dismissed | (table.resolved > day)]
    table = table[table.created <= day].assign(age=lambda rows: (day - rows.created).dt.days)
    return table.assign(
        open=~(table.resolved <= day), severe=table.severity.isin(["Blocker", "Critical"])
    )


def listing(table, column, value):
    return table[table[column].fillna("(empty)").str.split(";").map(lambda each: value in each)]


def counted(file, column, until=None, version=None):
    table = reports(file, until)
    table = listing(table, "version", version) if version else table
    table = table.assign(
        group=table[column].fillna("(empty)").str.split(";"),
        severe_open=table.open & table.severe,
        last_week=table.age < 7,
        oldest=table.age.where(table.open),
    )
    sums = {name: (name, "sum") for name in ("open", "severe_open", "last_week")}
    groups = table.explode("group").groupby("group")
    return groups.agg(found=("age", "size"), oldest=("oldest", "max"), **sums)
