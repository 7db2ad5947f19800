"""Each saved version's outlook is worked out once and stored, so that a list opens no file."""

import json
import logging
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from time import monotonic

from pydantic import ValidationError

from callbacks.session import Desk
from callbacks.sources import Sources
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.record.summary import Outlook, outlook_of
from reliability_core.store import NotFound, Saved, Store, StoreError, Unavailable
from reliability_core.version import VERSION

# The list of projects compares each analysis's latest version with the one before.
COMPARED = 2
# How long one answer may spend on missing outlooks, before it shows what there is.
PATIENCE_SECONDS = 0.5
_CHARTED = 100

Outlooks = dict[int, Outlook | None]

log = logging.getLogger("faultcast.store")


def parsed(summaries: Mapping[int, str | None]) -> Outlooks:
    """None stands for one that has yet to be worked out."""
    return {number: _current(text) for number, text in summaries.items()}


def history(sources: Sources, id: str, seconds: float) -> Outlooks:
    """One analysis's last versions, after so long spent on those that are missing."""
    store = sources.store
    try:
        kept = parsed(store.summaries(id, _CHARTED))
        if missing := [(id, number) for number in reversed(kept) if not kept[number]]:
            fill(sources, missing, seconds)
            return parsed(store.summaries(id, _CHARTED))
    except StoreError:
        return {}  # The analysis itself can still be shown.
    return kept


def fill(sources: Sources, versions: Iterable[tuple[str, int]], seconds: float) -> None:
    deadline = monotonic() + seconds
    for id, number in versions:
        if monotonic() >= deadline:
            return
        with suppress(NotFound):
            sources.store.summarize(id, number, partial(_worked_out, sources))


def keep(sources: Sources, saved: Saved) -> None:
    """Call this on saving, while the analysis is still in memory. Failing here loses nothing."""
    with suppress(StoreError):
        fill(sources, [(saved.id, saved.versions[-1].number)], PATIENCE_SECONDS)


def catch_up(store: Store) -> None:
    """After an upgrade or a restore, be ready before anyone asks. What failed gets another try."""
    sources = Sources(store)  # Its readings are dropped afterwards.
    with suppress(StoreError):
        for listed in store.listed(COMPARED):
            kept = parsed(listed.summaries)
            due = (number for number, outlook in kept.items() if not outlook or outlook.problem)
            fill(sources, [(listed.id, number) for number in due], float("inf"))


def _current(text: str | None) -> Outlook | None:
    try:
        outlook = Outlook.model_validate_json(text or "")
    except ValidationError:
        return None
    return outlook if outlook.release == VERSION and (outlook.as_of or outlook.problem) else None


def _worked_out(sources: Sources, file: str, view: str) -> str:
    try:
        return _outlook(sources, file, view).model_dump_json()
    except Unavailable:
        raise
    except Exception as error:  # Whatever is wrong with one analysis, the others must be listed.
        log.error("A saved analysis failed with %s", type(error).__name__)
        return Outlook(problem="It is damaged, or Faultcast fails on it.").model_dump_json()


def _outlook(sources: Sources, file: str, view: str) -> Outlook:
    try:
        desk = validated(Desk, {"file": file, "view": json.loads(view)})
        subject = sources.subject(sources.fitted(desk))
        return outlook_of(desk.view.reading, subject.reading, subject.analysis)
    except Unavailable:
        raise
    except InputError as error:
        return Outlook(problem=str(error))
