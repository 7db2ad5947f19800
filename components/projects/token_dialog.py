"""A project's tokens, and the command with which a job uses one."""

import shlex
from collections.abc import Sequence

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.projects.dialogs import entry, moment
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import badge, button, div, element, muted, notice, sends
from components.widgets.form import labelled
from reliability_core.store import Project
from reliability_core.store.tokens import Token
from reliability_core.workspace import SNAPSHOTS_PATH
from reliability_core.workspace.person import Person
from reliability_core.workspace.tokens import MAX_NAME, may_revoke

LIFETIMES = {"30 days": 30, "90 days": 90, "One year": 365, "Until it is revoked": None}
USUAL_NAME, USUAL_LIFETIME = "Nightly job", "One year"
_BY_TOKEN = '-H "Authorization: Bearer $FAULTCAST_TOKEN"'
_BY_PASSWORD = '-u "job:$FAULTCAST_PASSWORD"'


def tokens_dialog(
    project: Project, tokens: Sequence[Token], person: Person, first: Component, trouble: str = ""
) -> Dialog:
    """Returns the dialog of tokens. `first` is the form for a new token, or the one just made."""
    rows = [token_row(each, person, "revoke-token") for each in tokens]
    title = f"Tokens of “{project.name}”"
    return dialog(title, trouble, first, div(rows, id="tokens") if rows else None)


def new_token_form(project: Project, name: str, lifetime: str) -> Component:
    make = sends("submit", {"action": "make-token", "id": project.id})
    name_box = dbc.Input(id="token-name", value=name, maxlength=MAX_NAME)
    fields = [
        labelled("token-name", "Name, as the history will show it", name_box),
        labelled("token-lasts", "Lasts", dbc.Select(list(LIFETIMES), lifetime, id="token-lasts")),
    ]
    guide = "With a token, a job can read this project and add snapshots to it, and nothing else."
    parts = [muted(guide), div(fields, "fields"), div(button("Make a token", "primary", **make))]
    return div(parts, "stack")


def new_token(project: Project, secret: str, page: str) -> Component:
    guide = "Copy the token now: it is not shown again. Give it to the job as FAULTCAST_TOKEN."
    shown = notice([element(html.P, guide), *_to_copy(secret, "new-token", "Copy the token")])
    return div([shown, *_command(project, page, _BY_TOKEN)], "stack")


def nightly_command(project: Project, person: Person, page: str) -> Component:
    """Returns the command that sends an export each night. `page` is the dashboard's address."""
    guide = muted(
        "Run this after each export, for example every night. It adds the file as the next "
        "snapshot. A file that was sent before, or does not continue the last, is not added."
        + (" First make a token, and give it to the job as FAULTCAST_TOKEN." if person.id else "")
    )
    tokens = button("Tokens", **sends("open-dialog", {"action": "tokens", "id": project.id}))
    command = _command(project, page, _BY_TOKEN if person.id else _BY_PASSWORD, tokens)
    parts = [element(html.H3, "Keep it current", "h6"), guide, *command]
    return div(parts, "stack", data_needs="editor")


def token_row(token: Token, person: Person, action: str, with_project: bool = False) -> Component:
    made = f"Made {moment(token.created)}" + (f" by {token.maker}" if token.maker else "")
    used = f"Last used {moment(token.used)}" if token.used else "Never used"
    ends = (
        f"{'Expired' if token.expired else 'Expires'} {moment(token.expires)}"
        if token.expires
        else ""
    )
    title = [element(html.Bdi, token.name), " "]
    title += ["for ", element(html.Bdi, token.project_name), " "] if with_project else []
    title += [badge("Expired", "warning")] if token.expired else []
    command = sends("submit", {"action": action, "id": token.project, "item": token.id})
    revoke = button("Revoke", "danger", aria_label=f"Revoke {token.name}", **command)
    detail = " · ".join(filter(None, [used, ends, made]))
    return entry(title, detail, revoke if may_revoke(person, token) else None)


def _command(project: Project, page: str, sign_in: str, *tools: Component) -> list[Component]:
    address = shlex.quote(page + SNAPSHOTS_PATH.format(project.id))
    command = f"curl --fail-with-body --retry 5 {sign_in} -F file=@export.csv {address}"
    return _to_copy(command, "nightly-command", "Copy the command", *tools)


def _to_copy(text: str, id: str, label: str, *tools: Component) -> list[Component]:
    copy = button(label, data_action="copy", data_text=text)
    return [element(html.Code, text, "command", id=id), div([copy, *tools], "line")]
