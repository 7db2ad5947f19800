"""The covariate model against the best known likelihoods, and against its formulas written out."""

import csv
from functools import cache

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit, ndtr
from scipy.stats import poisson

from reliability_core.fitting.covariate_fits import fit_covariates
from reliability_core.forecast.budgets import Limits, limits_seen, spend, to_find
from reliability_core.models.hazards import HAZARDS
from tests.support import reference

FILES = {"DS1": "data/public/csfrat-ds1.csv", "DS2": "data/effort/csfrat-ds2.csv"}
SHORT = {"GM": "geometric", "NB2": "negative-binomial", "DW2": "discrete-weibull"}


def rows(name):
    return list(csv.DictReader(reference.path(name).read_text("utf-8-sig").splitlines()))


@cache
def fitted(data, hazard, columns="EFC"):
    table = rows(FILES[data])
    measures = {name: np.array([float(row[name]) for row in table]) for name in table[0]}
    return fit_covariates(hazard, measures["FC"], measures, [tuple(columns)])[0]


def written_out(hazard, b, betas, amounts):
    """The share of all faults that each interval finds."""
    i, push = np.arange(1, len(amounts) + 1), amounts @ betas
    if hazard in ("logit", "probit"):
        chance = (expit if hazard == "logit" else ndtr)(b + push)
    else:
        base = {
            "geometric": b,
            "negative-binomial": i * b**2 / (1 + b * (i - 1)),
            "discrete-weibull": 1 - b ** (2 * i - 1),
        }[hazard]
        chance = 1 - (1 - base) ** np.exp(push)
    return chance * np.cumprod(np.append(1, 1 - chance[:-1]))


def loglik(fit, b, betas):
    shares = written_out(fit.hazard, b, np.array(betas), fit.amounts)
    return poisson.logpmf(fit.counts, fit.counts.sum() * shares / shares.sum()).sum()


def test_the_48_best_known_likelihoods_are_reached():
    known = rows("reference/covariates.csv")
    assert len(known) == 48
    for row in known:
        columns = "".join(name for name in "EFC" if name in row["covariates"])
        fit = fitted(row["data"], SHORT[row["hazard"]], columns)
        assert fit.loglik == pytest.approx(float(row["loglik"]), abs=0.01), row
        assert fit.aic == pytest.approx(2 * (2 + len(columns) - float(row["loglik"])), abs=0.02)
        if row["hazard"] == "GM":  # Only there is C-SFRAT's model the same.
            assert fit.total == pytest.approx(float(row["omega"]), rel=0.01), row


@pytest.mark.parametrize(
    ("data", "hazard", "expected"),
    [
        ("DS1", "logit", -28.1456),
        ("DS1", "probit", -27.6902),
        ("DS2", "logit", -22.9546),
        ("DS2", "probit", -22.9306),
    ],
)
def test_pysrats_likelihoods_are_reached(data, hazard, expected):
    assert fitted(data, hazard).loglik == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("data", "found", "best"), [("DS1", 0.9806, "E"), ("DS2", 2.4443, "C")])
def test_without_limits_a_budget_goes_where_csfrat_puts_it(data, found, best):
    anything = Limits(np.zeros(3), np.full(3, 20.0), 0, 20, 1)
    bought = spend(fitted(data, "geometric"), 20, anything)
    assert bought.expected == pytest.approx(found, abs=0.01)
    assert bought.each_period == dict.fromkeys("EFC", 0) | {best: 20}


def simulated(hazard, seed):
    random = np.random.default_rng(seed)
    amounts = random.uniform(0, [40, 3], (24, 2))
    b = {"geometric": 0.03, "negative-binomial": 0.06, "discrete-weibull": 0.998}.get(hazard, -2.5)
    counts = random.poisson(300 * written_out(hazard, b, np.array([0.02, 0.1]), amounts))
    measures = {"hours": amounts[:, 0], "reviews": amounts[:, 1]}
    return fit_covariates(hazard, counts.astype(float), measures, [tuple(measures)])[0], b


@pytest.mark.parametrize("hazard", HAZARDS)
def test_the_likelihood_is_the_formulas_and_another_optimiser_finds_no_better(hazard):
    fit, b = simulated(hazard, 1)
    assert fit.loglik == pytest.approx(loglik(fit, fit.baseline, [*fit.coefficients.values()]))
    bounds = [(None, None) if b < 0 else (1e-6, 1 - 1e-6), (None, None), (None, None)]
    with np.errstate(all="ignore"):
        other = minimize(
            lambda p: -loglik(fit, p[0], p[1:]), [b, 0.02, 0.1], method="Nelder-Mead", bounds=bounds
        )
    assert fit.loglik == pytest.approx(-other.fun, abs=0.01)


@pytest.mark.parametrize("hazard", HAZARDS)
def test_a_budget_stays_within_what_was_seen_and_buys_what_it_is_needed_for(hazard):
    fit, _ = simulated(hazard, 2)
    limits = limits_seen(fit)
    for budget in np.random.default_rng(0).uniform(limits.least, 4 * limits.most, 6):
        bought = spend(fit, budget, limits)
        split = np.array([*bought.each_period.values()])
        assert np.all((fit.amounts.min(axis=0) <= split) & (split <= fit.amounts.max(axis=0)))
        assert bought.spent == pytest.approx(bought.periods * split.sum())
        assert bought.spent <= budget * (1 + 1e-9)
        amounts = np.vstack([fit.amounts, *[split] * bought.periods])
        shares = written_out(hazard, fit.baseline, fit.parameters[1:], amounts)
        assert bought.expected == pytest.approx(fit.total * shares[24:].sum())
        needed = to_find(fit, bought.expected * (1 - 1e-9), limits)
        assert needed.spent == pytest.approx(bought.spent, rel=1e-3)
    assert spend(fit, limits.least / 2, limits) is None
    assert to_find(fit, fit.total, limits) is None
