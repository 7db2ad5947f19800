"""No two statements about one project may disagree, wherever they are shown."""

import re
from datetime import date
from types import SimpleNamespace

from dash.development.base_component import Component
from hypothesis import given, settings

from components.panels.criteria_table import criteria_table
from components.projects.overview_table import overview_table
from components.projects.status import ProjectRow
from components.tabs import readiness as tab
from faultcast.criteria_flags import criteria_pass
from faultcast.terminal import readiness_lines
from reliability_core import ReadOptions
from reliability_core.record.readiness_sections import of_readiness
from reliability_core.record.summary import summary_of
from tests.support.planned_projects import projects

WORDS = {"ready": "Ready", "on-track": "On track", "in-doubt": "In doubt", "at-risk": "At risk"}


def texts(content):
    if isinstance(content, Component):
        return texts(getattr(content, "children", None))
    if isinstance(content, list | tuple):
        return [text for each in content for text in texts(each)]
    return [] if content is None else [str(content)]


def statuses(said):
    return set(
        re.findall(r"(?:^|\|)\s*(Ready|On track|In doubt|At risk)(?=[|:;]|$)", "|".join(said))
    )


def expected_status(record, planned, confidence):
    """The manual's table, from the figures in the JSON."""
    done = all(each["done"] for each in record["checklist"])
    counts_met = all(each["met"] for each in record["criteria"])
    if planned is None:
        sure, even = counts_met and done, record["dates"]["50"] is not None
    else:
        chance = record["chance"] if done or planned else 0
        sure, even = chance >= confidence, chance >= 0.5
    if sure:
        return "ready" if done and counts_met else "on-track"
    return "in-doubt" if even else "at-risk"


@settings(max_examples=60)
@given(projects())
def test_no_two_statements_disagree(project):
    readiness, headline, confidence = (
        project.readiness,
        project.headline,
        project.settings.confidence,
    )
    record = of_readiness(project, readiness)
    ahead = None if project.planned is None else max(project.planned - project.data.end, 0)
    status = expected_status(record, ahead, confidence)
    assert record["status"] == status

    card, table = headline.cards[-1], texts(criteria_table(project, readiness))
    summary = summary_of(ReadOptions(), SimpleNamespace(warnings=()), project)
    row = texts(overview_table([ProjectRow("id", "Shop", None, summary, None)], date(2024, 5, 1)))
    terminal = [cell for line in readiness_lines(record) for cell in re.split(r"\s\s+", line)]
    for said in ([headline.sentence], [card.value, card.detail], table, row, terminal):
        assert statuses(said) == {WORDS[status]}, said
    if not readiness.unchecked:
        assert criteria_pass(project) == (status in ("ready", "on-track"))

    standing, doing = re.split(r"(?<=\.) ", headline.sentence)
    assert (doing, len(headline.sentence) <= 270) == (record["next_step"], True)
    assert (doing == "Nothing is in the way today.") == (status == "ready" and readiness.sure)
    assert (f"with {record['waived']} waived" in standing) == bool(
        project.settings.waivers and record["waived"]
    )
    if named := re.search("“(.*?)”", doing):
        assert named[1].lower() == record["in_the_way"].lower()
    counts_met = all(each["met"] for each in record["criteria"])
    assert bool(re.search(r"(is|are) met (today|on the)", standing)) == counts_met
    assert ("All criteria are met" in "".join(row)) == (status == "ready")
    assert (card.value == "Today") <= (status == "ready")
    assert table.count("Today") == 1, "only the heading"

    assert record["chance"] <= record["chance_by"]
    assert readiness.curve[0] == counts_met
    for level, time in readiness.dates.items():
        assert (time is not None and time <= readiness.time) == (record["chance_by"] >= level)
    odds = {chart.id: chart for chart in tab.charts(project, True)}.get("odds")
    assert (odds is None) == (ahead == 0)
    if ahead:
        (shown,) = re.findall(r"(\d+)%", odds.reading)[:1]
        assert abs(int(shown) - 100 * record["chance"]) <= 1
        assert any(f"{shown}%" in cell for cell in table[-6:])
        if tenths := re.search(r"(?<!under )(\d) in 10", standing):
            assert int(tenths[1]) == int(shown) // 10
