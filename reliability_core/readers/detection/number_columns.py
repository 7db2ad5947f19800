"""Reads a column as numbers. Asks if 1.234 is ambiguous, and names any cell that is no number."""

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection import sequences
from reliability_core.readers.ledger import Ledger, Reason, quoted
from reliability_core.readers.options import DecimalMark, decimal_control
from reliability_core.readers.parsing import numbers
from reliability_core.readers.parsing.units import unit_in
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

NOT_FILLED_IN = Reason("not filled in", "not filled in")

_MARKS: tuple[DecimalMark, ...] = ("point", "comma")


def sampled_numbers(ledger: Ledger, column: Column) -> Floats:
    """The readable numbers of the rows still counted, for telling what a column holds."""
    values = likely_numbers(ledger, column)
    return values[ledger.kept & np.isfinite(values)]


def likely_numbers(ledger: Ledger, column: Column) -> Floats:
    """Every row's number, or NaN, without a question about the decimal mark."""
    return column.as_numbers(ledger.options.decimal_mark or _likely_mark(ledger, column)[0])


def named_sum(ledger: Ledger, name: str, option: str) -> Column:
    """The column named in `option`, or the sum "A + B", in which bad cells keep their text."""
    if len(columns := ledger.table.addends(name)) < 2:
        return ledger.column(name, option)
    ledger.used += [column.name for column in columns]
    parts = np.array([each.as_numbers(_decimal_mark(ledger, each)) for each in columns])
    sound = (parts >= 0) & (parts <= numbers.LARGEST) & (parts == np.round(parts))
    cells = np.where(sound, parts, 0).sum(axis=0).astype(np.int64).astype(str).astype(object)
    cells[~np.any([column.filled for column in columns], axis=0)] = ""
    for column, counts in zip(columns, sound, strict=True):
        cells[column.filled & ~counts] = column.texts[column.codes[column.filled & ~counts]]
    texts, codes = np.unique(np.append("", cells), return_inverse=True)
    name = " + ".join(column.name for column in columns)
    return Column(name, columns[0].heading, codes[1:].astype(np.int32), texts)


def numbers_in(ledger: Ledger, column: Column, *, signed: bool = False) -> Floats:
    """Returns the column's numbers. Every row that is still counted afterwards has one."""
    ledger.used.append(column.name)
    values = column.as_numbers(_decimal_mark(ledger, column))
    _check_one_unit(ledger, column)
    filled = np.flatnonzero(column.filled & ledger.kept)
    if filled.size:
        ledger.leave_out(np.arange(values.size) > filled[-1], NOT_FILLED_IN)
    ledger.refuse_unreadable(~column.filled, column, "is empty")
    ledger.refuse_unreadable(np.isnan(values), column, "is not a number")
    ledger.refuse_unreadable(np.abs(values) > numbers.LARGEST, column, "is too large")
    if not signed:
        ledger.refuse_unreadable(values < 0, column, "is negative")
    return np.where(ledger.kept, values, 0.0)


def _decimal_mark(ledger: Ledger, column: Column) -> DecimalMark:
    if chosen := ledger.options.decimal_mark:
        ledger.offer(decimal_control(chosen))
        return chosen
    mark, doubtful, sure = _likely_mark(ledger, column)
    if doubtful:
        ledger.offer(decimal_control(mark if sure else None))
    if doubtful and not sure:
        raise ReadError(
            f"Is the mark in {quoted(doubtful)} under {quoted(column.name)} a decimal mark, or "
            "does it set off thousands? Choose the file's decimal mark.",
            "decimal_mark",
        )
    return mark


def _likely_mark(ledger: Ledger, column: Column) -> tuple[DecimalMark, str | None, bool]:
    """Returns the decimal mark, an ambiguous cell if the mark was inferred, and whether it is
    certain."""
    texts, (shown, doubtful) = column.distinct[0], column.marks
    if shown or not doubtful:
        return (shown[0] if shown else "point"), None, True
    others = (text for each in ledger.table.columns if each.numeric for text in each.sample)
    if len(shown := numbers.marks_shown(others)[0]) == 1:
        return shown[0], doubtful, True
    rising = [
        mark for mark in _MARKS if sequences.never_falls(column.as_numbers(mark)[ledger.kept])
    ]
    if len(rising) == 1 and len(texts) > 5:  # 968 and then 1.056
        return rising[0], doubtful, True
    separator = ledger.table.body.separator
    whole = sum(text.isdigit() for text in texts)
    if "," in doubtful:
        # Among whole numbers, a comma and three digits are thousands.
        return "point", doubtful, separator != ";" and (whole >= 3 or separator == ",")
    return "point", doubtful, separator != ";" and whole < 3


def _check_one_unit(ledger: Ledger, column: Column) -> None:
    def in_another_unit(text: str) -> bool:
        unit = numbers.split_unit(text)[1] if text[-1:].isalpha() else None
        return unit is not None and column.unit not in (None, unit_in(unit))

    ledger.refuse_unreadable(column.where(in_another_unit), column, f"is not in {column.unit}")
