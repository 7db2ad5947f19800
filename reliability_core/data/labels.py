"""What people call each defect: its key, title, assignee, status and link."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import Ints, Mask
from reliability_core.lazy import lazy

Texts = NDArray[np.object_]
# Why an export has no defect with some key. "absent" means that no row has that key.
Absence = Literal["duplicate", "invalid", "not a bug", "out of scope", "moved", "absent"]


class PackedTexts(NamedTuple):
    """A text for each row, held as one string, which takes a third of the memory of many."""

    joined: str
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]

    @classmethod
    def of(cls, texts: Sequence[str], which: Ints | None = None) -> "PackedTexts":
        """Packs the texts. `which` gives each row's place in `texts`. Without it, each text is one
        row."""
        edges = np.cumsum([0, *map(len, texts)], dtype=np.int32)
        rows = slice(None) if which is None else which
        return cls("".join(texts), edges[:-1][rows], edges[1:][rows])

    def at(self, rows: Ints | slice) -> Texts:
        spans = zip(self.starts[rows].tolist(), self.ends[rows].tolist(), strict=True)
        return np.array([self.joined[start:end] for start, end in spans], object)


@dataclass(frozen=True, eq=False)
class Labels:
    """The defects' texts. Each property has one text for each defect, empty where the file has
    none.

    Keys are unique and never empty. Unless `keyed`, they are row numbers, which do not name the
    same defect in the next export. Links start with http:// or https://. The texts are unpacked
    when first used, so narrow a large list with `only` first.
    """

    columns: Mapping[str, PackedTexts]
    rows: Ints
    keyed: bool
    left_out: Mapping[Absence, PackedTexts] = field(default_factory=dict)

    @classmethod
    def of(cls, keys: Sequence[str], keyed: bool = True, **others: Sequence[str]) -> "Labels":
        """Builds labels from lists of texts, named as the properties are."""
        columns = {name: PackedTexts.of(texts) for name, texts in {"keys": keys, **others}.items()}
        return cls(columns, np.arange(len(keys)), keyed)

    @lazy
    def keys(self) -> Texts:
        return self._unpacked("keys")

    @lazy
    def titles(self) -> Texts:
        return self._unpacked("titles")

    @lazy
    def assignees(self) -> Texts:
        return self._unpacked("assignees")

    @lazy
    def statuses(self) -> Texts:
        return self._unpacked("statuses")

    @lazy
    def links(self) -> Texts:
        return self._unpacked("links")

    def has(self, name: Literal["titles", "assignees", "statuses", "links"]) -> bool:
        """Whether the file has such a column."""
        return name in self.columns

    def only(self, kept: Mask | Ints) -> "Labels":
        return replace(self, rows=self.rows[kept])

    def joined(self, others: "Labels") -> "Labels":
        """Returns these labels followed by other rows of the same file."""
        return replace(self, rows=np.append(self.rows, others.rows))

    def why_absent(self, keys: Sequence[str]) -> list[Absence]:
        """For keys of an earlier export that are not among these defects, the reason for each."""
        reasons = {key: why for why, each in self.left_out.items() for key in each.at(slice(None))}
        return [reasons.get(key, "absent") for key in keys]

    def _unpacked(self, name: str) -> Texts:
        column = self.columns.get(name)
        return column.at(self.rows) if column else np.full(self.rows.size, "", object)
