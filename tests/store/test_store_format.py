import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest

from reliability_core.store import Store, StoreError
from reliability_core.store.schema import MIGRATIONS
from tests.support import stored_formats


def query(folder, statement):
    with closing(sqlite3.connect(folder / "faultcast.db")) as db:
        return db.execute(statement).fetchall()


def add_migration(monkeypatch, *statements):
    monkeypatch.setattr("reliability_core.store.database.MIGRATIONS", [*MIGRATIONS, statements])


def test_format_1_opens(tmp_path):
    stored_formats.write_database(tmp_path)
    store = Store(tmp_path)
    shop, demo = store.list()
    assert (shop.id, shop.name, shop.revision) == ("a" * 32, "Shop 4.2", 3)
    assert shop.updated == datetime(2026, 3, 16, 9, tzinfo=UTC)
    assert [(version.file_name, version.view["tab"]) for version in shop.versions] == [
        ("week 8.csv", "overview"),
        ("week 10.csv", "release"),
    ]
    assert store.file(shop.versions[1].file_id).content.endswith(b"9,2\n10,1\n")
    assert demo.versions[0].file_id == "sample:ntds"
    file_id, view = store.shared("c" * 32)
    assert (store.file(file_id).name, view["tab"]) == ("week 8.csv", "models")
    assert store.rename(shop.id, shop.revision, "Shop 4.3").revision == 4


def test_a_new_database_is_laid_out_like_an_upgraded_one(tmp_path):
    def layout(folder):
        Store(folder)
        tables = query(folder, "SELECT sql FROM sqlite_master WHERE sql NOT NULL ORDER BY name")
        return [sql.split() for (sql,) in tables], query(folder, "PRAGMA auto_vacuum")

    stored_formats.write_database(tmp_path)
    assert layout(tmp_path / "new") == layout(tmp_path)


def test_a_migration_runs_once_and_keeps_the_data(tmp_path, monkeypatch):
    stored_formats.write_database(tmp_path)
    before = Store(tmp_path).list()
    add_migration(monkeypatch, "CREATE TABLE notes (text)")
    Store(tmp_path)
    assert Store(tmp_path).list() == before
    assert query(tmp_path, "PRAGMA user_version") == [(len(MIGRATIONS) + 1,)]
    assert query(tmp_path, "SELECT * FROM notes") == []


def test_a_failed_migration_changes_nothing(tmp_path, monkeypatch):
    stored_formats.write_database(tmp_path)
    before = query(tmp_path, "SELECT * FROM links, pragma_user_version")
    add_migration(monkeypatch, "DROP TABLE links", "not SQL")
    with pytest.raises(StoreError):
        Store(tmp_path)
    assert query(tmp_path, "SELECT * FROM links, pragma_user_version") == before


def test_a_newer_format_is_refused_even_by_a_worker_already_running(store, tmp_path):
    query(tmp_path, "PRAGMA user_version = 99")
    for use in (lambda: Store(tmp_path), lambda: store.save("Shop", "sample:ntds", {})):
        with pytest.raises(StoreError, match=r"format 99.*Upgrade"):
            use()
    assert query(tmp_path, "SELECT * FROM analyses") == []


def test_another_programs_database_is_left_alone(tmp_path):
    query(tmp_path, "CREATE TABLE theirs (x)")
    with pytest.raises(StoreError, match="not Faultcast's"):
        Store(tmp_path)
    assert query(tmp_path, "SELECT name FROM sqlite_master") == [("theirs",)]
