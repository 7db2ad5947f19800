"""Presenting on a laptop: full screen, what fits, and where Page Down goes."""

LAPTOP_WINDOW = {"width": 1366, "height": 657}
# The ids of the charts of which a corner is off the screen, or under something else.
HIDDEN_CHARTS = """[...document.querySelectorAll(".chart-card")].filter(card => {
    const { left, right, top, bottom } = card.getBoundingClientRect();
    return [[left + 9, top + 9], [right - 9, bottom - 9]]
        .some(corner => !card.contains(document.elementFromPoint(...corner)));
}).map(card => card.querySelector(".chart").id)"""
ROWS = "[...document.querySelectorAll('#panel tbody tr')].filter(row => row.checkVisibility())"
ROWS_IN_VIEW = f"""{ROWS}.flatMap((row, number) => {{
    const {{ left, top, bottom }} = row.getBoundingClientRect();
    const seen = y => row.contains(document.elementFromPoint(left + 9, y));
    return seen(top + 3) && seen(bottom - 3) ? [number] : [];
}})"""
DECISION_IN_VIEW = """document.getElementById("review-part-decision")
    .getBoundingClientRect().bottom <= innerHeight"""
MOVED_ON = "!!(document.querySelector('[data-expanded]') || dash_clientside.faultcast.sent)"


def present(user):
    user.page.set_viewport_size(LAPTOP_WINDOW)
    user.page.keyboard.press("Shift+P")
    user.wait_for("document.fullscreenElement")
    user.page.keyboard.press("f")
    user.wait_for("!document.fullscreenElement")
    user.settle()
    assert user.button("Stop presenting").is_visible()


def test_the_four_charts_fit_a_laptops_window_even_beside_a_banner(user):
    user.tab("overview")
    user.upload(("broken.csv", b"Time between failures\n4\n-3\n9\n"))
    present(user)
    assert user.page.is_visible("#notice .notice")
    assert user.page.locator(".chart-card").count() == 4
    assert user.page.evaluate(HIDDEN_CHARTS) == []
    user.page.keyboard.press("PageDown")
    user.settle()
    assert "cumulative" not in user.page.evaluate(HIDDEN_CHARTS)


def test_page_down_shows_every_row_of_a_long_table_even_after_a_click_in_it(user):
    user.tab("models")
    present(user)
    user.page.locator("#panel .scroller td").nth(2).click()
    rows, seen = user.page.evaluate(f"{ROWS}.length"), set(user.page.evaluate(ROWS_IN_VIEW))
    assert len(seen) < rows / 2
    for _ in range(rows):
        user.page.keyboard.press("PageDown")
        if user.page.evaluate(MOVED_ON) or not user.page.is_visible("#section-models"):
            break
        seen |= set(user.page.evaluate(ROWS_IN_VIEW))
    else:
        raise AssertionError("Page Down never left the table")
    assert seen == set(range(rows))


def test_a_project_starts_on_its_review_and_a_list_is_shown_to_its_last_page(user):
    user.button("Save").click()
    with user.redrawing():
        user.page.press("#name", "Enter")
    present(user)
    assert user.page.get_attribute("#tab-review", "aria-selected") == "true"
    for _ in range(5):
        if user.page.evaluate(DECISION_IN_VIEW):
            break
        user.page.keyboard.press("PageDown")
    assert user.page.evaluate(DECISION_IN_VIEW)

    user.tab("defects")
    total, keys = int(user.text("defects-place").split()[-1]), set()
    for _ in range(10):
        if not user.page.is_visible("#defects-place"):
            break
        rows = user.page.locator("#panel tbody tr td:nth-child(2)").all_inner_texts()
        keys |= {rows[number] for number in user.page.evaluate(ROWS_IN_VIEW)}
        user.page.keyboard.press("PageDown")
        user.settle()
    assert len(keys) == total > len(rows)
    assert user.page.inner_text("#sections [aria-selected=true]") == "Hot spots"
