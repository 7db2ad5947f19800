"""An analysis as one file: a ZIP of analysis.json, and version N's data file as files/N."""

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
from reliability_core.store.records import MAX_VERSIONS, SAMPLE_ID, File, View

FORMAT = 1
MANIFEST = "analysis.json"
MAX_MANIFEST_BYTES = 16 * 2**20
MAX_UNPACKED_BYTES = 8 * MAX_BYTES

_TOO_LARGE = (
    "This analysis is too large for one file. Save a copy, which holds only the version on the "
    "screen, and export that."
)
_UNREADABLE = "This is not an analysis exported by Faultcast, or it is damaged. Export it again."
# What zipfile and pydantic raise between them on damaged or encrypted input.
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, OverflowError, RuntimeError, ValueError)


@dataclass(frozen=True)
class Entry:
    """One version on its way in or out."""

    source: File | str  # A data file, or a sample's id.
    view: View
    created: datetime


class _Header(BaseModel):
    """The part of the manifest that every format shares."""

    application: Literal["faultcast"]
    format: int = Field(ge=1, lt=10**6)


class _Version(BaseModel):
    model_config = ConfigDict(extra="forbid")
    view: dict[str, Any]
    created: AwareDatetime = Field(ge=datetime.fromisoformat("2000-01-01T00:00Z"))


class _FileVersion(_Version):
    file_name: str


class _SampleVersion(_Version):
    sample: Annotated[str, Field(pattern=SAMPLE_ID)]


class _Manifest(_Header):
    model_config = ConfigDict(extra="forbid")
    name: str
    versions: list[_FileVersion | _SampleVersion] = Field(min_length=1, max_length=MAX_VERSIONS)


def pack(name: str, entries: Iterable[Entry]) -> bytes:
    """Refuses what `unpack` would refuse, so that no export turns out useless later."""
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
        header = {"application": "faultcast", "format": FORMAT, "name": records.analysis_name(name)}
        manifest = json.dumps({**header, "versions": versions}, indent=1)
        archive.writestr(MANIFEST, manifest)
    if len(manifest) > MAX_MANIFEST_BYTES or buffer.tell() > MAX_BYTES:
        raise StoreError(_TOO_LARGE)
    return buffer.getvalue()


def unpack(packed: bytes) -> tuple[str, list[Entry]]:
    if len(packed) > MAX_BYTES:
        raise StoreError(_TOO_LARGE)
    try:
        with ZipFile(io.BytesIO(packed)) as archive:
            manifest = _manifest(archive)
            return manifest.name, _entries(archive, manifest)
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
    }


def _manifest(archive: ZipFile) -> _Manifest:
    text = _member(archive, MANIFEST, MAX_MANIFEST_BYTES)
    if _Header.model_validate_json(text).format > FORMAT:
        raise StoreError("This analysis comes from a newer Faultcast. Upgrade to import it.")
    return _Manifest.model_validate_json(text)


def _entries(archive: ZipFile, manifest: _Manifest) -> list[Entry]:
    entries, room = [], MAX_UNPACKED_BYTES
    for number, version in enumerate(manifest.versions, 1):
        source: File | str
        if isinstance(version, _SampleVersion):
            source = version.sample
        else:
            content = _member(archive, f"files/{number}", min(room, MAX_BYTES))
            room -= len(content)
            source = File(version.file_name, content)
        entries.append(Entry(source, version.view, min(version.created, records.now())))
    return entries


def _member(archive: ZipFile, name: str, limit: int) -> bytes:
    # zipfile can stop part of the way through these two methods only.
    if archive.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise StoreError(_UNREADABLE)
    with archive.open(name) as member:
        content = member.read(limit + 1)
    if len(content) > limit:
        raise StoreError(_TOO_LARGE)
    return content
