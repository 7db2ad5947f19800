"""What curves say about the next failure, against closed forms."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from reliability_core.data import FailureData
from reliability_core.models import CATALOGUE

# Three failures, and 4 units of time since the last.
DATA = FailureData.from_times([1, 3, 6], end=10)


def curve(name, **parameters):
    return CATALOGUE[name].curve(parameters, DATA)


@pytest.mark.parametrize(
    ("name", "parameters", "gap"),
    [
        ("constant-rate", {"a": 4}, 0.25),
        ("musa-okumoto", {"epsilon": 5, "beta": 2}, 12 / 4),
        ("musa-okumoto", {"epsilon": 1.05, "beta": 2}, 12 / 0.05),
        ("musa-okumoto", {"epsilon": 0.9, "beta": 2}, math.inf),
        ("power-law", {"a": 2, "c": 0.5}, 10**0.5 + 0.5),
        ("goel-okumoto", {"a": 50, "b": 0.01}, math.inf),
        ("jelinski-moranda", {"N": 5, "phi": 0.1}, 5),
        ("jelinski-moranda", {"N": 3, "phi": 0.1}, math.inf),
        ("geometric", {"D": 2, "k": 0.5}, 4),
        ("lv-linear", {"alpha": 3, "beta1": 1, "beta2": 2}, (9 + 4) / 2),
        ("lv-linear", {"alpha": 0.8, "beta1": 1, "beta2": 2}, math.inf),
    ],
)
def test_mean_gap(name, parameters, gap):
    assert curve(name, **parameters).mean_gap(10) == pytest.approx(gap, rel=1e-6)


def test_reliability_today_is_conditional_on_the_history():
    assert curve("jelinski-moranda", N=5, phi=0.1).reliability(7, 10) == pytest.approx(math.e**-1.4)
    assert curve("geometric", D=2, k=0.5).reliability(8, 10) == pytest.approx(math.e**-2)
    littlewood = curve("lv-quadratic", alpha=3, beta1=1, beta2=2)
    assert littlewood.reliability(7, 10) == pytest.approx(((33 + 4) / (33 + 4 + 7)) ** 3)


def test_jelinski_morandas_faults_left_decay_exponentially():
    remaining = curve("jelinski-moranda", N=5, phi=0.1).remaining([10, 20, 1010])
    assert remaining == pytest.approx([2, 2 * math.e**-1, 2 * math.e**-100], rel=1e-9, abs=0)
    expected = curve("jelinski-moranda", N=5, phi=0.1).expected(1010, 1020)
    assert expected == pytest.approx(2 * (math.e**-100 - math.e**-101), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("name", "parameters", "rate"),
    [
        ("geometric", {"D": 2, "k": 0.5}, lambda m: 2 * 0.5 ** (3 + m)),
        ("lv-linear", {"alpha": 3, "beta1": 1, "beta2": 2}, lambda m: 1.5 / (5 + 2 * (4 + m))),
        (
            "lv-quadratic",
            {"alpha": 3, "beta1": 1, "beta2": 2},
            lambda m: 3.1 / (5 + 2 * (4 + m) ** 2),
        ),
        ("lv-linear", {"alpha": 3, "beta1": 9, "beta2": -2}, lambda _: 1.5 / 5),
    ],
)
def test_the_future_follows_the_rate_after_the_failures_expected(name, parameters, rate):
    """Littlewood-Verrall's pace is (Ψ(1) + Ψ(2) + Ψ(3)) / 10."""
    path = solve_ivp(lambda _, m: [rate(m[0])], (10, 500), [0], rtol=1e-9, atol=1e-9)
    assert curve(name, **parameters).expected(10, 500) == pytest.approx(path.y[0, -1], rel=1e-6)


def test_littlewood_verralls_projection_follows_the_mean_gap():
    """With Ψ = 20 and α = 3, gaps average 20 / (3 − 1), not 20 / 3."""
    data = FailureData.from_gaps(20 * np.random.default_rng(0).pareto(3, 5000))
    fitted = CATALOGUE["lv-linear"].curve({"alpha": 3, "beta1": 20, "beta2": 0}, data)
    assert fitted.expected(data.end, data.end + 1000) == pytest.approx(100, rel=0.05)
    assert fitted.typical_rate([data.end / 2, 2 * data.end]) == pytest.approx([0.1, 0.1], rel=0.05)
