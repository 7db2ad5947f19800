"""What the page and the alerts say about a project's pulls."""

from datetime import date, datetime

from reliability_core.store import records
from reliability_core.store.sources import Failure, Source

_MENDERS = {
    "administrator": "An administrator can mend this, under Connections.",
    "editor": "An editor can mend this, under the project's Source.",
    "nobody": "Faultcast keeps trying. If it lasts, tell an administrator.",
}


def moment(when: datetime) -> str:
    """The time of day, with the day unless that is today."""
    day = "" if when.date() == records.now().date() else f"{day_words(when)}, "
    return f"{day}{when:%H:%M} UTC"


def day_words(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def pulled_words(source: Source) -> str:
    return f"pulled {moment(source.state.pulled)}" if source.state.pulled else "not pulled yet"


def progress_words(source: Source) -> str:
    done, total = source.state.done, source.state.total
    if not done:
        return "Pulling…"
    return f"Pulling: {done:,} of {total:,}" if total and total >= done else f"Pulling: {done:,}"


def due_date_words(source: Source, planned: object) -> str:
    """Says when the tracker's release is due, or "" if the team knows that or it is the `planned`
    day."""
    state = source.state
    if state.due is None or state.due in (state.due_seen, planned):
        return ""
    if state.due_seen is None:
        return f"In the tracker, {state.release_name} is due on {day_words(state.due)}."
    move = f"from {day_words(state.due_seen)} to {day_words(state.due)}"
    return f"In the tracker, the due date of {state.release_name} has moved {move}."


def failure_words(failure: Failure) -> str:
    """What is wrong, since when, and who can mend it."""
    since = f"{day_words(failure.since)}, {failure.since:%H:%M} UTC"
    if failure.refused:
        return (
            f"The tracker's data has been held back since {since}, so the figures are from before "
            f"then. {failure.message} If that is right, an editor can choose “Take it anyway”."
        )
    return (
        f"Updates have failed since {since}, so the figures are from before then. "
        f"{failure.message} {_MENDERS[failure.mender]}"
    )
