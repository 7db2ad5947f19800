from collections import Counter
from datetime import date

import pytest

from reliability_core import FailureData, InputError, Settings, analyze, cache, fitting, read
from reliability_core.analysis.changes import Changes
from reliability_core.analysis.settings import rescaled, validated
from reliability_core.evaluation import best
from reliability_core.record.change_words import criteria_sentence, forecast_sentence
from tests.support import reference
from tests.support.simulated import NTDS_GAPS, defect_days, defect_log

NTDS = FailureData.from_gaps(NTDS_GAPS, unit="days")
COSTS = {"testing": 5, "fixing": 4, "failure": 9000, "fix_time": 0.1}


def test_a_cost_refits_nothing_and_one_more_model_fits_one(monkeypatch):
    fitted, real = Counter(), fitting.fit

    def counted(model, *rest):
        fitted[model.id] += 1
        return real(model, *rest)

    monkeypatch.setattr(fitting, "fit", counted)
    cache.forget()
    for settings in (
        Settings(models=("weibull",)),
        Settings(models=("weibull",), costs=COSTS),
        Settings(models=("weibull", "gamma")),
    ):
        assert analyze(NTDS, settings).model_release("weibull")
        assert analyze(NTDS, settings).curves
    assert fitted == {"weibull": 1, "gamma": 1}


@pytest.mark.parametrize(
    "sheet", ["SYS1", "CSR2", "SS3", "S27", "J1", "J3", "J4", "DATA3", "DATA9"]
)
def test_the_shortcut_to_the_best_three_agrees_with_the_full_ranking(sheet):
    analysis = analyze(reference.sheet(sheet))
    fits = {model: analysis.fit(model) for model in analysis.applicable}
    assert analysis.models == best(analysis.ranking(), fits)


def test_a_replay_knows_nothing_of_what_came_later():
    replay = analyze(NTDS, Settings(until=120))
    cache.forget()
    then = analyze(FailureData.from_gaps(NTDS_GAPS[:21], failure_free=4, unit="days"))
    assert replay.replaying
    assert (replay.headline, replay.models, replay.costs) == (
        then.headline,
        then.models,
        then.costs,
    )


def test_a_window_of_days_includes_both_ends():
    data = FailureData.from_counts([1, 2, 4, 8, 16], unit="days", first_day=date(2026, 3, 1))
    window = analyze(data, Settings(start=date(2026, 3, 2), until=date(2026, 3, 4)))
    assert window.data.counts.tolist() == [2, 4, 8]
    assert window.notes == ("The window leaves out 17 failures.",)


def test_the_same_costs_in_another_unit_give_the_same_release():
    days = Settings(costs=COSTS, mission=2, until=240, target_measure="mtbf", target=30)
    hours = rescaled(days, 24).model_copy(update={"unit": "hours"})
    one, other = (analyze(NTDS, each).model_release("goel-okumoto") for each in (days, hours))
    assert (other.time, other.cost) == pytest.approx((24 * one.time, one.cost), rel=1e-4)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"models": ["goel"]}, "no model “goel”; choose from goel-okumoto"),
        ({"mission": -1}, "greater than 0"),
        ({"horizon": float("nan")}, "finite"),
        ({"costs": {"lunch": 1}}, "no cost “lunch”"),
        ({"weights": {"super-equal": 1}}, "no model"),
        ({"target": 95}, "For 95%, give 0.95"),
        ({"start": 100, "until": 50}, "must end after the window starts"),
        ({"until": "2026-01-01"}, "no dates"),
        ({"colour": "red"}, "no setting “colour”"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(fields, cause):
    with pytest.raises(InputError, match=cause):
        analyze(NTDS, validated(Settings, fields))


def test_the_advice_is_marked_until_every_cost_is_the_users():
    data = read(defect_log(defect_days())).data
    deciding = {name: COSTS[name] for name in ("testing", "failure")}
    marks = [
        " ".join(analyze(data, Settings(costs=costs, mission=mission)).headline.caveats)
        for costs, mission in ((deciding, 1), (COSTS, None), (COSTS, 1))
    ]
    assert ["example" in mark for mark in marks] == [True, True, False]


def test_a_newer_export_is_set_against_the_older_forecast():
    days = defect_days()
    before, after = (analyze(read(defect_log(days[days < end])).data) for end in (70, 100))
    low, _, high = before.forecast.failures(after.data.end - before.data.end)
    new = sum(days >= 70)
    said = f"The forecast was {low:g} to {high:g} new defects, and there were {new}:"
    assert forecast_sentence(Changes(before, after)).startswith(said)
    after = analyze(after.data, Settings(costs=COSTS))
    assert criteria_sentence(Changes(after, after)) == "The release date holds."


def test_a_date_moves_by_days_whatever_the_unit():
    before, after = (read(defect_log(defect_days()[:size])).data for size in (-3, None))
    said = []
    for unit, days in (("days", 1), ("years", 365.25)):
        settings = rescaled(Settings(costs=COSTS, mission=1), 1 / days)
        settings = settings.model_copy(update={"unit": unit})
        said.append(criteria_sentence(Changes(analyze(before, settings), analyze(after, settings))))
    assert "The release date moves" in said[0]
    assert said[1] == said[0]
