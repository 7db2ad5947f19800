"""One of anything is said in the singular."""

import re

import pytest

from faultcast.command import main

TABS = ("overview", "release", "trend", "reliability", "maintenance", "demonstration", "data")
NOUNS = "failure|fault|defect|row|interval|period|day|week|hour|unit|model|version|prediction|file"
WRONG = re.compile(rf"(?<![\d.,])(?<!to )\b1 (?:\w+ )?(?:{NOUNS})s\b[^\"]{{0,20}}")
FILES = {
    "one": "Key,Created,Resolved\nA-1,2026-01-05,\n",
    "hours": "Week,Bugs,Total test hours\n"
    + "".join(f"{w},{max(9 - 2 * w, 1)},{w}\n" for w in range(1, 9)),
    "days": "Failure time (days)\n" + "".join(f"{n * n / 40}\n" for n in range(1, 21)),
}


@pytest.mark.parametrize("name", FILES)
def test_on_the_page_and_in_the_terminal(name, visitor, tmp_path, capsys):
    visitor.upload(FILES[name].encode())
    ones = {f"settings.{each}": 1 for each in ("mission", "horizon", "objective")}
    visitor.send({"settings.models": ["goel-okumoto"], **ones})
    if name == "hours":
        visitor.send({"answer.effort_column": "Total test hours"} | ones)
    said = ""
    for tab, measure in zip(TABS, ["rate", "mtbf", "remaining"] * 3, strict=False):
        visitor.shown = {}
        visitor.send({"tab": tab, "settings.target_measure": measure, "settings.target": 1})
        said += visitor.said
    (file := tmp_path / "data.csv").write_text(FILES[name])
    flags = "--models goel-okumoto --mission 1 --planned 11 --target remaining=1"
    assert main(["analyze", str(file), *flags.split()]) in (0, 3)
    assert set(WRONG.findall(said + capsys.readouterr().out)) == set()
