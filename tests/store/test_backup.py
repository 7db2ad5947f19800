import os
import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from faultcast.command import main
from reliability_core.store import Store
from tests.support import stored_formats

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")


def back_up(data_dir, target):
    return main(["backup", str(target), "--data-dir", str(data_dir)])


def modes(*paths):
    return [path.stat().st_mode & 0o777 for path in paths]


def test_a_backup_of_a_database_in_use_holds_all_that_was_confirmed(tmp_path):
    def keep_saving():
        while not done.wait(0.01):
            confirmed.append(store.save("Shop", file_id, {}).id)

    store, confirmed, done = Store(tmp_path / "live"), [], threading.Event()
    file_id = store.put_file("bugs.csv", bytes(10**7))
    confirmed.append(store.save("Shop", file_id, {}).id)
    with ThreadPoolExecutor() as pool:
        saving, before = pool.submit(keep_saving), set(confirmed)
        try:
            assert back_up(tmp_path / "live", tmp_path / "faultcast.db") == 0
        finally:
            done.set()
    saving.result()
    restored = Store(tmp_path)
    assert before <= {saved.id for saved in restored.list()} <= set(confirmed)
    assert restored.file(file_id).content == bytes(10**7)


def test_a_backup_before_an_upgrade_leaves_the_format_alone(tmp_path):
    stored_formats.write_database(tmp_path)
    assert back_up(tmp_path, tmp_path / "copy.db") == 0
    for name in ("faultcast.db", "copy.db"):
        with closing(sqlite3.connect(tmp_path / name)) as db:
            assert db.execute("PRAGMA user_version").fetchone() == (1,)


@pytest.mark.parametrize(
    ("source", "target", "cause"),
    [("none", "copy", "no faultcast.db"), (".", "faultcast.db", "exists"), (".", "a/b", "Check")],
)
@pytest.mark.usefixtures("store")
def test_a_backup_that_cannot_be_made_says_why(tmp_path, capsys, source, target, cause):
    assert back_up(tmp_path / source, tmp_path / target) == 2
    assert cause in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["faultcast.db"]


@posix_only
@pytest.mark.usefixtures("store")
@pytest.mark.parametrize(("other", "folder_mode"), [("cookie.key", 0o700), ("notes.txt", 0o755)])
def test_a_backup_is_private_and_so_is_a_restored_one(tmp_path, other, folder_mode):
    copy, folder = tmp_path / "copy.db", tmp_path / "restored"
    back_up(tmp_path, copy)
    folder.mkdir()
    folder.chmod(0o755)
    restored = shutil.copyfile(copy, folder / "faultcast.db")
    (folder / other).touch()
    for path in folder.iterdir():
        path.chmod(0o644)
    Store(folder)
    assert modes(copy, restored, folder) == [0o600, 0o600, folder_mode]
    assert modes(folder / other) == [0o600 if other == "cookie.key" else 0o644]
