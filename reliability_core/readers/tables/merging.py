"""The tables of several files as one, with like columns under each other."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from reliability_core.readers import limits
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.tables.table import Column, Table

# A heading in any case, and which column with that heading it is.
Key = tuple[str, int]

# A file has one such column, so "Created" in one file is "created_at" in another.
_SINGLE = (Role.CREATED, Role.FOUND, Role.DATE, Role.ID, Role.TITLE, Role.TYPE, Role.OUTCOME)


def merged(tables: Sequence[Table], names: Sequence[str]) -> Table:
    known: dict[Key, Column] = {}
    placed = [_placed(table, known) for table in tables]
    places = {key: at for at, key in enumerate(known)}
    sizes = list(map(len, tables))
    limits.check_shape(sum(sizes), len(known))
    pool: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
    codes = np.zeros((sum(sizes), len(known)), np.int32)
    errors = np.zeros_like(codes) if any(t.body.errors is not None for t in tables) else None
    for table, columns, end in zip(tables, placed, np.cumsum(sizes), strict=True):
        recode = np.fromiter(map(pool.__getitem__, table.body.texts), np.int32)
        for key, column in columns.items():
            codes[end - len(table) : end, places[key]] = recode[column.codes]
            if errors is not None and column.errors is not None:
                errors[end - len(table) : end, places[key]] = recode[column.errors]
    body = replace(
        tables[0].body,
        codes=codes,
        errors=errors,
        texts=np.array(list(pool), object),
        numbers=np.concatenate([table.body.numbers for table in tables]),
        widths=np.concatenate([table.body.widths for table in tables]),
    )
    whole = Table.of(
        body,
        [column.heading for column in known.values()],
        [column.unit_cell for column in known.values()],
        tables[0].prose,
        [part for table in tables for part in table.outside],
        max(table.header_width for table in tables),
    )
    return replace(whole, parts=np.repeat(np.arange(len(tables)), sizes), files=tuple(names))


def _placed(table: Table, known: dict[Key, Column]) -> dict[Key, Column]:
    """The table's columns under the keys of earlier files. New ones are added to `known`."""
    seen: Counter[str] = Counter()
    own: dict[Key, Column] = {}
    for column in table.columns:
        seen[heading := fold(column.heading)] += 1
        own[heading, seen[heading]] = column
    for role in _SINGLE:
        ours = [key for key, column in own.items() if column.role == role]
        theirs = [key for key, column in known.items() if column.role == role]
        if len(ours) == len(theirs) == 1:
            own[theirs[0]] = own.pop(ours[0])
    known |= {key: column for key, column in own.items() if key not in known}
    return own
