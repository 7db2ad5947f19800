"""25 users on different simulated data, against one user alone, on a loopback server.

Each changes a control every five seconds. One change in five moves the as-of time to somewhere
new, which refits and ranks every model. `--minutes` says how long the crowd stays.
"""

import tempfile
import time
from argparse import ArgumentParser
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Event

import numpy as np
import psutil

from benchmarks.crowd import ROUND, User
from tests.support.printing import heading, row
from tests.support.running_server import running

USERS, PAUSE = 25, 5.0
SAMPLES = 360


def work(user: User, stop: Event) -> list[float]:
    start, seconds = time.monotonic() + user.random.uniform(0, PAUSE), []
    while not stop.wait(start + len(seconds) * PAUSE - time.monotonic()):
        seconds.append(user.change(len(seconds)))
    return seconds


def crowded(minutes: float) -> tuple[list[float], list[float]]:
    """The seconds that each change took, and the server's megabytes at even steps."""
    with tempfile.TemporaryDirectory() as folder, running(folder) as server:
        crowd, memory, stop = [User(server.url, number) for number in range(USERS)], [], Event()
        with ThreadPoolExecutor(USERS) as pool:
            working = [pool.submit(work, user, stop) for user in crowd]
            try:
                while len(memory) < SAMPLES:
                    if wait(working, 60 * minutes / SAMPLES, FIRST_EXCEPTION).done:
                        break
                    memory.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
            finally:
                stop.set()
            return [seconds for each in working for seconds in each.result()], memory


def main(minutes: float = ROUND * PAUSE / 60) -> None:
    with tempfile.TemporaryDirectory() as folder, running(folder) as server:
        # The lone users take turns, on data of the same kinds and sizes as the crowd's.
        loners = (User(server.url, number) for number in range(0, USERS, 5))
        alone = [user.change(turn) for user in loners for turn in range(ROUND)]
    together, memory = crowded(minutes)
    lone, many = (1e3 * np.percentile(seconds, 95) for seconds in (alone, together))
    heading("changes without error", "95th percentile alone, ms", "with 25", "ratio (at most 2)")
    row(len(together), f"{lone:.0f}", f"{many:.0f}", f"{many / lone:.1f}")
    print()
    heading(f"memory in {minutes:.0f} minutes, MB", "start", "end", "peak", "trend, MB a minute")
    for name, half in zip(
        ("First half", "Second half"), np.split(np.array(memory), 2), strict=True
    ):
        slope = np.polyfit(np.linspace(0, minutes / 2, half.size), half, 1)[0]
        row(name, *(f"{size:.0f}" for size in (half[0], half[-1], half.max())), f"{slope:+.1f}")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=ROUND * PAUSE / 60)
    main(parser.parse_args().minutes)
