"""The question about a lull, and the calendar's controls."""

import numpy as np

from tests.support.simulated import tracker_export

# Three defects a day from 5 January to 15 March. The last is closed on 29 March.
FOUND = np.repeat(np.arange(70.0), 3) + 0.5
EXPORT = ("paused.csv", tracker_export(FOUND, FOUND + 14))


def shades(user):
    shapes = user.page.evaluate(
        "document.querySelector('#cumulative .js-plotly-plot').layout.shapes"
    )
    return [(shape["name"], shape["x0"][:10]) for shape in shapes if "name" in shape]


def test_a_lull_becomes_days_off_with_one_click_and_more_can_be_typed(user):
    user.upload(EXPORT)
    assert "(16 Mar to 29 Mar 2026)" in user.text("caveats")
    user.press("#lull-off")
    assert "days off?" not in user.text("caveats")
    assert not user.page.is_visible("#lull-off")
    assert "21 a week on the latest days of testing" in user.text("headline")

    user.press("#add-days-off")
    user.enter("days_off-1-first", "2026-04-01")
    user.enter("days_off-1-last", "2026-03-30")
    assert "before the first" in user.text("days_off-1-last-fault")
    user.enter("days_off-1-last", "2026-04-03")
    user.enter("testing_ends", "2026-04-08")
    # A shade begins as the day before it ends.
    later = [("Days off", "2026-03-31"), ("No testing", "2026-04-08")]
    assert shades(user) == [("Days off", "2026-03-15"), *later]

    user.press("#days_off-0-remove")
    assert shades(user) == later
    user.press("#lull-tested")
    assert "New defects are slowing" in user.text("headline")
