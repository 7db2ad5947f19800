import math
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import gamma, nbinom, norm, poisson

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.errors import InputError
from reliability_core.forecast.forecasting import count_range, forecast
from reliability_core.forecast.posterior import Design, posterior
from reliability_core.forecast.track_record import track_record

WEEKLY = SAMPLES["simulated-weekly"].data
NTDS = SAMPLES["ntds"].data

counts = st.lists(st.integers(0, 3) | st.integers(0, 10**6), min_size=3, max_size=40)
lengths = st.floats(1e-3, 1e3)


@st.composite
def any_data(draw):
    if draw(st.booleans()):
        gaps = draw(st.lists(st.just(0.0) | lengths, min_size=5, max_size=40))
        return FailureData.from_gaps(gaps, failure_free=draw(lengths))
    values = draw(counts)
    ends = np.cumsum([draw(lengths) for _ in values])
    return FailureData.from_counts([values[0] + 5, *values[1:]], ends=ends)


@given(any_data())
def test_bands_are_ordered_rise_with_the_horizon_and_agree_with_failures(data):
    if (made := forecast(data)) is None:
        assert np.unique(data.times[data.counts > 0]).size == 1
        return
    horizons = data.end * np.array([0, 1e-6, 0.01, 0.1, 0.25, 1, 3, 99, 1e4])
    band, rates = np.array(made.failures_band(horizons)), np.array(made.rate_band(horizons))
    assert np.isfinite([band, rates]).all()
    assert (band[:, 0] == 0).all()
    assert (np.diff(band, axis=0) >= 0).all()
    assert (np.diff(band, axis=1) >= 0).all()
    assert (np.diff(rates, axis=0, prepend=0) >= 0).all()
    assert [tuple(made.failures(horizon)) for horizon in horizons] == [*map(tuple, band.T)]
    assert (np.array(made.remaining) >= band[:, -1]).all()


@pytest.mark.parametrize("factor", [1e-9, 1 / 7, 86400])
def test_the_unit_of_time_does_not_matter(factor):
    for data, scaled in [
        (NTDS, FailureData.from_times(NTDS.times * factor)),
        (WEEKLY, FailureData.from_counts(WEEKLY.counts, ends=WEEKLY.times * factor)),
    ]:
        one, other = forecast(data), forecast(scaled)
        assert other.failures(60 * factor) == one.failures(60)
        assert other.remaining == one.remaining
        assert np.array(other.rate_band([0])) * factor == pytest.approx(
            np.array(one.rate_band([0]))
        )


def test_the_same_data_gives_the_same_forecast():
    horizons = np.linspace(0, 500, 30)
    assert np.array_equal(*(forecast(NTDS).failures_band(horizons) for _ in range(2)))


def test_times_and_their_counts_give_the_same_forecast():
    assert forecast(NTDS).failures(80) == forecast(NTDS.binned(0.01)).failures(80)


def test_a_steady_rate_is_forecast_to_go_on_whatever_the_intervals():
    lengths = np.tile([1, 5, 2, 9], 6)
    made = forecast(FailureData.from_counts(20 * lengths, ends=np.cumsum(lengths)))
    low, median, high = made.failures(10)
    assert low <= poisson.ppf(0.05, 200)
    assert high >= poisson.ppf(0.95, 200)
    assert median == pytest.approx(200, rel=0.05)
    assert made.remaining.high == math.inf


def test_a_rising_rate_may_go_on_rising():
    made = forecast(FailureData.from_counts(10 * np.arange(1, 21) - 5))
    low, median, high = made.failures(5)
    assert low < 5 * (25**2 - 20**2) < high
    assert median > 5 * (20**2 - 15**2)


def test_after_a_lasting_jump_the_range_holds_the_new_level():
    rates = np.append(400 * np.exp(-0.3 * np.arange(18)), [200] * 6)
    low, _, high = forecast(FailureData.from_counts(rates.round())).failures(3)
    assert 3 * rates[17] < low < 3 * 200 < high


@pytest.mark.parametrize("weeks", [20, 100, 400])
def test_a_long_trickle_before_the_hump_changes_nothing(weeks):
    hump = [2, 3, 5, 8, 12, 18, 25, 31, 34, 30, 22, 14, 8, 4, 2, 1]
    trickle = [0] * (weeks - 8) + [1] + [0] * 7
    alone, late = (forecast(FailureData.from_counts(c)) for c in (hump, trickle + hump))
    assert late.failures(4) == pytest.approx(alone.failures(4), rel=0.2, abs=1)
    assert late.failures(4).median <= sum(hump[-4:])


def test_a_second_wave_is_followed():
    counts = [5, 20, 30, 20, 8, 3, 1] + [0, 1] * 10 + [10, 25, 30, 28, 31, 29]
    assert forecast(FailureData.from_counts(counts)).failures(2).median == pytest.approx(
        58, rel=0.3
    )


def test_years_of_silence_are_forecast_to_go_on():
    made = forecast(FailureData.from_counts([5, 20, 30, 20, 8, 3, 1] + [0] * 150))
    assert made.failures(12).high <= 1


def test_the_day_of_the_week_does_not_move_the_forecast():
    def four_weeks(weekday):
        days = np.tile([10, 10, 10, 10, 10, 0, 0], 9)[weekday : weekday + 56]
        data = FailureData.from_counts(days, unit="days", first_day=date(2026, 1, 5 + weekday))
        return forecast(data).failures(28)

    ((low, _, high),) = {four_weeks(weekday) for weekday in range(7)}
    assert low < 200 < high


def test_bursts_widen_the_range():
    steady = forecast(FailureData.from_counts([20] * 24)).failures(3)
    bursty = forecast(FailureData.from_counts([2, 50, 8] * 8)).failures(3)
    assert bursty.high - bursty.low > 2 * (steady.high - steady.low)


def test_the_ranges_hold_the_true_rate_and_the_faults_really_left():
    random, held = np.random.default_rng(7), []
    for _ in range(60):
        found = np.sort(random.exponential(40, random.poisson(400)))
        made = forecast(FailureData.from_times(found[found <= 100], end=100))
        rate, left = made.rate_band([0]), made.remaining
        held.append(
            [
                rate.low[0] <= 10 * math.exp(-2.5) <= rate.high[0],
                left.low <= (found > 100).sum() <= left.high,
            ]
        )
    assert (np.mean(held, axis=0) >= 0.85).all()


def test_without_drift_or_bursts_the_filter_is_the_conjugate_posterior():
    accounts = posterior(WEEKLY, Design(reach=math.inf, drifts=(0,), bursts=(1e-7,)))
    assert accounts.evidence == pytest.approx(1 + WEEKLY.failures)
    assert accounts.exposure == pytest.approx(1 + 1 / WEEKLY.failures)


def test_without_drift_or_bursts_curves_are_weighed_by_their_likelihood():
    data = WEEKLY.first(20)
    exact = Design(math.inf, intervals=100, memory=math.inf, drifts=(0,), bursts=(1e-4,))
    weight = posterior(data, exact).weight[:24]
    shares = np.diff(-np.exp(-np.outer(np.geomspace(0.25, 24, 24), np.linspace(0, 1, 21))))
    loglik = np.log(shares / shares.sum(axis=1, keepdims=True)) @ data.counts
    expected = np.exp(loglik - loglik.max())
    assert weight / weight.max() == pytest.approx(expected, abs=1e-3)


def test_a_scenarios_mean_is_the_integral_of_its_rate():
    futures = forecast(NTDS).scenarios
    for stop in (250.01, 300, 900):
        times = np.linspace(250, stop, 2001)
        areas = np.trapezoid(futures.intensity(times), times)
        assert futures.expected(250, stop)[:, 0] == pytest.approx(areas, rel=1e-3)


@pytest.mark.parametrize("mean", [0, 0.04, 0.7, 12, 3000, 1e7])
def test_equal_means_give_poisson_quantiles(mean):
    expected = poisson.ppf([0.05, 0.5, 0.95], mean) if mean else [0, 0, 0]
    assert list(count_range(np.full((1000, 1), mean, float))) == list(expected)


def test_gamma_means_give_negative_binomial_quantiles():
    means = gamma.ppf((np.arange(1000) + 0.5) / 1000, 3, scale=5)[:, None]
    assert list(count_range(means)) == list(nbinom.ppf([0.05, 0.5, 0.95], 3, 1 / 6))


@pytest.mark.parametrize("horizon", [-1, math.nan, math.inf])
def test_a_bad_horizon_is_refused(horizon):
    with pytest.raises(InputError, match="horizon"):
        forecast(NTDS).failures(horizon)


@pytest.mark.parametrize("level", [0, 1, 90, math.nan])
def test_a_bad_level_is_refused(level):
    with pytest.raises(InputError, match="level"):
        forecast(NTDS).failures(10, level)


def test_the_track_record_uses_only_what_was_known():
    later_surge = np.append(WEEKLY.counts[:-3], [90, 90, 90])
    one = track_record(WEEKLY)
    other = track_record(FailureData.from_counts(later_surge, ends=WEEKLY.times))
    assert [case.predicted for case in one.cases] == [case.predicted for case in other.cases]
    assert (one.cases[-1].actual, other.cases[-1].actual) == (10, 270)
    assert not other.cases[-1].held
    assert "1 had more than that" in other.reading


def test_the_track_record_counts_each_later_failure_once():
    for data in (WEEKLY, NTDS):
        cases = track_record(data).cases
        assert sum(case.actual for case in cases) == data.counts[data.times > cases[0].time].sum()


def test_too_little_data_has_no_track_record():
    record = track_record(FailureData.from_times([1, 2, 9]))
    assert record.cases == ()
    assert "too little data" in record.reading


@given(st.floats(0.01, 1e5), st.floats(0, 2), st.sampled_from([0.5, 0.9, 0.99]))
def test_a_counts_range_holds_the_quantiles_of_its_poisson_mixture(size, spread, level):
    means = size * np.exp(spread * norm.ppf((np.arange(100) + 0.5) / 100))
    chances = [(1 - level) / 2, 0.5, (1 + level) / 2]
    for count, chance in zip(count_range(means[:, None], level), chances, strict=True):
        below, reached = poisson.cdf([[count - 1], [count]], means).mean(axis=1)
        assert below - 1e-5 < chance <= reached + 1e-5


def test_no_horizons_give_an_empty_band():
    assert [part.size for part in forecast(NTDS).failures_band([])] == [0, 0, 0]
