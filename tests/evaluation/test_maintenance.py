import math
from datetime import date

import numpy as np
import pytest

from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.evaluation import maintenance

# The size of the first window in Chen, Tsai and Chen, whose data is not published.
A, B, START, LENGTH = 242.03, 0.012, 145, 90


def _mean(days):
    return -A * np.expm1(-B * np.asarray(days))


def _history(random, kind="counts", scatter=1.0):
    """Simulated: steady faults, then a release that adds A more. Returns its counts by day too."""
    means = np.append(np.full(START, 0.5), np.diff(_mean(np.arange(2000))))
    if scatter > 1:
        means = random.gamma(means / (scatter - 1), scatter - 1)
    counts = random.poisson(means)
    if kind == "counts":
        return FailureData.from_counts(counts[:400], unit="days"), counts
    times = np.repeat(np.arange(400), counts[:400]) + random.random(counts[:400].sum())
    return FailureData.from_times(np.sort(times), end=400, unit="days"), counts


def _held(kind, scatter):
    random = np.random.default_rng(7)
    for _ in range(100):
        data, counts = _history(random, kind, scatter)
        result = maintenance(data, START, START + LENGTH, 30, 3)
        after, band = counts[START + LENGTH :], result.band
        first, third = result.periods[0].faults, result.periods[2].faults
        (a_low, a_high), (b_low, b_high) = result.limits["a"], result.limits["b"]
        yield {
            "a": a_low <= A <= (a_high or math.inf),
            "b": (b_low or 0) <= B <= b_high,
            "curve inside": band.low[20] <= _mean(band.times[20]) <= band.high[20],
            "curve beyond": band.low[-1] <= _mean(band.times[-1]) <= band.high[-1],
            "first period": first.low <= after[:30].sum() <= first.high,
            "third period": third.low <= after[60:90].sum() <= third.high,
            "remaining": result.remaining.low <= after.sum() <= result.remaining.high,
        }


@pytest.mark.parametrize(("kind", "scatter"), [("counts", 1), ("times", 1), ("counts", 3)])
def test_nine_in_ten_ranges_hold_the_truth_even_when_faults_come_in_bursts(kind, scatter):
    cases = list(_held(kind, scatter))
    held = {name: np.mean([case[name] for case in cases]) for name in cases[0]}
    # 0.08 is 2.7 standard errors of 100 windows.
    assert held == pytest.approx(dict.fromkeys(held, 0.9), abs=0.08)


def test_the_clock_restarts_and_the_plan_follows_the_fitted_curve():
    counts = np.append([9] * START, np.diff(np.round(100 * _mean(np.arange(LENGTH + 1)))))
    data = FailureData.from_counts(counts, unit="days", first_day=date(2026, 1, 1))
    result = maintenance(data, START, 10_000, 30, 2)
    assert result.data.end == LENGTH
    assert result.data.clock.day(1) == date(2026, 5, 26)
    assert result.fit.parameters == pytest.approx({"a": 100 * A, "b": B}, rel=1e-3)
    assert result.goodness.passed
    assert result.remaining.expected == pytest.approx(100 * (A - _mean(LENGTH)), rel=2e-3)
    assert [(period.start, period.end) for period in result.periods] == [(90, 120), (120, 150)]
    expected = [period.faults.expected for period in result.periods]
    assert expected == pytest.approx(100 * np.diff(_mean([90, 120, 150])), rel=2e-3)
    assert maintenance(data, START, 10_000, 30, 2).periods == result.periods


def test_a_steady_window_sets_no_limit_on_the_faults_left():
    result = maintenance(FailureData.from_counts([6, 5, 5, 4, 6, 5, 4, 5]), 0, 8, 2, 1)
    assert (result.remaining.high, result.limits["a"][1]) == (math.inf, None)
    assert "no limit" in result.reading


def test_a_steady_rate_is_not_under_planned():
    random, above = np.random.default_rng(0), 0
    for _ in range(100):
        counts = random.poisson(2, 30)
        periods = maintenance(FailureData.from_counts(counts[:12]), 0, 12, 6, 3).periods
        above += counts[24:].sum() > periods[-1].faults.high
    assert above <= 18  # 5 by design, and up to 10 more where chance looked like a decay.


def test_a_worsening_window_warns():
    result = maintenance(FailureData.from_counts([1, 2, 5, 9, 14, 20]), 0, 6, 2, 1)
    assert "coming faster" in result.reading


def test_a_nearly_empty_window_gives_no_plan():
    result = maintenance(FailureData.from_counts([30, 9, 1, 0, 1, 0]), 2, 6, 1, 3)
    assert (result.periods, result.band, result.remaining) == ((), None, None)
    assert "wider window" in result.reading


@pytest.mark.parametrize(
    "arguments",
    [
        (3, 2, 1, 1),
        (-1, 2, 1, 1),
        (9, 12, 1, 1),
        (math.nan, 4, 1, 1),
        (0, 4, 0, 1),
        (0, 4, math.inf, 1),
        (0, 4, 1, 0),
        (0, 4, 1, 10**9),
    ],
)
def test_an_unusable_window_or_plan_is_refused(arguments):
    with pytest.raises(InputError):
        maintenance(FailureData.from_counts([9, 7, 4, 2]), *arguments)
