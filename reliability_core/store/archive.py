"""A project as one file: a ZIP of analysis.json, and the Nth snapshot's data as files/N."""

import io
import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any, Literal
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from reliability_core.readers.limits import MAX_BYTES
from reliability_core.store import records
from reliability_core.store.errors import StoreError
from reliability_core.store.records import SAMPLE_ID, Event, File, View

FORMAT = 2
MAX_VERSIONS = 10_000
MANIFEST = "analysis.json"
MAX_MANIFEST_BYTES = 64 * 2**20
MAX_UNPACKED_BYTES = 8 * MAX_BYTES

_TOO_LARGE = (
    "This project is too large for one file. Save a copy, which holds only the snapshot on the "
    "screen, and export that."
)
_UNREADABLE = "This is not an analysis exported by Faultcast, or it is damaged. Export it again."
# What zipfile and pydantic raise between them on damaged or encrypted input.
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, OverflowError, RuntimeError, ValueError)


@dataclass(frozen=True)
class Entry:
    """One snapshot that is being exported or imported."""

    source: File | str  # A data file, or a sample's id.
    view: View
    created: datetime
    number: int = 0
    removed: bool = False
    pulled: bool = False


class Record(BaseModel):
    """What a project has besides its snapshots. Format 1 has none of it."""

    model_config = ConfigDict(extra="forbid")
    history: list[Event] = []
    documents: dict[str, list[str]] = {}
    closed: AwareDatetime | None = None


class _Header(BaseModel):
    """The part of the manifest that every format shares."""

    application: Literal["faultcast"]
    format: int = Field(ge=1, lt=10**6)


class _Version(BaseModel):
    model_config = ConfigDict(extra="forbid")
    view: dict[str, Any]
    created: AwareDatetime = Field(ge=datetime.fromisoformat("2000-01-01T00:00Z"))
    number: int = Field(default=0, ge=0, le=10**9)
    removed: bool = False
    pulled: bool = False


class _FileVersion(_Version):
    file_name: str


class _SampleVersion(_Version):
    sample: Annotated[str, Field(pattern=SAMPLE_ID)]


class _Manifest(_Header):
    model_config = ConfigDict(extra="forbid")
    name: str
    versions: list[_FileVersion | _SampleVersion] = Field(min_length=1, max_length=MAX_VERSIONS)
    record: Record = Record()


def pack(name: str, entries: Iterable[Entry], record: Record | None = None) -> bytes:
    """Returns a project as a ZIP. It refuses what `unpack` would, so that every export can be
    imported."""
    buffer, versions, unpacked = io.BytesIO(), [], 0
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for number, entry in enumerate(entries, 1):
            versions.append(_described(entry))
            if isinstance(entry.source, File):
                archive.writestr(f"files/{number}", entry.source.content)
                unpacked += len(entry.source.content)
            if number > MAX_VERSIONS or unpacked > MAX_UNPACKED_BYTES or buffer.tell() > MAX_BYTES:
                raise StoreError(_TOO_LARGE)
        if not versions:
            raise StoreError("There is nothing to export. Open some data first.")
        header = {"application": "faultcast", "format": FORMAT, "name": records.project_name(name)}
        rest = {"versions": versions, "record": (record or Record()).model_dump(mode="json")}
        manifest = json.dumps(header | rest, indent=1)
        archive.writestr(MANIFEST, manifest)
    if len(manifest) > MAX_MANIFEST_BYTES or buffer.tell() > MAX_BYTES:
        raise StoreError(_TOO_LARGE)
    return buffer.getvalue()


def is_analysis_file(content: bytes) -> bool:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            return bool(_Header.model_validate_json(_member(archive, MANIFEST, MAX_MANIFEST_BYTES)))
    except (StoreError, *_DAMAGE):
        return False


def unpack(packed: bytes) -> tuple[str, list[Entry], Record]:
    if len(packed) > MAX_BYTES:
        raise StoreError(_TOO_LARGE)
    try:
        with ZipFile(io.BytesIO(packed)) as archive:
            manifest = _manifest(archive)
            return manifest.name, _entries(archive, manifest), manifest.record
    except StoreError:
        raise
    except _DAMAGE as error:
        raise StoreError(_UNREADABLE) from error


def _described(entry: Entry) -> dict[str, Any]:
    source = entry.source
    return {
        **({"file_name": source.name} if isinstance(source, File) else {"sample": source}),
        "created": records.stamp(entry.created),
        "view": json.loads(records.view_text(entry.view)),
        **{"number": entry.number, "removed": entry.removed, "pulled": entry.pulled},
    }


def _manifest(archive: ZipFile) -> _Manifest:
    text = _member(archive, MANIFEST, MAX_MANIFEST_BYTES)
    if _Header.model_validate_json(text).format > FORMAT:
        raise StoreError("This analysis comes from a newer Faultcast. Upgrade to import it.")
    return _Manifest.model_validate_json(text)


def _entries(archive: ZipFile, manifest: _Manifest) -> list[Entry]:
    entries: list[Entry] = []
    room = MAX_UNPACKED_BYTES
    for number, version in enumerate(manifest.versions, 1):
        source: File | str
        if isinstance(version, _SampleVersion):
            source = version.sample
        else:
            content = _member(archive, f"files/{number}", min(room, MAX_BYTES))
            room -= len(content)
            source = File(version.file_name, content)
        last = entries[-1].number if entries else 0
        marks = max(version.number, last + 1), version.removed, version.pulled
        entries.append(Entry(source, version.view, min(version.created, records.now()), *marks))
    if all(entry.removed for entry in entries):
        raise StoreError(_UNREADABLE)
    return entries


def _member(archive: ZipFile, name: str, limit: int) -> bytes:
    # zipfile can limit how much it unpacks only with these two compression methods.
    if archive.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise StoreError(_UNREADABLE)
    with archive.open(name) as member:
        content = member.read(limit + 1)
    if len(content) > limit:
        raise StoreError(_TOO_LARGE)
    return content
