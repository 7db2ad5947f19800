"""From an uploaded export to the odds of a date, against a closed form for simulated data."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest
from scipy.stats import binom, poisson

from tests.support.simulated import tracker_export

START, TODAY = date(2026, 1, 5), 120
FAULTS, DAYS_TO_FIND, DAYS_TO_FIX, HIGH = 6000, 25, 30, 0.25
_RANDOM = np.random.default_rng(0)
FOUND = np.sort(_RANDOM.exponential(DAYS_TO_FIND, FAULTS))
FOUND = FOUND[FOUND < TODAY]
CLOSED = FOUND + _RANDOM.exponential(DAYS_TO_FIX, FOUND.size)
CLOSED[CLOSED >= TODAY] = np.inf
IS_HIGH = _RANDOM.random(FOUND.size) < HIGH
OPEN_HIGH, OPEN_LOW = (int(np.isinf(CLOSED[part]).sum()) for part in (IS_HIGH, ~IS_HIGH))
EXPORT = ("shop.csv", tracker_export(FOUND, CLOSED, Priority=np.where(IS_HIGH, "High", "Low")))
MOST_HIGH, MOST = 45, 150
# Closings for each day spent open, over the last eight weeks: no more can be known from the file.
_SINCE = TODAY - 56
_DAYS_OPEN = (np.minimum(CLOSED, TODAY) - np.maximum(FOUND, _SINCE)).clip(0).sum()
FIX_RATE = ((CLOSED >= _SINCE) & (CLOSED < TODAY)).sum() / _DAYS_OPEN


def exact_chance(days, speed=1):
    """Of both criteria: today's open defects thin out binomially, and new ones are Poisson."""
    find, fix, counts = 1 / DAYS_TO_FIND, speed * FIX_RATE, np.arange(MOST + 1)
    new = FAULTS * np.exp(-find * TODAY) * find * (np.exp(-fix * days) - np.exp(-find * days))
    new /= find - fix
    high, low = (
        np.convolve(binom.pmf(counts, now, np.exp(-fix * days)), poisson.pmf(counts, share * new))
        for now, share in ((OPEN_HIGH, HIGH), (OPEN_LOW, 1 - HIGH))
    )
    return sum(high[count] * low[: MOST - count + 1].sum() for count in range(MOST_HIGH + 1))


def exact_days(level, speed=1):
    return next(days for days in range(1, 200) if exact_chance(days, speed) >= level)


def ahead(days):
    return START + timedelta(TODAY - 1 + days)


def rows(user):
    cells = "all => all.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
    return user.page.eval_on_selector_all("#standings tbody tr", cells)


def days_until(shown):
    return (datetime.strptime(f"{shown} 2026", "%d %b %Y").date() - ahead(0)).days


def test_an_export_gives_the_odds_of_a_date(user):
    user.upload(EXPORT)
    assert f"{FOUND.size:,} defects · {OPEN_HIGH + OPEN_LOW} open" in user.text("subject")
    user.tab("readiness")
    user.press("#start-usual")
    user.press("#remove-2")
    user.enter("criteria-0-at_most", MOST_HIGH)
    user.enter("criteria-1-at_most", MOST)
    days = exact_days(0.5)
    user.enter("planned", ahead(days))

    high, every, together = rows(user)
    assert (high[1], every[1]) == (f"Not met {OPEN_HIGH}", f"Not met {OPEN_HIGH + OPEN_LOW}")
    assert every[0] == f"At most {MOST} open defects In the way"
    chance = int(together[2].removesuffix("%")) / 100
    # The exact odds leap within days. The page's rise more slowly, as it allows for a pace that
    # drifts, so they agree on even odds, and the page is never the sooner to be sure.
    assert exact_chance(days - 4) < chance < exact_chance(days + 4)
    assert days_until(together[3]) == pytest.approx(days, abs=4)
    assert exact_days(0.8) <= days_until(together[4]) < days_until(together[5])
    curve = user.traces("odds")["All together"]
    plotted = {x[:10]: y for x, y in zip(curve["x"], curve["y"], strict=True)}
    assert 0 <= round(plotted[str(ahead(days))] - chance, 6) < 0.01
    assert f"{int(10 * plotted[str(ahead(days))])} in 10 that you are" in user.text("headline")

    user.enter("fix_speed", 2)
    assert days_until(rows(user)[-1][3]) == pytest.approx(exact_days(0.5, speed=2), abs=4)
    assert "not back-tested" in user.text("caveats")
    user.press("#undo-what-ifs")
    user.press("#try-deferring")
    assert "9 in 10 that you are ready" in user.text("headline")


def test_a_criterion_is_narrowed_in_place_and_a_bad_limit_is_refused(user):
    user.upload(EXPORT)
    user.press("#add")
    assert "Ready: your criterion is met today" in user.text("headline")
    user.choose("criteria-0-column", "Priority")
    user.press("#criteria-0-values input[value='Low']")
    assert user.page.is_visible("#criteria-0-column")  # The fold stays open through the changes.
    user.enter("criteria-0-at_most", 3)
    assert f"{OPEN_LOW - 3} of the {OPEN_LOW} open Low defects" in user.text("headline")
    user.enter("criteria-0-at_most", -1)
    assert "cannot be used" in user.text("criteria-0-at_most-fault")
    assert user.page.input_value("#criteria-0-at_most") == "3"


def test_on_a_phone_the_criteria_fit_and_a_what_if_leaves_the_charts_their_width(user):
    user.page.set_viewport_size({"width": 390, "height": 844})
    user.tab("readiness")
    table = user.page.locator("#standings .scroller")
    assert table.evaluate("box => box.scrollWidth <= box.clientWidth")
    assert table.locator("td").first.bounding_box()["width"] > 300
    user.page.click("#controls-button")
    user.enter("fix_speed", 2)
    assert user.page.locator("#odds").bounding_box()["width"] > 300
    assert user.errors == []
