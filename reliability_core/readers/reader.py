"""Reads a file, or several files as one export."""

from reliability_core.readers.earlier_rules import read_stored
from reliability_core.readers.export import Export
from reliability_core.readers.formats.bundles import packed, unpacked
from reliability_core.readers.options import ReadOptions
from reliability_core.readers.results import Reading


def read(content: bytes | list[bytes], options: ReadOptions = ReadOptions()) -> Reading:  # noqa: B008 (frozen)
    r"""Read the failures in a file of any supported format. The layout is detected.

    Args:
        content: The file's bytes, or a list of them that together make one export.
        options: Corrections to what is detected, and filters.

    Returns:
        A reading. Pass its `data` to `analyze`, and check its `summary` and `warnings`.

    Raises:
        InputError: The file cannot be read, or can be read in two ways. The message says why.

    Example:
        >>> read(b"Week,Bugs\n1,12\n2,8\n3,3\n").summary
        '23 failures in 3 weeks.'
    """
    if isinstance(content, list):
        content = packed((f"file {number}", each) for number, each in enumerate(content, 1))
    parts = unpacked(content)
    return read_stored(parts, options) if options.outdated else Export(options).read(parts)
