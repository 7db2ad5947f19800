"""Reads a user's file in steps: from bytes to a grid of cells, to a table, to failure data."""

from reliability_core.readers.formats.bundles import as_one, joint_name, packed
from reliability_core.readers.limits import MAX_BYTES
from reliability_core.readers.options import Control, Filter, ReadOptions
from reliability_core.readers.reader import read
from reliability_core.readers.results import Preview, ReadError, Reading, new_values
from reliability_core.readers.templates import TEMPLATES

__all__ = [
    "MAX_BYTES",
    "TEMPLATES",
    "Control",
    "Filter",
    "Preview",
    "ReadError",
    "ReadOptions",
    "Reading",
    "as_one",
    "joint_name",
    "new_values",
    "packed",
    "read",
]
