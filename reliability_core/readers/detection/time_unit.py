"""Finds the unit of a file's times: from the user, else the column, else the text above the
table."""

import re

from reliability_core.data.clock import UNKNOWN_UNIT
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.options import Control
from reliability_core.readers.parsing.units import is_unit, unit_in
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.tables.table import Column

_STATED = re.compile(r"(?:^|\bin |\bunits?:? |\blength ?[=:] ?[\d.]+ )(\w+)\W*$", re.I)


def unit_of(ledger: Ledger, column: Column | None, fallback: str = UNKNOWN_UNIT) -> str:
    said = (_STATED.search(line[:200]) for line in ledger.table.prose)
    stated = next((unit_in(words[1]) for words in said if words and is_unit(words[1])), None)
    # Labels such as "0-10" under "Hours" only number the intervals.
    measured = column is not None and (column.numeric or column.role == Role.PERIOD)
    unit = (column.unit if column and measured else None) or stated or fallback
    if chosen := ledger.options.unit:
        unit = (unit_in(chosen) if is_unit(chosen) else None) or chosen
    ledger.offer(Control("unit", "Unit of time", "text", unit))
    return unit
