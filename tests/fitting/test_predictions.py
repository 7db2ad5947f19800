"""One-step predictions."""

import numpy as np
import pytest
from scipy.stats import kstest, poisson

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.fitting import fit, predict
from reliability_core.models import CATALOGUE
from tests.models import textbook
from tests.support import reference

every_model = pytest.mark.parametrize("model", CATALOGUE.values(), ids=CATALOGUE)
SMALL = {"times": SAMPLES["ntds"].data, "counts": SAMPLES["simulated-weekly"].data}


def assert_same_as_single_fits(model, data, first, steps, estimator="ml", tolerance=1e-3):
    predictions = predict(model, data, first, estimator)
    outcomes = data.gaps if data.kind == "times" else data.counts
    chances = predictions.cdf(outcomes[first:])
    for size in steps:
        past, at = data.first(size), size - first
        if (curve := fit(model, past, estimator).curve) is None:
            continue
        survival = curve.reliability(data.gaps[size], past.end)
        if data.kind == "counts":
            counts = poisson(-np.log(survival))
            assert chances[at] == pytest.approx(counts.cdf(outcomes[size]), abs=tolerance)
            assert predictions.median[at] == pytest.approx(counts.median(), abs=tolerance * 100)
            continue
        assert chances[at] == pytest.approx(1 - survival, abs=tolerance)
        if np.isfinite(median := predictions.median[at]):
            assert curve.reliability(median, past.end) == pytest.approx(0.5, abs=tolerance)
        else:
            assert curve.remaining(past.end) < np.log(2) + tolerance


@pytest.mark.parametrize("estimator", ["ml", "ls"])
@every_model
def test_each_prediction_is_that_of_a_single_fit(model, estimator):
    for kind in model.kinds:
        assert_same_as_single_fits(model, SMALL[kind], 8, range(8, 26, 2), estimator)


@every_model
def test_the_same_holds_on_ridges(model):
    for data in (reference.sheet("SS3"), reference.sheet("J1")):
        if data.kind in model.kinds:
            first = data.size - 40
            assert_same_as_single_fits(model, data, first, range(first, data.size, 13))


@every_model
def test_the_same_holds_for_large_data_which_is_summarised(model):
    data = textbook.simulate(model.id)
    sets = [data] if len(model.kinds) == 1 else [data, data.binned(data.end / 1500)]
    for each in sets:
        # With 400 steps to predict, every second one is a refit.
        first = max(each.size - 400, 20)
        assert_same_as_single_fits(model, each, first, [first, each.size - 2])


@every_model
def test_no_prediction_sees_its_future(model):
    for kind in model.kinds:
        data, later = SMALL[kind], np.arange(26) >= 18
        if kind == "times":
            other = FailureData.from_gaps(np.where(later, 1e5, data.gaps))
        else:
            other = FailureData.from_counts(np.where(later, 999, data.counts), ends=data.times)
        one, two = (predict(model, each, 10) for each in (data, other))
        assert one.log_density[:8] == pytest.approx(two.log_density[:8], rel=1e-6)
        assert one.median[:9] == pytest.approx(two.median[:9], rel=1e-6)
        assert one.log_density[8] != two.log_density[8]


@every_model
def test_the_density_is_that_of_the_distribution(model):
    for kind in model.kinds:
        data, predictions = SMALL[kind], predict(model, SMALL[kind], 12)
        if kind == "times":
            gaps = data.gaps[12:]
            density = (predictions.cdf(gaps + 1e-4) - predictions.cdf(gaps - 1e-4)) / 2e-4
        else:
            density = predictions.cdf(data.counts[12:]) - predictions.cdf(data.counts[12:] - 1)
        assert np.exp(predictions.log_density) == pytest.approx(density, rel=1e-4, abs=1e-9)


@pytest.mark.parametrize(("size", "refits"), [(500, 400), (900, 200), (50_100, 25)])
def test_how_often_the_model_is_refitted(size, refits):
    data = FailureData.from_gaps(np.random.default_rng(0).exponential(size=size))
    medians = predict(CATALOGUE["constant-rate"], data, 100).median
    latest = np.repeat(np.arange(100, size, (size - 100) // refits), (size - 100) // refits)
    assert medians == pytest.approx(np.log(2) * data.times[latest - 1] / latest, rel=1e-7)


def test_there_are_no_predictions_without_a_first_fit():
    data = SMALL["times"]
    assert predict(CATALOGUE["weibull"], data, 2) is None
    assert predict(CATALOGUE["weibull"], data, data.size) is None
    assert predict(CATALOGUE["generalized-poisson"], data, 10) is None


@pytest.mark.parametrize(
    ("name", "distance", "noise", "loglik"),
    [
        ("jelinski-moranda", 0.41252, 7.12, -414.527),
        ("musa-okumoto", 0.25008, 2.02, -397.290),
        ("lv-quadratic", 0.20011, 2.08, -390.866),
    ],
)
def test_madsens_predictions(name, distance, noise, loglik):
    data = reference.sheet("CSR2")
    predictions = predict(CATALOGUE[name], data, 80)
    chances, medians = predictions.cdf(data.gaps[80:]), predictions.median
    assert kstest(chances, "uniform").statistic == pytest.approx(distance, abs=5e-6)
    assert np.abs(np.diff(medians) / medians[:-1]).sum() == pytest.approx(noise, abs=5e-3)
    assert predictions.log_density.sum() == pytest.approx(loglik, abs=5e-4)
