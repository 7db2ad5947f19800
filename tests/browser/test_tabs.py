import pytest

from tests.support.simulated import NTDS_FILE


def column(user, place):
    return user.page.locator(f"#ranking tbody td:nth-child({place})").all_inner_texts()


def test_the_suggested_window_is_one_click_away(user):
    first = user.page.input_value("#start")
    user.tab("trend")
    with user.redrawing():
        user.page.get_by_role("button", name="Start the window").click()
    assert user.page.input_value("#start") > first
    user.press("text=Use all data")
    assert user.page.input_value("#start") == first


def test_the_models_table_sorts_explains_and_mixes(user):
    user.upload(NTDS_FILE)
    user.tab("models")
    assert column(user, 2) == [str(rank) for rank in range(1, 30)]
    user.press("#sort-aic")
    place = user.page.locator("#ranking th").all_inner_texts().index("AIC ↓") + 1
    scores = [float(text) for text in column(user, place) if text != "–"]
    assert (len(scores), scores) == (25, sorted(scores))

    row = user.page.locator("#ranking tr", has=user.page.get_by_text("Goel-Okumoto", exact=True))
    row.locator("summary").click()
    assert all(text in row.inner_text() for text in ("When to use", "a 33.99 ("))

    user.enter("weights-weibull", 3)
    user.enter("weights-gamma", 1)
    mixed = user.page.locator("#ranking tr", has_text="Supermodel, your weights").inner_text()
    assert "weibull 0.75" in mixed


def test_the_likelihood_ratio_is_against_the_chosen_model(user):
    user.tab("accuracy")
    user.tick("weibull", "gamma")
    user.choose("focus", "gamma")
    scores, leads = user.traces("likelihood"), user.traces("likelihood-ratio")
    assert set(leads["Gamma"]["y"]) == {0}
    assert leads["Weibull"]["y"][-1] == pytest.approx(
        scores["Weibull"]["y"][-1] - scores["Gamma"]["y"][-1]
    )


def test_the_reliability_tab_plots_hishitanis_table(user):
    user.upload(NTDS_FILE)
    user.tick("goel-okumoto")
    user.tab("reliability")
    traces = user.traces("mtbf")
    last = [traces[name]["y"][-1] for name in ("Simplified", "Normalised", "Conditional")]
    assert last == pytest.approx([20.36, 19.07, 25.22], abs=0.03)


def test_a_target_gives_a_date_and_a_plan_its_chance(user):
    user.choose("samples", "simulated-weekly")
    user.tab("readiness")
    with_target = user.page.locator("#standings").get_by_role("button", name="Set a target")
    with_target.click()
    assert user.page.evaluate("document.activeElement.id") == "target"
    user.choose("target_measure", "rate")
    user.enter("target", 0.03)
    assert "Fixing cannot help with your target" in user.text("headline")
    chance = user.page.locator("#standings td").nth(2)
    assert int(chance.inner_text().strip("under %")) < 10
    user.enter("planned", "2029-01-01")
    assert int(chance.inner_text().strip("over %")) > 50
    assert "back-tested" in user.text("caveats")
    assert not user.page.is_visible("#plan")  # It would rest on an example of the software's life.


def test_two_maintenance_windows_stand_side_by_side(user):
    user.upload(NTDS_FILE)
    user.tab("maintenance")
    assert "33.99" in user.text("first-plan")
    user.press("#maintenance-compare")
    user.enter("maintenance-second-start", 70)
    assert user.traces("second-window")["Observed"]["y"][-1] == 16
    first, second = (
        user.page.locator(f"#{name}-window").bounding_box() for name in ("first", "second")
    )
    assert first["x"] + first["width"] < second["x"]
