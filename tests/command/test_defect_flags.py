"""`--defects`, `--link`, `--previous` and the kinds of report."""

import hashlib
import html
import json
import re
import shlex

import pytest

from faultcast.command import main
from tests.support import shop
from tests.support.snapshots import PRIORITIES, TODAY, export, open_keys, rows

PLAN = ["--planned", str(shop.day(125)), "--max-open", "2:Priority=Blocker,Critical"]
PLAN += ["--max-open", "30", "--models", "goel-okumoto"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "last week.csv").write_bytes(export(rows()))
    (tmp_path / "this week.csv").write_bytes(export(rows(TODAY + 7)))

    def run(*flags):
        status = main(["analyze", *map(str, flags)])
        out, err = capsys.readouterr()
        return err if status == 2 else json.loads(out) if "--json" in flags else out

    return run


def test_every_open_defect_is_listed_with_its_fields(run):
    table = rows(TODAY + 7)
    waived = open_keys(table, ["Critical"])[0]
    link = "https://tracker.example/browse/{key}"
    record = run("this week.csv", *PLAN, "--json", "--defects", "--link", link, "--waive", waived)
    assert sorted(each["key"] for each in record["defects"]) == sorted(open_keys(table))
    for each in record["defects"]:
        row = table[each["key"]]
        assert 0 < each.pop("chance_closed") <= 1
        assert each == {
            "key": each["key"],
            "title": row["Summary"],
            "severity": row["Priority"],
            "assignee": row["Assignee"] or None,
            "status": "Open",
            "found": str(row["Created"]),
            "link": link.format(key=each["key"]),
            "counts_against": [0, 1] if row["Priority"] in PRIORITIES[:2] else [1],
            "waived": each["key"] == waived,
        }
    assert table[waived]["Summary"] in run("this week.csv", *PLAN, "--defects")


def test_the_previous_export_ends_on_its_own_day_and_the_points_add_up(run):
    today = ["--observed-until", shop.day(TODAY + 8), "--until", shop.day(TODAY + 8)]
    record = run("this week.csv", *PLAN, *today, "--json", "--previous", "last week.csv")
    changes, before = (
        record["changes"],
        run("last week.csv", *PLAN, "--json")["readiness"]["chance"],
    )
    assert set(changes["new"]) == rows(TODAY + 7).keys() - rows().keys()
    assert changes["chance_before"] == before
    total = sum(reason["points"] for reason in changes["reasons"])
    assert total == pytest.approx(record["readiness"]["chance"] - before, abs=1e-12)
    assert "Since last week.csv: " in run("this week.csv", *PLAN, "--previous", "last week.csv")


def test_without_keys_the_lists_are_unknown_and_not_empty(run, tmp_path):
    (tmp_path / "bare.csv").write_bytes(export(rows(), keyed=False))
    changes = run("this week.csv", *PLAN, "--json", "--previous", "bare.csv")["changes"]
    assert changes["new"] is changes["gone"] is None
    assert "no keys" in changes["text"][-1]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["this week.csv", "--link", "javascript:alert('{key}')"], "--link: "),
        (["this week.csv", "--link", "https://tracker.example/"], "with {key} in it"),
        (["this week.csv", "--previous", "missing.csv"], "missing.csv"),
        (["this week.csv", "--previous", "counts.csv"], "cannot be compared"),
        (["this week.csv", "--report-kind", "audit"], "Add --report"),
        (["this week.csv", "--report-kind", "status", "--report", "out.xlsx"], ".html or .txt"),
        (
            ["this week.csv", "--previous", "last week.csv", "--report", "last week.csv"],
            "overwrite",
        ),
        (["this week.csv", "--settings", '{"settings": {"plan'], "--settings: "),
        (["counts.csv", "--defects"], "a row for each defect"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_cause(run, tmp_path, flags, said):
    (tmp_path / "counts.csv").write_text("Build,Bugs\n1,9\n2,7\n3,4\n4,3\n5,1\n")
    assert said in run(*flags, "--models", "goel-okumoto")


def test_the_audit_reports_command_gives_the_same_analysis(run, tmp_path):
    waived = open_keys(rows(TODAY + 7), ["Critical"])[0]
    asked = [*PLAN, "--filter", "Component=Basket,Search,Payments", "--start", shop.day(7)]
    asked += ["--waive", waived, "--mission", 2, "--risk-cost", "800,400,500000,0.5"]
    record = run("this week.csv", *asked, "--json", "--report", "a.html", "--report-kind", "audit")
    page = (tmp_path / "a.html").read_text("utf-8")
    program, action, *flags = shlex.split(html.unescape(re.search("<pre.*?>(.*)</pre>", page)[1]))
    assert (program, action) == ("faultcast", "analyze")
    assert run(*flags, "--json") == record

    text, model = html.unescape(page), record["models"]["goel-okumoto"]
    assert hashlib.sha256((tmp_path / "this week.csv").read_bytes()).hexdigest() in text
    assert f"{record['trend']['laplace']:.2f}" in text
    assert f"{model['reliability']:.3f}" in text
    for name, value in model["parameters"].items():
        shown = re.search(rf"Parameter {name} = ([\d.]+) \(90% limits", text)[1]
        assert float(shown) == pytest.approx(value, rel=1e-5)
    assert f">{waived}<" in text.partition("Known issues")[2]
    assert "No release time is given" not in text
    assert run(*flags, "--json", "--confidence", 0.6)["readiness"]["confidence"] == 0.6
