"""Does the forecast mean what it says? Cut each data set short, and predict what followed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy.stats import poisson

from reliability_core.data import FailureData
from reliability_core.fitting import fit
from reliability_core.forecast.forecasting import Forecast, forecast
from reliability_core.forecast.posterior import Design
from reliability_core.models import CATALOGUE
from tests.backtests import trend
from tests.backtests.cases import FURTHER, Case, real_cases, simulated_cases, tracker_cases
from tests.support import trackers
from tests.support.printing import heading, row

FAMILIES = (
    *("goel-okumoto", "gamma", "pareto", "truncated-normal", "lognormal", "inflection-s"),
    *("log-logistic", "gompertz", "frechet", "truncated-ev-min", "weibull"),
)
_CHANCES = (0.05, 0.25, 0.5, 0.75, 0.95)


class Score(NamedTuple):
    held: float
    above: float
    held_50: float
    width: float
    interval_score: float
    error: float


# A method gives the 5, 25, 50, 75 and 95% points of the failures in the case's horizon.
Method = Callable[[Case], Sequence[float]]


def faultcast(case: Case, design: Design | None = None) -> Sequence[float]:
    ahead = _forecast(case.known, design or Design())
    wide, narrow = ahead.failures(case.horizon), ahead.failures(case.horizon, 0.5)
    return wide.low, *narrow, wide.high


@lru_cache(1)
def _forecast(data: FailureData, design: Design) -> Forecast:
    return forecast(data, design)


def best_aic(case: Case, families: Sequence[str] = FAMILIES) -> Sequence[float]:
    fits = [fit(CATALOGUE[name], case.known) for name in families]
    curve = min((each for each in fits if each.curve), key=lambda each: each.aic).curve
    return _poisson(curve.expected(case.known.end, case.known.end + case.horizon))


def recent_rate(case: Case) -> Sequence[float]:
    recent = case.known.since(0.75 * case.known.end)
    return _poisson(recent.failures / recent.end * case.horizon)


def last_28_days(case: Case) -> Sequence[float]:
    known = case.known.finest
    recent = known.failures - known.failures_by(known.end - 28)
    return _poisson(float(recent) / min(28, known.end) * case.horizon)


def _poisson(mean: float) -> Sequence[float]:
    # SciPy's quantiles fail for the vast means that a runaway fit can give.
    return poisson.ppf(_CHANCES, mean) if mean < 1e9 else [mean] * len(_CHANCES)


def scores(method: Method, cases: Sequence[Case]) -> np.ndarray:
    """A row for each case, with the columns of `Score`, on the scale ln(1 + count)."""
    low, lower, median, upper, high = np.log1p([method(case) for case in cases]).T
    actual = np.log1p([case.actual for case in cases])
    outside = np.maximum(low - actual, 0) + np.maximum(actual - high, 0)
    held_50 = (lower <= actual) & (actual <= upper)
    width, error = high - low, np.abs(median - actual)
    return np.column_stack(
        [outside == 0, actual > high, held_50, width, width + 20 * outside, error]
    )


def score(method: Method, cases: Sequence[Case]) -> Score:
    return Score(*scores(method, cases).mean(axis=0))


def other_designs() -> dict[str, Design]:
    """The chosen design, then its parts taken out, and the constants that matter most moved."""
    chosen = Design()
    return {
        "as chosen": chosen,
        "the whole history for the wave": replace(chosen, reach=np.inf),
        "no fading memory": replace(chosen, memory=np.inf),
        "no winding down": replace(chosen, winding_down=0),
        "wave of 1.5 median ages": replace(chosen, reach=1.5),
        "wave of 2.5 median ages": replace(chosen, reach=2.5),
        "drifts × 0.75": replace(chosen, drifts=tuple(0.75 * each for each in chosen.drifts)),
        "drifts × 1.25": replace(chosen, drifts=tuple(1.25 * each for each in chosen.drifts)),
    }


def left_out(tables: Sequence[np.ndarray], cases: Sequence[Case]) -> np.ndarray:
    """Score each project with the design that has the best interval score on all the others."""
    names, column = np.array([case.name for case in cases]), Score._fields.index("interval_score")
    scored = np.empty_like(tables[0])
    for own in (names == name for name in set(names)):
        scored[own] = tables[np.argmin([table[~own, column].mean() for table in tables])][own]
    return scored


def _print(title: str, columns: Sequence[str], rows: Iterable[tuple[str, np.ndarray]]) -> None:
    """`columns` gives the column of each case."""
    labels, titles = np.array(columns), sorted(set(columns))
    print()
    heading(f"{title}: held, score, error", *(f"{t} ({columns.count(t)})" for t in titles))
    for name, table in rows:
        means = [Score(*table[labels == each].mean(axis=0)) for each in titles]
        row(name, *(f"{m.held:.0%}, {m.interval_score:.2f}, {m.error:.2f}" for m in means))


def _trackers() -> None:
    columns, cases = tracker_cases(trackers.cuts())
    ours = scores(faultcast, cases)
    baseline = "the last 28 days' rate", scores(last_28_days, cases)
    _print("trackers", columns, [("Faultcast", ours), baseline])
    releases = [at for at, column in enumerate(columns) if column == "releases, 84 days"]
    projects = [cases[at].name for at in releases]
    _print("releases, 84 days", projects, [("Faultcast", ours[releases])])


def _classics() -> None:
    methods = {
        "Faultcast": faultcast,
        "best AIC of 11 families": best_aic,
        "Goel-Okumoto": partial(best_aic, families=["goel-okumoto"]),
        "last quarter's rate": recent_rate,
    }
    groups = {f"next {ahead:.0%}": real_cases(ahead) for ahead in (0.1, 0.25, 0.5)}
    columns, cases = _joined(groups | {"further sheets": real_cases(sheets=FURTHER)})
    _print("classic sets", columns, ((name, scores(m, cases)) for name, m in methods.items()))
    widths = scores(faultcast, groups["next 25%"])[:, Score._fields.index("width")]
    print(f"\nNext 25%: the median of (1 + high) / (1 + low) is {np.exp(np.median(widths)):.0f}.")
    columns, cases = _joined({f"{n} failures": simulated_cases(n, 40) for n in (50, 500, 5000)})
    _print("simulated", columns, [("Faultcast", scores(faultcast, cases))])


def _designs() -> None:
    columns, cases = tracker_cases(trackers.cuts())
    classic = real_cases()
    columns, cases = columns + ["classic sets"] * len(classic), cases + classic
    tables = {
        name: scores(partial(faultcast, design=design), cases)
        for name, design in other_designs().items()
    }
    chosen_without = "best of these, each project left out", left_out([*tables.values()], cases)
    _print("design", columns, [*tables.items(), chosen_without])


def _joined(groups: dict[str, list[Case]]) -> tuple[list[str], list[Case]]:
    columns = [name for name, cases in groups.items() for _ in cases]
    return columns, [case for cases in groups.values() for case in cases]


def main() -> None:
    _trackers()
    _classics()
    trend.main()
    _designs()


if __name__ == "__main__":
    main()
