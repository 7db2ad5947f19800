"""EM, least squares and confidence limits, against independent searches."""

import itertools
import math

import numpy as np
import pytest
from scipy.optimize import brentq, least_squares, minimize
from scipy.stats import chi2

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.errors import InputError
from reliability_core.fitting import em, fit, parameter_limits
from reliability_core.models import CATALOGUE
from tests.models import textbook
from tests.support import reference

NTDS, WEEKS = SAMPLES["ntds"].data, SAMPLES["simulated-weekly"].data


@pytest.mark.parametrize("sheet", ["J1", "J3", "DATA14", "J5"])
@pytest.mark.parametrize("name", em.MODELS)
def test_em_reaches_the_maximum_from_every_starting_range_of_xiao_and_dohi(name, sheet):
    model, data, random = CATALOGUE[name], reference.sheet(sheet), np.random.default_rng(0)
    best = fit(model, data)
    for low_a, low_b in itertools.product((1, 10, 100), (0.1, 0.01, 1e-3, 1e-4, 1e-5)):
        a, b = random.uniform(1, 10, 2) * (low_a, low_b)
        end = em.climb(model.curve({**best.parameters, "a": a, "b": b}, data), data)
        assert end.log_likelihood(data) == pytest.approx(best.loglik, abs=1e-6), (a, b)
        assert end.total == pytest.approx(best.parameters["a"], rel=1e-3)


def test_one_step_of_em_is_the_published_update():
    a, b, end = 20, 0.01, NTDS.end
    hidden = a * math.exp(-b * end)
    faults, time = 26 + hidden, NTDS.times.sum() + hidden * (end + 1 / b)
    start = CATALOGUE["goel-okumoto"].curve({"a": a, "b": b}, NTDS)
    assert em.step(start, NTDS).parameters == pytest.approx((faults, faults / time))


@pytest.mark.parametrize("data", [NTDS, WEEKS], ids=["times", "counts"])
@pytest.mark.parametrize("name", em.MODELS)
def test_em_and_the_direct_search_agree(name, data):
    by_em, direct = (fit(CATALOGUE[name], data, estimator) for estimator in ("em", "ml"))
    assert by_em.parameters == pytest.approx(direct.parameters, rel=1e-4)
    assert "too slow" not in by_em.message


def test_a_substitute_estimator_is_named():
    assert "no EM algorithm" in fit(CATALOGUE["weibull"], NTDS, "em").message
    assert "fitted by maximum likelihood" in fit(CATALOGUE["lv-linear"], NTDS, "ls").message


def residuals(name, values, data):
    if name in textbook.MEANS:
        return [float(textbook.mean(name, values, t)) for t in data.times] - data.cumulative
    rates = textbook.rates(name, values, data.cumulative - data.counts)
    return 1 / rates - data.gaps if data.kind == "times" else rates * data.gaps - data.counts


@pytest.mark.parametrize("name", [name for name in CATALOGUE if not name.startswith("lv")])
def test_least_squares_leaves_no_smaller_sum(name):
    data = textbook.simulate(name)
    if name in textbook.MEANS:
        data = data.binned(1.0)
    truth = np.array(textbook.TYPICAL[name], dtype=float)
    best = least_squares(lambda x: residuals(name, x, data), truth, x_scale=truth / 100)
    values = list(fit(CATALOGUE[name], data, "ls").parameters.values())
    assert np.sum(residuals(name, values, data) ** 2) == pytest.approx(2 * best.cost, rel=1e-5)


def profile(model, data, result, name, value):
    """The best log-likelihood with one parameter held, by a simplex search."""
    free = {key: x for key, x in result.parameters.items() if key != name}

    def loss(logs):
        values = dict(zip(free, np.exp(logs) * list(free.values()), strict=True))
        return -model.curve({**values, name: value}, data).log_likelihood(data)

    simplex = np.vstack([np.zeros(len(free)), np.eye(len(free)) / 20])
    options = {"initial_simplex": simplex, "xatol": 1e-3, "fatol": 1e-5}
    return -minimize(loss, simplex[0], method="Nelder-Mead", options=options).fun


@pytest.mark.parametrize(
    ("sheet", "name"),
    [
        *(("SYS1", name) for name in ("goel-okumoto", "weibull", "lognormal", "ed-weibull")),
        *(("SYS1", name) for name in ("musa-okumoto", "geometric", "yamada-effort")),
        *(("J3", name) for name in ("inflection-s", "gamma", "truncated-normal")),
    ],
)
def test_limits_are_where_the_profile_likelihood_has_dropped(sheet, name):
    model, data = CATALOGUE[name], reference.sheet(sheet)
    result = fit(model, data)
    for key, limits in parameter_limits(model, result, data).items():
        for value in limits:
            drop = result.loglik - profile(model, data, result, key, value)
            assert chi2.cdf(2 * drop, 1) == pytest.approx(0.9, abs=0.005), key


def test_limits_of_a_constant_rate():
    def excess(mean):
        return 2 * (mean - 26 - 26 * math.log(mean / 26)) - chi2.ppf(0.95, 1)

    model = CATALOGUE["constant-rate"]
    limits = parameter_limits(model, fit(model, NTDS), NTDS, 0.95)["a"]
    assert limits == pytest.approx([brentq(excess, *span) / 250 for span in ((1, 26), (26, 99))])


def test_weak_growth_sets_no_upper_limit_on_the_faults():
    data, model = FailureData.from_counts([6, 5, 6, 4, 5, 4]), CATALOGUE["goel-okumoto"]
    limits = parameter_limits(model, fit(model, data), data)
    assert limits["a"][0] > 20
    assert limits["a"][1] is None
    assert limits["b"][0] == 0


def test_data_that_a_constant_rate_fits_leaves_a_shape_unbounded():
    data, model = reference.sheet("J1"), CATALOGUE["gompertz"]
    assert parameter_limits(model, fit(model, data), data)["c"] == (0, None)


def test_only_a_maximum_of_the_likelihood_has_limits():
    model, level = CATALOGUE["goel-okumoto"], FailureData.from_counts([4] * 9)
    assert parameter_limits(model, fit(model, NTDS, "ls"), NTDS) == {}
    assert parameter_limits(model, fit(model, level), level) == {}
    with pytest.raises(InputError, match="confidence level"):
        parameter_limits(model, fit(model, NTDS), NTDS, 90)
