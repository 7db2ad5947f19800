"""Upload, choose, and check what is plotted against the papers."""

import math
from datetime import date, timedelta

import numpy as np
import pytest

from tests.support import reference
from tests.support.simulated import NTDS_FILE, NTDS_GAPS, defect_days, defect_log

FITS = "document.querySelector('main').scrollHeight <= document.querySelector('main').clientHeight"


def goel_okumoto(a, b, times):
    return a * (1 - np.exp(-b * np.array(times)))


def test_it_opens_on_an_analysed_sample_that_fits_the_screen(user):
    assert "Simulated" in user.text("subject")
    assert "in 10 that you are ready" in user.text("headline")
    assert all(len(user.traces(chart)) >= 4 for chart in ("cumulative", "intensity", "u-plot"))
    assert "Forecast: best" in user.traces("cost")
    assert user.page.evaluate(FITS)


def test_a_times_file_gives_hishitanis_curve_and_follows_the_window(user):
    user.upload(NTDS_FILE)
    user.tick("goel-okumoto")
    curve, rate = (user.traces(chart)["Goel-Okumoto"] for chart in ("cumulative", "intensity"))
    a, b = 33.9935, 0.00579016
    assert curve["y"] == pytest.approx(goel_okumoto(a, b, curve["x"]), rel=1e-4)
    assert "Failures per 100 days" in user.page.text_content("#intensity")
    assert rate["y"] == pytest.approx(100 * a * b * np.exp(-b * np.array(rate["x"])), rel=1e-4)

    user.enter("until", 150)
    traces = user.traces("cumulative")
    known = sum(np.cumsum(NTDS_GAPS) <= 150)
    curve = traces["Goel-Okumoto"]
    assert (traces["Observed"]["y"][-1], traces["What happened"]["y"][-1]) == (known, 26)
    assert curve["y"][curve["x"].index(150)] == pytest.approx(known)  # True of any such fit.


def test_the_workbook_gives_madsens_u_plot(user):
    user.upload(reference.path(reference.WORKBOOK))
    user.choose("side-sheet", "CSR2")
    user.tick("jelinski-moranda", "musa-okumoto")
    user.enter("first_prediction", 80)
    plotted = user.traces("u-plot")
    for name, distance in (("Jelinski-Moranda", 0.41252), ("Musa-Okumoto", 0.25008)):
        gaps = np.abs(np.subtract(plotted[name]["y"], plotted[name]["x"]))
        assert gaps.max() == pytest.approx(distance, abs=2e-4)
    assert "optimistic" in user.text("u-plot-reading")


def test_a_counts_file_gives_madsens_release(user):
    hourly, _ = np.histogram(reference.sheet("SYS1").times, 3600 * np.arange(26))
    rows = [f"{hour},{count}" for hour, count in enumerate(hourly, 1)]
    user.upload(("hourly.csv", "\n".join(["Hour,Failures", *rows]).encode()))
    user.tick("goel-okumoto")
    user.choose("cost_model", "risk")
    user.enter("mission", 1)
    for name, cost in {"testing": 5, "fixing": 4, "failure": 1000, "fix_time": 0.1}.items():
        user.enter(f"costs-{name}", cost)
    curve = user.traces("cumulative")["Goel-Okumoto"]
    assert curve["y"] == pytest.approx(goel_okumoto(142.351, 0.124386, curve["x"]), rel=1e-4)
    best = user.traces("cost")["Goel-Okumoto: best"]
    found, found_next = goel_okumoto(142.351, 0.124386, [25, 26])
    today = 5 * 25 + 4 * 0.1 * found + 1000 * (1 - math.exp(found - found_next))
    assert [*best["x"], *best["y"]] == pytest.approx([48.08, 338.41 - today], abs=0.02)
    assert "example" not in user.text("sentence")


def test_a_broken_file_and_a_bad_number_leave_the_last_analysis(user):
    user.upload(NTDS_FILE)
    before = user.text("headline"), user.traces("cumulative")
    user.upload(("broken.csv", b"Time between failures\n4\n7\n-3\n9\n12\n"))
    assert all(word in user.text("notice") for word in ("broken.csv", "negative", "-3"))
    user.enter("mission", -2)
    assert "greater than 0" in user.text("mission-fault")
    assert (user.text("headline"), user.traces("cumulative")) == before


def test_a_mended_file_can_be_chosen_again(user, tmp_path):
    path = tmp_path / "gaps.csv"
    for third in ("-3", "3"):
        path.write_text(f"Time between failures\n4\n7\n{third}\n9\n12\n")
        user.upload(path)
    assert ("5 failures" in user.text("subject"), user.text("notice")) == (True, "")


def test_a_cost_and_the_as_of_slider_move_the_date(user):
    def date_shown():
        (best,) = user.traces("cost")["Forecast: best"]["x"]
        day = date.fromisoformat(best[:10])
        assert f"{day.day} {day:%b %Y}" in user.text("headline")
        return day

    user.choose("samples", "simulated-weekly")
    user.choose("cost_model", "risk")
    assert "Example" in user.text("cost-title")
    assert "It pays if" in user.text("cost-beside")
    assert "Forecast: best" not in user.traces("cost")
    for name in ("testing", "failure"):
        user.press(f"#double-{name}")
    assert "Example" not in user.text("cost-title")
    first = date_shown()
    user.tab("readiness")
    foretold = user.page.locator("tr", has_text="Cost of testing").locator("td").last.inner_text()
    user.tab("overview")
    user.press("#double-testing")
    dearer = date_shown()
    assert dearer < first
    assert foretold in user.text("headline")

    with user.redrawing():
        user.page.fill("#until-slider", "154")
    as_of = date(2026, 1, 5) + timedelta(days=153)
    assert user.page.input_value("#until") == as_of.isoformat()
    assert "Replay" in user.text("caveats")
    assert as_of < date_shown() != dearer
    user.upload(NTDS_FILE)  # The slider still has the focus, but must follow.
    assert user.page.input_value("#until-slider") == "250"


def test_the_charts_keep_their_size_until_a_slider_is_let_go(user):
    def heights():
        return [user.page.locator(part).bounding_box()["height"] for part in ("#verdict", "#cost")]

    slider = user.page.locator("#until-slider")
    slider.scroll_into_view_if_needed()
    area, (verdict, chart) = slider.bounding_box(), heights()
    user.page.mouse.move(area["x"] + 0.9 * area["width"], area["y"] + area["height"] / 2)
    user.page.mouse.down()
    user.wait_for("document.getElementById('caveats').textContent.includes('Replay')")
    assert heights()[0] != verdict
    assert heights()[1] == chart
    user.page.mouse.up()
    user.settle()
    assert heights()[1] != chart
    assert user.page.evaluate(FITS)


def test_the_page_scrolls_again_after_a_drag_that_ends_where_it_began(user):
    scrolling = "getComputedStyle(document.querySelector('main')).overflowY"
    slider, mouse = user.page.locator("#until-slider"), user.page.mouse
    slider.scroll_into_view_if_needed()
    area = slider.bounding_box()
    end, middle = area["x"] + area["width"], area["y"] + area["height"] / 2
    mouse.move(end - 8, middle)
    mouse.down()
    mouse.move(end - 48, middle)
    assert user.page.evaluate(scrolling) == "hidden"
    mouse.move(end, middle)
    mouse.up()
    user.settle()
    assert user.page.evaluate(scrolling) == "auto"


def test_zoom_survives_a_refit(user):
    span = "document.querySelector('#cumulative .js-plotly-plot')._fullLayout.xaxis.range"
    whole, area = user.page.evaluate(span), user.page.locator("#cumulative").bounding_box()
    user.page.mouse.move(area["x"] + 150, area["y"] + 80)
    user.page.mouse.down()
    user.page.mouse.move(area["x"] + 300, area["y"] + 82, steps=4)
    user.page.mouse.up()
    user.settle()
    zoomed = user.page.evaluate(span)
    user.tick("weibull")
    user.enter("until", "2026-04-26")
    assert user.page.evaluate(span) == zoomed != whole


def test_a_slow_answer_never_overwrites_a_newer_one(user):
    held = []
    user.page.route("**/redraw", lambda route: held.append(route), times=1)
    user.unfold("#mission")
    user.page.fill("#mission", "5")
    user.page.locator("#mission").blur()
    user.wait_for("getComputedStyle(document.querySelector('.progress-line')).opacity === '1'")
    user.page.select_option("#samples", "ntds")
    user.wait_for("document.getElementById('subject').textContent.includes('NTDS')")
    held[0].continue_()
    user.settle()
    assert "NTDS" in user.text("subject")


def test_a_question_is_answered_in_the_page(user):
    log = "Id,Opened\n" + "".join(f"{n},0{n}/0{10 - n}/2026\n" for n in (3, 9, 1, 6, 2))
    user.upload(("log.csv", log.encode()))
    assert "Simulated" in user.text("subject")
    user.choose("question-date_order", "day-first")
    assert "5 defects · 9 Jan 2026 to 1 Sep 2026" in user.text("subject")
    assert user.text("notice") == ""


def test_each_default_of_the_reading_can_be_undone(user):
    days = defect_days()
    user.upload(("log.csv", defect_log(days, extra=["SIM-0,Story,Low,2026-02-01 10:00"])))
    user.tab("data")
    assert "1 row left out" in user.text("account")
    user.press("#data-keep_non_bugs")
    assert f"{len(days) + 1} defects" in user.text("subject")
    user.press("#panel input[value='High']")
    assert f"{math.floor(len(days) / 2)} defects" in user.text("subject")


def test_pasted_cells_are_read(user):
    user.button("Paste cells").click()
    user.page.fill("#pasted", "Week\tFailures\n1\t9\n2\t6\n3\t4\n4\t1")
    with user.redrawing():
        user.button("Read them").click()
    assert "20 failures · 4 weeks" in user.text("subject")


def test_files_dropped_together_are_one_export(user):
    header, *rows = defect_log(defect_days()).splitlines()
    parts = {"page 2.csv": rows[30:], "page 1.csv": rows[:40]}
    files = [
        {"name": name, "mimeType": "text/csv", "buffer": b"\n".join([header, *some])}
        for name, some in parts.items()
    ]
    user.upload(files)
    assert "page 1.csv and 1 more" in user.text("subject")
    assert user.traces("cumulative")["Observed"]["y"][-1] == len(rows)
