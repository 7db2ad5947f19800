"""The dialogs about projects: saving, sharing, links and the bin."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import Content, bullets, button, div, element, muted, sends
from components.widgets.form import labelled
from reliability_core.phrasing import listing_of
from reliability_core.store import SAMPLE_PREFIX, Deleted, Link, Project
from reliability_core.store.records import BIN_TIME, MAX_NAME
from reliability_core.workspace import plans
from reliability_core.workspace.plan_words import in_words, own_departures
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.view import View


def save(name: str, view: View, state: ProjectState | None, trouble: str = "") -> Dialog:
    opened = plans.as_opened(plans.with_display(state.plan if state else View(), view))
    left_out = own_departures(opened, view) + ["the drill-down"] * bool(view.drill_down)
    not_kept = muted(f"Not kept: {listing_of(left_out, 'and')}.") if left_out else None
    if state is None:
        guide = muted(
            "Keeps the file and your plan: how it is read, the date, the criteria and the costs. "
            "It opens with these models and this window. Everyone on this server can open it."
        )
        submit = div(_submit("Save", "primary", "save"))
        return dialog("Save as a project", trouble, guide, not_kept, _name(name), submit)
    changes = in_words(state.changes)
    said = "This changes the plan for everyone:" if changes else "The plan stays as it is."
    update = button("Save changes", "primary", **sends("submit", {"action": "update"}))
    copy_name = name if trouble else f"{name} (copy)"[:MAX_NAME]
    return dialog(
        f"Save “{state.project.name}”",
        trouble,
        element(html.P, said),
        bullets(changes) if changes else None,
        muted("The project will open with this tab, these models and this window."),
        not_kept,
        div(update),
        _name(copy_name, "Or keep it as it was, and save a copy named"),
        div(_submit("Save as a copy", "", "save")),
    )


def imported(project: Project) -> Dialog:
    link = element(html.A, "Open it", "button primary", href=f"?saved={project.id}")
    said = element(html.P, ["It is now the project ", element(html.Bdi, project.name), "."])
    return dialog("The file was imported", "", said, div([link, _cancel("Close")], "line"))


def rename(saved: Project, trouble: str = "") -> Dialog:
    actions = [_submit("Rename", "primary", "rename", saved), _cancel()]
    return dialog(f"Rename “{saved.name}”", trouble, _name(saved.name), div(actions, "line"))


def confirm_delete(saved: Project) -> Dialog:
    warning = element(
        html.P,
        f"It goes in the bin for everyone, with all snapshots, and can be brought back for "
        f"{BIN_TIME.days} days. Shared links keep working.",
    )
    actions = [_cancel(), _submit("Delete", "danger", "delete", saved)]
    return dialog(f"Delete “{saved.name}”?", "", warning, div(actions, "line"))


def share(address: str, handle: str) -> Dialog:
    field = labelled("link", "Link", dbc.Input(id="link", value=address, readonly=True))
    guide = muted(
        "It opens this view with today's figures, until it is withdrawn. It has no reviews and no "
        "later snapshots. What your colleague then changes, only they see."
    )
    actions = [
        button("Copy", "primary", data_action="copy"),
        button("Withdraw", "danger", **sends("submit", {"action": "withdraw", "id": handle})),
        button("All links", **sends("open-dialog", {"action": "links"})),
    ]
    return dialog("Share this view", "", field, guide, div(actions, "line"))


def links(shared: Sequence[Link], own_file: str) -> Dialog:
    """Returns the dialog of links. One to another user's unsaved file can be withdrawn, not
    opened."""
    entries = []
    for link in shared:
        name = link.analysis or link.file_name
        known = link.analysis or link.file_id == own_file or link.file_id.startswith(SAMPLE_PREFIX)
        title = element(html.A, name, href=f"?link={link.id}") if known else name
        about = f"{link.file_name} · " if link.analysis else "Not saved · "
        withdraw = _row_button("Withdraw", "withdraw", link.handle, f"the link to {name}")
        entries.append(entry(title, f"{about}shared {moment(link.created)}", withdraw))
    guide = "A withdrawn link stops working for everyone." if shared else "No link is in use."
    return dialog("Shared links", "", muted(guide), div(entries))


def in_bin(deleted: Sequence[Deleted]) -> Dialog:
    entries = [
        entry(
            each.name,
            f"Deleted {moment(each.deleted)} · kept until {each.kept_until:%d %b %Y}",
            _row_button("Bring back", "restore", each.id, each.name),
        )
        for each in deleted
    ]
    guide = f"A deleted project stays here for {BIN_TIME.days} days, and then is gone."
    return dialog("Bin", "", muted(guide), div(entries) if entries else "The bin is empty.")


def entry(title: Content, detail: str, action: Component | None = None) -> Component:
    return div([div([div(title), muted(detail)], "grow"), action], "line saved")


def _row_button(label: str, action: str, id: str, what: str) -> Component:
    order = sends("submit", {"action": action, "id": id})
    return button(label, aria_label=f"{label} {what}", **order)


def moment(when: datetime) -> str:
    return f"{when:%d %b %Y, %H:%M} UTC"


def _name(name: str, label: str = "Name") -> Component:
    return labelled("name", label, dbc.Input(id="name", value=name, maxlength=MAX_NAME))


def _submit(label: str, style: str, action: str, saved: Project | None = None) -> Component:
    """A button that acts, and sends the dialog's name field along."""
    about: dict[str, Any] = {"id": saved.id} if saved else {}
    return button(label, style, data_with="name", **sends("submit", {"action": action} | about))


def _cancel(label: str = "Cancel") -> Component:
    return button(label, **sends("open-dialog", {"action": "close"}))
