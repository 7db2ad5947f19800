"""Presenting, themes, screens, the keyboard and accessibility."""

import pytest
from axe_playwright_python.sync_playwright import Axe

TYPE_SIZE = "document.querySelector('#cost .js-plotly-plot')._fullLayout.font.size"
PAPER = "document.querySelector('#cost .js-plotly-plot')._fullLayout.paper_bgcolor"
OVERFLOW = """[...document.querySelectorAll("html, main, .topbar")]
    .some(part => part.scrollWidth > part.clientWidth + 1)"""


PLOT_HEIGHTS = """[...document.querySelectorAll(".js-plotly-plot")]
    .map(plot => plot._fullLayout._size.h)"""
EXPANDED = "document.querySelector('[data-expanded] .chart')?.id"


def serious_violations(user, within=None):
    """In both themes. Only the contrast can differ between them."""

    def violations(**rules):
        options = {"resultTypes": ["violations"], **rules}
        run = "async ([within, options]) => (await axe.run(within ?? document, options)).violations"
        return user.page.evaluate(run, [within, options])

    found = violations()
    user.page.evaluate("theme.toggle()")
    user.settle()
    found += violations(runOnly=["color-contrast"])
    return [
        (violation["id"], node["html"][:150])
        for violation in found
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]


def test_presenting_by_keyboard(user):
    page, before = user.page, user.page.evaluate(TYPE_SIZE)
    page.keyboard.press("p")
    user.settle()
    growth = page.evaluate(TYPE_SIZE) / before
    assert growth > 1.2
    assert user.traces("cost")["Forecast"]["line"]["width"] == pytest.approx(3.5 * growth, rel=0.01)
    assert min(page.evaluate(PLOT_HEIGHTS)) >= 170
    assert not page.is_visible("#planned")
    page.keyboard.press("w")
    headline = user.text("headline")
    with user.redrawing():
        page.press("#raise-fix_speed", "Enter")
    assert user.text("headline") != headline
    page.keyboard.press("Escape")

    for chart in ("cumulative", "intensity", "u-plot", "cost"):
        page.keyboard.press("PageDown")
        assert page.evaluate(EXPANDED) == chart
    user.wait_for("document.querySelector('#cost .main-svg').clientHeight > 500")
    assert page.is_visible("#headline")
    with user.redrawing():
        page.keyboard.press("PageDown")
    assert page.get_attribute("#tab-readiness", "aria-selected") == "true"
    assert min(page.evaluate(PLOT_HEIGHTS)) >= 170
    with user.redrawing():
        page.keyboard.press("ArrowLeft")
    assert page.get_attribute("#tab-overview", "aria-selected") == "true"
    page.keyboard.press("Escape")
    assert page.is_visible("#planned")


def test_the_verdict_is_copied_with_its_figures(user):
    user.context.grant_permissions(["clipboard-read"])
    user.page.click("#copy-verdict")
    copied = user.page.evaluate("navigator.clipboard.readText()")
    page_data = user.text("subject").replace(" · ", " · only Affects Version/s: 4.2 · ", 1)
    assert copied.splitlines()[:2] == [page_data, user.text("headline")]
    assert user.page.inner_text("#card-1 strong") in copied


def test_a_file_and_a_model_can_be_chosen_by_keyboard(user):
    with user.page.expect_file_chooser():
        user.button("Drop files here, or choose them").press("Enter")
    user.page.press("#choose-models summary", "Enter")
    with user.redrawing():
        user.page.press("#picker input[value='gamma']", "Space")
    assert "Gamma" in user.traces("cumulative")
    assert user.page.evaluate("document.activeElement.value") == "gamma"


def test_the_theme_switches_without_a_request_and_stays(visit):
    user = visit(color_scheme="dark")
    dark, asked = user.page.evaluate(PAPER), len(user.requests)
    user.button("Theme").click()
    user.settle()
    light = user.page.evaluate(PAPER)
    assert (dark, light, len(user.requests)) == ("#171d2b", "#ffffff", asked)
    user.reload()
    assert user.page.evaluate(PAPER) == light


def test_a_change_costs_one_request_and_a_hidden_tab_nothing(user):
    asked = len(user.requests)
    user.press("#double-testing")
    assert len(user.requests) == asked + 1
    assert user.page.locator(".js-plotly-plot").count() == 4


def test_nothing_spills_off_the_screen(user):
    for tab in ("models", "readiness", "overview"):
        user.tab(tab)
        for width, height in [(768, 1024), (1024, 768), (3840, 2160), (1366, 768)]:
            user.page.set_viewport_size({"width": width, "height": height})
            user.settle()
            assert not user.page.evaluate(OVERFLOW), (tab, width)


def test_axe_finds_nothing_serious_in_either_theme(user):
    user.page.evaluate(Axe().axe_script)
    user.upload(("broken.csv", b"Time between failures\n4\n-3\n9\n"))
    user.page.evaluate("document.querySelectorAll('.sidebar details').forEach(d => d.open = true)")
    assert serious_violations(user) == []
    user.page.evaluate("document.querySelectorAll('.sidebar details').forEach(d => d.open = false)")
    for tab in user.every_tab():
        assert serious_violations(user, "main") == [], tab
    for dialog in ("Save", "Share", "Export"):
        user.button(dialog).click()
        user.page.get_by_role("dialog").wait_for()
        assert serious_violations(user, ".modal") == [], dialog
        user.page.keyboard.press("Escape")
        user.page.get_by_role("dialog").wait_for(state="hidden")
