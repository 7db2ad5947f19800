"""The verdict says what the file covers: its filters, and reports that stop abruptly."""

from datetime import date

import numpy as np

from components.page_data import PageData
from components.panels.verdict import as_text
from reliability_core import ReadOptions, analyze
from reliability_core.readers import read
from reliability_core.readers.options import Filter
from tests.support.simulated import tracker_export

DAILY = np.arange(0.5, 56)  # From 5 January to 1 March.
EARLY = Filter(column="Component", values=["Early"])


def verdict(found, **options):
    areas = np.where(found < 56, "Early", "Late")
    reading = read(tracker_export(found, found + 100, Component=areas), ReadOptions(**options))
    assert not reading.warnings
    return as_text(PageData("Simulated", reading, analyze(reading.data)))


def test_the_verdict_says_where_the_reports_stop_until_the_user_names_the_end():
    assert "Reports stop abruptly on 1 Mar 2026" in verdict(DAILY)
    assert "abruptly" not in verdict(DAILY, observed_until=date(2026, 3, 1))


def test_reports_that_peter_out_or_go_on_in_other_rows_are_no_cut():
    found = np.append(DAILY, 55.5 + np.cumsum([9] * 10))
    assert "abruptly" not in verdict(found)
    assert "abruptly" not in verdict(found, filters=[EARLY])


def test_a_verdict_read_away_from_the_page_names_its_filters():
    found = np.append(DAILY, 60.5)
    assert verdict(found, filters=[EARLY]).startswith("Simulated · only Component: Early · 56 def")
    assert verdict(found).startswith("Simulated · 57 defects")
