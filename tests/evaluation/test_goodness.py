import math

import numpy as np
import pytest
from scipy import stats

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.evaluation import goodness_of_fit, hold_outs
from reliability_core.fitting import fit
from reliability_core.models import CATALOGUE
from tests.evaluation.evaluated import fitted
from tests.support import reference


def _curve(data, a=60.0, b=0.02):
    return CATALOGUE["goel-okumoto"].curve({"a": a, "b": b}, data)


def _simulated(random, a=60.0, b=0.02):
    times = np.sort(random.exponential(1 / b, random.poisson(a)))
    return FailureData.from_times(times[times < 100], end=100)


@pytest.mark.parametrize(
    ("sheet", "verdicts"),
    [
        ("SYS1", {"jelinski-moranda": True, "musa-okumoto": True, "lv-linear": True}),
        ("CSR2", {"jelinski-moranda": False, "musa-okumoto": False, "lv-quadratic": True}),
        ("SS3", {"jelinski-moranda": False, "musa-okumoto": False, "lv-linear": False}),
    ],
)
def test_madsens_verdicts(sheet, verdicts):
    data = reference.sheet(sheet)
    assert {m: goodness_of_fit(fitted(m, data).curve, data).passed for m in verdicts} == verdicts


@pytest.mark.parametrize("seed", range(4))
def test_times_take_the_wider_of_two_distances(seed):
    data = _simulated(np.random.default_rng(seed))
    means = -60 * np.expm1(-0.02 * data.times)
    of_curve = stats.kstest(data.times, stats.truncexpon(2, scale=50).cdf).statistic
    of_gaps = stats.kstest(np.diff(means, prepend=0), "expon").statistic
    result = goodness_of_fit(_curve(data), data)
    assert result.distance == pytest.approx(max(of_curve, of_gaps))
    assert result.critical == pytest.approx(stats.kstwo.isf(0.025, data.size), rel=0.005)


def test_counts_by_hand():
    data = FailureData.from_counts([3, 1, 4], ends=[1, 2, 4])
    result = goodness_of_fit(CATALOGUE["constant-rate"].curve({"a": 2}, data), data)
    assert (result.distance, result.mse) == pytest.approx((1 / 8, 1 / 3))
    assert result.critical == pytest.approx(stats.kstwo.isf(0.05, 8), rel=0.005)


def test_the_true_curve_fails_one_time_in_twenty_and_a_fitted_one_less():
    random = np.random.default_rng(1)
    sets = [_simulated(random) for _ in range(600)]
    true = [goodness_of_fit(_curve(data), data).passed for data in sets]
    refitted = [
        goodness_of_fit(fit(CATALOGUE["goel-okumoto"], data).curve, data).passed
        for data in sets[:150]
    ]
    assert 0.93 < np.mean(true) < 0.975 < np.mean(refitted)


def test_a_steady_rate_fails_on_growth_although_its_gaps_look_right():
    data = reference.sheet("SYS2")
    assert not goodness_of_fit(fitted("constant-rate", data).curve, data).passed


def test_rounding_the_times_does_not_fail_the_true_curve():
    exact = _simulated(np.random.default_rng(2), a=300)
    rounded = FailureData.from_times(np.ceil(exact.times), end=100)
    assert goodness_of_fit(_curve(rounded, a=300), rounded).passed


@pytest.mark.parametrize(
    "data",
    [FailureData.from_times([3]), FailureData.from_counts([9]), FailureData.from_counts([0, 0])],
)
def test_too_little_data_has_no_test(data):
    assert goodness_of_fit(_curve(data), data) is None


def test_hold_outs_of_times_include_the_failure_free_end():
    data = FailureData.from_times([1, 2, 3, 4, 6, 8, 10, 12], end=15)
    half, three_quarters, most = hold_outs(CATALOGUE["constant-rate"], data)
    assert (half.pll, half.pls) == pytest.approx((-11, math.sqrt(1 + 4 + 9 + 16) / 4))
    assert three_quarters.pll == pytest.approx(2 * math.log(0.75) - 0.75 * 7)
    assert most.pll == pytest.approx(math.log(0.7) - 0.7 * 5)


def test_a_rate_that_follows_the_failures_is_scored_along_them():
    data, model = SAMPLES["fifteen-failures"].data, CATALOGUE["geometric"]
    known = fit(model, data.first(7)).parameters
    rates = known["D"] * known["k"] ** np.arange(7, 15)
    expected = stats.expon.logpdf(data.gaps[7:], scale=1 / rates).sum()
    assert hold_outs(model, data)[0].pll == pytest.approx(expected)


def test_hold_outs_that_cannot_be_made_are_none():
    scores = hold_outs(CATALOGUE["weibull"], FailureData.from_counts([4, 2]))
    assert [(score.pll, score.pls) for score in scores] == [(None, None)] * 3
