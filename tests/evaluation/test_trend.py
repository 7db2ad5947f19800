import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core.data import FailureData
from reliability_core.evaluation import trend
from tests.support import reference


@pytest.mark.parametrize(
    ("sheet", "laplace"), [("SYS1", -9.1067), ("CSR2", -9.7917), ("SS3", -5.6476)]
)
def test_madsens_data_sets_show_growth(sheet, laplace):
    result = trend(reference.sheet(sheet))
    assert result.laplace == pytest.approx(laplace, abs=5e-5)
    assert result.verdict == "growth"


def test_j1_has_no_significant_trend():
    result = trend(reference.sheet("J1"))
    assert result.laplace == pytest.approx(-1.29, abs=0.005)
    assert result.verdict == "none"


def test_times_that_end_at_a_failure_leave_that_failure_out():
    result = trend(FailureData.from_times([1, 2, 6, 10]))
    assert result.laplace == pytest.approx((3 - 5) / (10 / math.sqrt(12 * 3)))
    assert result.running_mean == pytest.approx([1, 1, 2, 2.5])


def test_failure_free_time_counts_every_failure_and_closes_the_series():
    result = trend(FailureData.from_times([1, 2, 6, 10], end=20))
    assert result.laplace == pytest.approx((4.75 - 10) / (20 / math.sqrt(12 * 4)))
    assert (result.times[-1], result.running_mean[-1]) == (20, 5)
    assert result.laplace_series[-1] == result.laplace


@given(st.lists(st.integers(0, 50), min_size=2, max_size=30).filter(any))
def test_equal_intervals_follow_the_textbook_formula(counts):
    k, total = len(counts), sum(counts)
    moment = sum(index * count for index, count in enumerate(counts))
    expected = (moment - (k - 1) / 2 * total) / math.sqrt((k**2 - 1) / 12 * total)
    assert trend(FailureData.from_counts(counts)).laplace == pytest.approx(expected, abs=1e-9)


def test_unequal_intervals_at_a_steady_rate_give_a_standard_normal_factor():
    random = np.random.default_rng(1)
    lengths = np.array([20.0, 1, 1, 5, 2, 0.5])
    factors = [
        trend(FailureData.from_counts(random.poisson(3 * lengths), ends=lengths.cumsum())).laplace
        for _ in range(2000)
    ]
    assert np.mean(factors) == pytest.approx(0, abs=0.07)
    assert np.std(factors) == pytest.approx(1, abs=0.05)


@given(st.lists(st.integers(1, 99), min_size=2, max_size=20), st.sampled_from([1e-9, 1, 1e12]))
def test_the_series_holds_what_was_known_then_in_any_unit(values, unit):
    for build in (
        lambda scale: FailureData.from_gaps(np.multiply(values, scale)),
        lambda scale: FailureData.from_counts(values[::-1], ends=np.cumsum(values) * scale),
    ):
        then = [trend(build(1).first(size)).laplace or 0 for size in range(1, len(values) + 1)]
        assert trend(build(unit)).laplace_series == pytest.approx(then, abs=1e-8)


@pytest.mark.parametrize(
    ("data", "verdict"),
    [
        (FailureData.from_times([], end=5), "too-few"),
        (FailureData.from_times([1, 2], end=500), "too-few"),
        (FailureData.from_counts([40]), "too-few"),
        (FailureData.from_counts([0, 0, 0]), "too-few"),
        (FailureData.from_counts([1, 2, 5, 9, 14]), "worsening"),
    ],
)
def test_verdicts_without_growth(data, verdict):
    assert trend(data).verdict == verdict


def _ramp_then_decay(random):
    """Simulated: the rate climbs for 40 intervals, then dies away."""
    rates = np.append(np.linspace(0, 20, 40), 20 * np.exp(-np.arange(25) / 10))
    return random.poisson(rates)


@pytest.mark.parametrize("kind", ["counts", "times"])
def test_the_suggested_window_starts_near_the_peak(kind):
    random = np.random.default_rng(2)
    counts = _ramp_then_decay(random)
    data = FailureData.from_counts(counts)
    if kind == "times":
        times = np.repeat(np.arange(counts.size), counts) + random.random(counts.sum())
        data = FailureData.from_times(np.sort(times), end=counts.size)
    start = trend(data).suggested_start
    assert 25 <= start <= 42
    assert trend(data).verdict != "growth"
    assert trend(data.since(start)).verdict == "growth"
    assert trend(data.since(start)).suggested_start is None


def test_no_window_is_suggested_when_growth_began_at_once():
    assert trend(reference.sheet("SYS1")).suggested_start is None


@pytest.mark.parametrize("size", [50, 2000])
def test_a_steady_rate_seldom_gets_a_suggestion(size):
    random = np.random.default_rng(3)
    sets = [FailureData.from_gaps(random.exponential(size=size)) for _ in range(400)]
    assert np.mean([trend(data).suggested_start is not None for data in sets]) < 0.05
