"""Does knowing the coming test effort make the forecast better?

Each set is cut on the calendar, as the classic sets are. The effort that really followed is then
given as the plan.
"""

import csv
from collections.abc import Sequence
from unittest.mock import patch

import numpy as np

from reliability_core import FailureData, ReadOptions, Settings, analyze, read
from reliability_core.cache import forget
from reliability_core.forecast import diminishing_returns
from tests.backtests.cases import Case, cut
from tests.backtests.new_defects import faultcast, left_out, score, scores
from tests.support import reference
from tests.support.printing import heading, row

# Each file's columns of failures and of effort.
SETS = {
    **{f"effort/tandem-release{n}": ("failures", "test_hours") for n in range(1, 5)},
    **{f"effort/pysrat-dmetrics{n}": ("fault", "tc") for n in range(1, 4)},
    "public/csfrat-ds1": ("FC", "F"),
    "effort/csfrat-ds2": ("FC", "F"),
}


def _periods(name: str) -> list[tuple[float, float]]:
    lines = reference.path(f"data/{name}.csv").read_text("utf-8-sig").splitlines()
    failures, effort = SETS[name]
    return [(float(each[failures]), float(each[effort])) for each in csv.DictReader(lines)]


def cases(ahead: float = 0.25) -> list[Case]:
    calendars = {name: FailureData.from_counts(np.array(_periods(name))[:, 0]) for name in SETS}
    return [case for name, data in calendars.items() for case in cut(name, data, ahead)]


def with_plan(case: Case) -> Sequence[float]:
    """As a user would: a sheet whose coming rows have their effort, and no count yet."""
    lines = [
        f"{number},{f'{failures:g}' if number <= case.known.end else ''},{effort}"
        for number, (failures, effort) in enumerate(_periods(case.name), 1)
    ]
    options = ReadOptions(kind="counts", effort_column="Effort", intervals="lengths")
    reading = read("\n".join(["Week,Failures,Effort", *lines]).encode(), options)
    forecast = analyze(reading.data, Settings()).on_calendar.forecast
    wide, narrow = forecast.failures(case.horizon), forecast.failures(case.horizon, 0.5)
    return wide.low, *narrow, wide.high


def _with_power(power: float) -> np.ndarray:
    forget()
    with patch.object(diminishing_returns, "RETURNS", power):
        table = scores(with_plan, cases())
    forget()
    return table


def main() -> None:
    heading("next", "forecast", "cases", "90% held", "interval score", "error")
    for ahead in (0.25, 0.1, 0.5):
        tried = cases(ahead)
        for name, method in {"calendar alone": faultcast, "given the effort": with_plan}.items():
            result = score(method, tried)
            figures = f"{result.held:.0%}", f"{result.interval_score:.2f}", f"{result.error:.2f}"
            row(f"{ahead:.0%}", name, len(tried), *figures)
    print()
    heading("power of the effort", "90% held", "interval score", "error")
    powers = {power: _with_power(power) for power in (1, 0.75, 0.5, 0.25)}
    left = left_out(list(powers.values()), cases())
    for name, result in (powers | {"each set left out": left}).items():
        held, *_, interval_score, error = result.mean(axis=0)
        row(name, f"{held:.0%}", f"{interval_score:.2f}", f"{error:.2f}")


if __name__ == "__main__":
    main()
