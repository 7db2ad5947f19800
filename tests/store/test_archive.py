import json
import random
from contextlib import suppress
from datetime import UTC, datetime
from zipfile import ZIP_BZIP2

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core.errors import InputError
from reliability_core.store import File, Store, StoreError, archive, records
from tests.support.stored_formats import exported_members, zipped

SAMPLE_VERSION = {"sample": "sample:ntds", "created": "2026-01-01T00:00:00Z", "view": {}}


def accept(*_):
    pass


def packed_files(*contents):
    entries = (archive.Entry(File("f", content), {}, records.now()) for content in contents)
    return archive.pack("Shop", entries)


def with_manifest(**changes):
    members = exported_members()
    manifest = json.loads(members["analysis.json"]) | changes
    return zipped(members | {"analysis.json": json.dumps(manifest)})


def with_version(**changes):
    return with_manifest(versions=[SAMPLE_VERSION | changes])


def test_format_1_imports(store):
    checked = []
    saved = store.import_(zipped(exported_members()), lambda *version: checked.append(version))
    sample, upload = saved.versions
    assert (saved.name, sample.file_id) == ("Simulated shop", "sample:ntds")
    assert (upload.file_name, upload.view["tab"]) == ("week 8.csv", "release")
    assert upload.created == datetime(2026, 3, 16, 9, tzinfo=UTC)
    content = store.file(upload.file_id).content
    assert content.startswith(b"week,failures\n1,12\n")
    assert checked == [("sample:ntds", sample.view), (content, upload.view)]


def test_an_analysis_moves_to_another_server_without_its_ids(store, tmp_path):
    saved = store.save("Shop 商店", "sample:ntds", {"tab": "a"})
    file_id = store.put_file("../bugs.xlsx", bytes(range(256)))
    saved = store.update(saved.id, saved.revision, file_id, {"tab": "b", "cost": 0.1})
    other = Store(tmp_path / "other")
    copy = other.import_(
        store.export(saved.name, file_id, saved.versions[1].view, saved.id), accept
    )

    def described(analysis):
        return analysis.name, [(v.file_name, v.view, v.created) for v in analysis.versions]

    assert described(copy) == described(saved)
    assert other.file(copy.versions[1].file_id) == store.file(file_id)
    assert {copy.id, copy.versions[1].file_id}.isdisjoint({saved.id, file_id})


def test_an_unsaved_view_exports_and_imports_as_new_each_time(store):
    packed = store.export("Draft", store.put_file("bugs.csv", b"1"), {"tab": "a"})
    assert store.list() == ()
    first, second = store.import_(packed, accept), store.import_(packed, accept)
    assert store.list() == (second, first)
    assert first.versions[0].view == {"tab": "a"}


def test_one_refused_version_imports_nothing(store):
    def refuse_files(content, _):
        if isinstance(content, bytes):
            raise InputError("No failures in it.")

    with pytest.raises(InputError, match="No failures"):
        store.import_(zipped(exported_members()), refuse_files)
    assert store.list() == ()


BAD = {
    "empty": (b"", "not an analysis"),
    "a data file": (b"week,failures\n", "not an analysis"),
    "a workbook": (zipped({"xl/workbook.xml": "<workbook/>"}), "not an analysis"),
    "cut short": (zipped(exported_members())[:-30], "damaged"),
    "file missing": (zipped({"analysis.json": exported_members()["analysis.json"]}), "damaged"),
    "unbounded method": (zipped(exported_members(), ZIP_BZIP2), "not an analysis"),
    "deep nesting": (zipped({"analysis.json": '{"a":' * 100_000}), "damaged"),
    "newer": (with_manifest(format=3, novelty=True), "newer Faultcast"),
    "no versions": (with_manifest(versions=[]), "damaged"),
    "many versions": (with_manifest(versions=[SAMPLE_VERSION] * 10_001), "damaged"),
    "long name": (with_manifest(name="x" * 201), "too long"),
    "someone's upload": (with_version(sample="1" * 32), "damaged"),
    "view is a list": (with_version(view=[]), "damaged"),
    "view holds NaN": (with_version(view={"cost": float("nan")}), "cannot be stored"),
    "large view": (with_version(view={"filter": "x" * 2**20}), "too large"),
    "ancient": (with_version(created="0001-01-01T00:00:00+12:00"), "damaged"),
}


@pytest.mark.parametrize(("packed", "cause"), BAD.values(), ids=BAD)
def test_a_bad_file_is_refused_with_its_cause(store, packed, cause):
    with pytest.raises(StoreError, match=cause):
        store.import_(packed, accept)
    assert store.list() == ()


@given(st.lists(st.tuples(st.integers(0, 1000), st.integers(0, 255)), min_size=1, max_size=4))
def test_damage_is_refused_or_harmless(changes):
    packed = bytearray(zipped(exported_members()))
    whole = archive.unpack(bytes(packed))
    for position, byte in changes:
        packed[position % len(packed)] = byte
    with suppress(StoreError):
        assert archive.unpack(bytes(packed)) == whole


@pytest.mark.parametrize("sizes", [[10_001], [9000, 9000, 9000]])
def test_a_small_file_that_unpacks_to_too_much_is_refused(store, monkeypatch, sizes):
    packed = packed_files(*map(bytes, sizes))
    monkeypatch.setattr(archive, "MAX_BYTES", 10_000)
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 20_000)
    assert len(packed) < 1000
    with pytest.raises(StoreError, match="too large"):
        store.import_(packed, accept)


def test_what_could_not_be_imported_is_not_exported(store, monkeypatch):
    monkeypatch.setattr(archive, "MAX_BYTES", 10_000)
    content = random.Random(1).randbytes(6000)
    store.import_(packed_files(content), accept)
    with pytest.raises(StoreError, match="too large"):
        packed_files(content, content)
