"""Opens what 0.1.0 and 0.2.0 stored: without a question, and with a warning about what changed."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.data.categories import EMPTY
from reliability_core.readers.detection import columns, count_columns, evidence
from reliability_core.readers.detection.cross_checks import ERROR_CELL
from reliability_core.readers.detection.end_rows import end_rows, rises_for_each_system
from reliability_core.readers.detection.layout import COUNTED, Layout, counted, layout_of
from reliability_core.readers.export import Export
from reliability_core.readers.formats.bundles import Part
from reliability_core.readers.formats.file_types import Source, open_source
from reliability_core.readers.interpret import interpret
from reliability_core.readers.layouts.defect_logs import failure_rows
from reliability_core.readers.layouts.rows import cell_values, filters
from reliability_core.readers.layouts.rows.identifiers import NO_IDENTIFIER
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.options import FIRST_RULES, MAX_NAME, Filter, ReadOptions
from reliability_core.readers.parsing.statuses import DUPLICATE, INVALID
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import ReadError, Reading
from reliability_core.readers.sheets import Choice, choose
from reliability_core.readers.tables.table import Column, Table

_CORRECTED = "The reading was corrected since this analysis was saved: {}."
# Maps words in a note or the summary to the change in the reading rules that they show.
_SINCE_0_2 = {
    "going by its values": "the status is now found under its heading",
    "going by the statuses": "the closing date is now found under its heading",
    "Moved from another project": "a moved issue now counts once",
    "a row for each component": "a defect now belongs to the groups of all its rows",
}
_SINCE_0_1 = _SINCE_0_2 | {
    " of a test": "a row that starts or ends a test is no longer counted as a failure",
    "counted as different defects": "different defects that share an identifier now count one each",
    "Without an identifier, these repeat": "identical rows now count once",
    "Observation runs to": "observation now runs to the last opening or closing in the file",
}


def read_stored(parts: list[Part], options: ReadOptions) -> Reading:
    """Tries the stored options; then without their columns; then as that release read the file."""
    try:
        return _Stored(options).read(parts)
    except ReadError as error:
        attempts = [_Stored(options, as_then=options.rules == FIRST_RULES)]
        if error.option == "keep_non_bugs":  # More types are known to be no bugs than were then.
            attempts.append(_Stored(options.model_copy(update={error.option: True})))
        for attempt in attempts:
            attempt.warn(f"This is the reading that was saved, but it is now in doubt. {error}")
        chosen = {name for name in options.model_dump(exclude_defaults=True) if "column" in name}
        if error.option in chosen:
            attempts.insert(0, _Stored(options.model_copy(update=dict.fromkeys(chosen))))
            attempts[0].warn(_CORRECTED.format("its columns are now found under other names"))
        for attempt in attempts:
            with suppress(ReadError):
                return attempt.read(parts)
        raise


class _Stored(Export):
    def __init__(self, options: ReadOptions, *, as_then: bool = False) -> None:
        super().__init__(options)
        self._as_then = as_then

    def _choices(self, part: Part) -> tuple[Source, Choice]:
        source = open_source(part.content, self._options, as_text=self._as_then)
        choice = choose(source, self._options)
        if self._options.rules > FIRST_RULES:
            return source, Choice(choice.best)
        usable = (c for c in choice.seen if c.table_score.headings or c.table_score.plausible)
        first = max(usable, key=lambda each: each.table_score.plausible, default=choice.best)
        now, then = quoted(choice.best.name or ""), quoted(first.name or "")
        if first is not choice.best:
            moved = _CORRECTED.format(f"{now} is now read, not {then}")
            self.warn(f"{now} seems to hold the failures, not {then}." if self._as_then else moved)
        return source, Choice(first if self._as_then else choice.best)

    def _interpret(self, table: Table) -> Reading:
        ledger = _LenientLedger(table, self._options)
        first = self._options.rules == FIRST_RULES
        reading = interpret(ledger, self._sheets, _layout if first else layout_of)
        said = " ".join([reading.summary, *reading.notes])
        changes = [c for sign, c in (_SINCE_0_1 if first else _SINCE_0_2).items() if sign in said]
        if first:
            changes += [*_changed_rows(ledger), table.mended, *(s.mended for s in self._sheets)]
        for change in filter(None, changes):
            self.warn(_CORRECTED.format(change))
        return reading


class _LenientLedger(Ledger):
    """Warns where a new reading would ask or refuse."""

    def doubt(self, text: str, option: str | None = None) -> None:  # noqa: ARG002
        self.warn(text)

    def refuse_unreadable(self, rows: Mask, column: Column, cause: str) -> None:
        if cause != ERROR_CELL or self.options.rules > FIRST_RULES:
            super().refuse_unreadable(rows, column, cause)
        elif (rows := rows & self.kept).any():
            self.warn(str(self.fault(int(rows.argmax()), column, f"{cause}. Correct it.")))


def _layout(ledger: Ledger) -> Layout:
    """Today's layout, or that of 0.1.0 where today's rules would ask or only round differently."""
    options, table = ledger.options, ledger.table
    time = ledger.column(options.time_column, "time_column") if options.time_column else None
    headed = [] if options.kind or options.count_column else count_columns.headed_as_counts(ledger)
    headed = [column for column in headed if column is not time]
    try:
        layout = layout_of(ledger)
    except ReadError as error:
        if not headed or count_columns.count_column(ledger, time):
            raise
        ledger.doubt(str(error))
        layout = counted(ledger, headed[0], time)
    against = 2 + 2 * evidence.descriptions(ledger) if table.having(Role.ID) else 0
    summed = (evidence.is_share(c) or evidence.for_counts(ledger, c) > against for c in headed)
    if layout.kind not in COUNTED and any(summed):
        ledger.warn(_CORRECTED.format("each row is now one failure, and no column is added up"))
    if any(" when " in fold(c.heading) for c in columns.measures(ledger, Role.FAILURE_TIME)):
        change = "the events at which failures were seen are now the time, not a count"
        ledger.warn(_CORRECTED.format(change))
    if layout.kind != "times" or options.kind:
        return layout
    times, gaps = layout.values, columns.measures(ledger, Role.GAP)
    if gaps and gaps[0].filled.all() and not time and times.heading.lower() != "ft":
        return Layout("gaps", gaps[0])
    restarts = rises_for_each_system(ledger, times) and not end_rows(ledger, times).any()
    if restarts and times.role != Role.FAILURE_TIME:
        ledger.warn(_CORRECTED.format("the times are no longer added up as gaps"))
    return layout


def _changed_rows(ledger: Ledger) -> Iterator[str]:
    table = ledger.table
    if any(_finds_more(ledger, chosen) for chosen in ledger.options.filters):
        yield "a filter now finds a value in a cell that lists several"
    for column in table.having(Role.ID)[:1] * (ledger.controls["kind", None].value == "log"):
        unnamed = column.filled & column.where(lambda text: NO_IDENTIFIER.fullmatch(text[:40]))
        if np.bincount(column.distinct[1], unnamed).max() > 1:
            yield "rows with a placeholder for an identifier now count one each"
    newly = ledger.left_out_as(failure_rows.DUPLICATES) | ledger.left_out_as(failure_rows.INVALIDS)
    newly &= ~failure_rows.filled(ledger, table.having(Role.DUPLICATE_OF))
    for words in (DUPLICATE, INVALID):
        newly &= ~failure_rows.marked(ledger, list(table.columns), words)
    if newly.any() and (newly & filters.passing(ledger)).any():
        yield "more duplicates and invalid reports are now left out"


def _finds_more(ledger: Ledger, chosen: Filter) -> bool:
    """Whether a filter passes more rows than in 0.1.0, which split only labels and comma lists."""
    if (named := ledger.table.named(chosen.column)) is None:
        return False
    wanted = {value.casefold() for value in chosen.values}

    def matches(text: str) -> bool:
        split = named.role == Role.LABELS or ("," in text and cell_values.holds_lists(named))
        names = [text or EMPTY, *(cell_values.parts_of(text) if split else ())]
        return any(name[:MAX_NAME].casefold() in wanted for name in names)

    before = ledger.table.where(cell_values.namesakes(ledger.table, named), matches)
    return bool((filters.matching(ledger, chosen) & ~before).any())
