import json

import numpy as np
import pytest

from faultcast.command import main
from tests.support import reference, shop
from tests.support.shop import day

ROWS, TODAY = shop.defects(9 * np.exp(-np.arange(400) / 45)), 90
OPEN = len(shop.still_open(ROWS, TODAY))
SEVERE = len(shop.still_open(ROWS, TODAY, ["Blocker", "Critical"]))
NEW = sum(TODAY - 7 < found <= TODAY for found, *_ in ROWS)


@pytest.fixture
def run(capsys, tmp_path):
    def run(*words, content=None):
        (path := tmp_path / "export.csv").write_bytes(content or shop.export(ROWS, TODAY))
        try:
            status = main(
                ["analyze", str(path), *map(str, words), "--json", "--models", "goel-okumoto"]
            )
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else err

    return run


@pytest.mark.parametrize(
    ("flag", "count", "among"),
    [
        ("--max-open", OPEN, ""),
        ("--max-open", SEVERE, ":priority=blocker,Critical"),
        ("--max-new", NEW, ""),
    ],
)
def test_without_a_date_the_gate_is_on_today(run, flag, count, among):
    status, record = run(flag, f"{count}{among}")
    assert (status, record["readiness"]["criteria"][0]["now"]) == (0, count)
    assert run(flag, f"{count - 1}{among}")[0] == 3


def test_with_a_date_the_gate_is_on_its_odds(run):
    dates = run("--max-open", OPEN // 2)[1]["readiness"]["dates"]
    assert day(TODAY).isoformat() < dates["50"] < dates["80"] < dates["90"]
    flags = "--max-open", OPEN // 2, "--planned", dates["80"], "--confidence"
    status, record = run(*flags, 0.9)
    assert (status, record["readiness"]["status"]) == (3, "in-doubt")
    assert 0.5 <= record["readiness"]["chance"] <= record["readiness"]["chance_by"] < 0.85
    status, record = run(*flags, 0.5)
    assert (status, record["readiness"]["status"]) == (0, "on-track")


def test_a_target_gates_on_today_whatever_is_planned(run):
    status, record = run("--target", "rate=1", "--planned", day(TODAY + 60))
    assert (status, record["gate"]["met"]) == (3, False)
    assert record["readiness"]["chance"] > 0.7


def test_faster_fixing_leaves_fewer_open(run):
    usual, fast = (run("--horizon", 14, "--fix-speed", speed)[1]["backlog"] for speed in (1, 2))
    assert usual["open"] == fast["open"] == OPEN
    assert fast["median"] < usual["median"] < usual["high"]


def test_the_backlog_says_only_what_the_file_knows(run):
    undated = run(content=shop.export(ROWS, TODAY, dated=False))[1]["backlog"]
    assert (undated["open"], undated["low"], undated["median"]) == (OPEN, None, None)
    assert run(content=b"Week,Bugs\n1,9\n2,7\n3,4\n4,3\n5,1\n")[1]["backlog"] is None


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("few", "not of the form"),
        ("-1", "not of the form"),
        ("0:Team=Web", "no column “Team”"),
        ("0:Priority=Blokker", "Choose from “Blocker”"),
    ],
)
def test_a_criterion_that_cannot_be_judged_is_refused(run, limit, cause):
    status, said = run(f"--max-open={limit}")
    assert status == 2
    assert cause in said


def test_a_release_that_went_quiet_is_not_told_to_keep_testing(run):
    hive = reference.path("data/trackers/apache-hive.csv").read_bytes()
    record = run("--filter", "version=0.13.0", content=hive)[1]
    assert (record["trend"]["now"], record["forecast"]["median"]) == ("slowing", 0)
    assert "keep testing" not in record["headline"]["sentence"]


def test_a_wide_bin_adds_no_quiet_days_to_a_log(run):
    status, record = run("--max-new", 0, "--bin", 28)
    assert (status, record["readiness"]["criteria"][0]["now"]) == (3, NEW)
    assert record["data"]["observed_until"] == run()[1]["data"]["observed_until"]


def test_a_sudden_silence_passes_no_gate_until_it_is_said_to_have_been_tested(run):
    content = shop.export(shop.defects([5] * 70), 90)
    flags = "--max-new", 2, "--observed-until", day(80)
    status, record = run(*flags, content=content)
    assert (status, record["readiness"]["met"], record["readiness"]["status"]) == (
        3,
        True,
        "in-doubt",
    )
    assert run(*flags, "--days-tested", f"{day(70)}..{day(80)}", content=content)[0] == 0


def test_the_terminal_answers_first_and_lists_three_models_unless_asked(capsys, tmp_path):
    (path := tmp_path / "export.csv").write_bytes(shop.export(ROWS, TODAY))
    command = ["analyze", str(path), "--max-open", "20", "--planned", str(day(TODAY + 14))]
    assert main(command) == 3
    _, _, headline, *rest = said = capsys.readouterr().out.splitlines()
    assert headline.startswith("At risk: ")
    starts = [line.split()[0] for line in rest if line]
    assert starts.index("NOT") < starts.index("Close") < starts.index("rank") == len(starts) - 4
    assert "after it" not in "".join(said)
    main([*command, "--models", "goel-okumoto,weibull,gamma,pareto"])
    assert capsys.readouterr().out.strip().splitlines()[-5].split()[0] == "rank"


def test_a_busy_log_without_its_open_defects_is_not_ready_until_it_is_vouched_for(run):
    lines = shop.export(shop.defects([5] * 100), 90).splitlines()
    content = b"\n".join(line for line in lines if b",Open," not in line)
    status, record = run("--max-open", 0, content=content)
    assert (status, record["readiness"]["status"]) == (3, "in-doubt")
    assert "the export lacks the open defects" in record["headline"]["sentence"]
    assert run("--max-open", 0, "--complete", content=content)[0] == 0
    loose = run("--max-open", 500, content=content)[1]["headline"]["sentence"]
    assert loose.startswith("Ready")
    assert "if the export is complete." in loose
