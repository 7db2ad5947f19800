"""Chooses which row to count when a defect has several."""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.readers.detection.date_columns import later_stamps
from reliability_core.readers.layouts.defect_logs.closing_dates import Closings
from reliability_core.readers.layouts.rows.cell_values import holds_lists
from reliability_core.readers.layouts.rows.identifiers import combined, openings
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.parsing.vocabulary import DATE, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.grid import Codes
from reliability_core.readers.tables.table import Column

_UPDATED = Words(
    "updat*, modif*, changed, change date, changeddate, last change*, delta ts, aktualisiert",
    "geändert, mise à jour, mis à jour, actualiza*, atualiza*, alterad*, aggiorna*, bijgewerkt",
    "zaktualiz*, modyfikacji, обновл*, измен*, 更新, 修改, 변경, 수정",
)
_MOST_COMPARED = 6


def sibling_rows(
    ledger: Ledger, opened: Column, defects: Ints, stamps: Floats, closings: Closings
) -> Ints:
    """For each row, the first of those that list its defect once for each component or release.

    Such rows are in one file, and were updated at the same time. Any other row stands alone.
    """
    table, own = ledger.table, np.arange(defects.size)
    if closings.events or ledger.options.keep_repeats or np.bincount(defects).max() == 1:
        return own
    updated = np.nan_to_num(_updated(ledger, stamps))
    groups = combined(defects, table.parts, updated, stamps * (opened.role != Role.CREATED))
    firsts = np.unique(groups, return_index=True)[1][groups]

    def varies(values: Codes | Floats, among: Mask) -> Mask:
        pairs = np.unique(combined(groups, values)[among], return_index=True)[1]
        return np.bincount(groups[among][pairs], minlength=groups.size)[groups] > 1

    split, one_state = np.zeros(own.size, bool), ~varies(closings.stamps, ledger.kept)
    for column in table.columns:
        listing = holds_lists(column) or column.role in (Role.CATEGORY, Role.LABELS)
        unknown = column.role == Role.UNKNOWN and not (column.dated or column.numeric)
        if column.sample and (listing or unknown) and not DATE.within(fold(column.heading)):
            split |= varies(column.codes, column.filled & ledger.kept) & (listing | one_state)
    if (split := split & ledger.kept).any():
        ledger.note(
            "A defect that has a row for each component or release belongs to all of them, and is "
            f"open while any of its rows is: {ledger.places(split)}."
        )
    return np.where(split, firsts, own)


def joint_closings(closings: Closings, siblings: Ints, wanted: Mask) -> Closings:
    """A defect is closed when the last of its `wanted` siblings is."""
    if (siblings == np.arange(siblings.size)).all():
        return closings
    order = np.lexsort((np.nan_to_num(closings.stamps), wanted, siblings))
    last = np.zeros(siblings.size, np.intp)
    ends = np.append(np.diff(siblings[order]) != 0, True)
    last[siblings[order][ends]] = order[ends]
    latest = last[siblings]
    return replace(
        closings, stamps=closings.stamps[latest], seen=closings.seen[latest], latest=latest
    )


def outdated_copies(ledger: Ledger, defects: Ints, stamps: Floats, closings: Closings) -> Mask:
    """Rows that show a defect in an earlier state than another row does.

    The latest is the one updated last; or else the one that is closed; or else in the later file.
    """
    table, rows = ledger.table, np.flatnonzero(ledger.kept)
    copies = np.zeros(len(table), bool)
    if closings.events or np.bincount(defects).max() == 1:
        return copies
    # Within one file, a row with another date is a later event rather than a copy.
    merged = table.parts.any() and np.bincount(combined(defects, table.parts)).max() == 1
    groups = defects if merged else combined(defects, stamps)
    updated = _updated(ledger, stamps)
    updated[np.isin(groups, groups[np.isnan(updated)])] = 0
    keys = (table.parts, np.nan_to_num(closings.seen), ~np.isinf(closings.stamps), updated, groups)
    rows = rows[np.lexsort((-rows, *(key[rows] for key in keys)))]
    copies[rows[:-1]] = groups[rows[:-1]] == groups[rows[1:]]
    return copies


def later_events(ledger: Ledger, defects: Ints, stamps: Floats) -> Mask:
    """Every row of a defect but its earliest; without identifiers, every event but an opening."""
    rows = np.flatnonzero(ledger.kept)
    rows = rows[np.argsort(stamps[rows], kind="stable")]
    repeats = ledger.kept
    repeats[rows[np.unique(defects[rows], return_index=True)[1]]] = False
    if repeats.any():
        return repeats
    opening = openings(ledger)
    return ~opening if opening.any() else repeats


def _updated(ledger: Ledger, stamps: Floats) -> Floats:
    updated = np.full(stamps.size, np.nan)
    columns = [c for c in ledger.table.columns if _UPDATED.within(fold(c.heading)) and c.sample]
    for column in columns[:_MOST_COMPARED]:
        updated = np.fmax(updated, later_stamps(ledger, column, stamps))
    return updated
