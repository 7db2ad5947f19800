"""The numbers that a file gives its periods, such as weeks 31 to 42."""

import re
from dataclasses import replace

from reliability_core.arrays import Floats, Ints
from reliability_core.data import FailureData
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.tables.table import Column

_ONE_NUMBER = re.compile(r"\D*(\d{1,4})(?:\.0)?\D*")


def with_own_numbers(
    data: FailureData, axis: Column | None, rows: Ints, ends: Floats
) -> FailureData:
    """The data, on a clock that shows the file's numbers. Row `rows[i]` ends at `ends[i]`."""
    if axis is None or data.clock.dated or (axis.numeric and axis.role != Role.PERIOD):
        return data
    offsets = []
    for row, end in zip(rows.tolist(), ends.tolist(), strict=True):
        if number := _ONE_NUMBER.fullmatch(axis.text(row)):
            offsets.append(int(number[1]) - end)
    # Week numbers start again at New Year. They are shown running on instead: 52, 53, 54.
    if len(offsets) < 2 or offsets[0] != offsets[1] or offsets[0] <= 0:
        return data
    return replace(data, clock=replace(data.clock, offset=offsets[0]))
