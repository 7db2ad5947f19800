"""Files inside a file: ZIP, gzip and tar. Unpacked, they are held to the limit of one file."""

import gzip
import io
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from typing import IO, NamedTuple

from reliability_core.readers import limits
from reliability_core.readers.results import ReadError

_WORKBOOK_PARTS = {"[content_types].xml", "xl/workbook.xml", "mimetype", "content.xml"}
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.\w|~\$|thumbs\.db$|desktop\.ini$)|/$", re.I)
_FAULTS = (zipfile.BadZipFile, tarfile.TarError, zlib.error, EOFError, OSError)
_DEEPEST = 4


class Part(NamedTuple):
    name: str
    content: bytes


def packed(files: Iterable[tuple[str, bytes]]) -> bytes:
    """Named files as one ZIP, to be read as one export. The same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, (name, content) in enumerate(files, 1):
            plain = re.sub(r"^[.~]+|[/\\\0\ud800-\udfff]", "_", name[-200:]) or "file"
            entry = zipfile.ZipInfo(f"{number}/{plain}")  # The folder keeps their order.
            entry.create_system = 0
            archive.writestr(entry, content)
    return buffer.getvalue()


def as_one(files: Iterable[tuple[str, bytes]]) -> Part:
    """Returns files that were sent together as one file to store, whatever order they came in."""
    parts = sorted(map(Part._make, files), key=lambda part: (_by_number(part.name), part))
    return parts[0] if len(parts) == 1 else Part(joint_name([p.name for p in parts]), packed(parts))


def joint_name(names: list[str]) -> str:
    return names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")


def _by_number(name: str) -> list[str]:
    """Sorts "page 2" before "page 10"."""
    return [piece.zfill(20) for piece in re.split(r"(\d+)", name.casefold())]


def unpacked(content: bytes) -> list[Part]:
    """Returns the files in an archive, sorted by name. Any other file is returned as the only
    part."""
    limits.check_size(len(content))
    parts: list[Part] = []
    try:
        _unpack(Part("", content), parts, 0)
    except (*_FAULTS, RuntimeError, ValueError) as error:
        if isinstance(error, ReadError):
            raise
        raise ReadError(
            "The archive cannot be opened: it is damaged, or protected by a password. "
            "Unpack it, or export it again."
        ) from error
    if not parts:
        raise ReadError("The archive holds no file. Export it again.")
    if any(name == "analysis.json" and b'"faultcast"' in text[:200] for name, text in parts):
        raise ReadError(
            "This is an analysis file of Faultcast, not an export of defects. Drop it by itself "
            "on the page, to import it as a project."
        )
    return parts


def _unpack(file: Part, parts: list[Part], depth: int) -> None:
    if (members := _members(file)) is None:
        parts.append(file)
        return
    if depth == _DEEPEST:
        raise ReadError(
            f"It has archives inside archives, more than {_DEEPEST} deep. Unpack it, and give the "
            "files inside."
        )
    room = limits.MAX_BYTES - sum(len(part.content) for part in parts)
    found: list[Part] = []
    for name, stream in members:
        found.append(Part(name, stream.read(room + 1)))
        room -= len(found[-1].content)
        limits.check_size(limits.MAX_BYTES - room, "unpacks to more")
        limits.check(len(parts) + len(found), limits.MAX_FILES, "files in it")
    for name, content in sorted(found, key=lambda part: _by_number(part.name)):
        _unpack(Part(name.rpartition("/")[2], content), parts, depth + 1)
        limits.check_size(sum(len(part.content) for part in parts), "unpacks to more")


def _members(file: Part) -> Iterator[tuple[str, IO[bytes] | gzip.GzipFile]] | None:
    stream = io.BytesIO(file.content)
    if file.content.startswith(b"\x1f\x8b"):
        return iter([(file.name, gzip.GzipFile(fileobj=stream))])
    if file.content[257:263] in (b"ustar\0", b"ustar "):
        tar = tarfile.TarFile(fileobj=stream)
        wanted = (each for each in tar if each.isfile() and not _CLUTTER.search(each.name))
        return ((each.name, inner) for each in wanted if (inner := tar.extractfile(each)))
    if file.content.startswith((b"PK\x03\x04", b"PK\x05\x06")) and zipfile.is_zipfile(stream):
        archive = zipfile.ZipFile(stream)
        if not _WORKBOOK_PARTS & {name.lower() for name in archive.namelist()}:
            entries = [each for each in archive.infolist() if not _CLUTTER.search(each.filename)]
            # Other compression methods cannot be stopped at a size limit.
            if any(each.compress_type not in (0, zipfile.ZIP_DEFLATED) for each in entries):
                raise ReadError("The ZIP uses an unusual compression. Pack it the standard way.")
            return ((each.filename, archive.open(each)) for each in entries)
    return None
