"""One simulated user of the load benchmark, who sends what the page and a nightly job send."""

import random
import time

import requests

from reliability_core.workspace import SNAPSHOTS_PATH
from tests.support.simulated import defect_days
from tests.support.simulated_projects import export, plan

ROUND, CHORES_EVERY = 50, 200
TABS = ("overview", "release", "hot-spots", "overview", "release")


class User:
    """Even users have a tracker's export with exit criteria, and odd ones exact times."""

    def __init__(self, url: str, number: int) -> None:
        self.url, self.session, self.random = url, requests.Session(), random.Random(number)
        self.number, self.dated, self.held = number, number % 2 == 0, {"session": None, "shown": {}}
        self.upload(self.file(0))
        if self.dated:
            self.edit({f"settings.{name}": each for name, each in plan(130)["settings"].items()})
        self.order("submit", "save", text=f"Simulated {number}")
        self.refit_turn, self.chore_turn = self.random.randrange(5), 8 * number

    def file(self, version: int) -> bytes:
        project = {"faults": 100 + 4 * self.number, "seed": 1000 * version + self.number}
        if self.dated:
            return export(110, **project)
        days = defect_days(days=110, **project)
        return "\n".join(["Failure time (days)", *map(str, days)]).encode()

    def change(self, turn: int) -> float:
        """Seconds until the answer. A change that does not take is an error."""
        if turn % CHORES_EVERY == self.chore_turn:
            self.chores(version=1 + turn // CHORES_EVERY)
        if turn % 5 == self.refit_turn:
            name, value = "until", 88.0 - 5 * (turn % ROUND // 5) - turn // ROUND % 5
        else:
            name, value = "fix_speed" if self.dated else "mission", self.random.uniform(0.5, 3)
        start = time.perf_counter()
        view = self.edit({f"settings.{name}": value, "tab": TABS[turn % ROUND // 10]})
        if view["settings"][name] != value:
            raise RuntimeError(f"The server refused {name} = {value}.")
        return time.perf_counter() - start

    def chores(self, version: int) -> None:
        """A nightly version, the Projects page, a link, the bin and a report."""
        saved = self.held["session"]["saved"]["id"]
        sent = {"file": ("simulated.csv", self.file(version))}
        # Each file is simulated anew, so it does not continue the last one.
        address = f"{self.url}{SNAPSHOTS_PATH.format(saved)}?force=1"
        answer = self.session.post(address, files=sent, timeout=300)
        if answer.status_code != 201:
            raise RuntimeError(f"The server refused a version: {answer.text}")
        if (
            saved
            not in self.call("list-projects", "listing", {})["response"]["listing"]["data"]["html"]
        ):
            raise RuntimeError("The Projects page lacks an analysis.")
        self.edit({"address": f"?saved={saved}"})
        self.order("open-dialog", "share")
        self.order("submit", "delete", **self.held["session"]["saved"])
        self.order("submit", "restore", id=saved)
        self.edit({"address": f"?saved={saved}"})
        report = self.call(
            "export", "download", {"action": "html", "session": self.held["session"]}
        )
        if "download" not in report["response"]:
            raise RuntimeError("The server made no report.")

    def upload(self, content: bytes) -> None:
        sent = {"file": ("simulated.csv", content)}
        self.edit(self.session.post(f"{self.url}upload", files=sent, timeout=300).json())

    def edit(self, edits: dict) -> dict:
        message = self.held | {"edits": edits}
        answer = self.session.post(f"{self.url}redraw", json=message, timeout=300).json()
        self.held = {name: answer[name] for name in self.held}
        return self.held["session"]["view"]

    def order(self, source: str, action: str, **about: object) -> None:
        order = {"action": action, "session": self.held["session"], **about}
        effects = self.call(source, None, order)["sideUpdate"]
        if "tone-warning" in str(effects["dialog"]):
            raise RuntimeError(f"The server refused to {action}.")
        if "relay" in effects:
            self.edit(effects["relay"]["data"])

    def call(self, source: str, target: str | None, value: object) -> dict:
        message = {
            "output": f"{target}.data" if target else self.callback_of(source),
            "outputs": {"id": target, "property": "data"} if target else [],
            "inputs": [{"id": source, "property": "data", "value": value}],
            "changedPropIds": [f"{source}.data"],
        }
        answer = self.session.post(f"{self.url}_dash-update-component", json=message, timeout=300)
        answer.raise_for_status()
        return answer.json()

    def callback_of(self, source: str) -> str:
        """Dash makes up the name of a callback that has no output."""
        callbacks = self.session.get(f"{self.url}_dash-dependencies", timeout=300).json()
        return next(each["output"] for each in callbacks if each["inputs"][0]["id"] == source)
