"""The Defects tab and the status sheet in the browser."""

import re
from datetime import date

from reliability_core.record.summary import Summary
from reliability_core.reports.all_projects import ProjectLine, projects_sheet
from reliability_core.reports.document import Cell, as_page
from reliability_core.reports.status import status_sheet
from tests.reports.test_status import report

_PASTE = """() => new Promise(done => document.addEventListener("paste", ({clipboardData}) =>
    done([clipboardData.getData("text/html"), clipboardData.getData("text/plain")])))"""


def test_a_defect_is_found_waived_and_listed_in_the_copied_status(user):
    user.tab("defects")
    key = user.page.inner_text("#defect-rows tbody tr:nth-child(2) td:nth-child(2)")
    with user.redrawing():
        user.page.type("#defect_list-search", key)
    assert user.text("defect-count") == "1 defect"
    user.press("#tick-0")
    assert "with 1 waived" in user.text("headline")
    user.page.fill("#defect_list-reason", "Has a workaround")
    user.press("#waive")
    user.press("#defect-count button")
    assert "Has a workaround" in user.text("defect-rows")

    user.button("Export").first.click()
    user.button("Copy the status for an email").click()
    user.page.evaluate(f"void (window.pasted = ({_PASTE})())")
    user.page.keyboard.press("ControlOrMeta+V")
    formatted, plain = user.page.evaluate("window.pasted")
    assert re.search(f"<td[^>]*>{key}</td>", formatted)
    assert "Waived because: Has a workaround" in plain


def test_a_full_status_prints_on_one_sheet(browser):
    long = "A title that goes on and on, and does not end where one would have thought. " * 2
    criteria = [{"at_most": limit} for limit in range(12)]
    lines = [ProjectLine(long, Cell("At risk"), Summary(), long[: at * 7]) for at in range(80)]
    sheets = [
        status_sheet(report(20, long, criteria=criteria)),
        status_sheet(report(20, "支払いが二重になる" * 9)),
        projects_sheet(lines, date(2026, 3, 3)),
    ]
    with browser.new_page() as page:
        for blocks in sheets:
            page.set_content(as_page(blocks).decode())
            for paper in ("A4", "Letter"):
                assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
