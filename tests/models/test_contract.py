"""What every model in the catalogue must do."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.stats import chi2

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.errors import InputError
from reliability_core.fitting import fit, parameter_limits
from reliability_core.models import CATALOGUE
from tests.models import textbook

simulated = cache(textbook.simulate)
every_model = pytest.mark.parametrize("model", CATALOGUE.values(), ids=CATALOGUE)
NTDS = SAMPLES["ntds"].data.until(300)


def typical(model):
    return dict(zip(model.parameters, textbook.TYPICAL[model.id], strict=True))


def as_each_kind(model, times, width):
    kinds = {"times": times, "counts": times if times.kind == "counts" else times.binned(width)}
    return [kinds[kind] for kind in model.kinds]


@every_model
def test_it_explains_itself(model):
    assert all((model.name, model.formula, model.assumptions, model.when_to_use))


@pytest.mark.parametrize("name", textbook.MEANS)
def test_the_curve_is_the_textbooks_even_in_the_tails(name):
    curve, values = CATALOGUE[name].curve(typical(CATALOGUE[name]), NTDS), textbook.TYPICAL[name]
    far, never = (20, 99) if name == "truncated-ev-min" else (45, 1e40)
    for time in (1e-3, 0.5, 4, 10, far):
        by_then, later = (textbook.mean(name, values, t) for t in (time, time + 1))
        exactly = {"rel": 1e-8, "abs": 1e-45}
        assert curve.mean(time) == pytest.approx(float(by_then), **exactly)
        assert curve.expected(time, time + 1) == pytest.approx(float(later - by_then), **exactly)
        rate = float(textbook.rate(name, values, time))
        assert curve.intensity(time) == pytest.approx(rate, **exactly)
        if math.isfinite(curve.total):
            left = textbook.mean(name, values, never) - by_then
            assert curve.remaining(time) == pytest.approx(float(left), **exactly)


@every_model
def test_intensity_is_the_slope_of_the_mean(model):
    data = simulated(model.id)
    curve = model.curve(typical(model), data)
    middles = data.times - data.gaps / 2
    times = np.append(middles[5 :: data.size // 7], data.end * np.array([1.01, 1.3]))
    slopes = curve.expected(times - 1e-6, times + 1e-6) / 2e-6
    assert slopes == pytest.approx(curve.intensity(times), rel=1e-5)


@every_model
def test_simulated_parameters_are_recovered(model):
    for data in as_each_kind(model, simulated(model.id), 0.1):
        result = fit(model, data)
        assert result.status == "ok"
        truth = model.curve(typical(model), data).log_likelihood(data)
        assert 0 <= 2 * (result.loglik - truth) < chi2.ppf(0.999, len(model.parameters))
        for name, (low, high) in parameter_limits(model, result, data, 0.999).items():
            assert low < typical(model)[name] < high


@every_model
def test_the_likelihood_is_the_textbooks(model):
    data = simulated(model.id)
    if data.kind == "times":
        data = FailureData.from_times(data.times[:: data.size // 40], end=data.end * 1.02)
    for each in as_each_kind(model, data, 0.5):
        result = fit(model, each)
        values = result.parameters or typical(model)
        attained = model.curve(values, each).log_likelihood(each)
        assert attained == pytest.approx(textbook.loglik(model.id, list(values.values()), each))
        assert result.loglik == pytest.approx(attained) or not result.parameters


@pytest.mark.parametrize("estimator", ["ml", "ls"])
@pytest.mark.parametrize("name", [name for name in CATALOGUE if name != "burr-iii"])
def test_the_unit_of_time_changes_nothing(name, estimator):
    times = np.array([40, 300, 900])
    for data in as_each_kind(CATALOGUE[name], NTDS, 20):
        base = fit(CATALOGUE[name], data, estimator)
        for factor in (1e-7, 86_400):
            scaled = replace(data, times=data.times * factor, end=data.end * factor)
            other = fit(CATALOGUE[name], scaled, estimator)
            shift = data.failures * math.log(factor) * (data.kind == "times")
            assert other.status == base.status
            assert other.loglik + shift == pytest.approx(base.loglik, abs=1e-4)
            assert other.curve.mean(times * factor) == pytest.approx(base.curve.mean(times), 1e-4)


def test_parameters_that_are_missing_or_out_of_range_are_refused():
    with pytest.raises(InputError, match="needs a value for b"):
        CATALOGUE["goel-okumoto"].curve({"a": 10}, NTDS)
    with pytest.raises(InputError, match="out of range"):
        CATALOGUE["goel-okumoto"].curve({"a": 10, "b": -1}, NTDS)
