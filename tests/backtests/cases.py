"""The cases of the forecast's back-test: what was known, and the failures that followed."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, ndtr

from reliability_core.data import FailureData
from tests.support import reference, trackers

CUTS = (0.4, 0.5, 0.6, 0.75)
FEWEST_FAILURES = 10
# Copies of other sheets, in another form.
COPIES = ("S2IF", "S2FC", "CDS", "DATA2")
# Left out of the targets, and reported apart. They show less growth than most.
FURTHER = ("DATA1", "DATA5", "DATA11", "DATA12", "DATA13")
SHEETS = tuple(name for name in reference.SHEETS if name not in COPIES + FURTHER)
# Means over a time of 1. The forecast does not know the last two families.
SIMULATED = {
    "goel-okumoto": lambda t: 1 - np.exp(-2.5 * t),
    "delayed-s": lambda t: 1 - (1 + 5 * t) * np.exp(-5 * t),
    "musa-okumoto": lambda t: np.log1p(15 * t),
    "rayleigh": lambda t: 1 - np.exp(-3 * t**2),
    "constant-rate": lambda t: t,
    "gamma": lambda t: gammainc(3, 7 * t),
    "lognormal": lambda t: ndtr(np.log(t) + 1),
}


class Case(NamedTuple):
    name: str
    known: FailureData
    horizon: float
    actual: float


def cut(name: str, data: FailureData, ahead: float) -> list[Case]:
    """A count cannot be split, so cuts and horizons fall back to the end of an interval."""
    cases = []
    for share in (share for share in CUTS if share + ahead <= 1):
        known = data.until(share * data.end)
        later = data.until(min(known.end + ahead * data.end, data.end))
        if known.failures >= FEWEST_FAILURES and later.end > known.end:
            cases.append(Case(name, known, later.end - known.end, later.failures - known.failures))
    return cases


def real_cases(ahead: float = 0.25, sheets: Iterable[str] = SHEETS) -> list[Case]:
    return [case for name in sheets for case in cut(name, reference.sheet(name), ahead)]


def simulated_cases(failures: int, repeats: int) -> list[Case]:
    """One case from each simulated project, so that the cases are independent."""
    random, cases = np.random.default_rng(failures), []
    for name, mean in SIMULATED.items():
        means = mean(np.linspace(0.01, 1, 100))
        for repeat in range(repeats):
            counts = random.poisson(failures * np.diff(means, prepend=0) / means[-1])
            cuts = cut(name, FailureData.from_counts(counts), 0.25)
            cases.append(cuts[repeat % len(cuts)])
    return cases


def tracker_cases(cuts: Iterable[trackers.Cut]) -> tuple[list[str], list[Case]]:
    """Each case's column in the results, and the cases, named by project."""
    columns, cases = [], []
    for each in cuts:
        known = each.known
        for days in trackers.HORIZONS:
            actual = each.whole.finest.failures_by(known.end + days) - known.failures
            columns.append(f"{'releases' if each.version else 'projects'}, {days} days")
            cases.append(Case(each.project, known, days, float(actual)))
    return columns, cases
