"""Chooses the rows of a defect log that count: each bug once, without duplicates or invalid
reports."""

import re

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.readers.layouts.defect_logs.closing_dates import Closings
from reliability_core.readers.layouts.defect_logs.repeated_rows import later_events, outdated_copies
from reliability_core.readers.layouts.rows.filters import FILTERED_OUT, filtered_columns
from reliability_core.readers.layouts.rows.work_types import (
    WorkTypes,
    labelled,
    meaning,
    name_left_out,
    saying,
    work_types,
)
from reliability_core.readers.ledger import Ledger, Reason
from reliability_core.readers.options import MEANINGS
from reliability_core.readers.parsing.statuses import DUPLICATE, INVALID, NO, NO_FAULT, YES
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column

REPEAT = Reason("repeat of a defect", "repeats of a defect")
PULL_REQUESTS = Reason("pull request", "pull requests")
NOT_BUGS = Reason("not a bug", "not bugs")
DUPLICATES = Reason("duplicate", "duplicates")
INVALIDS = Reason("invalid report", "invalid reports")

_PULL_REQUEST = Words("pull request, merge request, pr")
_REASON = Words(
    "resolved reason, close reason, closed reason, closing reason, closure reason, close code",
    "closure code, closed as, resolved as, motivo, motif, причина закрытия, 解决方案, 解決方案",
    "关闭原因, 完了理由, 処理結果, 처리 결과",
)
_ORIGINAL = Words(
    "duplicate of, duplicated to, dupe of, duplicate bug, duplikat von, 重复id, 重複id"
)
_IS_DUPLICATE = Words("duplicate, is duplicate, dup, dupe, duplikat, doublon, duplicado, 重複")
_NOTHING = re.compile(r"(?i)-1|[\W0_]*(?:false|no|none|null|nan|n\W?a)?\W*")


def choose_failures(
    ledger: Ledger, stamps: Floats, defects: Ints, siblings: Ints, closings: Closings, wanted: Mask
) -> WorkTypes:
    """Leaves out rows that are not failures. A filter on a column replaces its defaults."""
    filtered = filtered_columns(ledger)
    columns = [each for each in ledger.table.columns if each.sample and each not in filtered]

    def by_default(rows: Mask, option: str, reason: Reason, label: str) -> None:
        if (rows & ledger.kept).any() and not ledger.switch(option, label):
            ledger.leave_out(rows, reason)

    def any_row_of_defect(rows: Mask) -> Mask:
        return np.isin(defects, defects[rows & current])

    def any_sibling(rows: Mask) -> Mask:
        return np.isin(siblings, siblings[rows])

    copies = outdated_copies(ledger, defects, stamps, closings)
    by_default(copies, "keep_repeats", REPEAT, "Count every row of a defect")
    current = ~ledger.left_out_as(REPEAT)
    by_default(_pull_requests(ledger), "keep_pull_requests", PULL_REQUESTS, "Count pull requests")
    types = work_types(ledger, [c for c in columns if c.role == Role.LABELS], filtered)
    others = ~any_row_of_defect(~types.others)
    by_default(others, "keep_non_bugs", NOT_BUGS, "Count rows that are not bugs")
    name_left_out(ledger, ledger.left_out_as(NOT_BUGS), types)
    status = closings.status.column if closings.status else None
    duplicates, invalid = _no_failures(ledger, columns, status if status in columns else None)
    # A report that is rejected for one release may stand for another.
    stands = any_sibling(~(duplicates | invalid) & wanted)
    duplicates, invalid = any_sibling(duplicates) & ~stands, any_sibling(invalid) & ~stands
    by_default(any_row_of_defect(duplicates), "keep_duplicates", DUPLICATES, "Count duplicates")
    by_default(any_row_of_defect(invalid), "keep_invalid", INVALIDS, "Count invalid reports")
    if ledger.kept[current].mean() < 0.5 and not ledger.warnings:
        ledger.warn("Over half of the rows were left out: check that none of them is a failure.")
    repeats = later_events(ledger, defects, stamps)
    by_default(repeats, "keep_repeats", REPEAT, "Count every row of a defect")
    ledger.leave_out(~any_sibling(wanted), FILTERED_OUT)
    return types


def dismissed_rows(ledger: Ledger, stamps: Floats, defects: Ints, wanted: Mask) -> Ints:
    """The first row of each `wanted` report that was left out as duplicate or invalid, by date."""
    rows = np.flatnonzero((ledger.left_out_as(DUPLICATES) | ledger.left_out_as(INVALIDS)) & wanted)
    rows = rows[np.argsort(stamps[rows], kind="stable")]
    return np.asarray(rows[np.sort(np.unique(defects[rows], return_index=True)[1])])


def marked(ledger: Ledger, columns: list[Column], words: Words) -> Mask:
    """The rows that have one of `words` as a status, a resolution or a label."""
    outcomes, labels = ([c for c in columns if c.role == r] for r in (Role.OUTCOME, Role.LABELS))
    return _closed_as(ledger, outcomes, words) | labelled(ledger, labels, words)


def _no_failures(ledger: Ledger, columns: list[Column], status: Column | None) -> tuple[Mask, Mask]:
    """The duplicates, and the invalid reports."""
    columns = [column for column in columns if column is not status]
    reasons = [column for column in columns if _REASON.within(fold(column.heading))]
    originals = [
        c for c in columns if c.role == Role.DUPLICATE_OF or _ORIGINAL.within(fold(c.heading))
    ]
    duplicates = marked(ledger, columns, DUPLICATE) | _closed_as(ledger, reasons, DUPLICATE)
    duplicates |= filled(ledger, originals)
    duplicates |= saying(ledger, list(filter(_is_flag, columns)), YES.match)
    invalid = marked(ledger, columns, INVALID) | marked(ledger, columns, NO_FAULT)
    invalid |= _closed_as(ledger, reasons, INVALID, NO_FAULT)
    if status:
        said = ledger.options.meant("status")
        worded = ~meaning(status, said, *MEANINGS["status"]) & (status.role != Role.EVENT)
        duplicates |= meaning(status, said, "duplicate") | worded & _closed_as(
            ledger, [status], DUPLICATE
        )
        invalid |= meaning(status, said, "invalid") | worded & _closed_as(
            ledger, [status], INVALID, NO_FAULT
        )
    return duplicates, invalid


def _is_flag(column: Column) -> bool:
    """Whether a "Duplicate" column holds yes and no, rather than a number of copies."""
    return _IS_DUPLICATE.match(fold(column.heading)) and bool(
        column.where(lambda text: YES.match(fold(text)) or NO.match(fold(text)) or not text).all()
    )


def _closed_as(ledger: Ledger, columns: list[Column], *lists: Words) -> Mask:
    """The rows whose short text has one of the words. Longer text only describes the fix."""

    def says(text: str) -> bool:
        words = len(text.split()) - 2 * text.startswith("won t fix")
        short = words <= 4 and sum(letter >= "\u3040" for letter in text) <= 8
        return short and any(each.within(text) for each in lists)

    return saying(ledger, columns, says)


def filled(ledger: Ledger, columns: list[Column]) -> Mask:
    """The rows with a value in any of these columns. Mantis writes 0000000 for none."""
    return ledger.table.where(columns, lambda text: not _NOTHING.fullmatch(text[:40]))


def _pull_requests(ledger: Ledger) -> Mask:
    table = ledger.table
    urls = [each for each in table.columns if fold(each.heading) in ("url", "html url", "web url")]
    rows = table.where(urls, lambda text: "/pull/" in text or "/merge_requests/" in text)
    rows |= filled(ledger, table.having(Role.PULL_REQUEST))
    return rows | saying(ledger, table.having(Role.TYPE), _PULL_REQUEST.match)
