"""The dialogs about projects: saving, sharing, snapshots, links and the bin."""

import shlex
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import Content, button, div, element, muted, sends
from components.widgets.form import labelled
from reliability_core.store import SAMPLE_PREFIX, Deleted, Link, Project
from reliability_core.store.records import BIN_TIME, MAX_NAME
from reliability_core.workspace import SNAPSHOTS_PATH


def save(name: str, is_saved: bool, trouble: str = "") -> Dialog:
    guide = muted(
        "Keeps the file, how it was read and every setting. Everyone on this server can open it."
    )
    if not is_saved:
        return dialog(
            "Save this analysis",
            trouble,
            guide,
            _name(name),
            div(_submit("Save", "primary", "save")),
        )
    update, copy = (
        _submit("Save changes", "primary", "update"),
        _submit("Save as a copy", "", "save"),
    )
    named = _name(f"{name} (copy)"[:MAX_NAME], "Or keep it as it was, and save a copy named")
    return dialog(f"Save “{name}”", trouble, guide, div(update), named, div(copy))


def rename(saved: Project, trouble: str = "") -> Dialog:
    actions = [_submit("Rename", "primary", "rename", saved), _cancel()]
    return dialog(f"Rename “{saved.name}”", trouble, _name(saved.name), div(actions, "line"))


def confirm_delete(saved: Project) -> Dialog:
    warning = element(
        html.P,
        f"It goes in the bin for everyone, with all versions, and can be brought back for "
        f"{BIN_TIME.days} days. Shared links keep working.",
    )
    actions = [_cancel(), _submit("Delete", "danger", "delete", saved)]
    return dialog(f"Delete “{saved.name}”?", "", warning, div(actions, "line"))


def share(address: str, handle: str) -> Dialog:
    field = labelled("link", "Link", dbc.Input(id="link", value=address, readonly=True))
    guide = muted(
        "It opens exactly this view, until it is withdrawn. "
        "What your colleague then changes, only they see."
    )
    actions = [
        button("Copy", "primary", data_action="copy"),
        button("Withdraw", "danger", **sends("submit", {"action": "withdraw", "id": handle})),
        button("All links", **sends("open-dialog", {"action": "links"})),
    ]
    return dialog("Share this view", "", field, guide, div(actions, "line"))


def versions(saved: Project, page: str) -> Dialog:
    """`page` is the dashboard's address, as the browser knows it."""
    address = shlex.quote(page + SNAPSHOTS_PATH.format(saved.id))
    command = f'curl --fail-with-body -u "job:$FAULTCAST_PASSWORD" -F file=@export.csv {address}'
    nightly = [
        element(html.H3, "Keep it current", "h6"),
        muted(
            "Run this after each export, for example every night. It adds the file as the next "
            "version. A file that was sent before, or that cannot be read, changes nothing."
        ),
        element(html.Code, command, "command", id="nightly-command"),
        div(button("Copy the command", data_action="copy", data_text=command)),
    ]
    entries = [
        _entry(
            element(
                html.A, f"Version {each.number}", href=f"?saved={saved.id}&version={each.number}"
            ),
            f"{each.file_name} · {_moment(each.created)}",
        )
        for each in reversed(saved.versions)
    ]
    return dialog(f"Versions of “{saved.name}”", "", div(nightly, "stack"), div(entries))


def links(shared: Sequence[Link], own_file: str) -> Dialog:
    """A link to someone else's unsaved file can be withdrawn here, but not opened."""
    entries = []
    for link in shared:
        name = link.analysis or link.file_name
        known = link.analysis or link.file_id == own_file or link.file_id.startswith(SAMPLE_PREFIX)
        title = element(html.A, name, href=f"?link={link.id}") if known else name
        about = f"{link.file_name} · " if link.analysis else "Not saved · "
        withdraw = _row_button("Withdraw", "withdraw", link.handle, f"the link to {name}")
        entries.append(_entry(title, f"{about}shared {_moment(link.created)}", withdraw))
    guide = "A withdrawn link stops working for everyone." if shared else "No link is in use."
    return dialog("Shared links", "", muted(guide), div(entries))


def in_bin(deleted: Sequence[Deleted]) -> Dialog:
    entries = [
        _entry(
            each.name,
            f"Deleted {_moment(each.deleted)} · kept until {each.kept_until:%d %b %Y}",
            _row_button("Bring back", "restore", each.id, each.name),
        )
        for each in deleted
    ]
    guide = f"A deleted analysis stays here for {BIN_TIME.days} days, and then is gone."
    return dialog("Bin", "", muted(guide), div(entries) if entries else "The bin is empty.")


def _entry(title: Content, detail: str, action: Component | None = None) -> Component:
    return div([div([title, muted(detail)], "grow"), action], "line saved")


def _row_button(label: str, action: str, id: str, what: str) -> Component:
    order = sends("submit", {"action": action, "id": id})
    return button(label, aria_label=f"{label} {what}", **order)


def _moment(moment: datetime) -> str:
    return f"{moment:%d %b %Y, %H:%M} UTC"


def _name(name: str, label: str = "Name") -> Component:
    return labelled("name", label, dbc.Input(id="name", value=name, maxlength=MAX_NAME))


def _submit(label: str, style: str, action: str, saved: Project | None = None) -> Component:
    """A button that acts, and sends the dialog's name field along."""
    about: dict[str, Any] = {"id": saved.id, "revision": saved.revision} if saved else {}
    return button(label, style, data_with="name", **sends("submit", {"action": action} | about))


def _cancel() -> Component:
    return button("Cancel", **sends("open-dialog", {"action": "close"}))
