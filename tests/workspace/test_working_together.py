"""Two people and a job work on one project, in any order, against a model of plain values."""

import tempfile
from contextlib import suppress

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from callbacks.actions import ACTIONS, run
from callbacks.edits import edited
from callbacks.following import caught_up
from callbacks.protocol.messages import Command
from callbacks.session import Session
from reliability_core import InputError, Settings, analyze, read
from reliability_core.store import Store
from reliability_core.workspace.continuity import Discontinued
from reliability_core.workspace.person import Person
from reliability_core.workspace.snapshots import add_snapshot, set_removed
from reliability_core.workspace.workspace import Workspace
from tests.support.simulated_projects import day, export, plan, tracker

DAYS = (56, 70, 84)
PEOPLE = st.sampled_from(["Ann", "Bob"])
PLANNED = {
    "settings.planned": (day(100), day(140)),
    "settings.criteria.0.at_most": (5, 40, 0),
}
LOOKS = {
    "settings.fix_speed": 4,
    "settings.until": day(50),
    "drill_down": [{"column": "Priority", "values": ["Low"]}],
}


class Team(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.workspace = Workspace(store := Store(self.folder.name))
        self.id = store.save("Shop", store.put_file("bugs.csv", export(56)), plan(100)).id
        self.plan = {path: values[0] for path, values in PLANNED.items()}
        self.snapshots, self.removed, self.history = {1: 56}, set(), ()
        self.sessions, self.own = {}, {}
        self.reopen("Ann")
        self.reopen("Bob")

    def teardown(self):
        self.folder.cleanup()

    @property
    def latest(self):
        return self.snapshots[max(self.snapshots.keys() - self.removed)]

    def send(self, name, edits):
        session = caught_up(self.workspace, self.sessions[name])
        self.sessions[name], errors = edited(self.workspace, session, edits)
        assert errors == {}
        # A change that the plan has come to hold is no longer one's own.
        self.own[name] = {p: own for p, own in self.own[name].items() if own[1] != self.plan[p]}

    @rule(name=PEOPLE)
    def reopen(self, name):
        self.sessions[name], self.own[name] = Session(), {}
        self.send(name, {"address": f"?saved={self.id}"})
        self.send(name, {"back-to-plan": True})

    @rule(name=PEOPLE, path=st.sampled_from(list(PLANNED)), pick=st.integers(0, 5))
    def edit(self, name, path, pick):
        self.send(name, {})
        if path not in self.own[name]:
            value = PLANNED[path][pick % len(PLANNED[path])]
            self.own[name][path] = self.plan[path], value
            self.send(name, {path: value})

    @rule(name=PEOPLE, path=st.sampled_from(list(LOOKS)))
    def look_around(self, name, path):
        self.send(name, {path: LOOKS[path]})

    @rule(name=PEOPLE, action=st.sampled_from(["adopt", "update", "overrule"]))
    def save(self, name, action):
        command = Command(action=action, session=self.sessions[name])
        run(ACTIONS, self.workspace, Person(name), command)
        own = self.own[name]
        if action == "overrule" or all(self.plan[path] in own[path] for path in own):
            self.plan |= {path: mine for path, (_, mine) in own.items()}
        self.send(name, {})

    @rule(days=st.sampled_from(DAYS), whole=st.booleans())
    def push(self, days, whole):
        table = tracker(days) if whole else tracker(days).dropna()
        file = self.workspace.store.put_file("bugs.csv", table.to_csv(index=False).encode())
        expected, added = whole and days > self.latest, None
        with suppress(Discontinued):
            added = add_snapshot(self.workspace, Person("job"), self.id, file)
        assert bool(added and added.is_new) == expected
        if expected:
            self.snapshots[added.number] = days

    @rule(name=PEOPLE, pick=st.integers(0, 5), removed=st.booleans())
    def remove_or_restore(self, name, pick, removed):
        number = 1 + pick % len(self.snapshots)
        with suppress(InputError):
            set_removed(self.workspace, Person(name), self.id, number, removed)
        after = self.removed | {number} if removed else self.removed - {number}
        self.removed = after if len(after) < len(self.snapshots) else self.removed

    @rule(name=PEOPLE)
    def move_to_a_copy(self, name):
        self.send(name, {})
        packed = self.workspace.export("Shop", self.sessions[name], self.id)
        self.id = self.workspace.import_(Person(name), packed).id
        self.reopen("Ann")
        self.reopen("Bob")

    @invariant()
    def the_status_follows_from_the_plan_and_the_latest_good_snapshot(self):
        planned, at_most = self.plan.values()
        agreed = Settings(planned=planned, criteria=[{"at_most": at_most}])
        expected = analyze(read(export(self.latest)).data, agreed).looking_near().readiness
        summary = self.workspace.summaries.latest(self.id)
        assert (summary.prospect.status, summary.prospect.chance) == (
            expected.status,
            expected.chance,
        )
        assert summary.open == tracker(self.latest).Resolved.isna().sum()

    @invariant()
    def nothing_confirmed_is_lost(self):
        store = self.workspace.store
        kept = {each.number: each.removed for each in store.snapshots(self.id)}
        assert kept == {number: number in self.removed for number in self.snapshots}
        history = tuple((each.when, each.who, each.what) for each in store.history(self.id))[::-1]
        assert history[: len(self.history)] == self.history
        self.history = history


TestTeam = Team.TestCase
TestTeam.settings = settings(max_examples=10, stateful_step_count=14)
