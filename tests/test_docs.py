"""The manual's examples run, and its links and flags are real."""

import re
import shlex
import shutil

import pytest

from faultcast.command import main
from tests.support.reference import ROOT

PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def examples(language):
    fenced = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [block for text in PAGES.values() for block in fenced.findall(text)]


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("code", examples("python"), ids=lambda code: code.splitlines()[0])
def test_a_python_example_runs(code):
    exec(code, {})


@pytest.mark.parametrize("line", re.findall(".* analyze .*", "".join(examples("sh"))))
def test_a_command_example_runs(line, capsys):
    words = shlex.split(line)
    assert main(words[words.index("analyze") :]) == 0
    assert re.search(r"\d (defects|failures)", capsys.readouterr().out)


def test_every_flag_is_documented(capsys):
    with pytest.raises(SystemExit):
        main(["analyze", "--help"])
    flags = set(re.findall(r"--[a-z][a-z-]+", capsys.readouterr().out)) - {"--help"}
    assert flags - set(re.findall(r"--[a-z][a-z-]+", "".join(PAGES.values()))) == set()


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


def test_every_link_to_a_section_finds_its_heading():
    links = [
        ((page.parent / target).resolve() if target else page, anchor)
        for page, text in PAGES.items()
        for target, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", text)
    ]
    assert len(links) > 20
    assert [link for link in links if link[1] not in anchors(link[0].read_text("utf-8"))] == []


def test_every_link_leads_somewhere():
    links = [
        page.parent / target
        for page, text in PAGES.items()
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", text)
    ]
    assert len(links) > 20
    assert [link for link in links if not link.exists()] == []
