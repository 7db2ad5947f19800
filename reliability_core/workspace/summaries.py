"""Each snapshot's summary is worked out once and stored, so that a list opens no file."""

import json
import logging
from collections.abc import Iterable, Mapping
from contextlib import suppress
from time import monotonic

from pydantic import ValidationError

from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.record.summary import Summary, summary_of
from reliability_core.store import NotFound, Project, Store, StoreError, Unavailable
from reliability_core.store.records import storable
from reliability_core.version import VERSION
from reliability_core.workspace.readings import Readings
from reliability_core.workspace.view import FileView

# The list of projects compares each project's latest snapshot with the one before.
COMPARED = 2
# How long one answer may spend on missing summaries, before it shows what there is.
PATIENCE_SECONDS = 0.5
_CHARTED = 100

ByNumber = dict[int, Summary | None]

log = logging.getLogger("faultcast.store")


def parsed(summaries: Mapping[int, str | None]) -> ByNumber:
    """Parses stored summaries. None stands for one that has yet to be worked out."""
    return {number: _current(text) for number, text in summaries.items()}


class Summaries:
    def __init__(self, store: Store, readings: Readings) -> None:
        self._store, self._readings = store, readings

    def history(self, id: str, seconds: float) -> ByNumber:
        """Returns a project's latest summaries, after spending up to `seconds` on missing ones."""
        try:
            kept = parsed(self._store.summaries(id, _CHARTED))
            if missing := [(id, number) for number in reversed(kept) if not kept[number]]:
                self.fill(missing, seconds)
                return parsed(self._store.summaries(id, _CHARTED))
        except StoreError:
            return {}  # The analysis itself can still be shown.
        return kept

    def fill(self, snapshots: Iterable[tuple[str, int]], seconds: float) -> None:
        deadline = monotonic() + seconds
        for id, number in snapshots:
            if monotonic() >= deadline:
                return
            with suppress(NotFound):
                self._store.summarize(id, number, self._worked_out)

    def latest(self, id: str) -> Summary:
        """Returns the latest snapshot's summary. A missing one is computed, and stored if the disk
        allows."""
        latest = self.keep(self._store.open(id, last=1)).latest
        stored = parsed(self._store.summaries(id, 1)).get(latest.number)
        worked_out = stored or _current(self._worked_out(latest.file_id, json.dumps(latest.view)))
        assert worked_out
        return worked_out

    def keep(self, project: Project) -> Project:
        """Stores the latest summary, ignoring store errors. Call it on saving, while the analysis
        is cached."""
        with suppress(StoreError):
            self.fill([(project.id, project.latest.number)], PATIENCE_SECONDS)
        return project

    def _worked_out(self, file: str, view: str) -> str:
        try:
            shown = validated(FileView, {"file": file, "view": json.loads(view)})
            _, reading, analysis = self._readings.analysed(self._readings.fitted(shown))
            return summary_of(shown.view.reading, reading, analysis).model_dump_json()
        except Unavailable:
            raise
        except InputError as error:
            return Summary(problem=storable(str(error))).model_dump_json()
        except Exception as error:  # Whatever is wrong with one project, the others are listed.
            log.error("A project failed with %s", type(error).__name__)
            return Summary(problem="It is damaged, or Faultcast fails on it.").model_dump_json()


def catch_up(store: Store) -> None:
    """Computes missing and failed summaries in advance, as is needed after an upgrade or a
    restore."""
    summaries = Summaries(store, Readings(store))  # Its readings are dropped afterwards.
    with suppress(StoreError):
        for listed in store.listed(COMPARED):
            kept = parsed(listed.summaries)
            due = (number for number, summary in kept.items() if not summary or summary.problem)
            summaries.fill([(listed.project.id, number) for number in due], float("inf"))


def _current(text: str | None) -> Summary | None:
    try:
        summary = Summary.model_validate_json(text or "")
    except ValidationError:
        return None
    return summary if summary.release == VERSION and (summary.as_of or summary.problem) else None
