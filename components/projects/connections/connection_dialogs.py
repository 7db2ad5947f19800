"""The administrator's dialogs: the list of connections, and the form for one."""

from collections.abc import Collection, Sequence

from dash import html
from dash.development.base_component import Component

from components.projects.connections.fields import (
    ANSWER,
    choice_field,
    opener,
    part,
    submit,
    text_field,
    watched,
)
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import Content, div, element, muted, notice
from reliability_core.store.connections import Connection
from reliability_core.trackers import TRACKERS
from reliability_core.workspace.connections import TITLES, Entry

FIELDS = "connection-fields"
_SECRET = {"type": "password", "autocomplete": "new-password"}


def connection_list(
    connections: Sequence[Connection], locked: Collection[str], saved: Connection | None = None
) -> Dialog:
    """Returns the dialog that lists connections. `locked` has the ids whose secret cannot be
    read."""
    guide = muted("Faultcast calls only these servers. It never writes to a tracker.")
    rows = [_row(each, each.id in locked) for each in connections]
    tools = [opener("Add a connection", "connection")]
    if any(each.kind in TRACKERS for each in connections):
        chosen = saved.id if saved and saved.kind in TRACKERS else ""
        tools.insert(0, opener("Choose the defects to follow", "new-source", chosen, "primary"))
    return dialog(
        "Connections", "", _saved(saved), guide, div(rows), part(ANSWER), div(tools, "line wrap")
    )


def connection_form(old: Connection | None) -> Dialog:
    entry = Entry(old.kind, old.name, old.address, old.user, old.sender) if old else Entry("jira")
    kind = choice_field("connection-kind", "Kind", TITLES.items(), entry.kind)
    tools = [
        submit("Check and save", "save-connection", old.id if old else "", "primary"),
        opener("All connections", "connections"),
    ]
    return dialog(
        f"Change “{old.name}”" if old else "Add a connection",
        "",
        None if old else watched(kind, "connection-kind"),
        part(FIELDS, connection_fields(entry, is_new=old is None)),
        text_field("connection-name", "Name (optional)", entry.name, maxlength=200),
        part(ANSWER),
        div(tools, "line"),
    )


def connection_fields(entry: Entry, is_new: bool) -> list[Content]:
    kept = "" if is_new else " Leave it empty to keep it, unless the address changes."
    if tracker := TRACKERS.get(entry.kind):
        tried = (
            f"This connection was tried against a real {tracker.title} server."
            if tracker.tried_for_real
            else f"This connection was not tried against a real {tracker.title} server, only "
            "against an imitation. Compare its first count with the tracker’s own."
        )
        user = text_field("connection-user", "Email address of the token’s owner", entry.user)
        return [
            muted(tried),
            text_field(
                "connection-address", "Address", entry.address, placeholder=tracker.example_address
            ),
            user if tracker.needs_user else None,
            text_field("connection-secret", "Token", "", tracker.token_help + kept, **_SECRET),
        ]
    if entry.kind == "mail":
        example = "smtp://mail.example.com:587"
        return [
            text_field("connection-address", "Address", entry.address, placeholder=example),
            text_field(
                "connection-sender", "Send from", entry.sender, placeholder="faultcast@example.com"
            ),
            text_field("connection-user", "User name (optional)", entry.user),
            text_field("connection-secret", "Password (optional)", "", kept.strip(), **_SECRET),
        ]
    hint = "It is a secret, so only its host is shown afterwards."
    hint += "" if is_new else " Leave it empty to keep it."
    return [text_field("connection-secret", "Webhook address", "", hint, **_SECRET)]


def confirm_removal(connection: Connection) -> Dialog:
    warning = "Projects that use it keep their data, but get no more updates or alerts through it."
    tools = [
        opener("Cancel", "connections"),
        submit("Remove", "remove-connection", connection.id, "danger"),
    ]
    return dialog(f"Remove “{connection.name}”?", "", element(html.P, warning), div(tools, "line"))


def _saved(saved: Connection | None) -> Content:
    if saved is None:
        return None
    said = (
        f"Saved. Faultcast is signed in as {saved.signed_in_as}."
        if saved.signed_in_as
        else "Saved."
    )
    return div(notice(said, "ready"), role="status", id="connection-saved")


def _row(connection: Connection, locked: bool) -> Component:
    name, user = connection.name, connection.signed_in_as
    about = [TITLES[connection.kind], connection.address, user and f"signed in as {user}"]
    said: list[Content] = [element(html.Strong, name), muted(" · ".join(filter(None, about)))]
    if locked:
        said += [div("Faultcast lacks the key to its token or password. Give it again.", "fault")]
    tools = [
        opener("Change", "connection", connection.id, aria_label=f"Change {name}"),
        opener("Remove", "remove-connection", connection.id, aria_label=f"Remove {name}"),
    ]
    return div([div(said, "grow"), *tools], "line saved")
