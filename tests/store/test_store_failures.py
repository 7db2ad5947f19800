"""Killed processes, full disks and rival writers: what was confirmed stays, and stays whole."""

import itertools
import os
import random
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from reliability_core.store import DiskFull, Store, StoreError
from reliability_core.store.schema import MIGRATIONS
from tests.support import stored_formats
from tests.support.running_server import ROOT

SAMPLE = "sample:ntds"
PRELUDE = """
import os, random, sqlite3, sys
from reliability_core.store import *
from reliability_core.store import archive, records
folder, *arguments = sys.argv[1:]
"""
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork, signals and file limits")


def start(script, *arguments):
    command = [sys.executable, "-c", PRELUDE + script, *map(str, arguments)]
    return subprocess.Popen(
        command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def output(process):
    text, _ = process.communicate(timeout=120)
    assert process.returncode == 0
    return text.splitlines()


def assert_sound(folder):
    with closing(sqlite3.connect(folder / "faultcast.db")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert db.execute("PRAGMA foreign_key_check").fetchall() == []


# Runs work() and is killed just before its Nth statement, for N = 1, 2, ... until one run survives.
# The file outgrows SQLite's cache, so the later deaths leave a half-written database.
KILLED = """
import itertools, signal
connect = sqlite3.connect
for last in itertools.count(1):
    if not os.fork():
        statements = itertools.count(1)
        def trace(_):
            if next(statements) == last:
                os.kill(os.getpid(), signal.SIGKILL)
        def traced(*given, **options):
            db = connect(*given, **options)
            db.set_trace_callback(trace)
            return db
        sqlite3.connect = traced
        work()
        os._exit(0)
    killed = os.WIFSIGNALED(os.wait()[1])
    print(os.path.getsize(folder + "/faultcast.db") if killed else "done", flush=True)
    if not killed:
        break
    input()
"""
IMPORTING = """
store, sources = Store(folder), (File("big.csv", random.Random(1).randbytes(3 * 10**6)), "sample:a")
packed = archive.pack("New", [archive.Entry(each, {}, records.now()) for each in sources])
work = lambda: store.import_(packed, lambda *_: None)
"""


@posix_only
def test_a_kill_at_any_step_of_a_save_loses_nothing_and_leaves_no_half(store, tmp_path):
    before = store.save("Confirmed", store.put_file("bugs.csv", b"old"), {"tab": "a"})
    half_written = 0
    with start(IMPORTING + KILLED, tmp_path) as process:
        while (size := process.stdout.readline().strip()) != "done":
            assert Store(tmp_path).list() == (before,)
            assert_sound(tmp_path)
            half_written += int(size) > (tmp_path / "faultcast.db").stat().st_size
            print(file=process.stdin, flush=True)
    assert half_written > 0
    new, old = store.list()
    assert (old, len(new.versions)) == (before, 2)
    assert store.file(old.versions[0].file_id).content == b"old"
    assert store.file(new.versions[0].file_id).content == random.Random(1).randbytes(3 * 10**6)


@posix_only
def test_a_kill_at_any_step_of_the_migration_loses_nothing(tmp_path):
    def everything():
        with closing(sqlite3.connect(path)) as db:
            return db.execute("PRAGMA user_version").fetchone()[0], list(db.iterdump())

    path, large = tmp_path / "faultcast.db", b"old" * 10**6
    stored_formats.copy_released_database(tmp_path)
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("UPDATE contents SET content = ? WHERE rowid = 1", (large,))
        contents = dict(db.execute("SELECT file_id, content FROM contents"))
        links = dict(db.execute("SELECT id, file_id FROM links"))
    before, half_written = everything(), 0
    with start("work = lambda: Store(folder)" + KILLED, tmp_path) as process:
        while (size := process.stdout.readline().strip()) != "done":
            now = everything()
            assert now == before or now[0] == len(MIGRATIONS)
            half_written += now == before and int(size) > path.stat().st_size
            print(file=process.stdin, flush=True)
    assert half_written > 0
    assert_sound(tmp_path)
    store = Store(tmp_path)
    assert [len(saved.versions) for saved in store.list()] == [1, 1, 3]
    assert {file: store.file(file).content for file in contents} == contents
    assert {link: store.shared(link)[0] for link in links} == links


SAVING = """
store = Store(folder)
for number in range(1000):
    file_id = store.put_file("bugs.csv", bytes([number % 256]) * 10**5)
    print(store.save(str(number), file_id, {}).id, flush=True)
"""


def test_every_save_confirmed_before_a_kill_is_there(tmp_path):
    with start(SAVING, tmp_path) as process:
        confirmed = list(itertools.islice(process.stdout, 10))
        process.kill()
        confirmed += process.stdout.readlines()
    store = Store(tmp_path)
    assert len(confirmed) >= 10
    for number, id in enumerate(confirmed):
        file_id = store.open(id.strip()).versions[0].file_id
        assert store.file(file_id).content == bytes([number % 256]) * 10**5
    assert_sound(tmp_path)


def test_a_full_disk_is_named_and_harms_nothing(store, tmp_path, monkeypatch):
    file_id = store.put_file("bugs.csv", b"old")
    before, connect = store.save("Confirmed", file_id, {}), sqlite3.connect

    def without_room(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA max_page_count = 1")  # SQLite reads this as "no larger than now".
        return db

    large = {"filter": "x" * 100_000}
    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", without_room)
        for write in (
            lambda: store.put_file("big.csv", os.urandom(100_000)),
            lambda: store.save("New", file_id, large),
            lambda: store.update(before.id, before.revision, file_id, large),
            lambda: store.share(file_id, large),
        ):
            with pytest.raises(DiskFull, match="Free some space"):
                write()
        assert store.list() == (before,)
    assert store.update(before.id, before.revision, file_id, large).revision == 2
    assert_sound(tmp_path)


NO_WRITES = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (int(arguments[0]),) * 2)
store = Store(folder)
try:
    store.put_file("big.csv", os.urandom(10**6))
except DiskFull:
    (saved,) = Store(folder).list()
    print(store.file(saved.versions[0].file_id).content.decode())
"""


@posix_only
@pytest.mark.parametrize("limit", [0, 500_000])
def test_when_the_system_refuses_writes_saved_work_still_opens(store, tmp_path, limit):
    before = store.save("Confirmed", store.put_file("bugs.csv", b"old"), {})
    assert output(start(NO_WRITES, tmp_path, limit)) == ["old"]
    assert store.list() == (before,)
    assert_sound(tmp_path)


# Both read the same revision before either writes, so each round has exactly one winner.
RIVAL = """
print("ready", flush=True)
input()
store = Store(folder)
print("opened", flush=True)
for id in sys.stdin:
    try:
        store.update(id.strip(), 1, "sample:ntds", {"by": arguments[0]})
        print("saved", flush=True)
    except Conflict:
        print("told", flush=True)
"""


def test_of_two_processes_saving_at_once_one_wins_and_the_other_is_told(tmp_path):
    with start(RIVAL, tmp_path, "Ann") as ann, start(RIVAL, tmp_path, "Bob") as bob:

        def replies():
            return [rival.stdout.readline().strip() for rival in (ann, bob)]

        def tell_both(line):
            for rival in (ann, bob):
                print(line, file=rival.stdin, flush=True)
            return replies()

        assert replies() == ["ready", "ready"]
        assert tell_both("Create the database") == ["opened", "opened"]
        store = Store(tmp_path)
        for _ in range(25):
            id = store.save("Shop", SAMPLE, {}).id
            outcomes = tell_both(id)
            assert sorted(outcomes) == ["saved", "told"]
            saved = store.open(id)
            winner = ("Ann", "Bob")[outcomes.index("saved")]
            assert (saved.revision, saved.versions[0].view) == (2, {"by": winner})


def test_a_damaged_database_is_named_and_left_alone(tmp_path):
    (tmp_path / "faultcast.db").write_bytes(b"not a database" * 100)
    with pytest.raises(StoreError, match="Restore a backup"):
        Store(tmp_path)
    assert (tmp_path / "faultcast.db").read_bytes() == b"not a database" * 100


def test_an_unusable_directory_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="data directory"):
        Store(tmp_path / "file")


def test_a_read_inside_a_read_does_not_wait_for_a_waiting_writer(store, tmp_path, monkeypatch):
    monkeypatch.setattr("reliability_core.store.database.WAIT_SECONDS", 0.1)
    path = tmp_path / "faultcast.db"
    with store.reading(), closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as rival:
        rival.execute("BEGIN IMMEDIATE")
        rival.execute("PRAGMA user_version = 1")
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            rival.execute("COMMIT")  # It now keeps new readers out.
        assert store.list() == ()
