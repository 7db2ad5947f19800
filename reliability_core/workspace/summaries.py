"""Each saved version's summary is worked out once and stored, so that a list opens no file."""

import json
import logging
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from time import monotonic

from pydantic import ValidationError

from callbacks.session import Session
from callbacks.sources import Sources
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.record.summary import Summary, summary_of
from reliability_core.store import NotFound, Project, Store, StoreError, Unavailable
from reliability_core.version import VERSION

# The list of projects compares each analysis's latest version with the one before.
COMPARED = 2
# How long one answer may spend on missing summaries, before it shows what there is.
PATIENCE_SECONDS = 0.5
_CHARTED = 100

Summaries = dict[int, Summary | None]

log = logging.getLogger("faultcast.store")


def parsed(summaries: Mapping[int, str | None]) -> Summaries:
    """None stands for one that has yet to be worked out."""
    return {number: _current(text) for number, text in summaries.items()}


def history(sources: Sources, id: str, seconds: float) -> Summaries:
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


def keep(sources: Sources, saved: Project) -> None:
    """Call this on saving, while the analysis is still in memory. Failing here loses nothing."""
    with suppress(StoreError):
        fill(sources, [(saved.id, saved.versions[-1].number)], PATIENCE_SECONDS)


def catch_up(store: Store) -> None:
    """After an upgrade or a restore, be ready before anyone asks. What failed gets another try."""
    sources = Sources(store)  # Its readings are dropped afterwards.
    with suppress(StoreError):
        for listed in store.listed(COMPARED):
            kept = parsed(listed.summaries)
            due = (number for number, summary in kept.items() if not summary or summary.problem)
            fill(sources, [(listed.id, number) for number in due], float("inf"))


def _current(text: str | None) -> Summary | None:
    try:
        summary = Summary.model_validate_json(text or "")
    except ValidationError:
        return None
    return summary if summary.release == VERSION and (summary.as_of or summary.problem) else None


def _worked_out(sources: Sources, file: str, view: str) -> str:
    try:
        return _summary(sources, file, view).model_dump_json()
    except Unavailable:
        raise
    except Exception as error:  # Whatever is wrong with one analysis, the others must be listed.
        log.error("A saved analysis failed with %s", type(error).__name__)
        return Summary(problem="It is damaged, or Faultcast fails on it.").model_dump_json()


def _summary(sources: Sources, file: str, view: str) -> Summary:
    try:
        session = validated(Session, {"file": file, "view": json.loads(view)})
        page_data = sources.page_data(sources.fitted(session))
        return summary_of(session.view.reading, page_data.reading, page_data.analysis)
    except Unavailable:
        raise
    except InputError as error:
        return Summary(problem=str(error))
