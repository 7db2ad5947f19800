"""What a release offered is offered for good. The pinned lists beside this file never change."""

import json
from operator import attrgetter
from pathlib import Path

import pytest

from reliability_core import FailureData, analyze, read
from reliability_core.workspace.view import View
from tests.support.simulated import NTDS_FILE
from tests.surface.offered import offered

RELEASES = sorted(Path(__file__).parent.glob("*.json"))
MEMBERS = {
    "reading": "data summary notes",
    "data": "kind times counts end failures",
    "analysis": "data models trend.laplace trend.verdict trend.reading forecast.remaining.low "
    "forecast.remaining.median forecast.remaining.high headline.sentence headline.caveats "
    "advised_release",
    "fit": "status message parameters loglik aic bic curve",
    "accuracy": "u_plot.distance y_plot.distance log_pl noise",
    "place": "rank reason",
    "range": "low median high",
}


def test_everything_released_is_still_offered():
    now = offered()
    # No view relies on this default: each stores its edition of the rules, and none means 1.
    now["stored"].append(".reading.rules = 2")
    assert View(reading={"rules": 2}).reading.outdated
    assert RELEASES
    for release in RELEASES:
        for part, names in json.loads(release.read_text()).items():
            assert set(names) - set(now[part]) == set(), f"{part} of {release.stem}"


@pytest.mark.parametrize("kind", MEMBERS)
def test_results_keep_their_documented_members(kind):
    reading = read(NTDS_FILE[1])
    analysis = analyze(reading.data)
    result = {
        "reading": lambda: reading,
        "data": lambda: FailureData.from_counts([3, 2, 1]),
        "analysis": lambda: analysis,
        "fit": lambda: analysis.fit("goel-okumoto"),
        "accuracy": lambda: analysis.accuracy("goel-okumoto"),
        "place": lambda: analysis.ranking().places["goel-okumoto"],
        "range": lambda: analysis.forecast.failures(10, level=0.8),
    }[kind]()
    members = MEMBERS[kind].split()
    assert len(attrgetter(*members)(result)) == len(members)
