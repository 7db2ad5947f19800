"""25 users on different simulated data, against one user alone, on a loopback server.

Each changes a control every five seconds. One change in five moves the as-of time to somewhere
new, which refits and ranks every model. The run stops by itself after about five minutes.
"""

import random
import tempfile
import time
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import requests

from benchmarks.printing import heading, row
from tests.server import running
from tests.simulated import defect_days, defect_log

USERS, CHANGES, PAUSE = 25, 50, 5.0


class User:
    """Sends what the page sends. Even users have dated counts, and odd ones exact times."""

    def __init__(self, url: str, number: int) -> None:
        self.url, self.session, self.random = url, requests.Session(), random.Random(number)
        self.held = {"desk": None, "shown": {}}
        days = defect_days(faults=100 + 4 * number, seed=number)
        times = "\n".join(["Failure time (days)", *map(str, days)]).encode()
        contents = "data:," + b64encode(times if number % 2 else defect_log(days)).decode()
        upload = {"name": "simulated.csv", "contents": contents, "new_version": False}
        self.edit(self.call("incoming", "relay", upload))
        self.refit_turn = self.random.randrange(5)

    def call(self, source: str, target: str, value: object) -> dict:
        message = {
            "output": f"{target}.data",
            "outputs": {"id": target, "property": "data"},
            "inputs": [{"id": source, "property": "data", "value": value}],
            "changedPropIds": [f"{source}.data"],
        }
        answer = self.session.post(f"{self.url}_dash-update-component", json=message, timeout=60)
        answer.raise_for_status()
        return answer.json()["response"][target]["data"]

    def edit(self, edits: dict) -> dict:
        answer = self.call("request", "updates", self.held | {"edits": edits})
        self.held = {name: answer[name] for name in self.held}
        return answer["desk"]["view"]["settings"]

    def change(self, turn: int) -> float:
        """Seconds until the answer. A change that does not take is an error."""
        if turn % 5 == self.refit_turn:
            name, value = "until", 95.0 - 7 * (turn // 5)
        else:
            name, value = "mission", self.random.uniform(0.5, 3)
        start = time.perf_counter()
        if self.edit({f"settings.{name}": value})[name] != value:
            raise RuntimeError(f"The server refused {name} = {value}.")
        return time.perf_counter() - start

    def work(self) -> list[float]:
        start, seconds = time.monotonic() + self.random.uniform(0, PAUSE), []
        for turn in range(CHANGES):
            time.sleep(max(start + turn * PAUSE - time.monotonic(), 0))
            seconds.append(self.change(turn))
        return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, running(folder) as server:
        # The lone users take turns, on data of the same kinds and sizes as the crowd's.
        loners = (User(server.url, number) for number in range(0, USERS, 5))
        alone = [user.change(turn) for user in loners for turn in range(CHANGES)]
    with tempfile.TemporaryDirectory() as folder, running(folder) as server:
        crowd, memory = [User(server.url, number) for number in range(USERS)], []
        with ThreadPoolExecutor(USERS) as pool:
            working = [pool.submit(user.work) for user in crowd]
            for _ in range(5):
                time.sleep(CHANGES * PAUSE / 5)
                memory.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
            together = [seconds for each in working for seconds in each.result()]
    lone, crowded = (1e3 * np.percentile(seconds, 95) for seconds in (alone, together))
    heading("changes without error", "alone, ms", "with 25 users, ms", "ratio (at most 4)")
    row(len(together), f"{lone:.0f}", f"{crowded:.0f}", f"{crowded / lone:.1f}")
    sizes = ", ".join(f"{size:.0f}" for size in memory)
    print(f"\nTimes are 95th percentiles. Memory after each fifth of the run: {sizes} MB.")


if __name__ == "__main__":
    main()
