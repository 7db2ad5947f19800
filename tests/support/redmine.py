"""A real Redmine, from Debian's package, on loopback, started once for the whole test run."""

import os
import secrets
import shutil
import sqlite3
import uuid
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import requests

from tests.support.reference import unavailable
from tests.support.seeded_issues import DUE, now
from tests.support.shared_server import as_user, free_port, once, serve

_PROGRAM = Path("/usr/share/redmine")
_EMPTY_DATABASE = "/var/lib/dbconfig-common/sqlite3/redmine/instances/default/redmine_default"
# Words that Faultcast cannot know, so that only the tracker's own lists can explain them.
LEVELS = ("Tiger", "Wolf", "Fox", "Ant")
_BUG, _FEATURE, _NEW, _RESOLVED, _CLOSED, _ADMINISTRATOR = 1, 2, 1, 3, 5, 1


@dataclass(frozen=True)
class Redmine:
    url: str
    token: str
    database: str
    kind = "redmine"
    levels = LEVELS
    user = "admin"

    def api(self, method, path, **body):
        headers = {"X-Redmine-API-Key": self.token}
        answer = requests.request(method, self.url + path, json=body or None, headers=headers)
        assert answer.ok, answer.text
        return answer.json() if answer.content else None

    def new_project(self, issues):
        return Project(self, issues)


@cache
def redmine():
    if not (_PROGRAM.exists() and os.access(_EMPTY_DATABASE, os.R_OK)):
        unavailable("Redmine is missing: install Debian's redmine-sqlite and redmine, and be root")
    return Redmine(**once("redmine", _start))


def _start(folder):
    port, token, path = free_port(), secrets.token_hex(20), folder / "redmine.db"
    shutil.copyfile(_EMPTY_DATABASE, path)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA journal_mode = WAL")
        settings = [("rest_api_enabled", "1"), ("notified_events", "--- []\n")]
        database.executemany("INSERT INTO settings (name, value) VALUES (?, ?)", settings)
        database.execute("UPDATE users SET must_change_passwd = 0")
        database.execute(
            "INSERT INTO tokens (user_id, action, value, created_on) VALUES (?, 'api', ?, ?)",
            (_ADMINISTRATOR, token, _stored(now())),
        )
        renamed = zip(LEVELS, (4, 3, 2, 1), strict=True)
        database.executemany(
            "UPDATE enumerations SET name = ? WHERE type = 'IssuePriority' AND position = ?",
            renamed,
        )
        database.execute("UPDATE issue_statuses SET name = 'Zebra' WHERE id = ?", (_CLOSED,))
    variables = {"HOME": str(folder), "RAILS_ENV": "production"}
    variables["DATABASE_URL"] = f"sqlite3:{path}?timeout=30000"
    command = ["rackup", "-r", "webrick", "-E", "production", "-o", "127.0.0.1", "-p", str(port)]
    url, command = f"http://127.0.0.1:{port}", as_user("www-data", folder, command)
    serve(folder, command, f"{url}/robots.txt", cwd=_PROGRAM, env=os.environ | variables)
    return {"url": url, "token": token, "database": str(path)}


def _stored(moment):
    return moment and moment.strftime("%Y-%m-%d %H:%M:%S")


class Project:
    """Filled through the database, as the API ignores past dates, and edited through the API."""

    def __init__(self, server, issues):
        self.server, self.name = server, f"p{uuid.uuid4().hex[:12]}"
        with closing(sqlite3.connect(server.database, timeout=60)) as database, database:
            database.execute("BEGIN IMMEDIATE")
            self._id, self._other = (_project(database, self.name + end) for end in ("", "-other"))
            self._releases = {
                name: database.execute(
                    "INSERT INTO versions (project_id, name, effective_date) VALUES (?, ?, ?)",
                    (self._id, name, due and due.isoformat()),
                ).lastrowid
                for name, due in DUE.items()
            }
            levels = dict(database.execute("SELECT name, id FROM enumerations"))
            self._ids = {each.number: self._insert(database, levels, each) for each in issues}
            database.execute("UPDATE issues SET root_id = id WHERE root_id IS NULL")

    def _insert(self, database, levels, issue):
        status = _CLOSED if issue.closed else _RESOLVED if issue.number % 2 else _NEW
        return database.execute(
            "INSERT INTO issues (project_id, tracker_id, subject, description, status_id, "
            "priority_id, fixed_version_id, assigned_to_id, author_id, lft, rgt, created_on, "
            "updated_on, closed_on) VALUES (?, ?, ?, 'Secret', ?, ?, ?, ?, 1, 1, 2, ?, ?, ?)",
            (
                *(self._id, _BUG if issue.is_bug else _FEATURE, issue.title, status),
                *(levels[LEVELS[issue.level]], self._releases[issue.release]),
                _ADMINISTRATOR if issue.level == 0 else None,
                *map(_stored, (issue.created, issue.updated, issue.closed)),
            ),
        ).lastrowid

    def _edit(self, number, **fields):
        self.server.api("PUT", f"/issues/{self._ids[number]}.json", issue=fields)

    def key(self, number):
        return str(self._ids[number])

    def link(self, number):
        return f"{self.server.url}/issues/{self._ids[number]}"

    def add(self, title):
        issue = {"project_id": self._id, "tracker_id": _BUG, "subject": title}
        issue["fixed_version_id"] = self._releases["4.2"]
        number = len(self._ids) + 1
        self._ids[number] = self.server.api("POST", "/issues.json", issue=issue)["issue"]["id"]
        return number

    def close(self, number):
        self._edit(number, status_id=_CLOSED)

    def reopen(self, number):
        self._edit(number, status_id=_NEW)

    def move(self, number):
        self._edit(number, project_id=self._other)

    def delete(self, number):
        self.server.api("DELETE", f"/issues/{self._ids[number]}.json")

    def set_due(self, release, day):
        path = f"/versions/{self._releases[release]}.json"
        self.server.api("PUT", path, version={"due_date": day.isoformat()})

    def counts(self):
        """The open and the closed bugs, by the server's own count."""
        path = f"/issues.json?project_id={self._id}&tracker_id={_BUG}&limit=1&status_id="
        return tuple(self.server.api("GET", path + state)["total_count"] for state in "oc")


def _project(database, name):
    (edge,) = database.execute("SELECT coalesce(max(rgt), 0) FROM projects").fetchone()
    made = database.execute(
        "INSERT INTO projects (name, identifier, is_public, lft, rgt) VALUES (?, ?, 0, ?, ?)",
        (name, name, edge + 1, edge + 2),
    ).lastrowid
    database.execute(
        "INSERT INTO enabled_modules (project_id, name) VALUES (?, 'issue_tracking')", (made,)
    )
    database.execute(
        "INSERT INTO projects_trackers (project_id, tracker_id) SELECT ?, id FROM trackers", (made,)
    )
    return made
