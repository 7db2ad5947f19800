"""Runs a pull that is due. Any worker may call this: a claim in the database gives it to one."""

import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from sqlite3 import Connection
from threading import Event, Thread

from pydantic import TypeAdapter, ValidationError

from reliability_core.errors import InputError
from reliability_core.store import StoreError, Unavailable, projects, records, sources
from reliability_core.store.sources import Failure, Source
from reliability_core.trackers.defect_file import as_csv
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.pulling import Pull, pull
from reliability_core.workspace import alerts
from reliability_core.workspace.connections import Connections
from reliability_core.workspace.continuity import Discontinued
from reliability_core.workspace.person import Person
from reliability_core.workspace.schedule import next_pull
from reliability_core.workspace.snapshots import add_snapshot
from reliability_core.workspace.sources import selection_of
from reliability_core.workspace.view import FileView, View
from reliability_core.workspace.workspace import Workspace

# A claim that is not renewed for this long belongs to a worker that has been killed.
CLAIM_TIME = timedelta(seconds=60)
_RENEWAL_SECONDS = 1.0
_PULL = TypeAdapter(Pull)

log = logging.getLogger("faultcast.server")


def run_due_pull(workspace: Workspace) -> bool:
    """Runs one pull that is due, and returns whether there was one."""
    with workspace.store.reading() as db:
        if sources.next_due(db) is None:
            return False
    with workspace.store.writing() as db:
        sources.remove_abandoned(db, records.now() - timedelta(days=1))
        if id := sources.next_due(db):
            sources.hold(db, id, records.new_id(), records.now() + CLAIM_TIME)
        if (source := sources.get(db, id or "")) is None:
            return False
    _Job(workspace, source).run()
    return True


class _Job:
    """One running pull. It writes only while it holds the claim, as the source may change
    meanwhile."""

    def __init__(self, workspace: Workspace, source: Source) -> None:
        self._workspace, self._store, self._source = workspace, workspace.store, source
        self._done, self._total = 0, source.state.total

    def run(self) -> None:
        try:
            with self._renewing():
                with Connections(self._workspace).tracker(self._source.connection) as tracker:
                    selection, by_hand = (
                        selection_of(self._source.choice),
                        self._source.state.by_hand,
                    )
                    pulled = pull(tracker, selection, self._previous(), self._progress, by_hand)
                self._take(pulled)
        except InputError as error:
            self._fail(error)
        except Exception:
            self._fail(CallError("Faultcast failed on this pull. See its log.", "administrator"))
            raise

    def _held(self) -> Source | None:
        """The source as it now stands, unless the claim is lost."""
        with self._store.reading() as db:
            source = sources.get(db, self._source.id)
        return source if source and source.claim == self._source.claim else None

    def _progress(self, done: int, total: int | None) -> None:
        self._done, self._total = done, total

    @contextmanager
    def _renewing(self) -> Iterator[None]:
        """Renews the claim and stores the progress, also while a slow answer is awaited."""
        finished = Event()

        def renew() -> None:
            while not finished.wait(_RENEWAL_SECONDS):
                with suppress(StoreError), self._store.writing() as db:
                    if (source := self._held()) and source.claim:
                        sources.hold(db, source.id, source.claim, records.now() + CLAIM_TIME)
                        sources.set_state(db, source, done=self._done, total=self._total)

        thread = Thread(target=renew, daemon=True)
        thread.start()
        try:
            yield
        finally:
            finished.set()
            thread.join()

    def _previous(self) -> Pull | None:
        """Returns the last pull, or None if it is unreadable, as after an upgrade. The next pull is
        then a full one."""
        with self._store.reading() as db:
            packed = sources.last_pull(db, self._source.id)
        with suppress(zlib.error, ValidationError):
            return _PULL.validate_json(zlib.decompress(packed or b""))
        return None

    def _take(self, pulled: Pull) -> None:
        source, workspace = self._source, self._workspace
        force = source.state.force
        person = Person(f"Tracker, as {force} asked" if force else "Tracker", role="editor")
        packed = zlib.compress(_PULL.dump_json(pulled), 1)
        file = workspace.upload(person, f"{source.choice.project}.csv", as_csv(pulled))
        try:
            if not source.project:
                self._make_project(file)
            elif self._held():
                # The source keeps the reason for a refusal, so the project need not. A forced
                # pull stands beside today's earlier snapshot, and is named in the history.
                add_snapshot(
                    workspace,
                    person,
                    source.project,
                    file,
                    force=bool(force),
                    pulled=not force,
                    attended=True,
                )
        finally:
            workspace.discard(person, file)  # Unless a snapshot uses it.
        with self._store.writing() as db:
            if held := self._held():
                release = pulled.release
                changes = {"pulled": records.now(), "words": pulled.scope.words, "failure": None}
                changes |= {"release_name": release.name, "due": release.due} if release else {}
                sources.set_state(db, held, **changes, by_hand=False, force="", done=0)
                sources.keep_pull(db, held.id, packed)
                _release(db, held, next_pull(held.choice.every, records.now()))

    def _make_project(self, file: str) -> None:
        choice, workspace = self._source.choice, self._workspace
        shown = FileView(file=file, view=View(tab="release")).with_settings(planned=choice.planned)
        workspace.readings.analysed(shown)  # The slow part, before others must wait.
        with self._store.writing() as db:
            if self._held():
                what = f"Created from {Connections(workspace).get(self._source.connection).name}"
                project = workspace.create(Person(**choice.owner), choice.name, shown, what)
                projects.mark(db, project.id, project.latest.number, removed=False, pulled=True)
                sources.set_project(db, self._source.id, project.id)

    def _fail(self, error: InputError) -> None:
        now, called = records.now(), error if isinstance(error, CallError) else None
        with self._store.writing() as db:
            if (source := self._held()) is None:
                return
            earlier = source.state.failure
            failure = Failure(
                message=records.storable(str(error)),
                mender=_mender(error),
                since=earlier.since if earlier else now,
                count=earlier.count + 1 if earlier else 1,
                refused=isinstance(error, Discontinued),
            )
            # The message may repeat what a user typed, so it is shown only on the page.
            cause = called.status if called and called.status else type(error).__name__
            log.warning("A pull failed (%s), %d in a row", cause, failure.count)
            sources.set_state(db, source, failure=failure, force="", done=0)
            due = next_pull(
                source.choice.every, now, failure.count, called.wait if called else None
            )
            _release(db, source, due)
            if source.project:
                alerts.pull_failed(db, source.project, failure)


def _release(db: Connection, source: Source, due: datetime) -> None:
    sources.release(db, source.id, due)
    if source.project:
        projects.raise_revision(db, source.project)  # So that open pages show the outcome.


def _mender(error: InputError) -> str:
    if isinstance(error, CallError):
        return error.mender
    return "administrator" if isinstance(error, Unavailable) else "editor"
