"""The cells of a sheet, whatever format they came in."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, islice
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import Ints, Mask
from reliability_core.readers import limits

Codes = NDArray[np.int32]
Texts = NDArray[np.object_]

_BATCH = 256
_INVISIBLE = re.compile(r"[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_RULE = re.compile(r"[-=_:+*~| \u2013\u2014\u2500-\u257f]{3,}|(```|~~~)\w*")


@dataclass(frozen=True, eq=False)
class Grid:
    """A sheet's cells, as indices into `texts` (0 if empty), so a repeated value is parsed only
    once.

    `numbers` and `widths` are each row's place and length in the file. `separator` is what
    separated the cells of a text file; None means that the format itself tells numbers from text. A
    workbook's error cells are empty in `codes`, and have their texts in `errors`.
    """

    codes: Codes
    texts: Texts
    numbers: Ints
    widths: Ints
    separator: str | None = None
    noun: Literal["row", "column", "record"] = "row"
    errors: Codes | None = None

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]], separator: str | None = None) -> "Grid":
        pool: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
        lengths: list[int] = []
        batches = [np.zeros(0, np.int32)]
        widest, blank, remaining = 0, 0, iter(rows)
        while batch := list(islice(remaining, _BATCH)):
            lengths.extend(map(len, batch))
            widest = max(widest, *lengths[-len(batch) :])
            blank += len(batch) - sum(map(any, batch))
            limits.check_shape(len(lengths), widest, blank)
            batches.append(np.fromiter(map(pool.__getitem__, chain.from_iterable(batch)), np.int32))
        texts, recode = _tidy(pool)
        widths = np.array(lengths, np.intp)
        codes = np.zeros((widths.size, widest), np.int32)
        codes[np.arange(widest) < widths[:, None]] = recode[np.concatenate(batches)]
        grid = cls(codes, texts, np.arange(1, widths.size + 1), widths, separator)
        return grid.take(codes.any(axis=1) & ~grid._rules())

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, rows: Mask | Ints | slice) -> "Grid":
        codes, numbers, widths = self.codes[rows], self.numbers[rows], self.widths[rows]
        errors = None if self.errors is None else self.errors[rows]
        return replace(self, codes=codes, numbers=numbers, widths=widths, errors=errors)

    def transposed(self) -> "Grid":
        size = self.codes.shape[1]
        numbers, widths = np.arange(1, size + 1), np.full(size, len(self))
        turned = replace(self, codes=self.codes.T, numbers=numbers, widths=widths, noun="column")
        turned = replace(turned, errors=None if self.errors is None else self.errors.T)
        return turned.take(np.flatnonzero(self.codes.any(axis=0)))

    def cells(self, row: int) -> list[str]:
        """The cells of a row that are not empty."""
        codes = self.codes[row]
        return list(self.texts[codes[codes > 0]])

    def _rules(self) -> Mask:
        """Rows that only decorate: lines of dashes, and the fences of pasted Markdown."""
        if not self.codes.size:
            return np.zeros(len(self), bool)
        firsts = self.codes[np.arange(len(self)), (self.codes > 0).argmax(axis=1)]
        rules = np.fromiter(map(bool, map(_RULE.fullmatch, self.texts[firsts].tolist())), bool)
        for row in np.flatnonzero(rules).tolist():
            rules[row] = all(map(_RULE.fullmatch, self.cells(row)))
        return rules


def _tidy(pool: Iterable[str]) -> tuple[Texts, Codes]:
    """The distinct texts once trimmed and normalised, and each old code's new code."""
    tidy: defaultdict[str, int] = defaultdict(count().__next__)
    cleaned = (text.strip() if text.isascii() else _normalised(text) for text in pool)
    recode = np.fromiter(map(tidy.__getitem__, cleaned), np.int32)
    return np.array(list(tidy), object), recode


def _normalised(text: str) -> str:
    # Half a surrogate pair is valid in JSON, but cannot be written out again.
    whole = text.encode(errors="replace").decode()
    return _INVISIBLE.sub("", unicodedata.normalize("NFKC", whole)).strip()
