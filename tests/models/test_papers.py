"""Published fits, with the papers' errors corrected."""

import numpy as np
import pytest

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.fitting import fit
from reliability_core.models import CATALOGUE
from tests.support import reference


@pytest.mark.parametrize(
    ("sample", "a", "b"), [("ntds", 33.9935, 0.00579016), ("fifteen-failures", 23.4598, 0.00344581)]
)
def test_hishitani(sample, a, b):
    result = fit(CATALOGUE["goel-okumoto"], SAMPLES[sample].data)
    assert result.parameters == pytest.approx({"a": a, "b": b}, rel=3e-6)


@pytest.mark.parametrize(
    ("name", "parameters", "loglik"),
    [
        ("jelinski-moranda", {"N": 141.903, "phi": 3.49665e-5}, -973.267),
        ("geometric", {"D": 0.0106304, "k": 0.977115}, -966.517),
        ("lv-linear", {}, -968.417),
        ("lv-quadratic", {}, -966.375),
    ],
)
def test_madsen_fits(name, parameters, loglik):
    result = fit(CATALOGUE[name], reference.sheet("SYS1"))
    assert result.loglik == pytest.approx(loglik, abs=5e-4)
    assert {key: result.parameters[key] for key in parameters} == pytest.approx(parameters, 5e-6)


@pytest.mark.parametrize(
    ("sheet", "width", "name", "reliability"),
    [
        ("SYS1", None, "musa-okumoto", 0.870),
        ("SS3", None, "jelinski-moranda", 0.457),
        ("SS3", None, "musa-okumoto", 0.396),
        ("SYS1", 1200, "goel-okumoto", 0.932),
        ("CSR2", 1200, "goel-okumoto", 0.956),
        ("SS3", 600, "goel-okumoto", 0.459),
        ("SYS1", 1200, "delayed-s", 0.980),
        ("CSR2", 1200, "delayed-s", 0.989),
        ("SS3", 600, "delayed-s", 0.667),
        ("SYS1", 1200, "generalized-poisson", 0.941),
    ],
)
def test_madsen_reliability_for_five_minutes(sheet, width, name, reliability):
    data = reference.sheet(sheet).binned(width) if width else reference.sheet(sheet)
    curve = fit(CATALOGUE[name], data).curve
    assert curve.reliability(300, data.end) == pytest.approx(reliability, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "width", "level", "rate"),
    [("generalized-poisson", 1200, 141.971, 0.040953), ("goel-okumoto", 3600, 142.351, 0.124386)],
)
def test_madsen_counts(name, width, level, rate):
    first, second = fit(CATALOGUE[name], reference.sheet("SYS1").binned(width)).parameters.values()
    assert (first, second * width) == pytest.approx((level, rate), rel=1.3e-5)


def test_chowdary():
    result = fit(CATALOGUE["burr-iii"], FailureData.from_times(SAMPLES["ntds"].data.times * 0.01))
    assert result.loglik == pytest.approx(39.467, abs=5e-4)
    assert result.parameters == pytest.approx({"a": 29.292, "b": 0.89332, "c": 2.12442}, rel=2e-5)
    assert "unit of time" in result.message


# Xiao and Dohi, table 2: AIC, BIC and MSE on J1, J3, DATA14 and J5.
XIAO_SHEETS = ("J1", "J3", "DATA14", "J5")
XIAO = {
    "goel-okumoto": [
        *((288.142, 292.396, 0.666090), (325.498, 328.925, 3.451813)),
        *((491.258, 494.915, 1.961698), (345.204, 349.785, 0.812538)),
    ],
    "delayed-s": [
        *((312.193, 316.447, 0.917306), (291.441, 294.868, 2.383778)),
        *((512.326, 515.983, 2.811853), (353.591, 358.172, 1.873637)),
    ],
    "rayleigh": [
        *((326.450, 330.704, 1.159128), (314.617, 318.045, 2.767897)),
        *((564.395, 568.052, 3.670359), (396.936, 401.516, 2.930417)),
    ],
    "weibull": [
        *((290.028, 296.409, 0.678554), (283.774, 288.914, 2.140826)),
        *((489.153, 494.639, 2.046971), (339.840, 346.711, 0.972155)),
    ],
    "ed-erlang": [
        *((287.720, 291.974, 0.662027), (309.219, 312.646, 3.052395)),
        *((489.625, 493.283, 1.966123), (344.553, 349.134, 0.802378)),
    ],
    "ed-rayleigh": [
        *((287.380, 291.634, 0.669138), (294.025, 297.452, 2.750434)),
        *((487.299, 490.956, 1.963611), (344.521, 349.102, 0.805137)),
    ],
}


@pytest.mark.parametrize("name", XIAO)
def test_xiao_table_2(name):
    for sheet, (aic, bic, mse) in zip(XIAO_SHEETS, XIAO[name], strict=True):
        data = reference.sheet(sheet)
        result = fit(CATALOGUE[name], data)
        assert (result.aic, result.bic) == pytest.approx((aic, bic), abs=1e-3)
        error = np.linalg.norm(result.curve.mean(data.times) - data.cumulative) / data.size
        assert error == pytest.approx(mse, rel=1e-3)


def test_the_true_maxima_of_xiaos_equilibrium_weibull():
    scores = [fit(CATALOGUE["ed-weibull"], reference.sheet(sheet)).aic for sheet in XIAO_SHEETS]
    assert scores == pytest.approx([284.657, 277.885, 481.141, 346.507], abs=1e-3)
