"""The Defects tab with 100,000 defects, 10,000 of them open, against the page benchmark's floor."""

import tempfile

import numpy as np

from benchmarks.page import Change, measured
from benchmarks.workloads import simulated
from tests.support.browser_user import Dashboard, chromium
from tests.support.printing import heading, row
from tests.support.running_server import running
from tests.support.simulated import tracker_export

DEFECTS, OPEN, TARGET = 100_000, 10_000, 2
_WORDS = ("basket", "refund", "search", "invoice", "export", "report", "address", "voucher")


def export() -> bytes:
    random, found = np.random.default_rng(0), simulated("times", DEFECTS).times / 4
    closed = np.minimum(found + random.lognormal(2, 1.5, DEFECTS), found[-1])
    closed[random.choice(DEFECTS, OPEN, replace=False)] = np.inf
    words = random.choice(_WORDS, (DEFECTS, 2))
    return tracker_export(
        found,
        closed,
        Summary=[
            f"The {one} fails after {other} step {at}" for at, (one, other) in enumerate(words)
        ],
        Priority=random.choice(["Blocker", "Critical", "Major", "Minor"], DEFECTS),
        Component=[f"Part {number}" for number in random.integers(200, size=DEFECTS)],
        Assignee=[f"Team {number}" for number in random.integers(50, size=DEFECTS)],
    )


def changes(show: str) -> list[Change]:
    def showing(user: Dashboard, turn: int) -> None:
        if not turn:
            user.choose("defect_list-show", show)

    def search(turn: int) -> str:
        return f"{_WORDS[turn % len(_WORDS)]} {turn}"

    def unsearched(user: Dashboard, turn: int) -> None:
        if not turn:
            user.enter("defect_list-search", "")

    return [
        Change(f"Search ({show})", "#defect_list-search", search, TARGET, "defects", showing),
        Change(
            f"Sort by title ({show})",
            "#defects-title",
            lambda _: None,
            TARGET,
            "defects",
            unsearched,
        ),
    ]


def main() -> None:
    heading("change", "ms", "empty callback, ms", "ratio", "target")
    opening = Change(
        "Open the list",
        "#tab-defects",
        lambda _: None,
        TARGET,
        before=lambda u, _: u.tab("overview"),
    )
    with tempfile.TemporaryDirectory() as folder, running(folder) as server, chromium() as browser:
        user = Dashboard(browser, server.url)
        user.upload(("large.csv", export()))
        user.press("#usual")
        for change in (opening, *changes("open"), *changes("all")):
            user.tab("overview")
            ours, _, empty = measured(user, change)
            row(change.name, int(ours), int(empty), f"{ours / empty:.2f}", f"at most {TARGET}")


if __name__ == "__main__":
    main()
