"""Clicks that come faster than the answers, and a zoom that the window moves away from."""

_DELAY = """() => {
    const plain = window.fetch;
    window.fetch = async (...asked) => {
        const answer = await plain(...asked);
        await new Promise(done => setTimeout(done, 400));
        return answer;
    };
}"""


def settings(user):
    return user.page.evaluate("dash_clientside.faultcast.session.view.settings")


def test_quick_clicks_all_count_on_a_slow_network(user):
    page = user.page
    for field in ("#costs-testing", "#picker", "#deferred"):
        user.unfold(field)
    page.evaluate(_DELAY)
    kept = page.eval_on_selector_all("#picker input:checked", "all => all.length") - 2
    with user.redrawing():
        for chip in page.locator("#chips .chip").element_handles()[:2]:
            chip.dispatch_event("click")
        page.locator("#picker input[value=constant-rate]").dispatch_event("click")
        page.fill("#costs-testing", "70")
        page.click("#double-testing")
        page.click("#raise-deferred", click_count=10)
    chosen = settings(user)
    assert (len(chosen["models"]), chosen["costs"]["testing"]) == (kept + 1, 140)
    assert chosen["deferred"] == 10

    # The second half of a slow double click comes after the answer, on the next row's button.
    user.press("#remove-0")
    page.locator("#remove-0").hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    user.settle()
    assert [each["at_most"] for each in settings(user)["criteria"]] == [20]


def test_a_zoom_gives_way_only_when_it_would_show_nothing(user):
    def shown():
        return user.page.evaluate(
            "document.querySelector('#cumulative .js-plotly-plot').layout.xaxis"
        )

    user.choose("samples", "ntds")
    user.tab("overview")
    area = user.page.locator("#cumulative .nsewdrag").bounding_box()
    height = area["y"] + area["height"] / 2
    user.page.mouse.move(area["x"] + 0.02 * area["width"], height)
    user.page.mouse.down()
    user.page.mouse.move(area["x"] + 0.15 * area["width"], height, steps=3)
    user.page.mouse.up()
    user.settle()
    zoomed = shown()["range"]
    user.enter("until", 240)
    assert shown()["range"] == zoomed
    user.enter("start", round(zoomed[1]) + 10)
    assert shown()["range"][1] > 240
