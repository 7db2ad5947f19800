"""Every export carries the page's caveats, and none gives advice from example costs."""

import html
import io

import openpyxl
import pandas as pd
import pytest

from components.exports.formats import DOWNLOADS
from components.page_data import PageData
from reliability_core import Settings, analyze, read
from tests.support import shop

FILE = shop.export(shop.defects([3] * 30 + [1] * 30), 59)


def page_data(**settings):
    reading = read(FILE)
    analysis = analyze(reading.data, Settings(models=["goel-okumoto"], **settings))
    return PageData("shop.csv", reading, analysis)


def text_of(kind, shown):
    content = DOWNLOADS[kind].write(shown)
    if kind == "xlsx":
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))])
    return html.unescape(content.decode())


@pytest.mark.parametrize("kind", DOWNLOADS)
def test_a_replay_says_so(kind):
    assert "only what was known by 10 Feb 2024" in text_of(kind, page_data(until=shop.day(40)))


def test_costs_are_exported_only_when_they_are_the_users_own():
    own = {"testing": 800, "fixing": 400, "failure": 500_000, "fix_time": 0.5}
    for costs in ({}, own):
        shown = page_data(costs=costs)
        assert ("Cost against release time" in text_of("html", shown)) == bool(costs)
        assert ("Cost model" in text_of("xlsx", shown)) == bool(costs)
        curves = pd.read_csv(io.StringIO(text_of("curves.csv", shown)))
        assert curves.filter(like="expected cost").notna().any(axis=None) == bool(costs)
