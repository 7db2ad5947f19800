"""Waivers: the defects, by key, that a team has agreed to release with."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from reliability_core.arrays import Mask
from reliability_core.data import Defects
from reliability_core.data.label_cache import remembered
from reliability_core.data.labels import Texts
from reliability_core.errors import InputError
from reliability_core.phrasing import either, listing_of, plural

Key = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=500)]
MOST_WAIVERS = 100_000
_NAMED_NOTICES = 3


class Waiver(BaseModel):
    """One waiver. `severity` is the defect's when it was waived. Without it, the waiver cannot
    lapse."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    key: Key
    reason: str = Field(default="", max_length=2000)
    severity: str | None = Field(default=None, max_length=500)


class Waived(NamedTuple):
    """The waived defects. `positions` has them all, and `tried` those waived only as a what-if.

    `lapsed` pairs each waiver that no longer holds with its defect's severity now. `unknown` are
    the keys that no defect has. `by_row` says that the file has only row numbers for keys.
    """

    positions: tuple[int, ...] = ()
    tried: tuple[int, ...] = ()
    lapsed: tuple[tuple[Waiver, str], ...] = ()
    unknown: tuple[str, ...] = ()
    by_row: bool = False

    @property
    def notices(self) -> tuple[str, ...]:
        """The sentences that tell of waivers that lapsed, match no defect, or are only tried."""
        said = [
            f"The waiver of {waiver.key} has lapsed: it was {waiver.severity} and is now {now}."
            for waiver, now in self.lapsed
        ]
        if len(said) > _NAMED_NOTICES:
            keys = listing_of([waiver.key for waiver, _ in self.lapsed], "and")
            said = [f"The waivers of {keys} have lapsed, as their severity has changed."]
        if self.unknown:
            keys = either([f"“{key}”" for key in self.unknown])
            said.append(f"No defect here has the key {keys}, so it cannot be waived.")
        if self.by_row and self.positions:
            said.append("Waivers go by row number, which may be another defect's in a later file.")
        if self.tried:
            said.append(f"As a what-if, {plural(len(self.tried), 'waiver')} beyond the plan.")
        return tuple(said)


def waiver_for(defects: Defects, key: str, reason: str = "") -> Waiver:
    """A waiver for the defect with this key, at its present severity."""
    if not (found := _positions(defects, [key])[key]):
        raise InputError(f"No defect has the key “{key}”. Choose one from the list of defects.")
    key = keys_of(defects, found)[0]
    return Waiver(key=key, reason=reason, severity=_severity(defects, found[0]))


def find_waived(
    defects: Defects | None, waivers: tuple[Waiver, ...], tried: tuple[str, ...]
) -> Waived:
    """Look up the plan's waivers, and the keys that are tried on top of them."""
    if not (waivers or tried):
        return Waived()
    positions = _positions(defects, [*(each.key for each in waivers), *tried])
    agreed, lapsed = set(), {}
    for waiver in waivers:
        for position in positions[waiver.key]:
            if defects and (now := _raised_to(defects, position, waiver.severity)):
                lapsed[position] = waiver, now
            else:
                agreed.add(position)
    trying = {position for key in tried for position in positions[key]} - agreed
    return Waived(
        tuple(sorted(agreed | trying)),
        tuple(sorted(trying)),
        tuple(
            each
            for position, each in lapsed.items()
            if position not in agreed and defects and defects.open[position]
        ),
        tuple(key for key, found in positions.items() if not found),
        by_row=bool(defects and defects.labels and not defects.labels.keyed),
    )


def idle_waivers(defects: Defects, waivers: tuple[Waiver, ...], against: Mask) -> dict[str, str]:
    """Says, by key, why a waiver has no effect. `against` marks what counts against a criterion."""
    positions, idle = _positions(defects, [each.key for each in waivers]), {}
    for waiver in waivers:
        found = positions[waiver.key]
        if not found:
            idle[waiver.key] = "not in the file"
        elif not against[found].any():
            closed = defects.closing != "unknown" and not defects.open[found].any()
            idle[waiver.key] = "already closed" if closed else "counts against no criterion"
        elif all(_raised_to(defects, each, waiver.severity) for each in found):
            idle[waiver.key] = "lapsed"
    return idle


def keys_of(defects: Defects | None, positions: Sequence[int]) -> tuple[str, ...]:
    """Returns the keys at these positions, or nothing if the data does not list single defects."""
    labels = defects.labels if defects else None
    return tuple(labels.only(np.array(positions, np.intp)).keys) if labels else ()


def _positions(defects: Defects | None, keys: list[str]) -> dict[str, list[int]]:
    """The defects that have each key, whatever its case."""
    labels = defects.labels if defects and keys else None
    if labels is None:
        return {key: [] for key in keys}
    index = remembered(labels, "positions by key", lambda: _index(labels.keys))
    return {
        key: list(index.get(key.casefold()) or index.get(key.removeprefix("#"), ())) for key in keys
    }


def _index(keys: Texts) -> dict[str, tuple[int, ...]]:
    index: dict[str, tuple[int, ...]] = {}
    for position, key in enumerate(map(str.casefold, keys)):
        index[key] = (*index.get(key, ()), position)
    return index


def _severity(defects: Defects, position: int) -> str | None:
    severity = defects.meaning("severity")
    return severity.cells[severity.which[position]][0] if severity else None


def _raised_to(defects: Defects, position: int, was: str | None) -> str | None:
    """The defect's severity now, if it has changed and is not known to be milder."""
    severity, now = defects.meaning("severity"), _severity(defects, position)
    if severity is None or now is None or was is None or now.casefold() == was.casefold():
        return None
    ranks = {value.casefold(): rank for rank, value in enumerate(severity.order)}
    milder = ranks.get(now.casefold(), -1) > ranks.get(was.casefold(), len(ranks))
    return None if milder else now
