"""The Models tab against the Overview, in Chromium, from an upload of 100,000 exact times."""

import tempfile
import time

from benchmarks.stopwatch import timed
from benchmarks.workloads import exact_times
from tests.support.browser_user import Dashboard, chromium
from tests.support.printing import heading, row
from tests.support.running_server import running


def seconds(user: Dashboard, tab: str, size: int) -> tuple[float, float]:
    """Until the tab first shows, and until nothing on it is pending."""
    user.tab(tab)
    shown, following = timed(user.page, "#upload input", exact_times(size).decode())
    start = time.perf_counter()
    user.settle()
    return shown / 1e3, (shown + following) / 1e3 + time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, running(folder) as server, chromium() as browser:
        # The sizes differ, so that the second finds nothing cached.
        first, overview = seconds(Dashboard(browser, server.url), "overview", 100_000)
        table, limits = seconds(Dashboard(browser, server.url), "models", 100_001)
    heading("headline, s", "whole Overview, s", "Models table, s", "ratio (at most 3)", "limits, s")
    row(*(f"{each:.1f}" for each in (first, overview, table, table / overview, limits)))


if __name__ == "__main__":
    main()
