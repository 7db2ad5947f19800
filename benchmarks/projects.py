"""The Projects page with 100 projects, on a server that has only just started."""

import re
import statistics
import tempfile
import time

from benchmarks.stopwatch import floor, timed
from reliability_core.store import Store
from reliability_core.workspace.summaries import catch_up
from tests.support.browser_user import Dashboard, chromium
from tests.support.printing import heading, row
from tests.support.running_server import running
from tests.support.simulated_projects import export, plan

ANALYSES, RESTARTS = 100, 5


def save_all(folder: str) -> None:
    """Two versions each and no summaries, as after an upgrade."""
    store = Store(folder)
    for number in range(ANALYSES):
        view = plan(100 + number)
        first, second = (
            store.put_file("simulated.csv", export(today, faults=100 + 3 * number, seed=number))
            for today in (70, 84)
        )
        saved = store.save(f"Simulated project {number}", first, view)
        store.update(saved.id, saved.revision, second, view)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        save_all(folder)
        start = time.perf_counter()
        catch_up(Store(folder))
        once, ours, floors = time.perf_counter() - start, [], []
        for _ in range(RESTARTS):
            with running(folder) as server:
                user = Dashboard(browser, server.url)
                ours.append(timed(user.page, "#projects-button").shown)
                if len(re.findall(r"of \d+ found", user.text("roster"))) != ANALYSES:
                    raise RuntimeError("Some projects lack their figures.")
                user.button("Back to the analysis").click()
                user.settle()
                with floor(user) as empty:
                    floors += [timed(empty, "#redraw").shown for _ in range(3)]
                user.context.close()
    listed, bare = statistics.median(ours), statistics.median(floors)
    heading("Projects, first opened after a restart, ms", "empty callback, ms", "ratio (at most 4)")
    row(int(listed), int(bare), f"{listed / bare:.2f}")
    print(f"\nAfter an upgrade, working out their summaries takes {once:.0f} s, once.")


if __name__ == "__main__":
    main()
