"""The best log-likelihoods known for the workbook."""

import csv
import math
from functools import cache

import pytest

from reliability_core.fitting import fit
from reliability_core.models import CATALOGUE
from tests.models import textbook
from tests.support import reference

SHEETS = [*reference.SHEETS[:12], "DATA6", "DATA7", "DATA8", "DATA14"]


@cache
def known():
    with reference.path("reference/loglik.csv").open() as file:
        return {(row["sheet"], row["model"]): float(row["loglik"]) for row in csv.DictReader(file)}


def fitted(sheet, name):
    return fit(CATALOGUE[name], reference.sheet(sheet))


def test_every_row_is_covered():
    assert len(known()) == 288
    assert {sheet for sheet, _ in known()} == set(SHEETS)


def near_its_limit(name, sheet):
    """Parameters far along the ridge on which this model tends to a simpler one."""
    if name.startswith("truncated"):
        a, b = fitted(sheet, "goel-okumoto").parameters.values()
        far = 1e6
        return (a, -far / b, far**0.5 / b) if name == "truncated-normal" else (a, b / far, far)
    a, c = fitted(sheet, "power-law").parameters.values()
    far = textbook.math.mpf(1e6)
    if name == "frechet":
        return a * textbook.exp(c * far), c * far, 1 / far
    return a / textbook.ncdf(-c * far**0.5), c * far, far**0.5


@pytest.mark.parametrize("sheet", SHEETS)
def test_every_fit_reaches_the_best_known_and_any_gain_is_real(sheet):
    for (where, name), best in known().items():
        if where != sheet:
            continue
        result = fitted(sheet, name)
        assert result.loglik >= best - 0.01, name
        if result.loglik > best + 0.01:
            values = result.parameters.values() or near_its_limit(name, sheet)
            attained = textbook.loglik(name, values, reference.sheet(sheet))
            assert result.loglik == pytest.approx(attained, abs=2e-3), name


@pytest.mark.parametrize(
    ("sheet", "name", "limit"),
    [
        ("J4", "goel-okumoto", "constant-rate"),
        ("SYS1", "pareto", "musa-okumoto"),
        ("SYS1", "inflection-s", "goel-okumoto"),
        ("J1", "frechet", "power-law"),
        ("J4", "ed-weibull", "constant-rate"),
    ],
)
def test_a_limit_shows_the_limiting_model(sheet, name, limit):
    result, simpler, end = fitted(sheet, name), fitted(sheet, limit), reference.sheet(sheet).end
    assert result.status == "limit"
    assert CATALOGUE[limit].name in result.message
    assert result.curve.mean(50 * end) == pytest.approx(simpler.curve.mean(50 * end))
    assert math.isinf(result.curve.total) == (limit != "goel-okumoto")
    assert ("cannot be estimated" in result.message) == (limit != "goel-okumoto")
