"""Reads a file, or several files as one export."""

from reliability_core.readers.earlier_rules import read_stored
from reliability_core.readers.export import Export
from reliability_core.readers.formats.bundles import packed, unpacked
from reliability_core.readers.options import ReadOptions
from reliability_core.readers.results import Reading


def read(content: bytes | list[bytes], options: ReadOptions = ReadOptions()) -> Reading:  # noqa: B008 (frozen)
    """The failures in a file of any supported format, or in a list of them as one export."""
    if isinstance(content, list):
        content = packed((f"file {number}", each) for number, each in enumerate(content, 1))
    parts = unpacked(content)
    return read_stored(parts, options) if options.outdated else Export(options).read(parts)
