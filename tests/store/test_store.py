import hashlib
import random
import re
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core.store import (
    Conflict,
    File,
    NotFound,
    Store,
    StoreError,
    files,
    records,
)
from reliability_core.store.backup import back_up

SAMPLE = "sample:ntds"
views = st.dictionaries(
    st.text(),
    st.recursive(
        st.none() | st.booleans() | st.text() | st.floats(allow_nan=False, allow_infinity=False),
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
        max_leaves=5,
    ),
    max_size=4,
)


@pytest.fixture
def wait(monkeypatch):
    clock = [records.now()]
    monkeypatch.setattr(records, "now", lambda: clock[0])

    def advance(**span):
        clock[0] += timedelta(**span)

    return advance


def kept(store, *file_ids):
    def exists(file_id):
        try:
            return bool(store.file(file_id))
        except NotFound:
            return False

    return [exists(file_id) for file_id in file_ids]


@given(view=views, content=st.binary())
def test_what_is_stored_comes_back(tmp_path_factory, view, content):
    folder = tmp_path_factory.getbasetemp() / "round trip?#"
    store = Store(folder)
    file_id = store.put_file("bugs.csv", content)
    saved, link = store.save("Shop", file_id, view), store.share(file_id, view)
    later = Store(folder)
    assert later.open(saved.id) == saved
    assert saved.versions[0].view == view
    assert later.shared(link) == (file_id, view)
    assert later.file(file_id) == File("bugs.csv", content)


def test_the_same_file_replaces_the_view_and_another_adds_a_version(store):
    first, second = store.put_file("week 1.csv", b"1"), store.put_file("week 2.csv", b"2")
    saved = store.save("Shop", first, {"tab": "a"})
    saved = store.update(saved.id, saved.revision, first, {"tab": "b"})
    saved = store.update(saved.id, saved.revision, second, {"tab": "c"})
    assert saved.revision == 3
    assert [(v.number, v.file_name, v.view) for v in saved.versions] == [
        (1, "week 1.csv", {"tab": "b"}),
        (2, "week 2.csv", {"tab": "c"}),
    ]


def test_list_rename_and_delete(store):
    one, two = store.save("Shop", SAMPLE, {}), store.save("Shop", SAMPLE, {})
    assert store.list() == (two, one)
    one = store.rename(one.id, one.revision, "Till")
    assert [saved.name for saved in store.list()] == ["Till", "Shop"]
    store.delete(one.id, one.revision)
    assert store.list() == (two,)
    with pytest.raises(NotFound):
        store.update(one.id, one.revision, SAMPLE, {})


def test_a_change_to_an_old_revision_is_refused(store):
    old = store.save("Shop", SAMPLE, {})
    new = store.update(old.id, old.revision, SAMPLE, {"tab": "theirs"})
    for change in (
        lambda: store.update(old.id, old.revision, SAMPLE, {"tab": "mine"}),
        lambda: store.rename(old.id, old.revision, "Mine"),
        lambda: store.delete(old.id, old.revision),
    ):
        with pytest.raises(Conflict, match="Someone else"):
            change()
    assert store.open(old.id) == new


def test_a_link_outlives_changes_deletion_and_expiry(store, wait):
    file_id = store.put_file("bugs.csv", b"1")
    saved, link = store.save("Shop", file_id, {"tab": "a"}), store.share(file_id, {"tab": "a"})
    saved = store.update(saved.id, saved.revision, file_id, {"tab": "b"})
    store.delete(saved.id, saved.revision)
    wait(days=1000)
    store.put_file("other.csv", b"2")
    assert store.shared(link) == (file_id, {"tab": "a"})
    assert store.file(file_id).content == b"1"


def test_only_unused_unsaved_uploads_expire(store, wait):
    idle, touched, read, saved = (store.put_file("bugs.csv", b"1") for _ in range(4))
    store.save("Shop", saved, {})
    wait(days=13)
    store.touch(touched)
    store.file(read)
    wait(days=2)
    store.put_file("other.csv", b"2")
    assert kept(store, idle, touched, read, saved) == [False, True, True, True]
    with pytest.raises(NotFound, match="Upload the file again"):
        store.save("Too late", idle, {})


def on_disk(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


def test_a_deleted_analysis_comes_back_whole_for_30_days(store, wait):
    saved = store.save("Shop", store.put_file("week 1.csv", b"1"), {"tab": "a"})
    saved = store.update(saved.id, saved.revision, store.put_file("week 2.csv", b"2"), {})
    store.delete(saved.id, saved.revision)
    wait(days=29.9)
    store.put_file("other.csv", b"3")
    assert (store.list(), [each.name for each in store.bin()]) == ((), ["Shop"])
    assert store.restore(saved.id).versions == saved.versions
    assert kept(store, *(version.file_id for version in saved.versions)) == [True, True]
    assert (store.bin(), len(store.list())) == ((), 1)


def test_then_it_leaves_the_disk_but_for_a_file_that_a_link_shows(store, tmp_path, wait):
    linked, secret = store.put_file("a.csv", b"Linked"), store.put_file("Petrel.csv", b"Nightjar")
    saved, link = store.save("Kestrel", linked, {}), store.share(linked, {})
    saved = store.update(saved.id, saved.revision, secret, {"filter": "Osprey"})
    store.delete(saved.id, saved.revision)
    wait(days=29)
    store.touch(secret)
    wait(days=1.1)
    assert store.bin() == ()
    with pytest.raises(NotFound, match="30 days"):
        store.restore(saved.id)
    store.touch()
    assert not re.search(b"Kestrel|Nightjar|Osprey|Petrel", on_disk(tmp_path))
    assert store.file(store.shared(link)[0]).content == b"Linked"


def test_the_same_file_is_stored_once_for_as_long_as_anyone_needs_it(store, tmp_path, wait):
    content = random.Random(1).randbytes(10**6)
    ours, theirs = store.put_file("ours.csv", content), store.put_file("theirs.csv", content)
    saved = store.import_(store.export("Shop", ours, {}), lambda *_: None)
    assert len(on_disk(tmp_path)) < 1.2 * 10**6
    assert (store.file(ours).name, store.file(theirs).name) == ("ours.csv", "theirs.csv")
    wait(days=15)
    assert kept(Store(tmp_path), ours, saved.versions[0].file_id) == [False, True]
    store.delete(saved.id, saved.revision)
    wait(days=31)
    Store(tmp_path)
    assert len(on_disk(tmp_path)) < 200_000


def test_a_view_has_one_link_until_it_is_withdrawn(store):
    file_id = store.put_file("bugs.csv", b"1")
    link, other = store.share(file_id, {"a": 1, "b": 2}), store.share(file_id, {"a": 2})
    assert store.share(file_id, {"b": 2, "a": 1}) == link
    newer, older = store.links()
    assert (newer.id, older.id, older.file_name, older.analysis) == (other, link, "bugs.csv", None)
    store.withdraw(older.handle)
    for id in (link, newer.handle):
        with pytest.raises(NotFound, match="withdrawn"):
            store.shared(id)
    store.save("Shop", file_id, {})
    assert [(each.id, each.analysis) for each in store.links()] == [(other, "Shop")]
    assert store.share(file_id, {"a": 1, "b": 2}) != link


def test_a_summary_lasts_only_while_its_version_stays_the_same(store):
    def overtaken(*_):
        store.update(saved.id, saved.revision, SAMPLE, {"tab": "b"})
        return "out of date"

    saved = store.save("Shop", SAMPLE, {"tab": "a"})
    store.summarize(saved.id, 1, lambda file, view: file + view)
    assert store.summaries(saved.id) == {1: SAMPLE + '{"tab": "a"}'}
    store.summarize(saved.id, 1, overtaken)
    assert store.summaries(saved.id) == {1: None}


def test_the_least_recently_used_uploads_make_room(store, wait, monkeypatch):
    monkeypatch.setattr(files, "UNSAVED_BYTES", 3_500_000)
    saved, old, idle = (store.put_file("bugs.csv", bytes(10**6)) for _ in range(3))
    store.save("Shop", saved, {})
    wait(hours=1)
    store.touch(old)
    newer, newest = (store.put_file("bugs.csv", bytes(10**6)) for _ in range(2))
    assert kept(store, saved, old, idle, newer, newest) == [True, True, False, True, True]


def test_touching_a_fresh_upload_writes_nothing(store, tmp_path):
    file_id = store.put_file("bugs.csv", b"1")
    before = (tmp_path / "faultcast.db").read_bytes()
    store.touch(file_id)
    assert (tmp_path / "faultcast.db").read_bytes() == before


def test_ids_are_long_and_owe_nothing_to_the_content(store):
    ids = [store.put_file("bugs.csv", b"1") for _ in range(2)]
    ids += [store.share(SAMPLE, {"n": n}) for n in range(2)] + [store.save("A", SAMPLE, {}).id]
    assert len(set(ids)) == len(ids)
    assert all(len(bytes.fromhex(id)) >= 16 for id in ids)
    assert ids[0] not in hashlib.sha256(b"1").hexdigest()


@pytest.mark.parametrize("id", ["", "' OR 1 --", "\ud800", "\0", "sample:", "sample:a/b", None, []])
def test_an_unknown_id_is_not_found(store, id):
    store.save("Shop", store.put_file("bugs.csv", b"1"), {})
    store.touch(id)
    for use in (store.file, store.open, store.shared, lambda id: store.share(id, {})):
        with pytest.raises(NotFound):
            use(id)


def test_a_sample_is_saved_and_shared_without_content(store):
    assert store.save("Demo", SAMPLE, {}).versions[0].file_name == "ntds"
    assert store.shared(store.share(SAMPLE, {})) == (SAMPLE, {})
    assert kept(store, SAMPLE) == [False]


def test_names_become_one_line_of_text(store):
    file_id = store.put_file("a\r\nb\ud800" + "c" * 500, b"1")
    saved = store.save("  <b>Shop</b>\0\n'; 商店 ", file_id, {})
    assert saved.name == "<b>Shop</b> '; 商店"
    assert saved.versions[0].file_name == "a b " + "c" * 196


@pytest.mark.parametrize(
    ("name", "view"),
    [
        (" ", {}),
        (None, {}),
        ("x" * 201, {}),
        ("Shop", {"cost": float("nan")}),
        ("Shop", {"filter": "x" * 2**20}),
        ("Shop", ["not an object"]),
    ],
    ids=range(6),
)
def test_a_bad_name_or_view_saves_nothing(store, name, view):
    with pytest.raises(StoreError):
        store.save(name, SAMPLE, view)
    assert store.list() == ()


def test_a_file_is_stored_compressed(store, tmp_path):
    store.put_file("bugs.csv", b"SIM-1,High,2026-01-05\n" * 10**5)
    assert len(on_disk(tmp_path)) < 200_000


@pytest.mark.parametrize("content", [b"1,2\n" * 1000, b"1,2\n"], ids=["packed", "plain"])
def test_damage_is_noticed_on_reading_and_backup_and_a_new_upload_mends_it(store, content):
    file_id = store.put_file("bugs.csv", content)
    with store.writing() as db:
        db.execute("UPDATE blobs SET content = substr(content, 1, length(content) - 2)")
    with pytest.raises(StoreError, match=r"bugs\.csv.*checksum"):
        store.file(file_id)
    with pytest.raises(StoreError, match=r"checksums: “bugs\.csv”"):
        back_up(store.directory, store.directory / "copy.db")
    store.put_file("again.csv", content)
    assert store.file(file_id).content == content
