"""Nothing raises or gives NaN, whatever the data."""

import dataclasses
from collections.abc import Mapping

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core import evaluation
from reliability_core.data import FailureData
from reliability_core.models import CATALOGUE
from tests.evaluation.evaluated import evaluated
from tests.support import reference

DEGENERATE = {
    "no failure": FailureData.from_times([], end=10),
    "no failure in any interval": FailureData.from_counts([0] * 8),
    "one failure": FailureData.from_times([3]),
    "one failure, then none": FailureData.from_times([3], end=1000),
    "two failures": FailureData.from_times([3, 8]),
    "all at one time": FailureData.from_times([5] * 12),
    "all at one time, then none": FailureData.from_times([5] * 12, end=50),
    "all at the start": FailureData.from_times([0] * 12, end=50),
    "one interval": FailureData.from_counts([30]),
    "all in the first interval": FailureData.from_counts([30] + [0] * 9),
    "all in a middle interval": FailureData.from_counts([0] * 4 + [30] + [0] * 5),
    "all in the last interval": FailureData.from_counts([0] * 9 + [30]),
    "worsening gaps": FailureData.from_gaps(100 * 0.7 ** np.arange(20)),
    "worsening counts": FailureData.from_counts(2 ** np.arange(12)),
    "a long silence": FailureData.from_gaps([1, 2, 1, 3, 2, 4, 3, 5, 9], failure_free=1e5),
    "a burst after silence": FailureData.from_counts([40, 20, 9, 3, 1] + [0] * 20 + [500]),
}


def _assert_no_nan(value):
    if dataclasses.is_dataclass(value):
        value = [getattr(value, f.name) for f in dataclasses.fields(value) if f.name != "curve"]
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        for item in value:
            _assert_no_nan(item)
    elif isinstance(value, float | np.ndarray):
        assert not np.isnan(value).any()


def _check_curve(curve, data):
    times = data.end * np.array([0, 0.5, 1, 3, 100])
    table = evaluation.mtbf_table(curve, data)
    for column in (table.instantaneous, table.simplified, table.normalised, table.conditional):
        assert np.all(column.values >= 0)
        assert bool(column.reason) == np.isinf(column.values).any()
    spared = evaluation.normalised_reliability(curve, times, data.end)
    assert spared[0] == pytest.approx(1)
    assert np.all((np.diff(spared) <= 1e-12) & (spared[1:] >= 0))
    if (none_left := evaluation.chance_none_left(curve, times)) is not None:
        assert np.all((none_left >= 0) & (none_left <= 1))
        assert np.all(evaluation.detection_rate(curve, times) >= 0)


def _check(data, held_out=CATALOGUE):
    result = evaluated(data, evaluation.default_first_prediction(data))
    curves = {id_: fit.curve for id_, fit in result.fits.items() if fit.curve}
    assert set(result.ranking.places) == set(curves)
    assert bool(evaluation.best(result.ranking, result.fits)) == bool(curves)
    for curve in curves.values():
        _check_curve(curve, data)
    _assert_no_nan(
        [
            vars(result),
            evaluation.trend(data),
            evaluation.maintenance(data, 0, data.end, data.end / 4, 3),
            [evaluation.hold_outs(CATALOGUE[model], data) for model in held_out],
        ]
    )
    return result


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_data(name):
    _check(DEGENERATE[name])


@pytest.mark.parametrize("sheet", reference.SHEETS)
def test_every_sheet(sheet):
    held_out = ("weibull", "jelinski-moranda", "lv-linear", "generalized-poisson")
    result = _check(reference.sheet(sheet), held_out)
    assert set(result.accuracies) == set(result.ranking.places)


@settings(max_examples=10)
@given(st.lists(st.integers(0, 60), min_size=1, max_size=16).filter(any), st.booleans())
def test_any_small_data(values, counted):
    _check((FailureData.from_counts if counted else FailureData.from_gaps)(values), ("gamma",))
