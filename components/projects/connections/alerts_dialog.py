"""The dialog in which an editor chooses where a project's alerts go."""

from collections.abc import Sequence

from dash import html

from components.projects.connections.fields import (
    ANSWER,
    choice_field,
    opener,
    part,
    submit,
    text_field,
)
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import div, element, muted
from reliability_core.store.connections import Connection
from reliability_core.store.outbox import Subscription


def alerts_dialog(project: str, channels: Sequence[Connection], now: Subscription | None) -> Dialog:
    guide = muted(
        "A message is sent when a review is recorded, when the status changes, and when updates "
        "from the tracker keep failing."
    )
    setting_up = opener("Connections", "connections", data_needs="admin")
    if not channels:
        said = (
            "No mail server or webhook is set up yet. An administrator adds one under Connections."
        )
        return dialog("Alerts", "", guide, element(html.P, said), div(setting_up))
    choices = [("", "Nowhere"), *((each.id, each.name) for each in channels)]
    recipients = text_field(
        "alerts-recipients",
        "Mail to",
        now.recipients if now else "",
        "For a mail server: addresses, separated by commas.",
    )
    tools = [
        submit("Save", "set-alerts", project, "primary"),
        submit("Send a test", "test-alert", project),
        setting_up,
    ]
    return dialog(
        "Alerts",
        now.problem if now else "",
        guide,
        choice_field(
            "alerts-connection", "Send them through", choices, now.connection if now else ""
        ),
        recipients if any(each.kind == "mail" for each in channels) else None,
        part(ANSWER),
        div(tools, "line wrap"),
    )
