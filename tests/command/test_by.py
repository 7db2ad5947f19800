"""`--by`: every value of a column, in the JSON and on the terminal."""

import json

import pytest

from faultcast.command import main
from tests.comparison.counted_exports import counted, shop
from tests.support import reference

YARN = "data/trackers/apache-yarn.csv"


def run(capsys, *words):
    return main(["analyze", *map(str, words), "--models", "goel-okumoto"]), *capsys.readouterr()


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "shop.csv").write_bytes(shop())
    return path


def test_every_value_is_listed_and_several_versions_are_pointed_out(capsys):
    record = json.loads(run(capsys, reference.path(YARN), "--by", "Component", "--json")[1])
    expected = counted(YARN, "component")
    assert {each["name"]: [each["failures"], each["open"]] for each in record["groups"]} == dict(
        zip(expected.index, expected[["found", "open"]].to_numpy().tolist(), strict=True)
    )
    for ahead in (each["forecast"] for each in record["groups"]):
        assert ahead["low"] <= ahead["median"] <= ahead["high"] <= record["forecast"]["high"]
    assert any("the latest are" in note for note in record["data"]["notes"])


def test_the_terminal_gives_the_sentence_and_a_line_for_each(capsys, file):
    status, out, _ = run(capsys, file, "--by", "Component")
    assert status == 0
    assert "Payments has " in out
    assert all(f" {name}\n" in out for name in ("Payments", "Search", "Printing"))
    assert json.loads(run(capsys, file, "--json")[1])["groups"] is None


@pytest.mark.parametrize(
    ("flags", "remedy"), [(["Team"], "“Component”"), (["Component", "--fit-only"], "--fit-only")]
)
def test_what_cannot_be_broken_down_is_refused(capsys, file, flags, remedy):
    status, out, err = run(capsys, file, "--by", *flags)
    assert (status, out) == (2, "")
    assert remedy in err
