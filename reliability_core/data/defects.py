"""The defects behind the failures: when each was found and closed, and its categories."""

import hashlib
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import ROUNDING, Floats, Ints, Mask, floats, frozen
from reliability_core.data.categories import Category, Meaning
from reliability_core.data.labels import Labels
from reliability_core.lazy import lazy

# What the file says of closing: a date for each defect; a number fixed in each interval; only
# which defects were closed when it was exported; or nothing.
Closing = Literal["dates", "counts", "status", "unknown"]


@dataclass(frozen=True, eq=False)
class Defects:
    """An entry for each defect, in the order found, on the clock of its `FailureData`.

    `found` is the end of the defect's day, or its exact time where the data is exact. It is not
    positive for a defect from before the window, which still counts while it is open. `closed` is
    likewise, and never before `found`: infinite while the defect is open, and NaN if it is closed
    but the file does not say when. `day` is the length of a day.

    With `closing` "counts" there are no single defects in the file: all times are ends of
    intervals, and the oldest defects are taken to be fixed first. Only a defect log has `labels`.
    They are not in the digest, so a cached result must not use them.

    `dismissed` are the reports that were left out as duplicate or invalid, for a replay. They share
    the categories' cells and the labels' texts with these defects, and `only` drops them.

    `open_doubted` says that the export seems to have left its open defects out.
    """

    found: Floats
    closed: Floats
    closing: Closing
    categories: tuple[Category, ...] = ()
    day: float = 1.0
    labels: Labels | None = None
    dismissed: "Defects | None" = None
    open_doubted: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "found", frozen(self.found))
        object.__setattr__(self, "closed", frozen(self.closed))

    @property
    def size(self) -> int:
        return self.found.size

    @property
    def individual(self) -> bool:
        """Whether each defect has its own row and date in the file."""
        return self.closing != "counts"

    @property
    def closings_timed(self) -> bool:
        return self.closing in ("dates", "counts")

    @lazy
    def open(self) -> Mask:
        """Which defects are open at the end of observation. It is meaningless if `closing` is
        "unknown"."""
        return np.isinf(self.closed)

    @lazy
    def severe_values(self) -> tuple[str, ...]:
        """The severe values: the reader's, or else the worst, and the next if it is in the upper
        half."""
        if (severity := self.meaning("severity")) is None:
            return ()
        upper = severity.order[: min(len(severity.order) // 2, 2) or 1]
        return upper if severity.severe is None else severity.severe

    @lazy
    def severe(self) -> Mask:
        severity = self.meaning("severity")
        return severity.having(self.severe_values) if severity else np.zeros(self.size, bool)

    def category(self, name: str) -> Category | None:
        """The column of this name, whatever its case."""
        wanted = name.strip().casefold()
        return next((each for each in self.categories if each.name.casefold() == wanted), None)

    def meaning(self, meaning: Meaning) -> Category | None:
        return next((each for each in self.categories if each.meaning == meaning), None)

    def found_by(self, times: ArrayLike) -> Floats:
        return _count_by(self.found, times)

    def closed_by(self, times: ArrayLike) -> Floats:
        """Counts the defects closed by each time. One closed on an unknown day counts from when it
        was found."""
        return _count_by(np.sort(np.where(np.isnan(self.closed), self.found, self.closed)), times)

    def open_at(self, times: ArrayLike) -> Floats:
        return self.found_by(times) - self.closed_by(times)

    def only(self, kept: Mask | Ints) -> "Defects":
        categories = tuple(each.only(kept) for each in self.categories)
        found, closed = self.found[kept], self.closed[kept]
        labels = self.labels and self.labels.only(kept)
        return Defects(
            found,
            closed,
            self.closing,
            categories,
            self.day,
            labels,
            open_doubted=self.open_doubted,
        )

    def joined(self, others: "Defects") -> "Defects":
        """Returns these defects together with other rows of the same file, in the order found."""
        found, closed = np.append(self.found, others.found), np.append(self.closed, others.closed)
        pairs = zip(self.categories, others.categories, strict=True)
        categories = tuple(replace(a, which=np.append(a.which, b.which)) for a, b in pairs)
        labels = self.labels and others.labels and self.labels.joined(others.labels)
        both = Defects(found, closed, self.closing, categories, self.day, labels)
        return both.only(np.argsort(found, kind="stable"))

    def as_of(self, time: float) -> "Defects":
        """The defects found by an earlier time. Without closing dates, their state is unknown."""
        limit = time * (1 + ROUNDING)
        known = replace(self.only(self.found <= limit), open_doubted=False)
        if not self.closings_timed:
            return replace(known, closed=np.full(known.size, np.inf), closing="unknown")
        return replace(known, closed=np.where(known.closed > limit, np.inf, known.closed))

    def on_clock(self, origin: float = 0.0, factor: float = 1.0) -> "Defects":
        """Returns the defects on a clock that starts at `origin`, with times `factor` times as
        large."""
        found, closed = ((times - origin) * factor for times in (self.found, self.closed))
        dismissed = self.dismissed and self.dismissed.on_clock(origin, factor)
        return replace(self, found=found, closed=closed, day=self.day * factor, dismissed=dismissed)

    @lazy
    def digest(self) -> bytes:
        names = [(c.name, c.meaning, c.cells, c.order, c.severe) for c in self.categories]
        digest = hashlib.sha256(
            repr((self.closing, self.day, names, self.open_doubted)).encode(errors="replace")
        )
        for array in (self.found, self.closed, *(each.which for each in self.categories)):
            digest.update(array.tobytes())
        return digest.digest() + (self.dismissed.digest if self.dismissed else b"")


def _count_by(ordered: Floats, times: ArrayLike) -> Floats:
    limits = floats(times) + np.abs(floats(times)) * ROUNDING
    return floats(np.searchsorted(ordered, limits, "right"))
