import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.errors import InputError
from reliability_core.evaluation import (
    SUPERMODELS,
    chance_none_left,
    combine,
    normalised_reliability,
)
from reliability_core.evaluation.mixture import mix_predictions
from reliability_core.fitting import Predictions
from tests.evaluation.evaluated import fitted

DATA = SAMPLES["ntds"].data
MODELS = ("goel-okumoto", "delayed-s", "musa-okumoto", "constant-rate")


def _combined(supermodel, log_densities, weights=None):
    weights = weights or dict.fromkeys(MODELS[: len(log_densities)], 1.0)
    predictions = {
        model: Predictions(1, stats.expon.cdf, np.array(row, float), np.full(len(row), math.log(2)))
        for model, row in zip(MODELS, log_densities, strict=False)
    }
    fits = {model: fitted(model, DATA) for model in MODELS}
    return combine(SUPERMODELS[supermodel], weights, fits, predictions, DATA)


def _weights(*arguments):
    return list(_combined(*arguments)[0].parameters.values())


def test_only_the_unequal_supermodel_takes_the_weights_as_given():
    weights = {"goel-okumoto": 3, "delayed-s": 1, "musa-okumoto": 0}
    assert _weights("super-unequal", [[-1], [-2]], weights) == [0.75, 0.25]
    assert _weights("super-equal", [[-1], [-2]], weights) == [0.5, 0.5]


@pytest.mark.parametrize(
    ("log_densities", "weights"),
    [
        ([[-3], [-1], [-2]], [0.1, 0.6, 0.3]),
        ([[-1], [-1], [-math.inf]], [0.45, 0.45, 0.1]),
        ([[-1], [-2], [-3], [-4]], [0.5, 0.3, 0.15, 0.05]),
        ([[-99, 0, 0, 0, 0, 0], [0, -1, 0, 0, 0, 0]], [0.75, 0.25]),
    ],
)
def test_weights_by_rank_over_the_last_five_steps(log_densities, weights):
    assert _weights("super-ranked", log_densities) == pytest.approx(weights)


@pytest.mark.parametrize(
    ("log_densities", "weights"),
    [
        ([[-1000], [-1000 - math.log(3)]], [0.75, 0.25]),
        ([[-math.inf, 0, 0, 0, 0, 0], [0, -math.log(4), 0, 0, 0, 0]], [0.8, 0.2]),
        ([[-math.inf], [-1]], [0, 1]),
        ([[-math.inf], [-math.inf]], [0.5, 0.5]),
    ],
)
def test_weights_by_likelihood_over_the_last_five_steps(log_densities, weights):
    assert _weights("super-dynamic", log_densities) == pytest.approx(weights)


def test_each_step_is_mixed_with_the_weights_from_before_it():
    _, made = _combined("super-dynamic", np.log([[0.3, 0.2], [0.1, 0.6]]))
    assert np.exp(made.log_density) == pytest.approx([0.2, 0.75 * 0.2 + 0.25 * 0.6])


def test_the_curve_mixes_chances_and_not_rates():
    one, other = (fitted(model, DATA).curve for model in MODELS[:2])
    mixed = _combined("super-equal", [[0], [0]])[0].curve
    spared = (one.reliability(50, 250) + other.reliability(50, 250)) / 2
    none = (np.exp(one.mean(250) - one.total) + np.exp(other.mean(250) - other.total)) / 2
    assert mixed.mean(99) == pytest.approx((one.mean(99) + other.mean(99)) / 2)
    assert mixed.reliability(50, 250) == pytest.approx(spared)
    assert chance_none_left(mixed, 250) == pytest.approx(none)
    assert normalised_reliability(mixed, 50, 250) == pytest.approx((spared - none) / (1 - none))


@given(
    st.lists(
        st.tuples(st.floats(-6, 6), st.sampled_from([0.1, 0.45, 0.7, 1])), min_size=1, max_size=4
    )
)
def test_the_median_of_gaps_that_may_never_end(parts):
    """Each part fails at all with some chance, and then after an exponential time."""

    def part(scale, chance):
        median = -scale * math.log1p(-0.5 / chance) if chance > 0.5 else math.inf
        return Predictions(
            1, lambda x: -chance * np.expm1(-x / scale), np.zeros(1), np.array([median])
        )

    made = [part(10**power, chance) for power, chance in parts]
    mixed = mix_predictions(made, np.full((len(made), 1), 1 / len(made)), "times")
    if np.mean([chance for _, chance in parts]) < 0.499:
        assert mixed.median[0] == math.inf
    elif np.isfinite(mixed.median[0]):
        assert np.mean([p.cdf(mixed.median) for p in made]) == pytest.approx(0.5, abs=1e-8)
    else:
        with pytest.raises(ValueError, match="different signs"):
            optimize.brentq(lambda x: np.mean([p.cdf(x) for p in made]) - 0.501, 0, 1e12)


@given(st.lists(st.floats(0.01, 900), min_size=1, max_size=3))
def test_the_median_of_counts(means):
    laws = [stats.poisson(mean) for mean in means]
    made = [Predictions(1, law.cdf, np.zeros(1), np.array([law.median()])) for law in laws]
    weights = np.array([0.7, 0.17, 0.13])[: len(laws), None]
    weights /= weights.sum()
    cdf = sum(w * law.cdf(np.arange(1200)) for w, law in zip(weights, laws, strict=True))
    assert mix_predictions(made, weights, "counts").median[0] == np.argmax(cdf >= 0.5)


def test_without_predictions_the_weights_are_equal_and_say_so():
    fits = {model: fitted(model, DATA) for model in MODELS}
    fit, made = combine(SUPERMODELS["super-ranked"], dict.fromkeys(MODELS, 1), fits, {}, DATA)
    assert (set(fit.parameters.values()), made) == ({0.25}, None)
    assert "equal" in fit.message


def test_a_component_that_does_not_apply_is_named():
    data = FailureData.from_counts([9, 5, 3, 1])
    fits = {model: fitted(model, data) for model in ("goel-okumoto", "geometric")}
    fit, made = combine(SUPERMODELS["super-equal"], dict.fromkeys(fits, 1), fits, {}, data)
    assert (fit.status, fit.curve, made) == ("not-applicable", None, None)
    assert "geometric" in fit.message.lower()


@pytest.mark.parametrize(
    "weights",
    [{}, {"gamma": 0}, {"gamma": -1}, {"gamma": math.nan}, {"gamma": math.inf}, {"super-equal": 1}],
)
def test_unusable_weights_are_refused(weights):
    with pytest.raises(InputError):
        combine(SUPERMODELS["super-unequal"], weights, {}, {}, DATA)
