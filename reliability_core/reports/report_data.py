"""What a report is made from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from reliability_core.analysis.changes import Earlier
from reliability_core.analysis.results import Analysis
from reliability_core.readers import Reading, ReadOptions
from reliability_core.record.summary import Summary
from reliability_core.workspace.reviews import Minutes


class SourceFile(NamedTuple):
    name: str
    sha256: str


class Source(NamedTuple):
    """The files that were read, as parts of one export, and how. A built-in sample has none."""

    files: tuple[SourceFile, ...]
    options: ReadOptions


@dataclass(frozen=True)
class ReportData:
    """`history` holds the summaries of a project's snapshots, by number.

    `notices` say that this is not the agreed plan, or that the data could not be updated.
    """

    name: str
    reading: Reading
    analysis: Analysis
    earlier: Earlier | None = None
    history: Mapping[int, Summary | None] = field(default_factory=dict)
    minutes: Minutes = field(default_factory=Minutes)
    notices: tuple[str, ...] = ()
    source: Source | None = None
