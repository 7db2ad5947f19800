"""One quantity is the same wherever it is shown."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.charts import cost, mean_gaps
from components.charts.intensity import intensity
from reliability_core import FailureData, Settings, analyze
from reliability_core.phrasing import figure
from tests.support import reference

WEEKLY = FailureData.from_counts([12, 18, 22, 19, 15, 13, 9, 8, 6, 4, 3, 2], unit="weeks")


def first_number(text):
    return float(re.search(r"\d[\d,]*\.?\d*(e[+-]\d+)?", text)[0].replace(",", ""))


@pytest.mark.parametrize("name", reference.SHEETS)
def test_the_overview_the_statistics_and_the_record_agree(name):
    data = reference.sheet(name)
    models = ("goel-okumoto", "lv-linear") if data.kind == "times" else ("goel-okumoto",)
    analysis = analyze(data, Settings(models=models)).looking_near()
    cards = {card.label.split()[0]: card for card in analysis.headline.cards}

    phase = analysis.maintenance(0, data.end)
    if phase.periods:
        coming = phase.periods[0].forecast
        assert coming.expected == first_number(cards["New"].value)
        assert f"back-tested: {figure(coming.expected)} (likely" in phase.reading
        assert phase.remaining.expected == pytest.approx(
            analysis.fit("goel-okumoto").curve.remaining(data.end)
        )
    if cards["Failure"].value != "Close to zero":
        assert first_number(intensity(analysis).reading) == first_number(cards["Failure"].value)
    for model in analysis.curves:
        table = analysis.mtbf(model)
        if table.times[-1] == data.end:
            said = first_number(mean_gaps.mtbf(analysis, model).reading)
            assert said == pytest.approx(table.instantaneous.values[-1], rel=0.006)


def test_littlewood_verralls_gap_is_its_mean_and_not_the_leap_after_a_failure():
    data = reference.sheet("CSR1")
    analysis = analyze(data, Settings(models=("lv-linear",)))
    alpha, beta1, beta2 = analysis.fit("lv-linear").parameters.values()
    mean = (beta1 + beta2 * (data.size + 1)) / (alpha - 1)
    said = first_number(mean_gaps.mtbf(analysis, "lv-linear").reading)
    assert said == pytest.approx(mean, rel=0.005)


def test_the_cost_of_each_failure_keeps_testing_while_a_week_pays():
    costs = {"testing": 7000, "failure": 20_000}
    analysis = analyze(WEEKLY, Settings(cost_model="per-failure", costs=costs))
    even = analysis.break_even
    assert even.price == pytest.approx(7000 / even.expected)
    assert "keep testing" in analysis.headline.sentence
    assert cost.break_even(analysis).endswith("at 20,000, it does.")


@settings(max_examples=25)
@given(st.sampled_from(["per-failure", "risk", "life-cycle"]), st.floats(2, 6.5))
def test_the_advice_and_the_break_even_agree_at_any_price(cost_model, exponent):
    costs = {"testing": 7000, "failure": 10**exponent, "fix_in_field": 10**exponent}
    analysis = analyze(WEEKLY, Settings(cost_model=cost_model, costs=costs))
    said, advised = cost.break_even(analysis), analysis.headline.sentence
    assert said.endswith("it does.") == (analysis.plan(13).cost < analysis.plan(12).cost)
    if "release now" in advised or "does not pay" in advised:
        assert said.endswith("it does not.")
    if "keep testing" in advised:
        assert said.endswith("does.")
