"""Sorts texts that differ only in their digits into groups, so that a group is examined once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

_ALL_ZEROS = bytes.maketrans(b"123456789", b"000000000")


def alike(texts: Sequence[str]) -> Iterable[list[int]]:
    """The positions of the texts in each group: "2026-01-05" is with "2025-12-31"."""
    groups = defaultdict(list)
    for at, text in enumerate(texts):
        groups[text.encode().translate(_ALL_ZEROS)].append(at)
    return groups.values()
