"""A column as moments in time. Works out whether the day or the month comes first, or asks."""

import re
from itertools import islice

import numpy as np

from reliability_core.arrays import Floats, Mask
from reliability_core.readers.ledger import Ledger, Reason, quoted
from reliability_core.readers.options import DateOrder
from reliability_core.readers.parsing import dates, numbers
from reliability_core.readers.parsing.dates import DAY, ORDERS
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

_CHOICES = {
    "day-first": "Day first: 31/01/26",
    "month-first": "Month first: 01/31/26",
    "year-first": "Year first: 26/01/31",
}
OUT_OF_RANGE = "is not between the years 1950 and 2199"
_YEAR = 365 * DAY
_MOST_COMPARED = 10


def stamps_in(ledger: Ledger, column: Column, required: Mask | None = None) -> Floats:
    """Seconds since 1970 for every row still counted. `required` rows may not be left blank."""
    ledger.used.append(column.name)
    readings = _readings(column)
    stamps = readings[:, ORDERS.index(_order(ledger, column, readings[ledger.kept]))]
    stamps = _with_merged_cells(ledger, column, stamps)
    if required is not None:
        ledger.refuse_unreadable(required & ~column.filled & np.isnan(stamps), column, "is empty")
    unread = np.isnan(stamps) & ledger.kept
    if unread.any() and (undated := unread & column.where(_is_blank)).any():
        ledger.note(f"{quoted(column.name)} has no date in {ledger.places(undated)}.")
        ledger.leave_out(undated, Reason("without a date", "without a date"))
    if (unread := unread & ledger.kept).any():
        ledger.refuse_unreadable(unread & column.where(dates.is_out_of_range), column, OUT_OF_RANGE)
    ledger.refuse_unreadable(unread, column, "is not a date with a day, a month and a year")
    _check_not_half_converted(ledger, column, stamps)
    if any(map(dates.has_zone, column.sample)):
        ledger.note("Times with a time zone were converted to UTC.")
    return stamps


def later_stamps(ledger: Ledger, column: Column, opened: Floats) -> Floats:
    """Returns a second date for each row, or NaN. It uses the first date's order, if that fits."""
    readings = _readings(column)
    control = ledger.controls.get(("date_order", None))

    def fit(at: int) -> tuple[bool, int, float]:
        delays = readings[:, at] - opened
        delays = delays[delays > -DAY]
        return control is not None and control.value == ORDERS[at], delays.size, -delays.sum()

    return readings[:, max(_orders_that_fit(readings), key=fit)]


def earliest(columns: list[Column]) -> Column | None:
    """The column that is always filled, and never later than the others, in any date order."""
    for column in columns:
        others = (each for each in columns if each is not column)
        if column.filled.all() and all(_never_later(column, other) for other in others):
            return column
    return None


def _with_merged_cells(ledger: Ledger, column: Column, stamps: Floats) -> Floats:
    """Fills blank dates from above, where each day is written once and in order."""
    dated = np.isfinite(stamps) & ledger.kept
    blank = ~column.filled & ledger.kept & (np.cumsum(dated) > 0)
    steps = np.diff(stamps[dated])
    if not blank.any() or (steps % DAY).any() or set(np.sign(steps)) not in ({1}, {-1}):
        return stamps
    worded = [c for c in ledger.table.columns if c.sample and not (c.numeric or c.dated)]
    describing = [each for each in worded if each.role != Role.ID] or ledger.table.having(Role.ID)
    blank &= np.any([each.filled for each in describing], axis=0)
    if blank.sum() < 2:
        return stamps
    ledger.warn(
        f"The date above was used for {ledger.places(blank)}, as under a merged cell: "
        "fill in the dates if that is wrong."
    )
    return np.where(blank, stamps[np.maximum.accumulate(np.arange(dated.size) * dated)], stamps)


def _is_blank(text: str) -> bool:
    return not text or numbers.is_placeholder(text)


def _never_later(column: Column, other: Column) -> bool:
    ours, theirs = _readings(column), _readings(other)
    usable = _orders_that_fit(np.concatenate([ours, theirs]))
    return not (ours > theirs + DAY)[:, usable].any()


def _readings(column: Column) -> Floats:
    """Each row's moment under each of ORDERS."""
    texts, which = column.distinct
    readings = dates.parse(texts)
    for at in np.flatnonzero(np.isnan(readings).all(axis=1)):
        readings[at] = dates.from_number(numbers.parse(texts[at].replace(",", "."), "point"))
    return readings[which]


def _order(ledger: Ledger, column: Column, readings: Floats) -> DateOrder:
    chosen = ledger.options.date_order
    fitting = _orders_that_fit(readings)
    if not chosen and _differ(readings, fitting):
        fitting = _narrowed(ledger, column, readings, fitting)
    open_question = not chosen and _differ(readings, fitting)
    order = chosen or ORDERS[fitting[0]]
    if chosen or _differ(readings, [0, 1, 2]):
        ledger.offer_choice("date_order", "Date order", None if open_question else order, _CHOICES)
    if open_question:
        differing = readings[:, fitting[0]] != readings[:, fitting[1]]
        row = np.flatnonzero(ledger.kept)[(differing & ~np.isnan(readings).all(axis=1)).argmax()]
        options = " or ".join(ORDERS[at].replace("-", " ") for at in fitting)
        raise ReadError(
            f"Are the dates under {quoted(column.name)} {options}? {quoted(column.text(row))} in "
            f"{ledger.table.place(row)} does not settle it, nor does any other. "
            "Choose the date order.",
            "date_order",
        )
    return order


def _orders_that_fit(readings: Floats) -> list[int]:
    readable = np.isfinite(readings).sum(axis=0)
    return [at for at in range(len(ORDERS)) if readable[at] == readable.max()]


def _differ(readings: Floats, orders: list[int]) -> bool:
    first = readings[:, orders[0]]
    return not all(np.array_equal(first, readings[:, at], equal_nan=True) for at in orders[1:])


def _narrowed(ledger: Ledger, column: Column, readings: Floats, orders: list[int]) -> list[int]:
    """Rules out date orders, by the span of the dates, the other date columns and the usual
    spelling."""
    # A day mistaken for the year scatters the dates over decades.
    spans = {at: np.nanmax(readings[:, at]) - np.nanmin(readings[:, at]) for at in orders}
    orders = [at for at in orders if spans[at] <= max(3 * min(spans.values()), 2 * _YEAR)]
    others = (each for each in ledger.table.columns if each is not column and each.dated)
    for other in islice(others, _MOST_COMPARED):
        if not _differ(readings, orders):
            break
        fitting = _orders_that_fit(_readings(other))
        orders = [at for at in orders if at in fitting] or orders
    example = column.sample[0]
    dotted = re.match(r"\d\d?\. ?\d\d?\.", example)
    named_month = re.match(r"\d\d?\W*[^\W\d]{3}|[^\W\d]{3}", example) and 1 in orders
    if 0 in orders and (dotted or (named_month and not _differ(readings, [0, 1]))):
        return [0]
    return orders


def _check_not_half_converted(ledger: Ledger, column: Column, stamps: Floats) -> None:
    """Refuses dates whose day and month a spreadsheet has swapped up to the 12th."""
    if ledger.table.body.separator is not None:
        return
    typed = column.where(re.compile(r"\d\d?/\d\d?/").match) & ledger.kept
    converted = ~typed & ledger.kept
    if min(typed.sum(), converted.sum()) < 3:
        return
    days = (np.nan_to_num(stamps) // DAY).astype("datetime64[D]")
    late = (days - days.astype("datetime64[M]")).astype(int) >= 12
    if late[typed].all() and not late[converted].any():
        raise ledger.fault(
            int(typed.argmax()),
            column,
            "is text, while days up to the 12th are date cells: the spreadsheet has probably "
            "swapped their day and month. Use the tracker's own export instead.",
        )
