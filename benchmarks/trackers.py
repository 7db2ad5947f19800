"""Pulls of 10,000 simulated defects from a real Redmine and a real Gitea on loopback."""

import statistics
import tempfile
import time
from argparse import ArgumentParser
from itertools import count
from typing import Any

import requests

from benchmarks.stopwatch import timed
from reliability_core.store import Store
from reliability_core.store.sources import Choice
from reliability_core.trackers import TRACKERS
from reliability_core.trackers.defect_file import as_csv
from reliability_core.trackers.pulling import pull, releases_of
from reliability_core.trackers.records import Selection
from reliability_core.workspace.connections import Connections, Entry
from reliability_core.workspace.person import NOBODY
from reliability_core.workspace.sources import connect, existing
from reliability_core.workspace.workspace import Workspace
from tests.support.browser_user import Dashboard, chromium
from tests.support.gitea import gitea
from tests.support.printing import heading, row
from tests.support.redmine import redmine
from tests.support.running_server import running
from tests.support.seeded_issues import simulated_issues

DEFECTS, ROUNDS, STEPS = 10_000, 3, 11


def bare_loop(site: Any, project: str) -> int:
    """Fetches and parses the same pages as a pull, and does nothing else."""
    seen, session = 0, requests.Session()
    if site.kind == "gitea":
        session.headers["Authorization"] = f"token {site.token}"
        url = f"{site.url}/api/v1/repos/{project}/issues"
        url += "?state=all&type=issues&labels=Kind/Bug&limit=50"
        while url:
            answer = session.get(url)
            seen, url = seen + len(answer.json()), answer.links.get("next", {}).get("url")
        return seen
    session.headers["X-Redmine-API-Key"] = site.token
    url = f"{site.url}/issues.json?project_id={project}&status_id=*&tracker_id=1&sort=id&limit=100"
    after = 0
    while True:
        page = session.get(url, params={"issue_id": f">={after}"}).json()
        seen, after = seen + len(page["issues"]), page["issues"][-1]["id"] + 1
        if len(page["issues"]) == page["total_count"]:
            return seen


def first_and_hourly(site: Any, project: str, defects: int) -> None:
    ours, bare = [], []
    with TRACKERS[site.kind](site.url, site.token) as tracker:
        for _ in range(ROUNDS):
            start = time.perf_counter()
            seen = bare_loop(site, project)
            middle = time.perf_counter()
            as_csv(pulled := pull(tracker, Selection(project)))
            ours.append(time.perf_counter() - middle)
            bare.append(middle - start)
            if not seen == len(pulled.defects) == defects:
                raise RuntimeError("The pull and the loop do not fetch the same defects.")
        # With a release, which costs one more request for its due date.
        release = next(each for each in releases_of(tracker, project) if each.name == "4.3")
        pulled, before = pull(tracker, Selection(project, release.id)), tracker.client.calls
        pull(tracker, pulled.selection, pulled)
        calls = tracker.client.calls - before
    first, loop = statistics.median(ours), statistics.median(bare)
    row(site.kind, f"{first:.1f}", f"{loop:.1f}", f"{first / loop:.2f}", calls)


def page_during_pull(site: Any, project: str) -> None:
    """Changes of a cost on the opening sample, before, during and after a first pull."""
    with tempfile.TemporaryDirectory() as folder, running(folder) as server, chromium() as browser:
        workspace, user, steps = Workspace(Store(folder)), Dashboard(browser, server.url), count()

        def step() -> float:
            # Each value is new, so nothing is answered from the cache.
            return timed(user.page, "#costs-testing", 100 + next(steps)).shown

        idle = [step() for _ in range(STEPS)]
        entry = Entry(site.kind, address=site.url, secret=site.token)
        connection = Connections(workspace).save(NOBODY, entry).id
        source, busy = connect(workspace, NOBODY, connection, Choice(project=project)), []
        while existing(workspace, source).pulling:
            busy.append(step())
        if failure := existing(workspace, source).state.failure:
            raise RuntimeError(failure.message)
        idle += [step() for _ in range(STEPS)]
    alone, during = statistics.median(idle), statistics.median(busy)
    row(site.kind, int(during), int(alone), f"{during / alone:.2f}", len(busy))


def main(defects: int = DEFECTS) -> None:
    sites = [
        (site, site.new_project(simulated_issues(defects, 900))) for site in (redmine(), gitea())
    ]
    heading(
        "tracker", "first pull, s", "bare loop, s", "ratio (at most 1.3)", "hourly requests (5)"
    )
    for site, project in sites:
        first_and_hourly(site, project.name, defects)
    print()
    heading("pull from", "a change during it, ms", "else, ms", "ratio (at most 1.5)", "changes")
    for site, project in sites:
        page_during_pull(site, project.name)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--defects", type=int, default=DEFECTS)
    main(parser.parse_args().defects)
