import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from reliability_core.data import FailureData
from reliability_core.data.samples import SAMPLES
from reliability_core.errors import InputError
from reliability_core.fitting import fit
from reliability_core.forecast.forecasting import forecast
from reliability_core.models import CATALOGUE
from reliability_core.release.costs import LifeCycleCost, RiskCost
from reliability_core.release.defaults import default_horizon, default_mission, example_costs
from reliability_core.release.planning import plan, sensitivity
from reliability_core.release.targets import Target, chance_of
from reliability_core.release.timing import forecast_release, model_release
from tests.support import reference

KINDS = ("risk", "life-cycle")
MADSEN = RiskCost(testing=5, fixing=4, failure=1000, fix_time=0.1)
LIFE_CYCLE = LifeCycleCost(testing=5, fix_in_test=1, fix_in_field=6, life=200)
WEEKLY = SAMPLES["simulated-weekly"].data
# So plainly exponential that the faults still to find have a bound.
FADING = FailureData.from_counts(np.round(400 * np.exp(-np.arange(26) / 6)), ends=WEEKLY.times)
A, B = 142.4, 0.12


def observed(until):
    return FailureData.from_times([], end=until)


def exponential(a=A, b=B):
    return CATALOGUE["goel-okumoto"].curve({"a": a, "b": b}, observed(25))


@pytest.fixture(scope="module")
def weekly():
    return forecast(WEEKLY)


def test_madsens_risk_cost():
    release = model_release(exponential(), observed(25), MADSEN, 1)
    assert (release.time, release.cost) == pytest.approx((49.25, 345.79), abs=0.005)
    at_his_time = model_release(exponential(), observed(48.10), MADSEN, 1).cost_today
    assert at_his_time == pytest.approx(346.2, abs=0.05)


def test_madsens_risk_cost_fitted_to_sys1():
    hours = FailureData.from_times(reference.sheet("SYS1").times / 3600).binned(1)
    release = model_release(fit(CATALOGUE["goel-okumoto"], hours).curve, hours, MADSEN, 1)
    assert (release.time, release.cost) == pytest.approx((48.08, 338.41), abs=0.005)


@given(st.floats(20, 1e4), st.floats(0.01, 0.3), st.floats(1.5, 100), st.floats(0.1, 100))
def test_okumoto_and_goels_closed_form(a, b, in_field, testing):
    costs = LifeCycleCost(testing=testing, fix_in_test=1, fix_in_field=in_field, life=2000)
    best = max(math.log(a * b * (in_field - 1) / testing) / b, 25)
    release = model_release(exponential(a, b), observed(25), costs, 1)
    found, ever = a * -math.expm1(-b * best), a * -math.expm1(-b * 2000)
    assert release.time == pytest.approx(best, rel=1e-4)
    assert release.cost == pytest.approx(found + in_field * (ever - found) + testing * best)


@pytest.mark.parametrize("failure", [200, 280, 300, 320, 1000])
def test_the_deeper_of_two_minima_is_found(failure):
    times = np.arange(1, 100, 0.001)
    new = A * np.exp(-B * times) * -math.expm1(-B)
    total = 5 * times + 0.4 * A * -np.expm1(-B * times) - failure * np.expm1(-new)
    assert total[0] < total[1]
    assert (np.diff(total) < 0).any()
    costs = MADSEN.model_copy(update={"failure": failure})
    release = model_release(exponential(), observed(1), costs, 1)
    assert release.time == pytest.approx(times[total.argmin()], abs=0.002)
    assert release.futile == (total.argmin() == 0)


def test_an_optimum_in_the_past_means_now():
    release = model_release(exponential(), observed(60), MADSEN, 1)
    assert (release.time, release.cost) == (60, release.cost_today)
    assert release.times[release.total.argmin()] == pytest.approx(49.25, abs=1)


@pytest.mark.parametrize(
    ("measure", "value", "time"),
    [
        ("rate", 0.01, math.log(A * B / 0.01) / B),
        ("mtbf", 200, math.log(A * B * 200) / B),
        ("remaining", 0.1, math.log(A / 0.1) / B),
        ("reliability", 0.99, math.log(A * math.expm1(-B) / math.log(0.99)) / B),
    ],
)
def test_a_strict_target_sets_the_date(measure, value, time):
    target = Target(measure=measure, value=value)
    release = model_release(exponential(), observed(25), MADSEN, 1, target)
    assert time <= release.time == release.target_time == pytest.approx(time, rel=1e-5)


def test_an_easy_target_leaves_the_date_to_the_costs():
    target = Target(measure="remaining", value=2)
    release = model_release(exponential(), observed(25), MADSEN, 1, target)
    assert (release.target_time, release.time) == pytest.approx((35.546, 49.25), abs=0.005)


def test_with_nothing_at_stake_the_first_allowed_time_is_best():
    free = RiskCost(testing=0, fixing=0, failure=0, fix_time=0)
    assert model_release(exponential(), observed(25), free, 1).time == 25
    release = model_release(exponential(), observed(25), free, 1, Target(measure="rate", value=0.1))
    assert release.time == pytest.approx(math.log(A * B / 0.1) / B, rel=1e-5)


@pytest.mark.parametrize(
    ("costs", "target", "why"),
    [
        (MADSEN.model_copy(update={"testing": 0}), None, "always pays"),
        (LIFE_CYCLE.model_copy(update={"fix_in_field": 1e9, "life": 40}), None, "always pays"),
        (LIFE_CYCLE.model_copy(update={"life": 20}), None, "ends before today"),
        (LIFE_CYCLE, Target(measure="rate", value=1e-20), "within the life"),
        (MADSEN, Target(measure="rate", value=1e-200), "out of reach"),
    ],
)
def test_no_release_is_given_with_the_reason(costs, target, why):
    release = model_release(exponential(), observed(25), costs, 1, target)
    assert (release.time, release.cost) == (None, None)
    assert why in release.reading


@pytest.mark.parametrize("model", CATALOGUE.values(), ids=CATALOGUE)
@pytest.mark.parametrize("kind", KINDS)
def test_every_model_finds_what_a_dense_search_finds(model, kind):
    data = WEEKLY if "counts" in model.kinds else SAMPLES["ntds"].data
    curve, costs = fit(model, data).curve, example_costs(data, kind)
    times = np.linspace(data.end, 3.9 * data.end, 3000)
    found = curve.mean(times)
    if kind == "risk":
        rest = costs.fixing * costs.fix_time * found + costs.failure * (
            1 - curve.reliability(2, times)
        )
    else:
        rest = costs.fix_in_test * found + costs.fix_in_field * (curve.mean(costs.life) - found)
    total = costs.testing * times + rest
    release = model_release(curve, data, costs, 2)
    assert release.cost_today == pytest.approx(total[0])
    assert release.total == pytest.approx(sum(release.parts.values()))
    if release.time is None:
        assert total.argmin() == times.size - 1
    else:
        assert release.cost <= total.min() * (1 + 1e-9)
        assert release.times[0] < data.end <= release.time < release.times[-1]


def test_with_plenty_of_data_the_forecast_finds_the_true_optimum():
    expected = 1e5 * np.diff(-np.exp(-B * np.arange(25.0)))
    data = FailureData.from_counts(np.random.default_rng(3).poisson(expected))
    costs = LIFE_CYCLE.model_copy(update={"testing": 1000})
    best = math.log(1e5 * B * 5 / 1000) / B
    release = forecast_release(forecast(data), data, costs, 1)
    assert release.time == pytest.approx(best, rel=0.03)
    assert release.range.low < best < release.range.high < release.range.low + 0.3 * best


@pytest.mark.parametrize(
    "target",
    [
        Target(measure="reliability", value=0.9),
        Target(measure="rate", value=0.1),
        Target(measure="mtbf", value=10),
        Target(measure="remaining", value=10),
    ],
)
def test_the_gate_agrees_with_the_date_a_target_is_reached(target):
    ahead, costs = forecast(FADING), example_costs(FADING, "risk")
    dates = [forecast_release(ahead, FADING, costs, 1, target, c).target_time for c in (0.5, 0.9)]
    assert FADING.end < dates[0] < dates[1]
    for time, confidence in zip(dates, (0.5, 0.9), strict=True):
        assert chance_of(ahead, FADING, target, 1, time) >= confidence
        assert chance_of(ahead, FADING, target, 1, time - 1) < confidence


def test_the_gate_agrees_with_the_ranges_on_the_cards():
    ahead = forecast(FADING)

    def chance(measure, value):
        return chance_of(ahead, FADING, Target(measure=measure, value=value), 1, FADING.end)

    most = ahead.remaining.high
    assert chance("remaining", most - 1) < 0.95 <= chance("remaining", most)
    assert chance("rate", ahead.rate_band([0]).high[0]) == pytest.approx(0.95, abs=0.002)


@pytest.mark.parametrize("kind", KINDS)
def test_a_plan_agrees_with_the_release_and_the_forecast(weekly, kind):
    costs = example_costs(WEEKLY, kind)
    release = forecast_release(weekly, WEEKLY, costs, 14)
    best, past = (plan(weekly, WEEKLY, costs, 14, None, time) for time in (release.time, 3))
    assert (best.cost, best.cost_today) == pytest.approx((release.cost, release.cost_today))
    assert best.chance is None
    assert past.cost == past.cost_today
    assert past.period == (14 if kind == "risk" else costs.life - WEEKLY.end)
    assert past.failures_after == weekly.failures(past.period)
    assert best.failures_after.median < past.failures_after.median


@pytest.mark.parametrize("kind", KINDS)
def test_dearer_testing_and_fixing_bring_the_date_forward(weekly, kind):
    costs = example_costs(WEEKLY, kind)
    time = forecast_release(weekly, WEEKLY, costs, 1).time
    testing, fixing, failure = sensitivity(weekly, WEEKLY, costs, 1, None, 0.9)
    assert testing.name == "Cost of testing"
    assert testing.doubled < fixing.doubled < time < fixing.halved < testing.halved
    assert failure.halved < time < failure.doubled


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
@pytest.mark.parametrize("kind", KINDS)
def test_example_costs_give_the_samples_an_optimum_ahead(sample, kind):
    data = sample.data
    release = forecast_release(
        forecast(data), data, example_costs(data, kind), default_mission(data)
    )
    assert 1.02 * data.end < release.time < 3 * data.end


def test_dated_data_looks_whole_weeks_ahead():
    assert [default_horizon(WEEKLY.first(weeks)) for weeks in (1, 4, 10, 26)] == [7, 7, 14, 28]


@given(
    st.integers(-12, 18),
    st.lists(st.just(0) | st.floats(1e-6, 1e30), min_size=4, max_size=4),
    st.sampled_from(KINDS),
)
def test_any_costs_on_any_scale_give_finite_numbers(power, values, kind):
    data = FailureData.from_counts(WEEKLY.counts, ends=WEEKLY.times * 10.0**power)
    example = example_costs(data, kind)
    fields = dict(zip([*type(example).model_fields][1:], values, strict=True))
    costs = type(example)(**fields | ({"life": values[-1] or 1} if kind != "risk" else {}))
    made, mission = forecast(data), default_mission(data)
    release = forecast_release(made, data, costs, mission)
    assert np.isfinite(release.total).all()
    assert release.time is None or release.range.low <= release.time <= release.range.high
    assert release.cost is None or release.cost <= release.cost_today * (1 + 1e-12)
    assert np.isfinite(plan(made, data, costs, mission, None, 2 * data.end).failures_after).all()


def test_bad_settings_are_refused(weekly):
    target = Target(measure="reliability", value=0.9)
    with pytest.raises(InputError, match="mission"):
        chance_of(weekly, WEEKLY, target, -1, WEEKLY.end)
    with pytest.raises(InputError, match="release time"):
        chance_of(weekly, WEEKLY, target, 1, math.nan)
    with pytest.raises(InputError, match="confidence"):
        forecast_release(weekly, WEEKLY, MADSEN, 1, target, 90)
    with pytest.raises(ValidationError, match=r"give 0\.95"):
        Target(measure="reliability", value=95)
    with pytest.raises(ValidationError, match="testing"):
        RiskCost(testing=-1, fixing=1, failure=1, fix_time=1)
