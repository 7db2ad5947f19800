"""From a control to redrawn charts in Chromium, against an empty callback that redraws four.

`python -m benchmarks.page WORD` measures only the changes with that word in their name.
"""

import sys
import tempfile
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple

import pandas as pd

from benchmarks.stopwatch import floor, timed
from tests.support import reference
from tests.support.browser_user import Dashboard, chromium
from tests.support.printing import heading, row
from tests.support.running_server import running

ROUNDS = 11
HIVE = "data/trackers/apache-hive.csv"
TODAY = date(2014, 6, 30)


class Change(NamedTuple):
    """`value` gives, for each round, one that is new to the control, or a slider's steps."""

    name: str
    selector: str
    value: Callable[[int], object]
    target: float
    tab: str = "overview"
    before: Callable[[Dashboard, int], None] = lambda _user, _turn: None


def sys1(user: Dashboard) -> None:
    user.upload(reference.path(reference.WORKBOOK))


def hive_release(user: Dashboard) -> None:
    """Version 0.13.0 as exported ten weeks after its release, with criteria and a date."""
    table, day = pd.read_csv(reference.path(HIVE), dtype=str), str(TODAY)
    table = table[
        table.version.str.contains("0.13.0", regex=False, na=False) & (table.created <= day)
    ]
    table.loc[table.resolved > day, ["resolved", "resolution"]] = None
    user.upload(("hive.csv", table.to_csv(index=False).encode()))
    user.enter("planned", TODAY + timedelta(weeks=8))
    user.press("#usual")


def whole_hive(turn: int) -> str:
    """Less a row each time, so that nothing is cached."""
    header, *rows = reference.path(HIVE).read_text().splitlines()
    return "\n".join([header, *rows[: 1 + turn], *rows[2 + turn :]])


def unseen_hive(user: Dashboard, turn: int) -> None:
    user.tab("overview")
    user.upload(("hive.csv", whole_hive(ROUNDS + turn).encode()))
    user.tab("defects")


CHANGES: dict[Callable[[Dashboard], None], list[Change]] = {
    sys1: [
        Change("SYS1: a cost", "#costs-testing", lambda turn: 1 + turn / 20, 1.5),
        Change("SYS1: the model selection", "#picker input[value='weibull']", lambda _: None, 1.5),
        Change("SYS1: a step of as of", "#until-slider", lambda _: -1, 1.3),
        Change("SYS1: a step of the start", "#start-slider", lambda _: 1, 1.3),
        Change("SYS1: a target", "#target", lambda turn: 0.8 + turn / 100, 1.5, "readiness"),
        Change("Upload of apache-hive.csv", "#upload input", whole_hive, 3),
        Change(
            "Hot spots of all Hive", "#section-hot-spots", lambda _: None, 2.5, before=unseen_hive
        ),
    ],
    hive_release: [
        Change("Hive: a cost", "#costs-testing", lambda turn: 100 + turn, 1.5),
        Change(
            "Hive: a criterion", "#criteria-1-at_most", lambda turn: 60 + turn, 1.5, "readiness"
        ),
        Change(
            "Hive: the planned date",
            "#planned",
            lambda turn: str(TODAY + timedelta(60 + turn)),
            1.5,
            "readiness",
        ),
        Change("Hive: a what-if", "#fix_speed", lambda turn: 1.1 + turn / 10, 1.5, "readiness"),
        Change("Hive: a step of as of", "#until-slider", lambda _: -1, 1.3),
        Change("Hive: a step of the start", "#start-slider", lambda _: 1, 1.3),
    ],
}


def measured(user: Dashboard, change: Change) -> Iterator[float]:
    """The medians of our change, of what follows it, and of the empty one, taken in turns."""
    with floor(user) as empty:
        if change.tab != "overview":
            user.tab(change.tab)
        rounds = []
        for turn in range(ROUNDS):
            change.before(user, turn)
            ours = timed(user.page, change.selector, change.value(turn))
            rounds.append((*ours, timed(empty, "#redraw").shown))
    return map(median, zip(*rounds, strict=True))


def main(word: str = "") -> None:
    heading("change", "ms", "pending work, ms", "empty callback, ms", "ratio", "target")
    with tempfile.TemporaryDirectory() as folder, running(folder) as server, chromium() as browser:
        for prepare, changes in CHANGES.items():
            for change in (each for each in changes if word in each.name):
                user = Dashboard(browser, server.url)
                opening = user.transferred()
                prepare(user)
                ours, following, empty = measured(user, change)
                times = (int(ours), int(following) or "", int(empty))
                row(change.name, *times, f"{ours / empty:.2f}", f"at most {change.target}")
                user.context.close()
    print(f"\nOpening the page transfers {opening / 1e6:.2f} MB (target: under 2.5).")


if __name__ == "__main__":
    main(*sys.argv[1:])
