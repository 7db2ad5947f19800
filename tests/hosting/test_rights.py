"""Every route and every page action, against every role, a token and a stranger.

The cases come from the app's own lists, so a new route or action cannot be forgotten.
"""

import base64
import re
import sqlite3
import tempfile
from contextlib import closing, suppress
from datetime import timedelta
from pathlib import Path
from typing import get_args

import pytest

from app import create_app
from callbacks.actions import ACTIONS, DIALOGS
from callbacks.protocol.messages import Command
from callbacks.session import Session
from hosting import Config
from hosting.roles import Roles
from reliability_core import InputError
from reliability_core.store import Store, connections, sessions
from reliability_core.store.database import Database
from reliability_core.workspace import tokens
from reliability_core.workspace.person import Person, Role
from reliability_core.workspace.snapshots import add_snapshot, set_removed
from reliability_core.workspace.workspace import Workspace
from tests.support.simulated import defect_days, defect_log
from tests.support.visitor import Visitor

ROLES = get_args(Role)
PEOPLE = {role: Person(role, f"proxy {role}", role) for role in ROLES}
SETTINGS = {
    "proxy_signs_in": True,
    "trusted_proxy": "127.0.0.1",
    "proxy_user_header": "X-User",
    "roles": Roles(("admin",), ("editor",), ("viewer",)),
}
COMPANY = {"oidc_issuer": "http://localhost", "oidc_client_id": "id", "oidc_client_secret": "s"}
DAYS = defect_days()
EXPORTS = [defect_log(DAYS[day > DAYS]) for day in (50, 60, 70, 80)]
TASK = {"action-text": "Retest", "action-owner": "Kim", "action-due": "2026-04-01"}

OPEN_TO_ALL = {"/health", "/sign-in", "/sign-in/callback", "/sign-out", "/signed-out"}
CALLERS = ("stranger", "no role", "other token", "token", *ROLES)
API = {
    "GET /api/analyses": (401, 403, 200, 200, 200, 200, 200),
    "GET /api/analyses/<id>": (401, 403, 403, 200, 200, 200, 200),
    "GET /api/analyses/<id>/history": (401, 403, 403, 200, 200, 200, 200),
    "POST /api/analyses/<id>/versions": (401, 403, 403, 201, 403, 201, 201),
}
# These must have an effect here, or the check that lower roles have none would prove nothing.
EFFECTIVE = {
    *("save", "update", "adopt", "overrule", "rename", "delete", "restore", "share", "withdraw"),
    *("import", "restore-plan", "add-snapshot", "remove-snapshot", "restore-snapshot"),
    *("make-token", "revoke-token", "sign-out-other", "sample-project"),
    *("record-review", "add-note", "add-action", "finish-action", "close-release", "next-release"),
    *("add-check", "tick-check", "remove-check", "remove-connection", "set-alerts"),
}
COMMANDS = [
    (store, name)
    for store, table in (("open-dialog", DIALOGS), ("submit", ACTIONS))
    for name in sorted(table)
]


def app_routes(**settings):
    with tempfile.TemporaryDirectory() as folder:
        rules = create_app(Config(data_dir=Path(folder), **settings)).server.url_map.iter_rules()
    return sorted(f"{verb} {rule}" for rule in rules for verb in rule.methods & {"GET", "POST"})


ROUTES = app_routes(**COMPANY, public_url="http://localhost")


class Team:
    """A server with some of everything, and a page that has an unsaved change and a new file."""

    def __init__(self, folder):
        self.database, self.workspace = folder / "faultcast.db", Workspace(Store(folder))
        self.app = create_app(Config(data_dir=folder, **SETTINGS))
        self.client = self.app.server.test_client()
        store, editor = self.workspace.store, PEOPLE["editor"]
        page = Visitor(self.workspace, editor)
        page.send({})
        page.upload(EXPORTS[0])
        page.send({"settings.models": ["goel-okumoto"], "tab": "data"})
        binned, other, self.id = (page.save(name) for name in ("Binned", "Other", "Shop"))
        self.workspace.delete(editor, binned)
        for export in EXPORTS[1:3]:
            add_snapshot(self.workspace, editor, self.id, store.put_file("next.csv", export))
        set_removed(self.workspace, editor, self.id, 2, True)
        page.send({"project": self.id})
        page.send({"settings.horizon": 11})
        page.act("update")
        page.act("share", DIALOGS)
        page.act("add-check", fields={"check-text": "Signed off"})
        page.act("add-action", fields=TASK)
        page.act("record-review", number=1, fields={"decision": "not-yet"})
        review = {"session": page.session, "number": 2, "fields": {"decision": "go"}}
        page.send({"settings.horizon": 12})
        page.upload(EXPORTS[3])
        self.session = page.session
        self.secrets = {
            name: tokens.make(self.workspace, editor, project, "Job", None)
            for name, project in (("token", self.id), ("other token", other))
        }
        with store.writing() as db:
            sessions.start(db, "digest", "someone", "Someone", "{}", timedelta(hours=1))
            hook = ("hook", "json", "Hook", "http://127.0.0.1", "", "", "", b"")
            connections.put(db, connections.Connection(*hook))
        packed = self.workspace.export("Shop", Session.model_validate(page.session), self.id)
        token = {"item": tokens.listed(self.workspace, editor, self.id)[0].id}
        self.details = {
            "restore": {"id": binned},
            "withdraw": {"id": store.links()[0].handle},
            "import": {"text": f"data:,{base64.b64encode(packed).decode()}"},
            "restore-plan": {"number": next(it.id for it in store.history(self.id) if it.plan)},
            "restore-snapshot": {"number": 2},
            "revoke-token": token,
            "revoke-listed-token": token,
            "sign-out-other": {"item": "someone"},
            "record-review": review,
            "add-note": {"fields": {"note-1": "A correction"}},
            "add-action": {"fields": TASK | {"action-text": "Ask"}},
            "add-check": {"fields": {"check-text": "Tested"}},
            "tick-check": {"item": "Signed off"},
            "remove-check": {"item": "Signed off"},
            "close-release": {"fields": {"shipped": "2026-04-01"}},
            "remove-connection": {"id": "hook"},
            "set-alerts": {"fields": {"alerts-connection": "hook"}},
            "next-release": {"fields": {"name": "Next"}},
        }
        self.at_first = self.database.read_bytes()

    def reset(self):
        self.database.write_bytes(self.at_first)

    def shared(self):
        """All that others can see. An upload is private, and a summary is worked out again."""
        private = ("files", "blobs")
        with closing(sqlite3.connect(self.database)) as db:
            db.execute("UPDATE versions SET summary = NULL")  # Never committed.
            db.execute("UPDATE tokens SET used = NULL")
            tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
            names = [name for (name,) in tables if name not in private]
            return {name: db.execute(f"SELECT * FROM {name}").fetchall() for name in names}

    def headers(self, caller):
        if caller in self.secrets:
            return {"Authorization": f"Bearer {self.secrets[caller]}"}
        return {} if caller == "stranger" else {"X-User": caller}

    def request(self, route, caller, client=None):
        verb, rule = route.split()
        path = re.sub("<.*?>", self.id, rule)
        body = {"data": EXPORTS[3]} if route in API else {"json": {"session": self.session}}
        return (client or self.client).open(path, method=verb, headers=self.headers(caller), **body)

    def command(self, name):
        usual = {"action": name, "session": self.session, "text": "New name", "number": 1}
        return usual | {"id": self.id} | self.details.get(name, {})

    def press(self, store, name, caller):
        output = next(
            key
            for key, callback in self.app.callback_map.items()
            if callback["inputs"] == [{"id": store, "property": "data"}]
        )
        inputs = [{"id": store, "property": "data", "value": self.command(name)}]
        body = {"output": output, "outputs": [], "inputs": inputs}
        return self.client.post("/_dash-update-component", json=body, headers=self.headers(caller))


@pytest.fixture(scope="module")
def whole_team(tmp_path_factory):
    return Team(tmp_path_factory.mktemp("data"))


@pytest.fixture
def team(whole_team):
    whole_team.reset()
    return whole_team


def test_a_stranger_gets_only_the_health_check_and_the_way_in(team):
    config = Config(data_dir=team.database.parent, **COMPANY, public_url="http://localhost")
    client = create_app(config).server.test_client()
    guarded = [route for route in ROUTES if route.split()[1] not in OPEN_TO_ALL]
    statuses = {route: team.request(route, "stranger", client).status_code for route in guarded}
    assert statuses == dict.fromkeys(guarded, 401) | {"GET /": 302}
    assert {"POST /redraw", "POST /_dash-update-component", *API} <= set(guarded)


@pytest.mark.parametrize("route", [route for route in ROUTES if " /api/" in route])
def test_the_api_answers_each_caller_by_their_rights(team, route):
    for caller, status in zip(CALLERS, API[route], strict=True):
        team.reset()
        before, answer = team.shared(), team.request(route, caller)
        assert answer.status_code == status, caller
        assert (team.shared() != before) == (status == 201), caller
        assert status < 400 or answer.json["error"]


@pytest.mark.parametrize(
    "route", [it for it in ROUTES if " /api/" not in it and it.split()[1] not in OPEN_TO_ALL]
)
def test_the_pages_routes_serve_every_role_and_change_nothing(team, route):
    before = team.shared()
    statuses = [team.request(route, caller).status_code for caller in CALLERS]
    assert statuses[:4] == [401, 403, 403, 403]
    assert len(set(statuses[4:])) == 1
    assert statuses[4] not in (401, 403)
    assert team.shared() == before


@pytest.mark.parametrize(("store", "name"), COMMANDS)
def test_a_page_action_needs_its_role(team, store, name):
    needed, _ = (ACTIONS if store == "submit" else DIALOGS)[name]
    before = team.shared()
    assert [team.press(store, name, it).status_code for it in CALLERS[:4]] == [401, 403, 403, 403]
    for role in ROLES:
        team.reset()
        answer = team.press(store, name, role)
        allowed = ROLES.index(role) >= ROLES.index(needed)
        assert answer.status_code == 200, role
        assert ("may do this, and you are" in answer.text) != allowed, role
        if role == "viewer" or not allowed:
            assert team.shared() == before, role
        elif name in EFFECTIVE and (store == "submit" or name not in ACTIONS):
            assert team.shared() != before, role


@pytest.mark.parametrize(("store", "name"), COMMANDS)
def test_the_workspace_refuses_even_if_the_table_of_actions_would_not(team, store, name):
    needed, handle = (ACTIONS if store == "submit" else DIALOGS)[name]
    job = tokens.job_for(Database(team.database.parent), team.secrets["token"])
    lower = [PEOPLE[role] for role in ROLES[: ROLES.index(needed)]]
    before = team.shared()
    for person in lower if name in ("add-snapshot", "force-snapshot") else [*lower, job]:
        with suppress(InputError):
            handle(team.workspace, person, Command(**team.command(name)))
        assert team.shared() == before, person
