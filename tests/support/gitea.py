"""A real Gitea on loopback, started once for the whole test run."""

import os
import shutil
import sqlite3
import subprocess
import uuid
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import requests

from tests.support.reference import unavailable
from tests.support.seeded_issues import DUE
from tests.support.shared_server import as_user, free_port, once, serve

LEVELS = ("Priority/Critical", "Priority/High", "Priority/Medium", "Priority/Low")
_SETTINGS = """
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = {port}
ROOT_URL = http://127.0.0.1:{port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
SQLITE_TIMEOUT = 30000
[security]
INSTALL_LOCK = true
[indexer]
ISSUE_INDEXER_TYPE = db
[cron.update_checker]
ENABLED = false
[log]
LEVEL = Warn
"""


@dataclass(frozen=True)
class Gitea:
    """`user` is an administrator, and `token` has every scope. `url` has no closing slash."""

    url: str
    token: str
    database: str
    kind = "gitea"
    levels = LEVELS
    user = "qa"
    password = "qa-password-1"

    def api(self, method, path, **body):
        """Calls /api/v1 as the administrator, and gives the JSON if there is any."""
        headers = {"Authorization": f"token {self.token}"}
        answer = requests.request(method, f"{self.url}/api/v1{path}", json=body, headers=headers)
        assert answer.ok, answer.text
        return answer.json() if answer.content else None

    def new_project(self, issues):
        return Repository(self, issues)


@cache
def gitea():
    if os.name != "posix" or not (program := shutil.which("gitea")):
        unavailable("Gitea is missing: put the gitea program on the PATH")
    return Gitea(**once("gitea", lambda folder: _start(Path(program).resolve(), folder)))


def _start(program, folder):
    port = free_port()
    (folder / "custom/conf").mkdir(parents=True, exist_ok=True)
    (folder / "custom/conf/app.ini").write_text(_SETTINGS.format(port=port))
    command = as_user("nobody", folder, [str(program), "-w", str(folder)])
    place = {"cwd": folder, "env": os.environ | {"HOME": str(folder)}}
    subprocess.check_output([*command, "migrate"], **place)
    account = ["--username", Gitea.user, "--password", Gitea.password, "--email", "qa@example.test"]
    account += ["--admin", "--must-change-password=false", "--access-token"]
    said = subprocess.check_output([*command, "admin", "user", "create", *account], **place)
    url, token = f"http://127.0.0.1:{port}", next(w for w in said.decode().split() if len(w) == 40)
    serve(folder, [*command, "web"], f"{url}/api/healthz", **place)
    return {"url": url, "token": token, "database": str(folder / "data/gitea.db")}


class Repository:
    """Filled through the database, as the API ignores past dates, and edited through the API."""

    def __init__(self, server, issues):
        self.server = server
        made = server.api("POST", "/user/repos", name=uuid.uuid4().hex[:12], private=True)
        self.name, self._path = made["full_name"], f"/repos/{made['full_name']}"
        self._labels = {
            name: self._api("POST", "labels", name=name, color="#aa0000")["id"]
            for name in ("Kind/Bug", "Kind/Feature", *LEVELS)
        }
        self._releases = {name: self._api("POST", "milestones", title=name)["id"] for name in DUE}
        self.set_due("4.2", DUE["4.2"])
        with closing(sqlite3.connect(server.database, timeout=60)) as database, database:
            for issue in issues:
                self._insert(database, made, issue)
            database.execute("INSERT INTO issue_index VALUES (?, ?)", (made["id"], len(issues)))

    def _insert(self, database, repository, issue):
        times = [
            int(t.timestamp()) if t else 0 for t in (issue.created, issue.updated, issue.closed)
        ]
        owner = repository["owner"]["id"]
        row = database.execute(
            'INSERT INTO issue (repo_id, "index", poster_id, name, content, milestone_id, is_pull, '
            "is_closed, created_unix, updated_unix, closed_unix) "
            "VALUES (?, ?, ?, ?, 'Secret', ?, 0, ?, ?, ?, ?)",
            (
                *(repository["id"], issue.number, owner, issue.title),
                *(self._releases[issue.release], bool(issue.closed), *times),
            ),
        ).lastrowid
        for label in ("Kind/Bug" if issue.is_bug else "Kind/Feature", LEVELS[issue.level]):
            pair = (row, self._labels[label])
            database.execute("INSERT INTO issue_label (issue_id, label_id) VALUES (?, ?)", pair)
        if issue.level == 0:
            pair = (row, owner)
            database.execute(
                "INSERT INTO issue_assignees (issue_id, assignee_id) VALUES (?, ?)", pair
            )

    def _api(self, method, path, **body):
        return self.server.api(method, f"{self._path}/{path}", **body)

    def key(self, number):
        return str(number)

    def link(self, number):
        return self._api("GET", f"issues/{number}")["html_url"]

    def add(self, title):
        labels = [self._labels["Kind/Bug"], self._labels[LEVELS[1]]]
        made = self._api(
            "POST", "issues", title=title, labels=labels, milestone=self._releases["4.2"]
        )
        return made["number"]

    def close(self, number):
        self._api("PATCH", f"issues/{number}", state="closed")

    def reopen(self, number):
        self._api("PATCH", f"issues/{number}", state="open")

    def move(self, number):
        """Gitea cannot move an issue to another repository, so it becomes a feature instead."""
        self._api("PUT", f"issues/{number}/labels", labels=[self._labels["Kind/Feature"]])

    def delete(self, number):
        self._api("DELETE", f"issues/{number}")

    def set_due(self, release, day):
        self._api("PATCH", f"milestones/{self._releases[release]}", due_on=f"{day}T12:00:00Z")

    def counts(self):
        """The open and the closed bugs, by the server's own count."""
        url = f"{self.server.url}/api/v1{self._path}/issues?labels=Kind/Bug&limit=1&state="
        headers = {"Authorization": f"token {self.server.token}"}
        answers = (requests.get(url + state, headers=headers) for state in ("open", "closed"))
        return tuple(int(answer.headers["X-Total-Count"]) for answer in answers)
