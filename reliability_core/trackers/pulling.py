"""What Faultcast asks of any tracker. A pull gives all of the defects, or else an error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from math import ceil
from typing import NamedTuple

from reliability_core.errors import InputError
from reliability_core.trackers.errors import CallError, ListChangedError
from reliability_core.trackers.records import Defect, Release, Scope, Selection, TrackerProject
from reliability_core.trackers.tracker import Tracker

MOST_DEFECTS = 200_000
_MOST_PROJECTS = _MOST_COUNTED = 1000
_LISTINGS = 3
_PROGRESS_STEP = 50

# A callback that gets the number of defects fetched, and their total if that is known.
Progress = Callable[[int, int | None], None]
Defects = dict[int, Defect]


@dataclass(frozen=True)
class Pull:
    """The defects as they stood at `time`, which is by the tracker's clock."""

    selection: Selection
    release: Release | None
    scope: Scope
    time: datetime
    defects: tuple[Defect, ...]


class Preview(NamedTuple):
    """What a pull would bring. With `more`, the counting stopped at `number`."""

    number: int
    more: bool
    words: str
    release: Release | None


@contextmanager
def _explained() -> Iterator[None]:
    """Turns an answer of an unexpected form into an error for the user."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise CallError(
            "The answer is not what this kind of tracker sends. Check the kind and the address.",
            "administrator",
        ) from error


@_explained()
def signed_in_as(tracker: Tracker) -> str:
    try:
        return tracker.user()
    except CallError as error:
        if error.mender != "editor":
            raise
        raise CallError(
            f"No {tracker.title} answers at this address. Give that of its home page, such as "
            f"{tracker.example_address}.",
            "administrator",
        ) from None


@_explained()
def projects_of(tracker: Tracker) -> list[TrackerProject]:
    """Returns the tracker's first thousand projects, sorted by name."""
    signed_in_as(tracker)
    return sorted(islice(tracker.projects(), _MOST_PROJECTS), key=lambda each: each.name.casefold())


@_explained()
def releases_of(tracker: Tracker, project: str) -> list[Release]:
    return list(tracker.releases(project))


@_explained()
def preview(tracker: Tracker, selection: Selection) -> Preview:
    signed_in_as(tracker)
    release = _release(tracker, selection)
    scope = tracker.scope(selection, release)
    if (total := tracker.total(scope)) is not None:
        return Preview(total, False, scope.words, release)
    seen = sum(1 for _ in islice(tracker.defects(scope), _MOST_COUNTED + 1))
    return Preview(min(seen, _MOST_COUNTED), seen > _MOST_COUNTED, scope.words, release)


@_explained()
def pull(
    tracker: Tracker,
    selection: Selection,
    previous: Pull | None = None,
    progress: Progress = lambda _done, _total: None,
    thorough: bool = False,
) -> Pull:
    """Fetch the defects. With the `previous` pull of the selection, fetch only what changed.

    All ids are compared on each new day, and whenever the tracker's count differs from ours.
    A `thorough` pull also compares them when the tracker gives no count.
    Everything is fetched again in each new week, as renaming a version touches no defect.
    """
    signed_in_as(tracker)
    now, release = tracker.client.time, _release(tracker, selection)
    known: Defects = {}
    if previous and _continues(previous, selection, release, now):
        with suppress(ListChangedError):
            changed = _changed(tracker, previous.scope, previous.time)
            known = {each.id: each for each in previous.defects} | changed
            same_day = previous.time.date() == now.date()
            if same_day and _agrees(tracker, previous.scope, known, thorough):
                return Pull(selection, release, previous.scope, now, _in_order(known))
    scope = tracker.scope(selection, release)
    ids = tracker.ids(scope) if known and previous and scope == previous.scope else None
    if ids is not None and ids <= known.keys():
        defects = {id: known[id] for id in ids}
    else:
        defects = _all(tracker, scope, progress)
    # After a token expires, some trackers go on with the defects that anyone may see.
    signed_in_as(tracker)
    if all(each.moved for each in defects.values()):
        raise CallError(
            f"The tracker found no defect. Check the release, the token's rights and any query, "
            f"which is written like {tracker.example_query}.",
            "editor",
        )
    return Pull(selection, release, scope, now, _in_order(defects))


def _release(tracker: Tracker, selection: Selection) -> Release | None:
    if not selection.release:
        return None
    for release in tracker.releases(selection.project):
        if release.id == selection.release:
            return release
    raise CallError("The tracker no longer has the chosen release. Choose it again.", "editor")


def _continues(previous: Pull, wanted: Selection, release: Release | None, now: datetime) -> bool:
    same_release = (release and release.name) == (previous.release and previous.release.name)
    same_week = previous.time.isocalendar()[:2] == now.isocalendar()[:2]
    return previous.selection == wanted and same_release and same_week and previous.time <= now


def _changed(tracker: Tracker, scope: Scope, since: datetime) -> Defects:
    return {each.id: each for each in tracker.defects(scope, since - tracker.lag)}


def _agrees(tracker: Tracker, scope: Scope, defects: Defects, thorough: bool) -> bool:
    """Whether the tracker counts as many, and its list of severities needs no new look."""
    severities = {each.severity for each in defects.values()} - {""}
    ranked = not scope.severities or severities <= set(scope.severities)
    total = tracker.total(scope)
    return ranked and (not thorough if total is None else total == len(defects))


def _all(tracker: Tracker, scope: Scope, progress: Progress) -> Defects:
    """Fetches all defects and any edited meanwhile, and starts again if the count then differs."""
    total = tracker.total(scope)
    for _ in range(_LISTINGS):
        started, defects = tracker.client.time, Defects()
        with suppress(ListChangedError):
            for defect in tracker.defects(scope):
                defects[defect.id] = defect
                if max(len(defects), total or 0) > MOST_DEFECTS:
                    message = f"That is over {MOST_DEFECTS:,} defects. Choose a release or a query."
                    raise CallError(message, "editor")
                if len(defects) % _PROGRESS_STEP == 0:
                    progress(len(defects), total)
            defects |= _changed(tracker, scope, started)
            total = tracker.total(scope)
            if total is None or abs(total - len(defects)) <= ceil(tracker.count_error * total):
                return defects
    signed_in_as(tracker)
    raise ListChangedError


def _in_order(defects: Defects) -> tuple[Defect, ...]:
    return tuple(defects[id] for id in sorted(defects))
