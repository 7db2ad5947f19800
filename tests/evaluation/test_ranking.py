import math
from dataclasses import replace

import numpy as np
import pytest

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.errors import InputError
from reliability_core.evaluation import (
    SUPERMODELS,
    Accuracy,
    Calibration,
    GoodnessOfFit,
    best,
    default_first_prediction,
    rank,
)
from reliability_core.fitting import Fit
from tests.evaluation.evaluated import evaluated, fitted
from tests.support import reference


def _ranked(**models):
    """Rank made-up records. Each gives only the ways in which it differs from a good one."""
    good = {"fits": True, "log_pl": -10, "u": 0.1, "y": 0.1, "noise": 1, "aic": 50, "first": 5}
    curve = fitted("goel-okumoto", SAMPLES["ntds"].data).curve
    fits, goodness, accuracies = {}, {}, {}
    for id_, changes in models.items():
        given = good | changes
        fits[id_] = Fit(id_, "ok", aic=given["aic"], curve=curve)
        goodness[id_] = GoodnessOfFit(0.1 if given["fits"] else 0.3, 0.2, 1)
        u, y = (Calibration(np.zeros(0), np.zeros(0), given[plot], 0.5) for plot in "uy")
        if given["log_pl"] is not None:
            series = np.array([given["log_pl"]], dtype=float)
            accuracies[id_] = Accuracy(given["first"], u, y, series, given["noise"], "neither", "")
    return rank(fits, goodness, accuracies)


def test_each_criterion_outweighs_the_later_ones():
    worst_first = {
        "refuted": {"log_pl": -math.inf},
        "misfit": {"fits": False, "log_pl": -1},
        "untried": {"log_pl": None, "aic": 1},
        "unlikely": {"log_pl": -11, "u": 0},
        "biased": {"u": 0.2, "y": 0},
        "drifting": {"y": 0.2, "noise": 0},
        "noisy": {"noise": 2, "aic": 1},
        "complex": {"aic": 52},
        "good": {},
    }
    ranking = _ranked(**worst_first)
    assert list(ranking.places) == list(worst_first)[::-1]
    assert [place.rank for place in ranking.places.values()] == list(range(1, 10))
    assert ranking.note == ""
    assert ranking.places["misfit"].reason == "Fails the fit test; predicted better than the first."
    assert ranking.places["refuted"].reason.startswith("Ruled out")


def test_when_none_fits_all_are_ranked_with_a_note():
    ranking = _ranked(worse={"fits": False, "log_pl": -20}, better={"fits": False})
    assert list(ranking.places) == ["better", "worse"]
    assert ranking.note.startswith("No model passes")


def test_without_predictions_aic_decides():
    ranking = _ranked(worse={"log_pl": None}, better={"log_pl": None, "aic": 40})
    assert list(ranking.places) == ["better", "worse"]
    assert "AIC" in ranking.note


def test_likelihoods_of_different_observations_are_not_compared():
    with pytest.raises(InputError, match="different observations"):
        _ranked(one={}, other={"first": 6})


def test_nothing_to_rank():
    ranking = rank({"gamma": Fit("gamma", "failed")}, {}, {})
    assert (ranking.places, ranking.note, best(ranking, {})) == ({}, "", ())


@pytest.mark.parametrize(
    ("sheet", "simple", "limit"),
    [
        ("SYS1", "musa-okumoto", "pareto"),
        ("SYS1", "goel-okumoto", "inflection-s"),
        ("J4", "constant-rate", "goel-okumoto"),
    ],
)
def test_a_model_at_its_limit_follows_the_simpler_one_even_if_it_predicted_better(
    sheet, simple, limit
):
    data = reference.sheet(sheet)
    result = evaluated(data, default_first_prediction(data), (limit, simple))
    record = result.accuracies[simple]
    better = {simple: record, limit: replace(record, log_pl_series=record.log_pl_series + 1)}
    ranking = rank(result.fits, result.goodness, better)
    assert list(ranking.places) == [simple, limit]
    assert "same curve" in ranking.places[limit].reason
    assert best(ranking, result.fits) == (simple,)


@pytest.mark.parametrize(
    "data", [SAMPLES["ntds"].data, FailureData.from_counts([2, 4, 3, 5, 4, 6] * 3)]
)
def test_the_best_three_are_different_curves(data):
    result = evaluated(data, default_first_prediction(data))
    chosen = best(result.ranking, result.fits)
    times = data.end * np.array([0.3, 0.6, 3])
    curves = {tuple(result.fits[model].curve.mean(times).round(2)) for model in chosen}
    assert len(curves) == 3
    assert not set(chosen) & set(SUPERMODELS)
