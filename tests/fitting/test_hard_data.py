"""Sparse, odd and hostile data must give a plain status, and never an error or NaN."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from reliability_core.data import FailureData
from reliability_core.fitting import em, fit, parameter_limits, predict
from reliability_core.models import CATALOGUE
from tests.evaluation.evaluated import fitted
from tests.support import reference

from_times, from_counts = FailureData.from_times, FailureData.from_counts
HARD = {
    "no failures": from_times([], end=5),
    "empty intervals": from_counts([0, 0, 0]),
    "one failure": from_times([3]),
    "two failures": from_times([3, 4], end=9),
    "all at one time": from_times([2] * 6, end=3),
    "all at time 0": from_times([0] * 4, end=3),
    "all in one interval": from_counts([0, 9, 0, 0]),
    "one interval": from_counts([7]),
    "worsening times": from_times(np.log(np.arange(2, 30))),
    "worsening counts": from_counts([0, 1, 1, 3, 9, 20, 70]),
    "evenly spaced": from_times(np.arange(1, 21)),
    "level counts": from_counts([4] * 10),
    "starts at 0": from_times([0, 0, 1, 2, 4, 4, 9, 17, 30], end=35),
    "a burst, then silence": from_times([1, 1.1, 1.15, 1.3, 1.4], end=1e5),
    "a late burst": from_times(1e6 + np.arange(8)),
    "a straggler": from_counts([9000, 700, 40, 0, 1], ends=[1, 2, 3, 403, 404]),
    "huge counts": from_counts([3e9, 2e9, 1e9, 8e8, 1e8]),
}


def check(model, data, estimator="ml"):
    result = fitted(model.id, data, estimator)
    assert result.message or result.status == "ok"
    assert (result.curve is None) == (result.status in ("not-applicable", "failed"))
    if result.curve is not None:
        assert np.isfinite(
            [result.loglik, result.aic, result.bic, *result.parameters.values()]
        ).all()
        check_curve(result.curve, data)
    first = max(data.size // 2, data.size - 12)
    if predictions := predict(model, data, first, estimator):
        chances = predictions.cdf((data.gaps if data.kind == "times" else data.counts)[first:])
        assert np.all((chances >= 0) & (chances <= 1))
        assert np.all(predictions.log_density < math.inf)
        assert np.all(predictions.median >= 0)
    return result


def check_curve(curve, data):
    times = data.end * np.array([0, 1e-9, 0.01, 0.3, 0.9, 1, 1.1, 2, 10, 1e3, 1e6])
    means, rates = curve.mean(times), curve.intensity(times)
    assert means[0] == 0
    assert np.isfinite([means, rates]).all()
    assert np.all(np.diff(means) >= -1e-9 * means[1:])
    assert np.all(rates >= 0)
    assert np.all(curve.remaining(times) >= 0)
    assert np.all(curve.mean_gap(times[4:7]) > 0)
    reliability = curve.reliability(data.end / 10, times)
    assert np.all((reliability >= 0) & (reliability <= 1))
    assert math.isinf(curve.total) or means[-1] * (1 - 1e-9) <= curve.total < 1e4 * data.failures


@pytest.mark.parametrize("estimator", ["ml", "em", "ls"])
@pytest.mark.parametrize("name", HARD)
def test_hard_data(name, estimator):
    for model in map(CATALOGUE.get, em.MODELS if estimator == "em" else CATALOGUE):
        result = check(model, HARD[name], estimator)
        if estimator == "ml":
            for key, (low, high) in parameter_limits(model, result, HARD[name]).items():
                assert low is None or -math.inf < low <= result.parameters[key]
                assert high is None or result.parameters[key] <= high < math.inf


@pytest.mark.parametrize("sheet", reference.SHEETS)
def test_every_model_fits_every_sheet(sheet):
    data = reference.sheet(sheet)
    for model in CATALOGUE.values():
        assert (check(model, data).curve is not None) == (data.kind in model.kinds), model


lengths = st.floats(-6, 6).map(lambda power: 10.0**power)
times = st.builds(
    lambda gaps, rest: FailureData.from_gaps(gaps, failure_free=rest),
    st.lists(st.just(0.0) | lengths, max_size=12),
    lengths,
)
counts = st.lists(
    st.tuples(st.integers(0, 3) | st.integers(0, 500), st.floats(0.01, 100)),
    min_size=1,
    max_size=12,
).map(lambda rows: from_counts([y for y, _ in rows], ends=np.cumsum([w for _, w in rows])))


@settings(max_examples=300)
@given(st.sampled_from(list(CATALOGUE.values())), times | counts, st.sampled_from(["ml", "ls"]))
def test_any_data(model, data, estimator):
    result = check(model, data, estimator)
    if estimator == "ml" and result.curve:
        assert result.curve.mean(data.end) == pytest.approx(data.failures, rel=1e-6)


@pytest.mark.parametrize(
    ("data", "name", "words"),
    [
        ("no failures", "constant-rate", "Too few failures"),
        ("two failures", "weibull", "needs 3 or more, and the data has 2"),
        ("all at one time", "goel-okumoto", "at 2 different times"),
        ("all in one interval", "delayed-s", "in 2 different intervals"),
        ("level counts", "geometric", "needs the time of each failure"),
        ("evenly spaced", "generalized-poisson", "needs counts"),
    ],
)
def test_what_cannot_be_fitted_says_why(data, name, words):
    result = fit(CATALOGUE[name], HARD[data])
    assert result.status == "not-applicable"
    assert words in result.message


@pytest.mark.parametrize(
    "name", ["goel-okumoto", "musa-okumoto", "ed-weibull", "jelinski-moranda", "geometric"]
)
def test_a_worsening_rate_makes_a_growth_model_constant(name):
    data = HARD["worsening times"]
    result = fit(CATALOGUE[name], data)
    assert result.status == "limit"
    assert result.curve.total == math.inf
    assert result.loglik == pytest.approx(data.failures * (math.log(data.failures / data.end) - 1))


def test_jelinski_moranda_may_find_no_fault_left():
    data = FailureData.from_gaps([1, 1, 2, 50, 900, 1])
    result = fit(CATALOGUE["jelinski-moranda"], data.first(5))
    assert (result.status, result.parameters["N"]) == ("ok", 5)
    assert result.curve.remaining(954) == 0
    assert "no fault" in result.message
    predictions = predict(CATALOGUE["jelinski-moranda"], data, 5)
    assert (predictions.log_density[0], predictions.median[0]) == (-math.inf, math.inf)


def test_a_failure_at_time_0_is_moved_only_where_it_must_be():
    data = HARD["starts at 0"]
    exact, moved = (fit(CATALOGUE[name], data) for name in ("goel-okumoto", "power-law"))
    a, b = exact.parameters.values()
    assert exact.message == ""
    assert exact.loglik == pytest.approx(9 * math.log(a * b) - b * data.times.sum() - 9)
    assert "2 failures" in moved.message
    assert moved.parameters["c"] == pytest.approx(
        9 / np.log(35 / np.maximum(data.times, 0.5)).sum()
    )


def test_a_straggler_far_beyond_underflow_still_counts():
    data = HARD["a straggler"]
    # Over intervals of 1, Goel-Okumoto is a geometric distribution, here cut off far in its tail.
    waited = data.counts @ (data.times - 1)
    best = minimize_scalar(
        lambda b: b * waited - data.failures * math.log(1 - math.exp(-b)), bounds=(0.1, 9)
    )
    assert fit(CATALOGUE["goel-okumoto"], data).parameters["b"] == pytest.approx(best.x, rel=1e-4)


def test_equilibrium_weibull_warns_of_a_dead_stop():
    result = fit(CATALOGUE["ed-weibull"], from_counts([8, 8, 8, 8, 8, 3, 0, 0]))
    assert result.status == "limit"
    assert "too good to rely on" in result.message
    assert result.curve.mean([1, 5, 99]) == pytest.approx([8, 40, 43], rel=1e-3)
