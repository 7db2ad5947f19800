"""The dialogs that list a project's snapshots and its history."""

import shlex
from collections.abc import Collection, Sequence

from dash import html
from dash.development.base_component import Component

from components.projects.dialogs import entry, moment
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import Content, badge, button, div, element, muted, sends
from reliability_core.store import Event, Project, Snapshot
from reliability_core.workspace import SNAPSHOTS_PATH

# Years of nightly entries would take the browser seconds to draw.
_MOST_ROWS = 150


def snapshots(
    project: Project, every: Sequence[Snapshot], reviewed: Collection[int], page: str
) -> Dialog:
    """`page` is the dashboard's address, as the browser knows it."""
    in_use = sum(not each.removed for each in every)
    shown = [each for each in every[:-_MOST_ROWS] if each.number in reviewed]
    shown += every[-_MOST_ROWS:]
    entries = [
        _snapshot(project, each, each.number in reviewed, in_use > 1) for each in reversed(shown)
    ]
    more = muted(f"And {len(every) - len(shown)} older ones.") if len(shown) < len(every) else None
    return dialog(f"Snapshots of “{project.name}”", "", div(entries), more, _nightly(project, page))


def history(project: Project, events: Sequence[Event]) -> Dialog:
    shown = [each for at, each in enumerate(events) if at < _MOST_ROWS or each.plan]
    entries = [
        entry(
            element(html.Bdi, each.what),
            " · ".join(filter(None, [moment(each.when), each.who])),
            _button("Restore the plan before this", "restore-plan", project, each.id)
            if each.plan and not project.closed
            else None,
        )
        for each in shown
    ]
    more = f"And {len(events) - len(shown)} older entries that left the plan alone."
    return dialog(
        f"History of “{project.name}”",
        "",
        div(entries, id="history") if entries else muted("Nothing has been changed yet."),
        muted(more) if len(shown) < len(events) else None,
    )


def _snapshot(project: Project, snapshot: Snapshot, reviewed: bool, several: bool) -> Component:
    number = snapshot.number
    link = element(html.A, f"Snapshot {number}", href=f"?saved={project.id}&version={number}")
    mark = "Removed" if snapshot.removed else "Reviewed" if reviewed else ""
    tool = None
    if snapshot.removed:
        tool = _button("Bring back", "restore-snapshot", project, number, f"snapshot {number}")
    elif several and not reviewed:
        tool = _button("Remove", "remove-snapshot", project, number, f"snapshot {number}")
    return entry(
        [link, " ", badge(mark) if mark else None],
        f"{snapshot.file_name} · {moment(snapshot.created)}",
        None if project.closed else tool,
    )


def _nightly(project: Project, page: str) -> Content:
    address = shlex.quote(page + SNAPSHOTS_PATH.format(project.id))
    sign_in = '-u "job:$FAULTCAST_PASSWORD"'
    command = f"curl --fail-with-body --retry 5 {sign_in} -F file=@export.csv {address}"
    guide = muted(
        "Run this after each export, for example every night. It adds the file as the next "
        "snapshot. A file that was sent before, or does not continue the last, is not added."
    )
    parts = [
        element(html.H3, "Keep it current", "h6"),
        guide,
        element(html.Code, command, "command", id="nightly-command"),
        div(button("Copy the command", data_action="copy", data_text=command)),
    ]
    return div(parts, "stack")


def _button(label: str, action: str, project: Project, number: int, what: str = "") -> Component:
    command = sends("submit", {"action": action, "id": project.id, "number": number})
    return button(label, aria_label=f"{label} {what}" if what else None, **command)
