import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special, stats

from reliability_core.data import FailureData
from reliability_core.evaluation import (
    chance_none_left,
    detection_rate,
    mtbf_table,
    normalised_reliability,
)
from reliability_core.evaluation.mixture import Mixture
from reliability_core.models import CATALOGUE, Curve


class Finite(Curve):
    """a F(t), for a SciPy distribution."""

    def __init__(self, a, law):
        self.a, self.law = a, law

    @property
    def total(self):
        return self.a

    def mean(self, times):
        return self.a * self.law.cdf(times)

    def intensity(self, times):
        return self.a * self.law.pdf(times)

    def remaining(self, times):
        return self.a * self.law.sf(times)

    def mean_gap(self, times):
        return np.full(np.shape(times), math.inf)

    def typical(self, failures):
        return FailureData.from_times(self.law.ppf((np.arange(failures) + 0.5) / self.a))


class Steady(Curve):
    total = math.inf

    def mean(self, times):
        return np.multiply(times, 0.25)

    def intensity(self, times):
        return np.full(np.shape(times), 0.25)

    def mean_gap(self, times):
        return np.full(np.shape(times), 4.0)


def _integral(function, start, law):
    """Over time from `start` on, split where the distribution has its mass."""
    cuts = np.append(law.ppf([0.01, 0.1, 0.5, 0.9]), law.isf(10.0 ** -np.arange(2, 30, 3)))
    cuts = np.append(start, cuts[cuts > start])
    return integrate.tanhsinh(function, cuts[:-1], cuts[1:], atol=1e-13).integral.sum()


@pytest.mark.parametrize(
    "law",
    [
        stats.gamma(2),
        stats.weibull_min(0.4),
        stats.weibull_min(11),
        stats.lognorm(2),
        stats.lomax(1.5),
    ],
    ids=["delayed-s", "flat", "cliff", "lognormal", "pareto"],
)
def test_any_finite_model_agrees_with_integration_over_time(law):
    curve = Finite(12.5, law)
    data = curve.typical(11)
    table = mtbf_table(curve, data)
    assert table.simplified.values == pytest.approx(
        np.diff(law.ppf(np.arange(12) / 12.5)), rel=1e-6
    )
    for k in (1, 6, 11):

        def density(t, k=k):
            return (
                curve.intensity(t) * stats.gamma.pdf(curve.mean(t), k) / special.gammainc(k, 12.5)
            )

        start = np.append(0, data.times)[k - 1]
        mean_time = _integral(lambda t: t * density(t), 0, law)
        wait = _integral(lambda t: np.expm1(curve.remaining(t)), start, law)
        assert table.normalised.values[:k].sum() == pytest.approx(mean_time, rel=1e-6)
        assert table.conditional.values[k - 1] == pytest.approx(
            wait / np.expm1(curve.remaining(start)), rel=1e-6
        )


@pytest.mark.parametrize("a", [5_000, 120_000])
def test_thousands_of_faults_are_stable_and_thinned(a):
    curve = Finite(a, stats.expon(scale=100))
    data = curve.typical(int(0.8 * a))
    table = mtbf_table(curve, data)
    assert table.numbers.size <= 500
    assert table.numbers[-1] == data.failures
    # With so many faults left, every mean is close to 1 / λ.
    middles = table.numbers - np.diff(table.numbers, prepend=0) / 2
    assert table.simplified.values == pytest.approx(100 / (a - middles), rel=1e-4)
    assert table.normalised.values == pytest.approx(100 / (a - middles), rel=5e-3)
    left = curve.remaining(np.append(0, table.times[:-1]))
    assert table.conditional.values == pytest.approx(100 / (left - 1), rel=1e-4)


@pytest.mark.parametrize("shape", [0.3, 1.0])
def test_a_heavy_tail_has_no_mean_even_when_normalised(shape):
    curve = Finite(200, stats.lomax(shape))
    table = mtbf_table(curve, curve.typical(20))
    for column in (table.normalised, table.conditional):
        assert np.isinf(column.values).all()
        assert column.squared_error is None
        assert "no mean" in column.reason
    assert table.simplified.reason == ""


def test_failures_beyond_the_total_have_no_simplified_time():
    column = mtbf_table(Finite(2.5, stats.expon()), FailureData.from_gaps([1] * 4)).simplified
    assert list(np.isinf(column.values)) == [False, False, True, True]
    assert "never expects" in column.reason


def test_counts_give_means_per_failure():
    table = mtbf_table(Finite(10, stats.expon(scale=3)), FailureData.from_counts([4, 0, 2, 0]))
    assert (list(table.numbers), list(table.observed)) == ([4, 6], [0.25, 1])
    assert table.simplified.values == pytest.approx(
        [3 * math.log(10 / 6) / 4, 3 * math.log(1.5) / 2]
    )


def test_a_model_without_a_total():
    table = mtbf_table(Steady(), FailureData.from_gaps([1, 5, 4]))
    for column in (table.instantaneous, table.simplified, table.conditional):
        assert column.values == pytest.approx([4, 4, 4])
        assert column.squared_error == pytest.approx(10)
    assert "no limit" in table.normalised.reason
    assert chance_none_left(Steady(), [1]) is None
    assert detection_rate(Steady(), [1]) is None
    assert normalised_reliability(Steady(), 4, 9) == pytest.approx(math.exp(-1))


@given(st.floats(0.5, 300), st.floats(0, 30), st.floats(0, 10))
def test_closed_forms_of_the_exponential_model(a, t, mission):
    curve, left = Finite(a, stats.expon(scale=0.5)), a * math.exp(-2 * t)
    hishitani_26 = math.expm1(left * math.exp(-2 * mission)) / math.expm1(left)
    assert normalised_reliability(curve, mission, t) == pytest.approx(hishitani_26, abs=1e-12)
    assert chance_none_left(curve, t) == pytest.approx(math.exp(-left), abs=1e-12)
    assert detection_rate(curve, [t]) == pytest.approx([2])


def test_the_detection_rate_of_the_delayed_s_model_climbs():
    times = np.array([0, 1, 5, 50])
    assert detection_rate(Finite(9, stats.gamma(2)), times) == pytest.approx(times / (1 + times))


def test_a_model_of_gaps_has_true_means_and_counts_its_faults_exactly():
    data = FailureData.from_gaps([1, 3, 2])
    curve = CATALOGUE["jelinski-moranda"].curve({"N": 5, "phi": 0.1}, data)
    table = mtbf_table(curve, data)
    for column in (table.simplified, table.normalised, table.conditional):
        assert column.values == pytest.approx([2, 2.5, 10 / 3])
    assert detection_rate(curve, [0, 2, 6, 16]) == pytest.approx([0.1] * 4)
    assert chance_none_left(curve, [2, 6, 16]) == pytest.approx([0, 0, (1 - math.exp(-1)) ** 2])
    assert normalised_reliability(curve, 5, 6) == pytest.approx(math.exp(-1))


def test_a_mixture_averages_its_parts_and_lacks_what_one_of_them_lacks():
    mixed = Mixture(((0.25, Steady()), (0.75, Finite(4, stats.expon()))))
    table = mtbf_table(mixed, FailureData.from_gaps([1, 1]))
    assert table.simplified.values == pytest.approx(1 + 0.75 * np.log([4 / 3, 3 / 2]))
    assert "no limit" in table.normalised.reason
