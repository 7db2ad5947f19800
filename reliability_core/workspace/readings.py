"""Reads and analyses a stored file or a sample, given its id."""

from collections.abc import Callable
from functools import lru_cache, partial
from threading import Condition
from typing import Any, NamedTuple, TypeVar

from cachetools import LRUCache, cached

from reliability_core import Analysis, InputError, ReadOptions, Settings, analyze, cache, read
from reliability_core.analysis.results import example_amounts
from reliability_core.analysis.settings import validated
from reliability_core.data.samples import SAMPLES, Sample
from reliability_core.memory_size import size_in_bytes
from reliability_core.phrasing import figure, plural
from reliability_core.readers import Preview, ReadError, Reading
from reliability_core.readers.results import PreviewRow
from reliability_core.store import SAMPLE_PREFIX, Snapshot, Store, Unavailable
from reliability_core.workspace.plans import as_opened
from reliability_core.workspace.sample_files import SAMPLE_FILES
from reliability_core.workspace.view import FileView, View

WINDOW = ("start", "until", "bin_width")
_NO_DATES = dict.fromkeys((*WINDOW, "planned"))
# Small readings are quick to redo. Without this limit they would pile up for weeks.
_MOST_READINGS = 200

Named = tuple[str, Reading | ReadError]
Viewed = TypeVar("Viewed", bound=FileView)


class Analysed(NamedTuple):
    name: str
    reading: Reading
    analysis: Analysis


class Readings:
    """Reads stored files and samples, and keeps the latest readings in memory."""

    def __init__(self, store: Store) -> None:
        self._store = store
        budget = cache.BUDGET_BYTES // 2
        latest: LRUCache[Any, Named] = LRUCache(budget, getsizeof=partial(_charge, budget))
        self.read = cached(latest, condition=Condition())(self._read)
        # One redraw asks several times for the analysis before its change, and for the one after.
        self._analysed = lru_cache(2)(self._analyse)

    def reading(self, file: str, options: ReadOptions) -> Reading:
        _, outcome = self.read(file, options)
        if isinstance(outcome, ReadError):
            raise InputError(str(outcome))
        return outcome

    def analysed(self, shown: FileView) -> Analysed:
        """Returns the file's name, reading and analysis. Raises InputError unless the view suits
        the file."""
        return self._analysed(shown.file, shown.view.reading, shown.view.settings)

    def can_open(self, shown: FileView) -> bool:
        try:
            self.analysed(shown)
        except Unavailable:
            raise
        except InputError:
            return False
        return True

    def pinned(self, shown: Viewed) -> Viewed:
        """Stores the example costs and mission in the view, so that no window or snapshot moves
        them."""
        analysis = self.analysed(shown).analysis
        if analysis.settings.examples:
            return shown
        return shown.with_settings(examples=example_amounts(analysis.source))

    def of_snapshot(self, snapshot: Snapshot) -> FileView:
        return self.fitted(FileView(file=snapshot.file_id, view=validated(View, snapshot.view)))

    def fitted(self, stored: FileView) -> FileView:
        """Drops a stored window and planned date if they no longer fit the corrected reading."""
        if stored.view.reading.outdated and not self.can_open(stored):
            news = "The saved window and planned date did not fit the corrected reading."
            return stored.with_settings(**_NO_DATES).model_copy(update={"news": news})
        return stored

    def _analyse(self, file: str, options: ReadOptions, settings: Settings) -> Analysed:
        name, reading = self.read(file, options)[0], self.reading(file, options)
        return Analysed(name, reading, analyze(reading.data, settings).looking_near())

    def _read(self, file: str, options: ReadOptions) -> Named:
        """Reads a file. A ReadError is returned, and so cached, since it is shown until it is
        answered."""
        if file.startswith(SAMPLE_PREFIX):
            name, reader = _sample(file)
        else:
            stored = self._store.file(file)
            name, reader = stored.name, partial(read, stored.content)
        try:
            return name, reader(options)
        except ReadError as error:
            error.__context__ = error.__cause__ = None  # A traceback would keep the whole file.
            return name, error.with_traceback(None)


def check_import(content: bytes | str, stored_view: object) -> None:
    """Raises InputError unless this snapshot of an imported project would open."""
    view = validated(View, stored_view)
    as_opened(view)
    reader = _sample(content)[1] if isinstance(content, str) else partial(read, content)
    # Where the reading has been corrected, a window that no longer fits is dropped on opening.
    dropped = _NO_DATES if view.reading.outdated else {}
    analyze(reader(view.reading).data, view.settings.model_copy(update=dropped))


def _sample(file: str) -> tuple[str, Callable[[ReadOptions], Reading]]:
    """Returns a sample's name, and the function that reads it."""
    key = file.removeprefix(SAMPLE_PREFIX)
    if key in SAMPLE_FILES:
        return SAMPLE_FILES[key].name, SAMPLE_FILES[key].reading
    if key not in SAMPLES:
        raise InputError("There is no such sample. Choose one from the list.")
    return SAMPLES[key].name, lambda _: _as_read(SAMPLES[key])


def _as_read(sample: Sample) -> Reading:
    data = sample.data
    rows = tuple(
        PreviewRow(number, (data.clock.moment(time), figure(count)), "counted", True)
        for number, (time, count) in enumerate(zip(data.times, data.counts, strict=True), 1)
    )
    header = ("Time" if data.kind == "times" else "Interval ends", "Failures")
    summary = f"A built-in sample of {plural(data.failures, 'failure')}."
    preview = Preview(header, rows, data.size, header)
    return Reading(data, summary, (sample.source,), preview, ())


def _charge(budget: int, named: Named) -> int:
    """Returns a reading's size in the cache. It is capped so that even the largest file is read
    once."""
    return min(max(size_in_bytes(named), budget // _MOST_READINGS), budget)
