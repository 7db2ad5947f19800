"""The day on which the observation of a defect log ends, and what was known by then."""

from dataclasses import replace
from datetime import date

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection.pulled_columns import pulled_on
from reliability_core.readers.layouts.axes.calendar_axis import days_of, last_observed, spoken
from reliability_core.readers.layouts.defect_logs.closing_dates import Closings
from reliability_core.readers.layouts.defect_logs.failure_rows import REPEAT
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.parsing.dates import DAY

_YEAR = 365.25 * DAY
# Real closings can come years late, when a tracker is cleared out. Later ones are placeholders.
_LONG_SILENCE, _NEVER = _YEAR / 2, 9 * _YEAR
_SOON = 60 * DAY
# At a steady rate, a silence outlasts the last ten days with reports about once in 1,000.
_LAST_DAYS, _LEAST_SILENCE = 10, np.timedelta64(14, "D")


def end_of_log(
    ledger: Ledger, opened: Floats, closings: Closings
) -> tuple[np.datetime64, Closings]:
    """The last opening or closing of any row, unless the user names a day."""
    days, chosen = days_of(opened), ledger.options.observed_until
    last_found = days[ledger.kept].max()
    finite = np.where(np.isinf(closings.stamps), np.nan, closings.stamps)
    closed = np.where(np.isnan(opened), np.nan, np.fmax(closings.seen, finite))
    end = _last_believable(opened, closed, last_found)
    if pulled := pulled_on(ledger.table):
        end = max(end, np.datetime64(pulled))
    last = last_observed(ledger, days, np.isfinite(opened) & ~ledger.left_out_as(REPEAT), end)
    day = spoken(date.fromisoformat(str(last)))
    midnight = (last.astype(float) + 1) * DAY
    later = finite >= midnight
    stamps = np.where(later, np.inf, closings.stamps)
    if not chosen:
        if pulled:
            ledger.note(
                f"Observation runs to {day}, when the defects were pulled from the tracker."
            )
        elif last > last_found:
            rows = ledger.places((days == last) | (days_of(closed) == last))
            ledger.note(f"Observation runs to {day}, the file's last opening or closing ({rows}).")
            _caution_if_cut_off(ledger, opened, last)
        if (far := later & ledger.kept).any():
            ledger.warn(
                f"The closing date in {ledger.places(far)} lies long after all other dates, and "
                "was not used: correct it, or set “Observed until”."
            )
        stamps[later & (closings.status.closed if closings.status else False)] = np.nan
    elif closings.kind == "status" and last < _last_believable(opened, closed, last):
        ledger.note(f"The statuses are of a later day: what was open on {day} is not known.")
        return last, Closings.unknown(opened.size)
    seen = np.where(closings.seen >= midnight, np.nan, closings.seen)
    return last, replace(closings, stamps=stamps, seen=seen)


def _caution_if_cut_off(ledger: Ledger, opened: Floats, last: np.datetime64) -> None:
    """Cautions where reports stop abruptly while closings go on."""
    days = np.unique(days_of(opened[np.isfinite(opened)]))
    days = days[days <= last]
    if days.size <= _LAST_DAYS:
        return
    busy = days[-1] - days[-1 - _LAST_DAYS]
    petered_out = busy * (days.size - 1) > 3 * _LAST_DAYS * (days[-1] - days[0])
    if not petered_out and last - days[-1] >= max(busy, _LEAST_SILENCE):
        ledger.caution(
            f"Reports stop abruptly on {spoken(days[-1].item())}. If the export holds only the "
            "defects created up to then, set “Observed until” to that day."
        )


def _last_believable(opened: Floats, closed: Floats, certain: np.datetime64) -> np.datetime64:
    """Returns the last date, ignoring placeholders and typing errors long after the `certain`
    day."""
    stamps = np.append(opened, closed)
    ordered = np.unique(stamps[np.isfinite(stamps)])
    latest, delay = np.fmax(opened, closed), np.nan_to_num(closed - opened)
    # A typed date has no time of day. In the right year, a closing would follow its opening soon.
    slips = (latest % DAY == 0) & ((delay + 2 * DAY) % _YEAR < _SOON)
    gaps = np.diff(ordered)
    for at in np.flatnonzero((gaps > _LONG_SILENCE) & (days_of(ordered[:-1]) >= certain)):
        after = latest > ordered[at]
        few = after.sum() <= max(2, opened.size / 50)
        unheard_of = gaps[at] > 3 * gaps[:at][-20:].max(initial=0)
        unheard_of &= not ((delay[after] > 0) & (delay[after] < 3 * delay[~after].max())).any()
        if gaps[at] > _NEVER or (few and unheard_of and slips[after].all()):
            ordered = ordered[: at + 1]
            break
    return np.datetime64(int(ordered[-1] // DAY), "D")
