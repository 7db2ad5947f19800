"""Whether a file is the next export of the same project, or one that is partial, old or foreign."""

import math
from collections.abc import Iterator

import numpy as np

from reliability_core import FailureData, Settings
from reliability_core.data import Defects
from reliability_core.errors import InputError
from reliability_core.phrasing import figure, listing_of, plural

OTHER_CLOCK = (
    "This file measures time in another way than the last one, so the dates and costs would change "
    "their meaning."
)
_FOREIGN = "It seems to be another project's export."
# Trackers delete and move a few defects. "A few" is at most this share, and the total's square
# root.
_FEW, _FEW_SHARE = 3, 0.05
_FEW_OPEN, _FEW_OPEN_SHARE = 2, 0.2


class Discontinued(InputError):
    """The file can be read, but does not continue the last snapshot."""


def doubts(
    before: FailureData, after: FailureData, plan: Settings, whole: bool = False
) -> list[str]:
    """The reasons for thinking that `after` does not continue `before`.

    Where it is known to be `whole`, as after a pull, it cannot have been cut short.
    """
    if (before.clock.unit, before.clock.dated) != (after.clock.unit, after.clock.dated):
        return [OTHER_CLOCK]
    before, after = before.calendar or before, after.calendar or after
    was, now = before.defects, after.defects
    if was and now and _keyed(was) and _keyed(now):
        found = [*_by_key(was, now)]
    else:
        found = [*_by_counts(before, after)]
    if is_foreign(found):
        return found
    found = found or ([] if whole else [*_cut_short(was, now, after.clock.offset_of(before.clock))])
    return [
        *_ending_earlier(before, after),
        *found,
        *_columns_lost(was, now, plan),
        *_values_renamed(was, now, plan),
    ]


def is_foreign(reasons: list[str]) -> bool:
    return any(each == OTHER_CLOCK or each.endswith(_FOREIGN) for each in reasons)


def _keyed(defects: Defects | None) -> bool:
    return bool(defects and defects.labels and defects.labels.keyed)


def _few(total: float) -> float:
    return max(_FEW, min(_FEW_SHARE * total, math.sqrt(total)))


def _ending_earlier(before: FailureData, after: FailureData) -> Iterator[str]:
    if after.end < (before.end + after.clock.offset_of(before.clock)) * (1 - 1e-9):
        ends = after.clock.moment(after.end), before.clock.moment(before.end)
        yield "Its data ends at {}, earlier than the last snapshot's ({}).".format(*ends)


def _cut_short(was: Defects | None, now: Defects | None, shift: float) -> Iterator[str]:
    """Yields a doubt if the newest defects are missing, which later closing dates can hide."""
    if not (was and now and was.individual and was.size and now.size):
        return
    newer = was.only(was.found + shift > now.found[-1] * (1 + 1e-9))
    missing = newer.size
    if newer.labels and now.labels and _keyed(was) and _keyed(now):
        keys = sorted(set(newer.labels.keys) - set(now.labels.keys))
        missing = now.labels.why_absent(keys).count("absent")
    if missing > 1:
        yield f"It seems cut short: it lacks the last snapshot's {figure(missing)} newest defects."


def _by_key(was: Defects, now: Defects) -> Iterator[str]:
    assert was.labels
    assert now.labels
    keys, present = was.labels.keys, set(now.labels.keys)
    lost = np.array([key not in present for key in keys], bool)
    absent = lost.copy()
    absent[lost] = [why == "absent" for why in now.labels.why_absent(list(keys[lost]))]
    if absent.all():
        yield f"It has none of the keys of the last snapshot, such as {keys[-1]}. {_FOREIGN}"
        return
    if absent.sum() > _few(was.size):
        yield (
            f"It lacks {figure(absent.sum())} of the {plural(was.size, 'defect')} of the last "
            f"snapshot, such as {listing_of(list(keys[absent][-3:]), 'and')}."
        )
    if was.closing != "unknown":
        open_, gone = int(was.open.sum()), int((absent & was.open).sum())
        # Rows that are there but no longer count are normal, unless that hits most open defects.
        uncounted = int((lost & was.open).sum())
        yield from _open_gone(open_, uncounted if uncounted > max(4, open_ / 2) else gone, now)


def _by_counts(before: FailureData, after: FailureData) -> Iterator[str]:
    before, after = before.finest, after.finest
    shift = after.clock.offset_of(before.clock)
    shared = before.times[before.times + shift <= after.end * (1 + 1e-9)]
    gaps = after.failures_by(shared + shift) - before.failures_by(shared)
    missing = before.failures - float(after.failures_by(before.end + shift))
    if np.abs(gaps).max(initial=0) > max(2 * _FEW, before.failures / 2) or not shared.size:
        yield f"Its history differs from that of the last snapshot. {_FOREIGN}"
        return
    if missing > _few(before.failures):
        yield f"It lacks {figure(missing)} of the {figure(before.failures)} of the last snapshot."
    elif np.abs(gaps[:-1]).max(initial=0) > max(2 * _FEW, 3 * _few(before.failures)):
        yield "Its earlier counts differ from those of the last snapshot."
    was, now = before.defects, after.defects
    if was and now and was.individual and "unknown" not in (was.closing, now.closing):
        open_ = int(was.open.sum())
        still = int(now.open_at(before.end + shift)) if now.closings_timed else int(now.open.sum())
        yield from _open_gone(open_, min(open_ - still, int(missing)), now)


def _open_gone(open_: int, gone: int, now: Defects) -> Iterator[str]:
    none_left = now.closing != "unknown" and not now.open.any()
    if gone > max(_FEW_OPEN, _FEW_OPEN_SHARE * open_) or (gone > 0 and none_left):
        yield (
            f"It lacks {'all' if gone == open_ else figure(gone)} of the "
            f"{plural(open_, 'defect')} that were open"
            + (", and holds only closed ones." if none_left else ".")
        )


def _columns_lost(was: Defects | None, now: Defects | None, plan: Settings) -> Iterator[str]:
    if was is None:
        return
    for name in dict.fromkeys(each.column for each in plan.criteria if each.values):
        if name and was.category(name) and not (now and now.category(name)):
            yield f"It has no column “{name}”, which a criterion needs."
    if was.closing != "unknown" and (now is None or now.closing == "unknown"):
        yield "It no longer says which defects are open."
    elif was.closings_timed and now and not now.closings_timed and not now.open.all():
        yield "It no longer says when defects were closed."
    if plan.waivers and _keyed(was) and not _keyed(now):
        yield "It has no keys, which the waivers need."


def _values_renamed(was: Defects | None, now: Defects | None, plan: Settings) -> Iterator[str]:
    """Yields a doubt if a value that a criterion names has given way to one that it does not."""
    for criterion in plan.criteria:
        column = criterion.column or ""
        if not (was and now and (old := was.category(column)) and (new := now.category(column))):
            continue
        known = {value.casefold() for value in (*old.values, *criterion.values)}
        for value in criterion.values:
            if new.having([value]).any() or not (had := old.having([value])).any():
                continue
            heirs = new
            if was.labels and now.labels and _keyed(was) and _keyed(now):
                keys = set(was.labels.only(had).keys)
                heirs = new.only(np.array([key in keys for key in now.labels.keys], bool))
            if names := [each for each in heirs.values if each.casefold() not in known]:
                yield (
                    f"“{value}” under “{column}” seems to be called “{names[0]}” now, so a "
                    "criterion would no longer count those defects. If you take it, correct the "
                    "criterion at once."
                )
