"""The buttons for connections and alerts."""

from callbacks.actions import CATCH_UP, Outcome, action, opens
from callbacks.protocol.messages import Command
from components.projects.connections import connection_dialogs as dialogs
from components.projects.connections.alerts_dialog import alerts_dialog
from components.projects.connections.fields import answer
from reliability_core import InputError
from reliability_core.store import outbox
from reliability_core.store.connections import Connection
from reliability_core.workspace import alerts
from reliability_core.workspace.connections import CHANNELS, Connections, Entry
from reliability_core.workspace.person import Person
from reliability_core.workspace.workspace import Workspace


@opens("connections", "admin")
def _list(
    workspace: Workspace, person: Person, _: Command, saved: Connection | None = None
) -> Outcome:
    connections = Connections(workspace)
    listed = connections.listed(person)
    locked = {each.id for each in listed if connections.needs_secret(each)}
    return Outcome(dialogs.connection_list(listed, locked, saved))


@opens("connection", "admin")
def _form(workspace: Workspace, _: Person, command: Command) -> Outcome:
    return Outcome(
        dialogs.connection_form(Connections(workspace).get(command.id) if command.id else None)
    )


@opens("connection-kind", "admin")
def _change_kind(_workspace: Workspace, _: Person, command: Command) -> Outcome:
    fields = dialogs.connection_fields(_entry(command), is_new=True)
    return Outcome(parts={dialogs.FIELDS: fields} | answer(""))


@action("save-connection", "admin")
def _save(workspace: Workspace, person: Person, command: Command) -> Outcome:
    try:
        saved = Connections(workspace).save(person, _entry(command), command.id)
    except InputError as error:
        return Outcome(parts=answer(str(error)))
    return _list(workspace, person, command, saved)._replace(edits=CATCH_UP)


@opens("remove-connection", "admin")
def _confirm_removal(workspace: Workspace, _: Person, command: Command) -> Outcome:
    return Outcome(dialogs.confirm_removal(Connections(workspace).get(command.id)))


@action("remove-connection", "admin")
def _remove(workspace: Workspace, person: Person, command: Command) -> Outcome:
    Connections(workspace).remove(person, command.id)
    return _list(workspace, person, command)._replace(edits=CATCH_UP)


@opens("alerts", "editor")
def _alerts(workspace: Workspace, person: Person, command: Command) -> Outcome:
    project = workspace.store.open(command.project_id, last=0).id
    channels = [each for each in Connections(workspace).listed(person) if each.kind in CHANNELS]
    with workspace.store.reading() as db:
        return Outcome(alerts_dialog(project, channels, outbox.subscription(db, project)))


@action("set-alerts", "editor")
def _set_alerts(workspace: Workspace, person: Person, command: Command) -> Outcome:
    try:
        alerts.subscribe(workspace, person, command.project_id, *_channel(command))
    except InputError as error:
        return Outcome(parts=answer(str(error)))
    return Outcome(edits=CATCH_UP | {"news": "The alerts are saved."})


@action("test-alert", "editor")
def _test_alert(workspace: Workspace, person: Person, command: Command) -> Outcome:
    connection, recipients = _channel(command)
    if not connection:
        return Outcome(parts=answer("Choose where to send it first."))
    try:
        Connections(workspace).send_test(person, connection, recipients)
    except InputError as error:
        return Outcome(parts=answer(str(error)))
    return Outcome(parts=answer("The test message was sent.", "ready"))


def _entry(command: Command) -> Entry:
    names = ("kind", "name", "address", "user", "sender", "secret")
    return Entry(*(command.fields.get(f"connection-{name}", "") for name in names))


def _channel(command: Command) -> tuple[str, str]:
    return command.fields.get("alerts-connection", ""), command.fields.get("alerts-recipients", "")
