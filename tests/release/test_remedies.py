"""Entering what a remedy or the next step states must give the stated odds."""

import re
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.stats import poisson

from reliability_core.verdict.next_step import remedy_sentences
from reliability_core.verdict.odds_words import odds_words, today_in_words
from tests.support import shop
from tests.support.planned_projects import KINDS, analysis, changed, data_of, planned, projects
from tests.support.shop import SEVERE, day

ENTERED = {
    r"close ([\d,]+) an? ": lambda _, number: {"fix_rate": float(number)},
    r"([\d.]+) times as fast\.": lambda _, number: {"fix_speed": float(number)},
    r"defer (\d+) open": lambda _, number: {"deferred": int(number)},
    r"date to (\d+ \w+(?: \d+)?)": lambda year, text: {
        "planned": datetime.strptime(" ".join([*text.split(), str(year)][:3]), "%d %b %Y").date()
    },
}


def stated(project):
    """The settings that a user would enter, read from the remedies' own words."""
    said = " ".join(remedy_sentences(project.data, project.readiness, project.remedies))
    found = ((re.search(pattern, said), entered) for pattern, entered in ENTERED.items())
    return [entered(shop.START.year, match[1]) for match, entered in found if match]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_file_gets_remedies_that_are_enough_and_no_larger(kind):
    limit = int(data_of(kind).defects.open.sum()) // 2
    project = analysis(kind, criteria=[{"at_most": limit}], planned=planned(kind, 2))
    faster, deferring, *_ = entries = stated(project)
    assert list(faster) == ["fix_rate" if kind == "status" else "fix_speed"]
    assert all(changed(project, **each).readiness.chance >= 0.9 for each in entries)
    assert changed(project, deferred=deferring["deferred"] - 1).readiness.chance < 0.9
    less = {
        name: amount - 1 if kind == "status" else amount / 1.4 for name, amount in faster.items()
    }
    assert changed(project, **less).readiness.chance < 0.9


@settings(max_examples=25)
@given(projects(weeks=(1, 3, 8)))
def test_whatever_is_stated_holds_when_it_is_entered(project):
    step, confidence = project.next_step, project.settings.confidence
    for entry in stated(project) if project.remedies else ():
        assert changed(project, **entry).readiness.chance >= confidence, entry
    if step.chance is not None:
        count = int(re.search(r"(?:waive|defer) (?:all |the )?(\d*)", step.text)[1] or 1)
        count += sum(map(int, re.findall(r"and (\d+) other", step.text)))
        entry = (
            {"tried_waivers": step.keys}
            if step.keys
            else {"deferred": project.backlog.deferred + count}
        )
        assert changed(project, **entry).readiness.chance == step.chance > project.readiness.chance
        assert odds_words(step.chance, confidence) != odds_words(
            project.readiness.chance, confidence
        )
        assert len(step.keys) in (0, count)
        assert f"odds of {odds_words(step.chance, confidence)}" in step.text
    elif limit := re.search(r"“(.*)”.*a limit of (\d+)", step.text):
        at = [each.text for each in project.readiness.criteria].index(limit[1])
        criteria = [each.model_dump() for each in project.settings.criteria]
        criteria[at]["at_most"] = int(limit[2])
        assert changed(project, criteria=criteria).readiness.chance >= confidence


def test_the_next_step_names_no_defect_that_it_could_do_without():
    project = analysis(
        "log", criteria=[{"at_most": 12}, {"at_most": 2, **SEVERE}], planned=planned("log", 1)
    )
    keys = project.next_step.keys
    assert project.next_step.chance >= 0.9
    assert len(keys) > 3
    for key in keys:
        assert changed(project, tried_waivers=set(keys) - {key}).readiness.chance < 0.9


def test_without_a_date_the_next_step_meets_the_limits_today():
    project = analysis("log", "steady", criteria=[{"at_most": 15}, {"at_most": 1, **SEVERE}])
    every, severe = (each.now - each.criterion.at_most for each in project.readiness.criteria)
    assert len(project.next_step.keys) == max(every, severe) > 0
    assert project.next_step.text.startswith("To be ready today, close or waive")
    assert changed(project, tried_waivers=project.next_step.keys).readiness.status == "ready"


def test_only_what_is_in_the_way_is_deferred():
    rows, today = shop.defects([8] * 200), 150
    now = len(shop.still_open(rows, today, SEVERE["values"]))
    criteria = [{"at_most": 10**4}, {"at_most": now - 4, **SEVERE}]
    project = shop.analysis(rows, today, criteria=criteria, planned=day(today + 1))
    # Tomorrow's new severe defects, 2.4 on average, are the most that can add to those four.
    count = project.remedies.deferred
    assert 0 < count <= 4 + poisson.ppf(0.99, 2.4)
    tried = changed(project, deferred=count)
    assert np.all(tried.backlog.defects.severe[tried.backlog.put_off])
    assert today_in_words(tried.readiness.criteria[1]) == f"{now}, of which {count} deferred"


def test_a_limit_on_new_defects_is_beyond_fixing_and_gets_its_date():
    project = analysis(
        "log", criteria=[{"measure": "new", "at_most": 0}], planned=planned("log", 1)
    )
    date = project.data.clock.day(project.readiness.date)
    assert project.next_step.text == (
        "Fixing cannot help with “no new defects in a week”: "
        f"it is first met by {date.day} {date:%b} (90% sure)."
    )
    assert (project.remedies.fix_speed, project.remedies.deferred) == (None, None)


def test_without_a_forecast_a_missed_limit_on_the_day_is_still_named():
    rows = [(0, 1, "Major"), (3, 99, "Major"), (4, 99, "Minor")]
    project = shop.analysis(rows, 5, criteria=[{"measure": "new", "at_most": 2}], planned=day(4))
    assert project.headline.sentence == (
        "At risk: the planned day (5 Jan 2024) has passed, and your criterion is not met. "
        "Fixing cannot help with “at most 2 new defects in a week”, so test for longer or "
        "loosen it."
    )


@pytest.mark.parametrize(
    ("most_open", "most_new", "worst", "begins"),
    [(0, 9, 0, "Start with “no open defects”"), (25, 8, 1, "Fixing cannot help with “at most 8")],
)
def test_the_next_step_begins_with_the_criterion_in_the_way(most_open, most_new, worst, begins):
    criteria = [{"at_most": most_open}, {"measure": "new", "at_most": most_new}]
    project = analysis("log", "steady", criteria=criteria, planned=planned("log", 3))
    assert all(each.chance < 0.9 for each in project.readiness.criteria)
    assert project.readiness.in_the_way is project.readiness.criteria[worst]
    assert project.next_step.text.startswith(begins)
    assert bool(project.next_step.keys) == bool(worst), "defects that help are still named"


def test_defects_of_the_criterion_in_the_way_are_named_before_the_others():
    criteria = [{"at_most": 0, **SEVERE}, {"at_most": 17}]
    project = analysis("log", "steady", criteria=criteria)
    severe, every = (int(each.now) for each in project.readiness.criteria)
    assert project.readiness.in_the_way is project.readiness.criteria[0]
    assert project.next_step.text.endswith(
        f"{severe} open Blocker or Critical defects and {every - 17 - severe} others."
    )
