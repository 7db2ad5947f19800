"""The values in the papers of Madsen, of Hishitani and others, and of Xiao and others."""

import pytest

from reliability_core.data.samples import SAMPLES
from reliability_core.evaluation import (
    default_first_prediction,
    goodness_of_fit,
    hold_outs,
    mtbf_table,
)
from reliability_core.models import CATALOGUE
from tests.evaluation.evaluated import evaluated, fitted
from tests.support import reference

JM, MO, LINEAR, QUADRATIC = "jelinski-moranda", "musa-okumoto", "lv-linear", "lv-quadratic"


def _csr2():
    models = (JM, MO, QUADRATIC, "super-unequal", "super-ranked", "super-dynamic")
    return evaluated(reference.sheet("CSR2"), 80, models)


@pytest.mark.parametrize(
    ("model", "distance"),
    [(JM, 0.41252), (MO, 0.25008), (QUADRATIC, 0.20011), ("super-unequal", 0.15385)],
)
def test_madsens_u_plots(model, distance):
    plot = _csr2().accuracies[model].u_plot
    assert plot.distance == pytest.approx(distance, abs=2e-5)
    assert plot.passed == (model == "super-unequal")


@pytest.mark.parametrize(("model", "distance"), [("super-ranked", 0.201), ("super-dynamic", 0.195)])
def test_adaptive_supermodels_from_equal_starting_weights(model, distance):
    assert _csr2().accuracies[model].u_plot.distance == pytest.approx(distance, abs=5e-4)


@pytest.mark.parametrize(
    ("model", "noise", "log_pl", "drifts"),
    [(JM, 7.12, -414.527, True), (MO, 2.02, -397.290, False), (QUADRATIC, 2.08, -390.866, False)],
)
def test_madsens_noise_likelihood_and_y_plots(model, noise, log_pl, drifts):
    record = _csr2().accuracies[model]
    assert record.noise == pytest.approx(noise, abs=0.005)
    assert record.log_pl == pytest.approx(log_pl, abs=1e-3)
    assert record.y_plot.passed != drifts


@pytest.mark.parametrize(("model", "noise"), [(JM, 8.91), (MO, 4.10), (LINEAR, 2.89)])
def test_madsens_noise_on_sys1_from_36_failures(model, noise):
    record = evaluated(reference.sheet("SYS1"), 36, (model,)).accuracies[model]
    assert record.noise == pytest.approx(noise, abs=0.005)


def test_jelinski_moranda_is_optimistic_where_madsen_says_pessimistic():
    assert _csr2().accuracies[JM].bias == "optimistic"


@pytest.mark.parametrize(
    ("sheet", "first", "order"),
    [
        ("SYS1", None, [MO, LINEAR, JM]),
        ("CSR2", 80, [QUADRATIC, MO, JM]),
        ("SS3", 220, [JM, MO, LINEAR]),
    ],
)
def test_madsens_order_of_models(sheet, first, order):
    data = reference.sheet(sheet)
    result = evaluated(data, first or default_first_prediction(data), sorted(order))
    assert sorted(order, key=lambda model: -result.accuracies[model].log_pl) == order
    assert list(result.ranking.places) == order


# fmt: off
HISHITANI = {
    "ntds": {
        "simplified": (7180, [
            5.16, 5.32, 5.48, 5.66, 5.86, 6.06, 6.28, 6.52, 6.78, 7.05, 7.35, 7.68, 8.04,
            8.43, 8.86, 9.34, 9.88, 10.47, 11.15, 11.92, 12.81, 13.83, 15.04, 16.47, 18.21, 20.36]),
        "normalised": (7062, [
            5.25, 5.40, 5.59, 5.79, 6.00, 6.22, 6.47, 6.73, 7.03, 7.35, 7.70, 8.09, 8.54, 9.03,
            9.60, 10.24, 10.98, 11.80, 12.71, 13.71, 14.75, 15.79, 16.80, 17.72, 18.49, 19.07]),
        "conditional": (8121, [
            5.24, 5.53, 5.94, 6.35, 6.50, 6.78, 6.87, 7.08, 7.43, 7.66, 7.99, 8.04, 8.34,
            8.39, 8.87, 9.09, 9.14, 9.31, 9.48, 9.84, 9.90, 10.60, 13.03, 13.62, 24.87, 25.22]),
    },
    "fifteen-failures": {
        "simplified": (240, [
            12.64, 13.22, 13.85, 14.54, 15.31, 16.16, 17.12, 18.19,
            19.41, 20.80, 22.40, 24.28, 26.50, 29.16, 32.42]),
        "normalised": (233, [
            12.96, 13.58, 14.30, 15.10, 16.00, 17.03, 18.22, 19.62,
            21.25, 23.17, 25.38, 27.85, 30.48, 33.12, 35.56]),
        "conditional": (237, [
            12.95, 13.43, 13.87, 14.54, 15.14, 15.99, 16.71, 17.86,
            18.88, 20.49, 22.50, 24.18, 27.13, 30.73, 33.93]),
    },
}
# Xiao's table 2, on J1, J3, DATA14 and J5.
XIAO_MSE = {
    "goel-okumoto": (0.666090, 3.451813, 1.961698, 0.812538),
    "delayed-s":    (0.917306, 2.383778, 2.811853, 1.873637),
    "rayleigh":     (1.159128, 2.767897, 3.670359, 2.930417),
    "weibull":      (0.678554, 2.140826, 2.046971, 0.972155),
    "ed-erlang":    (0.662027, 3.052395, 1.966123, 0.802378),
    "ed-rayleigh":  (0.669138, 2.750434, 1.963611, 0.805137),
}
# fmt: on


@pytest.mark.parametrize("sample", HISHITANI)
@pytest.mark.parametrize("method", ["simplified", "normalised", "conditional"])
def test_hishitanis_tables(sample, method):
    data = SAMPLES[sample].data
    column = getattr(mtbf_table(fitted("goel-okumoto", data).curve, data), method)
    squared_error, values = HISHITANI[sample][method]
    assert column.values == pytest.approx(values, abs=0.03)
    assert column.squared_error == pytest.approx(squared_error, abs=1)


@pytest.mark.parametrize("model", XIAO_MSE)
def test_xiaos_mean_squared_errors(model):
    sets = map(reference.sheet, ("J1", "J3", "DATA14", "J5"))
    errors = [goodness_of_fit(fitted(model, data).curve, data).mse for data in sets]
    assert errors == pytest.approx(XIAO_MSE[model], abs=5e-4)


@pytest.mark.parametrize(
    ("model", "pls", "pll"),
    [("goel-okumoto", 1.050, -65.07), ("delayed-s", 3.807, -81.38), ("rayleigh", 4.721, -118.24)],
)
def test_xiaos_predictions_from_half_of_j1(model, pls, pll):
    half = hold_outs(CATALOGUE[model], reference.sheet("J1"))[0]
    assert half.fraction == 0.5
    assert half.pls == pytest.approx(pls, abs=5e-4)
    assert half.pll == pytest.approx(pll, abs=5e-3)


@pytest.mark.parametrize(
    ("sheet", "model", "errors"),
    [
        ("J1", "goel-okumoto", (1.050, 2.492, 2.550)),
        ("J1", "delayed-s", (3.807, 4.330, 1.053)),
        ("J1", "rayleigh", (4.721, 5.090, 0.630)),
        ("J3", "goel-okumoto", (20.393, 11.054, 6.206)),
        ("DATA14", "rayleigh", (11.352, 0.841, 2.733)),
        ("J5", "delayed-s", (12.169, 5.081, 3.162)),
    ],
)
def test_xiaos_table_5_at_every_cut(sheet, model, errors):
    scores = hold_outs(CATALOGUE[model], reference.sheet(sheet))
    assert [score.pls for score in scores] == pytest.approx(errors, abs=1e-3)


@pytest.mark.parametrize(
    ("sheet", "width", "order"),
    [
        ("SYS1", 1200, ["goel-okumoto", "generalized-poisson", "delayed-s"]),
        ("CSR2", 1200, ["goel-okumoto", "generalized-poisson", "delayed-s"]),
        ("SS3", 600, ["generalized-poisson", "goel-okumoto", "delayed-s"]),
    ],
)
def test_madsens_order_of_models_for_counts(sheet, width, order):
    data = reference.sheet(sheet).binned(width)
    result = evaluated(data, default_first_prediction(data), sorted(order))
    assert list(result.ranking.places) == order
