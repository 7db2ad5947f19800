"""A project that follows a fake GitLab, on a clock that tests can move."""

from datetime import UTC, datetime, timedelta

import pytest

from reliability_core.release.criteria import Criterion
from reliability_core.store import Store, records
from reliability_core.store.sources import Choice
from reliability_core.workspace import sources
from reliability_core.workspace.connections import Connections, Entry
from reliability_core.workspace.person import NOBODY
from reliability_core.workspace.plan_changes import edit_plan
from reliability_core.workspace.pulls import run_due_pull
from reliability_core.workspace.workspace import Workspace
from tests.support.seeded_issues import simulated_issues
from tests.trackers.fakes.gitlab import FakeGitLab


class PulledProject:
    def __init__(self, folder, tracker, monkeypatch):
        self.folder, self.tracker, self.workspace = folder, tracker, Workspace(Store(folder))
        self.store, self.connections = self.workspace.store, Connections(self.workspace)
        # Tomorrow morning, so that a few hours later is the same day here and in UTC.
        start = datetime.now(UTC)
        tracker.ahead = start.replace(hour=7, minute=0) + timedelta(days=1) - start
        monkeypatch.setattr(records, "now", lambda: datetime.now(UTC) + tracker.ahead)
        self.entry = Entry("gitlab", address=tracker.url, secret=tracker.token)
        self.connection = self.connections.save(NOBODY, self.entry).id
        choice = Choice(project=tracker.name, release="1", name="Shop")
        source = sources.connect(self.workspace, NOBODY, self.connection, choice)
        assert run_due_pull(self.workspace)
        self.id = sources.source_of(self.workspace, source).project

    @property
    def source(self):
        return sources.source_of(self.workspace, self.id)

    @property
    def data(self):
        shown = self.workspace.readings.of_snapshot(self.store.open(self.id).latest)
        return self.workspace.readings.analysed(shown).reading.data

    @property
    def open_issues(self):
        return [
            e.number
            for e in self.tracker.issues.values()
            if e.is_bug and e.release == "4.2" and not e.closed
        ]

    def later(self, **time):
        """Moves the clock on, and says whether a pull was then due."""
        self.tracker.ahead += timedelta(**time)
        return run_due_pull(self.workspace)

    def close(self, number):
        self.tracker.close(number)
        self.tracker.issues[number].updated = records.now()

    def allow_open(self, most):
        def edit(plan):
            criteria = {"criteria": (Criterion(at_most=most),)}
            return plan.model_copy(update={"settings": plan.settings.model_copy(update=criteria)})

        edit_plan(self.workspace, NOBODY, self.id, edit)


@pytest.fixture
def pulled(tmp_path, monkeypatch):
    with FakeGitLab() as tracker:
        yield PulledProject(
            tmp_path / "data", tracker.new_project(simulated_issues(70)), monkeypatch
        )
