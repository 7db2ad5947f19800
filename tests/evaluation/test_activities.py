"""Which activity goes with finding faults, on simulated sheets where the answer is known."""

import numpy as np
import pytest

from reliability_core import InputError, read
from reliability_core.evaluation.covariates.selection import covariates
from reliability_core.fitting import covariate_fits
from reliability_core.verdict import activity_words as words
from tests.support.activities import activity_sheet

WEEKS = 24


def weekly(seed, effect=0.03, **more):
    """Only the hours find faults."""
    random = np.random.default_rng(seed)
    hours = random.integers(5, 60, WEEKS)
    left = np.exp(-np.cumsum(np.append(0, 0.02 * np.exp(effect * hours))))
    columns = {"Bugs": random.poisson(-400 * np.diff(left)), "Hours": hours}
    columns |= {name: make(random, hours) for name, make in more.items()}
    lines = (
        ",".join(map(str, row)) for row in zip(range(1, WEEKS + 1), *columns.values(), strict=True)
    )
    return read("\n".join([",".join(["Week", *columns]), *lines]).encode()).data


def noise(random, _hours):
    return random.integers(5, 60, WEEKS)


def test_the_activity_that_finds_faults_is_named_and_every_subset_ranked():
    found = covariates(weekly(0, Reviews=noise, Commits=noise), None, "geometric")
    assert words.finding(found) == "More “Hours” goes with finding more faults."
    assert found.fit.coefficients["Hours"] == pytest.approx(0.03, abs=0.006)
    assert len({each.fit.columns for each in found.ranking}) == 8
    assert [each.fit.aic for each in found.ranking] == sorted(e.fit.aic for e in found.ranking)
    assert "Hours" in min(found.ranking, key=lambda each: each.hold_out).fit.columns


def test_noise_is_seldom_called_real():
    sheets = (weekly(seed, 0, Reviews=noise, Commits=noise) for seed in range(25))
    findings = [words.finding(covariates(data, None, "geometric")) for data in sheets]
    assert sum(said.startswith("More") for said in findings) <= 3


def test_many_columns_are_searched_without_trying_every_subset():
    data = weekly(1, **{f"Measure {letter}": noise for letter in "ABCDEFGHIJKLMNO"})
    found = covariates(data, None, None)
    assert found.effects[0].name == "Hours"
    assert (found.exhaustive, len(found.ranking) < 100) == (False, True)


def test_running_totals_and_columns_that_move_together_are_named():
    data = weekly(
        2,
        Runs=lambda random, hours: 3 * hours + random.integers(0, 9, WEEKS),
        Coverage=lambda _, hours: np.cumsum(hours),
    )
    together, running = words.cautions(covariates(data, None, "geometric"))
    assert together.startswith("“Hours” and “Runs” move together")
    assert running == "Left out as a running total: “Coverage”."
    assert "mostly measures time" in " ".join(words.cautions(covariates(data, ("coverage",), None)))


def test_an_unknown_column_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"“Days” is no column .* Choose from “Hours”"):
        covariates(weekly(0), ("Days",), None)


def test_on_long_data_a_near_start_reaches_the_same_fits(monkeypatch):
    data = read(activity_sheet(effective=2, intervals=220, columns=6)).data
    quick = covariates(data, None, None)
    monkeypatch.setattr(covariate_fits, "_LONG", 10**6)
    thorough = covariates(data, None, None)
    assert {"Activity 0", "Activity 1"} <= set(quick.fit.columns)
    for one, other in zip(quick.ranking, thorough.ranking, strict=True):
        assert one.fit.aic == pytest.approx(other.fit.aic, abs=1e-4)
