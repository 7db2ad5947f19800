"""A project's alerts: who gets them, which events cause one, and sending each at most once."""

import json
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import timedelta
from sqlite3 import Connection

from reliability_core.alerts.mail import recipients_in
from reliability_core.alerts.message import Message
from reliability_core.alerts.status_changes import Told, observe
from reliability_core.errors import InputError
from reliability_core.phrasing import percent
from reliability_core.record.summary import CriteriaSummary, Summary
from reliability_core.release.status import Status
from reliability_core.store import NotFound, outbox, projects, records
from reliability_core.store.outbox import Subscription
from reliability_core.store.sources import Failure
from reliability_core.trackers.errors import CallError
from reliability_core.workspace.connections import CHANNELS, Connections
from reliability_core.workspace.person import Person
from reliability_core.workspace.source_words import failure_words
from reliability_core.workspace.summaries import parsed
from reliability_core.workspace.workspace import Workspace

FAILURES_TO_TELL = 3
_ATTEMPTS, _FIRST_WAIT = 8, timedelta(minutes=2)
# Longer than any sending takes. A message that is still there by then belongs to a killed worker.
_SENDING_TIME, _SENDING = timedelta(minutes=10), -1


def subscribe(
    workspace: Workspace, person: Person, project: str, connection: str, recipients: str = ""
) -> None:
    """Sets where a project's alerts go. With no `connection`, it sends none."""
    with workspace.change(person, project) as change:
        old = outbox.subscription(change.db, project)
        if not connection:
            outbox.unsubscribe(change.db, project)
            if old:
                change.log("Alerts: none")
            return
        if (channel := Connections(workspace).get(connection)).kind not in CHANNELS:
            raise InputError("That connection cannot send alerts. Choose another one.")
        to = ", ".join(recipients_in(recipients)) if channel.kind == "mail" else ""
        if not old or (old.connection, old.recipients) != (connection, to):
            outbox.subscribe(
                change.db, Subscription(project, connection, to, old.told if old else "{}")
            )
            change.log(f"Alerts: {channel.name}{to and ', to '}{to}")
    watch_status(workspace, project)


def pull_failed(db: Connection, project: str, failure: Failure) -> None:
    if failure.count == FAILURES_TO_TELL:
        with suppress(NotFound):
            subject = f"{projects.get(db, project, last=0).name}: updates keep failing"
            queue(db, project, Message("updates-failing", subject, failure_words(failure)))


def watch_statuses(workspace: Workspace) -> None:
    """Queues an alert for each subscribed project whose status changed, by a snapshot or the
    plan."""
    with workspace.store.reading() as db:
        watched = outbox.active_subscriptions(db)
    for subscription in watched:
        with suppress(NotFound):  # It went in the bin just now.
            watch_status(workspace, subscription.project)


def watch_status(workspace: Workspace, project: str) -> None:
    # Reading comes first, so that an unchanged status costs no write.
    for writing in (False, True):
        with workspace.store.writing() if writing else workspace.store.reading() as db:
            subscription = outbox.subscription(db, project)
            summary = next(iter(parsed(workspace.store.summaries(project, 1)).values()), None)
            if not (subscription and summary and summary.prospect):
                return
            before, stands = Told(**json.loads(subscription.told)), summary.prospect
            told, send = observe(before, stands.status, stands.chance, records.now().timestamp())
            if told == before:
                return
            if writing:
                outbox.subscribe(db, subscription._replace(told=json.dumps(asdict(told))))
                if send and before.status:
                    name = projects.get(db, project, last=0).name
                    queue(db, project, _status_message(name, summary, stands, before.status))


def send_due_alert(workspace: Workspace, public_url: str | None) -> bool:
    """Sends one due alert, and returns whether there was one. It retries only if it surely
    failed."""
    store = workspace.store
    with store.reading() as db:
        if outbox.next_due(db) is None:
            return False
    with store.writing() as db:
        waiting = outbox.next_due(db)
        if not waiting or not (to := outbox.subscription(db, waiting.project)):
            return False
        outbox.postpone(db, waiting.id, _SENDING, records.now() + _SENDING_TIME)
    link = f"{public_url}?saved={to.project}" if public_url else ""
    message = replace(Message(**json.loads(waiting.message)), project=to.project, link=link)
    problem, again = "", False
    try:
        if waiting.attempts == _SENDING:
            raise InputError("Faultcast was stopped while it was sending, so it may be missing.")
        connections = Connections(workspace)
        connections.send(connections.get(to.connection), to.recipients, message)
    except InputError as error:
        problem = f"The alert “{message.subject}” failed. {error}"
        again = isinstance(error, CallError) and not error.arrived and waiting.attempts < _ATTEMPTS
    with store.writing() as db:
        if again:
            due = records.now() + _FIRST_WAIT * 2**waiting.attempts
            outbox.postpone(db, waiting.id, waiting.attempts + 1, due)
        else:
            outbox.remove(db, waiting.id)
        if current := outbox.subscription(db, to.project):
            outbox.subscribe(db, current._replace(problem=records.storable(problem)))
    return True


def _status_message(name: str, summary: Summary, stands: CriteriaSummary, was: str) -> Message:
    said = [f"The status has changed from {Status(was).words} to {stands.status.words}."]
    if stands.chance is not None and summary.planned:
        said += [
            f"The chance of being ready on {summary.planned.words} is {percent(stands.chance)}."
        ]
    said += [stands.obstacle]
    if summary.cautions:
        said += ["The page shows a caution about these figures."]
    subject = f"{name}: {stands.status.words}"
    return Message("status", subject, " ".join(filter(None, said)), status=stands.status)


def queue(db: Connection, project: str, message: Message) -> None:
    outbox.add(db, project, json.dumps(asdict(message)))
