"""The Python API in a notebook: examples that run, short reprs, and tables."""

import doctest

import pytest

import reliability_core
from reliability_core import FailureData, InputError, Settings, analyze, read, table
from reliability_core.data.samples import SAMPLES
from tests.support.simulated_projects import export, plan, tracker

API = {name: getattr(reliability_core, name) for name in reliability_core.__all__}
METHODS = {
    "FailureData": "from_times from_gaps from_counts",
    "Analysis": "fit accuracy ranking breakdown",
}
DOCUMENTED = {name: each for name, each in API.items() if name not in ("InputError", "FailureData")}
DOCUMENTED |= {
    name: getattr(API[owner], name) for owner, names in METHODS.items() for name in names.split()
}
MODELS = ("goel-okumoto", "delayed-s")


@pytest.fixture(scope="module")
def analysis():
    return analyze(read(export(84)).data, Settings(**plan(120)["settings"], models=MODELS))


@pytest.mark.parametrize("name", DOCUMENTED)
def test_a_docstring_has_an_example_that_runs(name):
    example = doctest.DocTestParser().get_doctest(DOCUMENTED[name].__doc__, API, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted > failed == 0


def test_a_result_fits_on_two_lines(analysis):
    members = ["settings", "data", "trend", "forecast", "headline", "backlog", "readiness"]
    timed = analyze(SAMPLES["ntds"].data)
    results = [
        *(read(export(84)), analysis, analysis.breakdown(), analysis.readiness.criteria[0]),
        *(analysis.fit(MODELS[0]), analysis.accuracy(MODELS[0]), analysis.ranking(MODELS)),
        *(timed.fit(model).curve for model in ("geometric", "lv-linear", "super-equal")),
        *(getattr(analysis, name) for name in members),
    ]
    assert [repr(each)[:40] for each in results if len(repr(each)) > 200] == []


def test_the_tables_hold_the_files_own_counts(analysis):
    truth = tracker(84)
    still_open = truth[truth["Resolved"].isna()]
    assert table(analysis, "failures")["failures"].sum() == len(truth)
    assert set(table(analysis, "defects")["key"]) == set(still_open["Issue key"])
    assert table(analysis, "criteria")["now"].tolist() == [len(still_open)]
    groups = table(analysis, "groups").set_index("name")["failures"]
    assert groups.to_dict() == truth["Component"].value_counts().to_dict()
    assert table(analysis, "models")["rank"].tolist() == [1, 2]
    last = table(analysis, "forecast").iloc[-1]
    assert (last.low, last["median"], last.high) == analysis.forecast.failures(analysis.horizon)


@pytest.mark.parametrize("name", ["forecast", "criteria", "defects", "groups", "colours"])
def test_a_table_that_the_data_cannot_give_is_refused(name):
    with pytest.raises(InputError):
        table(analyze(FailureData.from_counts([2, 1])), name)
