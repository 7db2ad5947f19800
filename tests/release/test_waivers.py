"""Waivers, the checklist, and each open defect's chance of being closed."""

import json
import re

import numpy as np
import pytest

from faultcast.command import main
from reliability_core import InputError, Settings, analyze, read
from reliability_core.record.summary import CriteriaSummary
from reliability_core.release.waivers import waiver_for
from reliability_core.verdict.next_step import key_list
from tests.support import shop
from tests.support.shop import SEVERE, day

TODAY = 150
ROWS = shop.defects([4] * 200)
EXPORT = shop.export(ROWS, TODAY)
OPEN = {f"SIM-{number}": row for number, row in enumerate(ROWS, 1) if row[0] <= TODAY < row[1]}
CRITICAL = [key for key, row in OPEN.items() if row[2] == "Critical"]
SEVERE_KEYS = [key for key, row in OPEN.items() if row[2] in SEVERE["values"]]
CRITERIA = [SEVERE, {"at_most": 500}, {"measure": "new", "at_most": 500}]


def analysis(content=EXPORT, **fields):
    return analyze(read(content).data, Settings(**{"criteria": CRITERIA, **fields}))


def test_a_waived_defect_stays_open_and_leaves_every_count(capsys, tmp_path):
    (path := tmp_path / "export.csv").write_bytes(EXPORT)
    flags = ["--max-open", "0:Priority=Blocker,Critical", "--max-open", "500", "--max-new", "500"]
    command = ["analyze", str(path), "--json", "--models", "goel-okumoto", *flags]
    first, *others = SEVERE_KEYS
    assert main([*command, "--waive", ",".join(others)]) == 3
    capsys.readouterr()
    assert main([*command, "--waive", ", ".join(others), "--waive", f"{first.lower()},SIM-0"]) == 0
    record = json.loads(capsys.readouterr().out)
    new = {f"SIM-{n}" for n, row in enumerate(ROWS, 1) if TODAY - 7 < row[0] <= TODAY}
    assert new & set(SEVERE_KEYS)
    now = [each["now"] for each in record["readiness"]["criteria"]]
    assert now == [0, len(OPEN) - len(SEVERE_KEYS), len(new - set(SEVERE_KEYS))]
    assert (record["backlog"]["open"], record["backlog"]["severe_open"]) == (
        len(OPEN),
        len(SEVERE_KEYS),
    )
    assert f"with {len(SEVERE_KEYS)} waived" in record["headline"]["sentence"]
    assert "No defect here has the key “SIM-0”" in record["headline"]["caveats"][0]


@pytest.mark.parametrize(("now", "lapses"), [("Blocker", True), ("Minor", False), ("Hmm", True)])
def test_a_waiver_lapses_unless_a_new_severity_is_known_to_be_milder(now, lapses):
    key = CRITICAL[0]
    waiver = waiver_for(read(EXPORT).data.defects, key, "Has a workaround")
    later = EXPORT.replace(f"{key},Critical".encode(), f"{key},{now}".encode())
    project = analysis(later, waivers=[waiver])
    assert project.readiness.criteria[1].now == len(OPEN) - (not lapses)
    notice = f"The waiver of {key} has lapsed: it was Critical and is now {now}."
    assert (notice in project.headline.caveats) == lapses


def test_a_waiver_follows_its_key_when_rows_come_and_go():
    header, first, *rows = EXPORT.splitlines()
    for content in (EXPORT, b"\n".join([header, *rows[::-1]])):
        project = analysis(content, waivers=[{"key": CRITICAL[0]}])
        assert project.data.defects.labels.keys[project.open_defects.waived] == [CRITICAL[0]]
    with pytest.raises(InputError, match="No defect has the key"):
        waiver_for(project.data.defects, first.decode().partition(",")[0])


def test_with_all_waived_the_chance_is_that_no_new_one_is_open():
    rows, keys = shop.defects([0.6] * 400), [f"SIM-{number}" for number in range(1, 300)]
    project = shop.analysis(rows, 330, criteria=[SEVERE], tried_waivers=keys, planned=day(344))
    days = np.arange(1, 15)
    laws = (shop.LAWS[each] for each in SEVERE["values"])
    mean = sum(0.6 * share * ((1 - closing) ** days).sum() for share, closing in laws)
    assert project.readiness.chance == pytest.approx(np.exp(-mean), abs=0.1)


def test_each_defects_chance_is_near_its_true_one():
    project = analysis(planned=day(TODAY + 10))
    defects, found = project.data.defects, project.open_defects
    assert np.array_equal(np.isnan(found.chance_closed), ~defects.open)
    for priority, (_, daily) in shop.LAWS.items():
        own = defects.open & defects.meaning("severity").having([priority])
        if own.any():
            assert found.chance_closed[own].mean() == pytest.approx(1 - (1 - daily) ** 10, abs=0.1)
    assert set(defects.labels.keys[found.counts_against[0]]) == set(SEVERE_KEYS)


def test_the_defects_to_decide_on_are_in_the_way_and_unlikely_to_be_closed():
    project = analysis(planned=day(TODAY + 1), waivers=[{"key": CRITICAL[0]}])
    keys = project.data.defects.labels.keys
    assert set(keys[project.open_defects.to_decide]) == set(SEVERE_KEYS) - {CRITICAL[0]}
    assert not analysis(planned=day(TODAY + 60)).open_defects.to_decide.any()


@pytest.mark.parametrize(
    ("criteria", "planned", "status"),
    [
        (CRITERIA[1:], None, "in-doubt"),
        (CRITERIA[1:], day(TODAY + 7), "on-track"),
        (CRITERIA[1:], day(TODAY), "at-risk"),
        ([], None, "in-doubt"),
    ],
)
def test_the_status_is_never_ready_while_the_checklist_is_open(criteria, planned, status):
    unticked, ticked = (
        analysis(criteria=criteria, planned=planned, checklist=[{"text": "Sign-off", "done": done}])
        for done in (False, True)
    )
    assert (unticked.readiness.status, ticked.readiness.status) == (status, "ready")
    assert unticked.readiness.chance == ticked.readiness.chance
    assert unticked.next_step.text == "Complete the checklist: Sign-off."


@pytest.mark.parametrize(
    ("met", "chance", "status"),
    [
        (True, 0.95, "ready"),
        (True, 0.2, "at-risk"),
        (False, 0.6, "in-doubt"),
        (False, None, "at-risk"),
    ],
)
def test_a_summary_stored_without_a_status_gets_one(met, chance, status):
    stored = {"met": met, "forecast": True, "chance": chance, "confidence": 0.9}
    stored |= {"ready": None, "even": None, "obstacle": "", "asked": ""}
    assert CriteriaSummary.model_validate_json(json.dumps(stored)).status == status


def test_a_replay_does_not_doubt_the_keys_of_later_defects():
    project = analysis(until=day(30), waivers=[{"key": CRITICAL[-1]}, {"key": "SIM-0"}])
    assert (project.waivers.positions, project.waivers.unknown) == ((), ("SIM-0",))


def test_without_keys_a_waiver_goes_by_row_and_says_so():
    unkeyed = b"\n".join(line.partition(b",")[2] for line in EXPORT.splitlines())
    project = analysis(unkeyed, criteria=[SEVERE])
    shown = re.findall(r"#\d+", key_list(project.next_step.keys, 999))
    tried = analysis(unkeyed, criteria=[SEVERE], tried_waivers=shown)
    assert tried.readiness.status == "ready"
    assert tried.headline.caveats[0].startswith("Waivers go by row number")
