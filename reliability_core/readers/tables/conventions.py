"""Headings for the files of older tools, which go by a column's position or by a legend."""

import re

import numpy as np

from reliability_core.readers.parsing.units import is_unit
from reliability_core.readers.tables.grid import Grid

SRATS = ["time", "fault", "indicator"]

_CASRE = {
    3: ["Failure number", "Time since previous failure", "Severity"],
    4: ["Interval", "Failure count", "Interval length", "Severity"],
}
_LEGEND = re.compile(r"column ?(\d{1,2}) ?: ?(.+)", re.I)
_SEVERITY = re.compile(r"\d([.,]0*)?|N/A|")


def is_legend(line: str) -> bool:
    """Whether a line names a column, as in "Column2: Number of Failures"."""
    return _LEGEND.match(line) is not None


def implied_headings(body: Grid, prose: list[str]) -> list[str]:
    """A heading for each column of a table without a header; empty where none is implied."""
    used = np.flatnonzero(body.codes.any(axis=0))
    names = {int(line[1]) - 1: line[2] for line in map(_LEGEND.match, prose) if line}
    if not names and used.size in _CASRE:
        columns = [set(body.texts[np.unique(body.codes[:, at])]) for at in used]
        names = dict(enumerate(_by_position(columns, bool(prose) and is_unit(prose[-1]))))
    by_position = {int(at): names.get(order, "") for order, at in enumerate(used)}
    return [by_position.get(at, "") for at in range(body.codes.shape[1])]


def _by_position(columns: list[set[str]], under_a_unit: bool) -> list[str]:
    if len(columns) == 3 and columns[2] <= {"0", "1"} and {"0"} in columns[1:]:
        return SRATS
    if under_a_unit and all(map(_SEVERITY.fullmatch, columns[-1])):
        return _CASRE[len(columns)]
    return []
