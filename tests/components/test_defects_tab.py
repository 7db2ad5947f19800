"""The list of defects on the page, against the rows of the file."""

import csv
import html
import io
import json
import re
from base64 import b64decode

import pytest

from callbacks.protocol.messages import Command
from callbacks.uploads_downloads import download
from components.page_data import PageData
from components.panels.changes import what_changed
from components.tabs import defects, hot_spots
from components.widgets.form import Form
from components.widgets.static_html import to_html
from reliability_core.analysis.changes import Earlier
from reliability_core.analysis.defect_list import DefectList
from reliability_core.analysis.defect_query import DefectQuery
from reliability_core.data.links import link_to
from reliability_core.workspace.view import View
from tests.support import shop, snapshots
from tests.support.snapshots import PRIORITIES, TODAY, open_keys, rows

TABLE = rows()
SEVERE = open_keys(TABLE, PRIORITIES[:2])


def page_data(table=TABLE, today=TODAY, keyed=True, earlier=None, **settings):
    analysis = snapshots.analysis(table, today, keyed, **settings)
    return PageData("Shop", snapshots.reading(table, today, keyed), analysis, earlier=earlier)


def drawn(shown, **query):
    return to_html(defects.tab(shown, Form(View(defect_list=query))))


def keys_in(page):
    return re.findall(r">((?:SIM|NEW)-\d+)<", page)


def keys(shown, **query):
    query = DefectQuery(**query)
    listed = DefectList.of(shown.analysis, shown.earlier).for_query(query)
    return [row.key for row in listed.rows(listed.positions(query))]


def number(key):
    return int(key.partition("-")[2])


def test_it_opens_on_those_that_count_worst_first_and_then_oldest():
    shown = page_data(criteria=[{"at_most": 0, **shop.SEVERE}])
    assert keys_in(drawn(shown)) == [
        *open_keys(TABLE, ["Blocker"]),
        *open_keys(TABLE, ["Critical"]),
    ]
    assert set(keys(page_data(criteria=[]))) == set(open_keys(TABLE))


def test_search_filters_and_sorting():
    shown = page_data()
    found = {k for k, row in TABLE.items() if row["Component"] == "Basket" and "17" in k}
    assert set(keys(shown, show="all", search="17 BASKET")) == found
    paying = {k for k in open_keys(TABLE, ["Major"]) if TABLE[k]["Component"] == "Payments"}
    assert set(keys(shown, show="open", severity="Major", search="payMENTS")) == paying
    assert keys(shown, show="all", sort="-key") == sorted(TABLE, key=number, reverse=True)
    for sort, sign in (("assignee", 1), ("-assignee", -1)):
        names = [TABLE[key]["Assignee"] for key in keys(shown, show="open", sort=sort)]
        named = sorted(filter(None, names))[::sign]
        assert names == named + [""] * (len(names) - len(named))
    young = {k for k in open_keys(TABLE) if 7 <= (shop.day(TODAY) - TABLE[k]["Created"]).days < 14}
    assert set(keys(shown, show="open", age=(7, 14))) == young


def test_the_pages_hold_every_row_once_and_another_query_starts_at_the_top():
    shown, query = page_data(), {"show": "all", "sort": "key"}
    mark = DefectQuery(**query).fingerprint
    pages = [keys_in(drawn(shown, **query, page=(at, mark))) for at in range(len(TABLE) // 25 + 1)]
    assert [key for page in pages for key in page] == list(TABLE)
    assert keys_in(drawn(shown, **query, search="sim", page=(3, mark))) == pages[0]


def test_changes_are_marked_and_each_count_leads_to_its_list():
    table, mild = rows(TODAY + 7), open_keys(rows(TODAY + 7), ["Minor"])
    table[mild[0]]["Priority"], table["SIM-1"]["Resolved"] = "Blocker", ""
    del table[mild[1]]
    shown = page_data(table, TODAY + 7, earlier=Earlier(page_data().analysis, "last week"))
    marks = {
        row.key: row.marks for row in DefectList.of(shown.analysis, shown.earlier).worst("all").rows
    }
    expected = dict.fromkeys(table.keys() - TABLE.keys(), ("new",))
    expected |= {mild[0]: ("raised",), "SIM-1": ("reopened",)}
    assert {key: each for key, each in marks.items() if each} == expected
    assert keys_in(drawn(shown, show="gone")) == [mild[1]]

    page = to_html([what_changed(shown, Form(View())), hot_spots.tab(shown, Form(View()))[0]])
    links = re.findall(r'<button class="count"[^>]*data-value="([^"]*)"[^>]*>(\d+)', page)
    assert len(links) > 15
    for edits, count in links:
        assert len(keys(shown, **json.loads(html.unescape(edits))["defect_list"])) == int(count)


def test_a_waived_defect_is_no_longer_in_the_way_and_a_closed_one_is_no_known_issue():
    waivers = [{"key": key} for key in (SEVERE[0], "SIM-1")]
    assert TABLE["SIM-1"]["Resolved"]
    shown = page_data(waivers=waivers, tried_waivers=SEVERE[1:2])
    assert set(keys(shown)) == set(open_keys(TABLE)) - {SEVERE[0]}
    assert set(keys(shown, show="waived")) == set(SEVERE[:2])


def test_hot_spots_count_what_the_criterion_counts():
    analysis = page_data(
        criteria=[{"at_most": 0, **shop.SEVERE}], tried_waivers=SEVERE[:1]
    ).analysis
    assert analysis.breakdown().total.parts == (len(SEVERE) - 1,)


@pytest.mark.parametrize(
    ("key", "pattern", "own", "link"),
    [
        ("A-1", "https://t.example/b/{key}", "https://old.example/1", "https://t.example/b/A-1"),
        ("#12", "http://t.example/{key}?a=b", "", "http://t.example/12?a=b"),
        ("a/../b?c", "https://t.example/{key}", "", "https://t.example/a%2F..%2Fb%3Fc"),
        ("A-1", None, "HTTPS://t.example/1", "HTTPS://t.example/1"),
        ("A-1", None, "javascript:alert(1)//https://t.example", ""),
    ],
)
def test_links(key, pattern, own, link):
    assert link_to(key, pattern, own) == link


def test_without_keys_nothing_is_linked_or_waived_and_the_page_says_so():
    page = drawn(page_data(keyed=False, link="https://t.example/{key}"))
    assert "row numbers" in page
    assert "href" not in page
    assert "checkbox" not in page


def test_a_title_stays_text_on_the_page_and_in_what_is_copied():
    table = rows()
    table[SEVERE[0]]["Summary"] = "=1+<b>x</b>\t\u202eשלום"
    page = drawn(page_data(table), search="<b>")
    assert '<bdi class="title">=1+&lt;b&gt;x&lt;/b&gt;' in page
    header, line = html.unescape(re.search('data-text="([^"]*)"', page)[1]).split("\n")
    cells = dict(zip(header.split("\t"), line.split("\t"), strict=True))
    assert cells["Title"] == "\u2068=1+<b>x</b> שלום\u2069"


def test_ticks_become_waivers_only_with_a_reason_and_the_export_has_the_rows(visitor):
    visitor.upload(snapshots.export(TABLE))
    ticks = {"settings.tried_waivers": SEVERE[:2], "settings.criteria": snapshots.PLAN["criteria"]}
    visitor.send({"tab": "defects", "settings.models": ["goel-okumoto"], **ticks})
    visitor.send({"waive": True})
    assert "Give a reason" in visitor.said
    assert visitor.settings["waivers"] == []

    visitor.send({"defect_list.reason": "=Has a workaround", "waive": True})
    assert visitor.settings["tried_waivers"] == []
    assert visitor.settings["waivers"] == [
        {"key": key, "reason": "=Has a workaround", "severity": TABLE[key]["Priority"]}
        for key in SEVERE[:2]
    ]
    visitor.send({"defect_list.show": "waived"})
    file = download(visitor.workspace, Command(action="defects.csv", session=visitor.session))
    written = csv.DictReader(io.StringIO(b64decode(file["content"]).decode("utf-8-sig")))
    assert {row["Key"]: row["Reason"] for row in written} == dict.fromkeys(
        SEVERE[:2], "'=Has a workaround"
    )
