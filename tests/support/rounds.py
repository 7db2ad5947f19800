"""In-house test logs: testing goes in rounds, and fixes are checked in batches."""

from datetime import date

import numpy as np

from reliability_core.data import Clock, Defects, FailureData

MONDAY = date(2026, 1, 5)
_CLOCK = Clock("days", first_day=MONDAY)
# A real team's weekly counts (GitHub: tiaodan/bugcount_flask).
REAL_FOUND = [6, 19, 4, 47, 34, 0, 0, 0, 0, 0, 0, 0, 67, 57, 12, 45, 5, 29, 19, 0, 16, 8, 11, 17]
REAL_FOUND += [4, 0, 1, 23, 4, 0, 0, 0, 0, 0, 1, 0, 0, 1]
REAL_CLOSED = [0, 0, 1, 32, 2, 0, 0, 0, 0, 14, 18, 41, 14, 12, 1, 84, 7, 52, 44, 0, 10, 10, 18]
REAL_CLOSED += [14, 5, 0, 0, 0, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0]


def log(found, closed, days):
    """A tracker's log, from the number of each defect's day: 1 is the first, infinite is never."""
    order = np.argsort(found, kind="stable")
    found, closed = np.asarray(found, float)[order], np.asarray(closed, float)[order]
    defects = Defects(found, np.where(closed > days, np.inf, closed), "dates")
    ends = np.append(np.arange(7, days, 7), days)
    counts = np.diff(defects.found_by(ends), prepend=0)
    return FailureData("counts", ends, counts, days, _CLOCK, defects)


def sheet(found, closed):
    """A weekly sheet of the numbers found and closed."""
    ends = 7.0 * np.arange(1, len(found) + 1)
    opened, fixed = (np.repeat(ends, np.asarray(each, int)) for each in (found, closed))
    defects = Defects(opened, np.append(fixed, [np.inf] * (opened.size - fixed.size)), "counts")
    return FailureData("counts", ends, found, ends[-1], _CLOCK, defects)


def as_sheet(data):
    ends = np.append(0, data.times)
    return sheet(data.counts, np.diff(data.defects.closed_by(ends)))


def as_log(found, closed, seed=0):
    """Weekly counts spread over the working days. Older defects are the likelier to be closed."""
    random = np.random.default_rng(seed)
    days = np.sort(7 * np.repeat(np.arange(len(found)), found) + random.integers(1, 6, sum(found)))
    ends = np.full(days.size, np.inf)
    for week, count in enumerate(closed):
        waiting = np.flatnonzero(np.isinf(ends) & (days <= 7 * week + 7))
        chosen = waiting[np.argsort(days[waiting] + random.normal(0, 14, waiting.size))[:count]]
        ends[chosen] = np.maximum(7 * week + random.integers(1, 6), days[chosen])
    return log(days, ends, 7 * len(found))


def simulated(seed, pauses=True):
    """A log of 20 to 45 weeks. Each seed is another team, with its own size, rhythm and habits.

    Without `pauses`, testing and closing go on evenly.
    """
    random = np.random.default_rng(seed)
    days = 7 * int(random.integers(20, 46))
    rates, builds = _rounds(random, days) if pauses else (np.ones(days), np.arange(days))
    rates = rates * (np.arange(days) % 7 < 5)
    tested = np.cumsum(rates) / rates.sum()
    rates = rates * np.exp(-random.uniform(0, 3) * tested)
    if pauses:
        shape = random.uniform(0.7, 4)
        rates = rates * random.gamma(shape, 1 / shape, days)
    total = np.exp(random.uniform(np.log(120), np.log(900)))
    found = np.repeat(np.arange(1, days + 1), random.poisson(total * rates / rates.sum()))
    fixed = found + random.lognormal(np.log(random.uniform(2, 12)), 1, found.size)
    fixed[random.random(found.size) < random.uniform(0, 0.12)] = np.inf
    checks = np.append(builds + 1.0, np.inf)
    return log(found, checks[np.searchsorted(checks, fixed)], days)


def _rounds(random, days):
    """How hard each day is tested, and the days on which fixes are checked."""
    usual_round, usual_pause = random.uniform(6, 35), random.uniform(5, 28)
    irregular, jumps = random.uniform(0.15, 0.8), random.uniform(0.15, 0.7)
    trickle, fading = random.choice([0, 0, 0.02, 0.06]), random.uniform(0, 1.5)
    checks_midway = random.choice([0, 0.1, 0.3])
    rates, builds = [], []
    while len(rates) < days:
        on, off = np.ceil([usual_round, usual_pause] * random.lognormal(0, irregular, 2))
        midway = np.flatnonzero(random.random(int(on)) < checks_midway)
        builds += [len(rates) + day for day in sorted({0, 1, *midway})]
        rates += list(random.lognormal(0, jumps) * np.exp(-fading * np.arange(on) / on))
        rates += [trickle] * int(off)
    return np.array(rates[:days]), np.array([day for day in builds if day < days])
