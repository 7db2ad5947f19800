"""Of the several rows that a defect may have, the one that is counted."""

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.readers.detection.date_columns import later_stamps
from reliability_core.readers.layouts.defect_logs.closing_dates import Closings
from reliability_core.readers.layouts.rows.identifiers import combined, openings
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.parsing.words import Words, fold

_UPDATED = Words(
    "updat*, modif*, changed, change date, changeddate, last change*, delta ts, aktualisiert",
    "geändert, mise à jour, mis à jour, actualiza*, atualiza*, alterad*, aggiorna*, bijgewerkt",
    "zaktualiz*, modyfikacji, обновл*, измен*, 更新, 修改, 변경, 수정",
)
_MOST_COMPARED = 6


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
