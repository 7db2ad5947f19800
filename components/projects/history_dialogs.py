"""The dialogs that list a project's snapshots and its history."""

from collections.abc import Collection, Sequence

from dash import html
from dash.development.base_component import Component

from components.projects.dialogs import entry, moment
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import badge, button, div, element, muted, sends
from reliability_core.store import Event, Project, Snapshot

# Years of nightly entries would take the browser seconds to draw.
_MOST_ROWS = 150


def snapshots(
    project: Project,
    every: Sequence[Snapshot],
    reviewed: Collection[int],
    nightly: Component | None,
) -> Dialog:
    in_use = sum(not each.removed for each in every)
    shown = [each for each in every[:-_MOST_ROWS] if each.number in reviewed]
    shown += every[-_MOST_ROWS:]
    entries = [
        _snapshot(project, each, each.number in reviewed, in_use > 1) for each in reversed(shown)
    ]
    more = muted(f"And {len(every) - len(shown)} older ones.") if len(shown) < len(every) else None
    return dialog(f"Snapshots of “{project.name}”", "", div(entries), more, nightly)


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


def _button(label: str, action: str, project: Project, number: int, what: str = "") -> Component:
    command = sends("submit", {"action": action, "id": project.id, "number": number})
    return button(label, aria_label=f"{label} {what}" if what else None, **command)
