"""Who is signed in, what they may do, and their tokens. An administrator sees everyone's."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from components.projects.dialogs import entry, moment
from components.projects.token_dialog import token_row
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import Content, button, div, element, muted, sends
from reliability_core.store.sessions import SignedIn
from reliability_core.store.tokens import Token
from reliability_core.workspace.person import Person

_ROLES = {
    "viewer": "You are a viewer. You can open projects, try what-ifs, export, and analyse a file "
    "of your own. Nothing that you do changes what others see. To change projects, ask an "
    "administrator to make you an editor.",
    "editor": "You are an editor. You can change projects, record reviews, share links and make "
    "tokens. Administrators set up tracker connections and alerts.",
    "admin": "You are an administrator, and may do everything.",
}


def account_dialog(
    person: Person, has_session: bool, tokens: Sequence[Token], others: Sequence[SignedIn]
) -> Dialog:
    leave = element(html.Button, "Sign out", "button", type="submit")
    form = element(html.Form, leave, id="sign-out", action="sign-out", method="post")
    how = "You signed in at your company's proxy, so sign out there."
    if not person.id:
        how = (
            "Nobody has checked this name, and the history says so. To sign out, close the browser."
        )
    rows = [token_row(each, person, "revoke-listed-token", with_project=True) for each in tokens]
    return dialog(
        f"Signed in as {person.name}" if person.name else "Signed in with the password",
        "",
        element(html.P, _ROLES[person.role]),
        form if has_session else muted(how),
        _list("Everyone's tokens" if person.role == "admin" else "Your tokens", rows),
        _list("Others who are signed in", [_other(each) for each in others]),
    )


def _list(title: str, rows: list[Component]) -> Content:
    return div([element(html.H3, title, "h6"), *rows]) if rows else None


def _other(other: SignedIn) -> Component:
    command = sends("submit", {"action": "sign-out-other", "item": other.id})
    sign_out = button("Sign out", aria_label=f"Sign out {other.name}", **command)
    return entry(element(html.Bdi, other.name), f"Since {moment(other.since)}", sign_out)
