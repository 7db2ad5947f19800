import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from reliability_core.data import FailureData
from reliability_core.evaluation import SUPERMODELS, accuracy, default_first_prediction
from reliability_core.evaluation.scoring.calibration import ramps, staircase, y_values
from reliability_core.evaluation.scoring.kolmogorov import critical_distance
from reliability_core.fitting import Predictions
from reliability_core.models import CATALOGUE
from tests.evaluation.evaluated import evaluated

chances = st.floats(0, 1)


def _record(outcomes, law):
    """The accuracy of predicting every outcome but the first by a SciPy distribution."""
    discrete = hasattr(law, "logpmf")
    data = (FailureData.from_counts if discrete else FailureData.from_gaps)(outcomes)
    later = np.asarray(outcomes[1:], dtype=float)
    log_density = law.logpmf(later) if discrete else law.logpdf(later)
    median = np.broadcast_to(law.median(), later.shape)
    return accuracy(Predictions(1, law.cdf, log_density, median), data)


@pytest.mark.parametrize("size", [5, 10, 49, 500, 20_000])
def test_critical_value_is_close_to_the_exact_one(size):
    assert critical_distance(size) == pytest.approx(stats.kstwo.isf(0.05, size), rel=0.005)


@given(st.lists(chances, min_size=1, max_size=40))
def test_distance_is_the_two_sided_statistic_and_is_what_is_drawn(values):
    plot = staircase(np.array(values))
    assert plot.distance == pytest.approx(stats.kstest(values, "uniform").statistic)
    assert plot.distance == pytest.approx(np.abs(plot.y - plot.x).max())


@given(st.lists(st.tuples(st.integers(0, 90), st.integers(1, 10)), min_size=1, max_size=20))
def test_ramps_average_the_uniform_distributions(ranges):
    low, width = np.array(ranges).T / 100
    grid = np.linspace(0, 1, 101)
    expected = stats.uniform(low, width).cdf(grid[:, None]).mean(axis=1)
    plot = ramps(low, low + width)
    assert np.interp(grid, plot.x, plot.y) == pytest.approx(expected, abs=1e-9)
    assert plot.distance == pytest.approx(np.abs(expected - grid).max(), abs=1e-9)


@given(st.lists(chances, min_size=1, max_size=40))
def test_ranges_without_width_stay_a_plot(values):
    plot = ramps(np.array(values), np.array(values))
    assert plot.distance == pytest.approx(stats.kstest(values, "uniform").statistic, abs=1e-6)


def test_y_values_average_the_transform_over_each_range():
    low, high = np.array([0, 0.3, 0.6, 0.5]), np.array([0.2, 0.9, 1, 0.5])
    terms = [
        integrate.quad(lambda s, a=a, b=b: -math.log1p(-(a + s * (b - a))), 0, 1)[0]
        for a, b in zip(low, high, strict=True)
    ]
    assert y_values(low, high) == pytest.approx(np.cumsum(terms) / sum(terms))


def test_large_plots_are_thinned_but_tested_whole():
    values = np.random.default_rng(0).beta(2, 2, 50_000)
    plot = staircase(values)
    assert plot.x.size <= 1001
    assert np.abs(plot.y - plot.x).max() == pytest.approx(stats.kstest(values, "uniform").statistic)
    assert (plot.x[0], plot.y[0], plot.x[-1], plot.y[-1]) == (0, 0, 1, 1)


@pytest.mark.parametrize(
    ("truth", "law", "bias"),
    [
        (stats.expon(scale=1), stats.expon(scale=2), "optimistic"),
        (stats.expon(scale=2), stats.expon(scale=1), "pessimistic"),
        (stats.poisson(5), stats.poisson(3), "optimistic"),
        (stats.poisson(3), stats.poisson(5), "pessimistic"),
    ],
)
def test_above_the_diagonal_means_optimistic_for_times_and_counts(truth, law, bias):
    record = _record(truth.rvs(200, random_state=1), law)
    above = np.interp(0.5, record.u_plot.x, record.u_plot.y) > 0.5
    assert (record.bias, above) == (bias, bias == "optimistic")
    assert bias in record.reading


def test_too_narrow_predictions_are_not_called_biased():
    record = _record([0, 40] * 50 + [0], stats.poisson(20))
    assert (record.u_plot.passed, record.bias) == (False, "neither")


@pytest.mark.parametrize(("law", "least"), [(stats.expon(), 0.025), (stats.poisson(4), 0)])
def test_true_predictions_are_seldom_rejected(law, least):
    records = [_record(row, law) for row in law.rvs((500, 41), random_state=2)]
    assert least <= np.mean([not record.u_plot.passed for record in records]) < 0.075
    assert least <= np.mean([not record.y_plot.passed for record in records]) < 0.075


@pytest.mark.parametrize(
    ("family", "early", "late", "said"),
    [(lambda mean: stats.expon(scale=mean), 0.5, 2, 1), (stats.poisson, 6, 2, 4)],
)
def test_the_y_plot_sees_a_bias_that_changes_sides(family, early, late, said):
    outcomes = np.append(
        family(early).rvs(60, random_state=3), family(late).rvs(60, random_state=4)
    )
    assert not _record(outcomes, family(said)).y_plot.passed


def test_an_outcome_that_was_ruled_out_is_no_crash():
    record = _record([1, 1, 3, 1], stats.uniform(0, 2))
    assert list(record.log_pl_series) == [-math.log(2), -math.inf, -math.inf]
    assert "ruled out" in record.reading


@pytest.mark.parametrize(
    ("data", "medians", "noise"),
    [
        (FailureData.from_gaps([1, 1, 1, 1]), [2, 3, 1.5], 1.0),
        (FailureData.from_gaps([1, 1, 1, 1]), [2, math.inf, 2], None),
        (FailureData.from_counts([1, 1, 1, 1]), [4, 0, 2], 3.0),
        (FailureData.from_counts([1, 1, 1, 1], ends=[1, 2, 4, 5]), [3, 6, 3], 0.0),
    ],
)
def test_noise(data, medians, noise):
    made = Predictions(1, stats.expon.cdf, np.zeros(3), np.array(medians, dtype=float))
    assert accuracy(made, data).noise == noise


@pytest.mark.parametrize(
    ("data", "first"),
    [
        (FailureData.from_gaps([1] * 136), 68),
        (FailureData.from_gaps([1] * 8), 5),
        (FailureData.from_gaps([1] * 7), None),
        (FailureData.from_times([3] * 20), None),
        (FailureData.from_counts([0] * 10 + [2] * 8), 14),
        (FailureData.from_counts([0, 30] + [0] * 10), None),
    ],
)
def test_the_first_prediction_waits_for_enough_data(data, first):
    assert default_first_prediction(data) == first


def _simulated(kind, later):
    """The same 24 observations, followed by 6 that `later` scales."""
    random = np.random.default_rng(5)
    scale = np.append(np.ones(24), np.full(6, later))
    if kind == "times":
        return FailureData.from_gaps(random.exponential(1.08 ** np.arange(30)) * scale)
    return FailureData.from_counts((1 + random.poisson(20 * 0.92 ** np.arange(30))) * scale)


@pytest.mark.parametrize(
    ("model", "kind"),
    [(id_, kind) for id_, model in CATALOGUE.items() for kind in model.kinds]
    + [(id_, kind) for id_ in SUPERMODELS for kind in ("times", "counts")],
)
def test_no_prediction_sees_its_own_future(model, kind):
    components = SUPERMODELS[model].default_weights(kind) if model in SUPERMODELS else ()
    one, other = (
        evaluated(_simulated(kind, later), 15, (*components, model)).predictions[model]
        for later in (1, 7)
    )
    # Step 9 predicts the first observation that differs, so it must not differ itself.
    probe = np.full(15, 4.0)
    assert one.cdf(probe)[:10] == pytest.approx(other.cdf(probe)[:10], abs=1e-4)
    assert one.median[:10] == pytest.approx(other.median[:10], rel=1e-3)
    assert one.log_density[:9] == pytest.approx(other.log_density[:9], abs=1e-3)
    assert one.cdf(probe)[10:] != pytest.approx(other.cdf(probe)[10:], abs=1e-4)


@pytest.mark.parametrize("model", ["goel-okumoto", "gamma", "lv-linear"])
def test_nor_does_one_from_an_earlier_refit_on_large_data(model):
    gaps = np.random.default_rng(6).exponential(1.002 ** np.arange(1200))
    one, other = (
        evaluated(FailureData.from_gaps(gaps * scale), 600, (model,)).predictions[model]
        for scale in (1, np.where(np.arange(1200) < 901, 1, 7))
    )
    assert one.median[:302] == pytest.approx(other.median[:302], rel=1e-4)
    assert one.median[-1] != pytest.approx(other.median[-1], rel=0.1)
