"""What is on the screen: a file, how it was read, and its analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from reliability_core import Analysis, FailureData, ReadOptions
from reliability_core.analysis.changes import Earlier
from reliability_core.analysis.defect_query import DefectQuery
from reliability_core.readers import Reading
from reliability_core.record import caveats
from reliability_core.record.summary import Summary
from reliability_core.reports.report_data import Source
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.view import Baseline


class Pending(NamedTuple):
    """What the page still waits for: the ranking, these models' slower figures, or far ready
    dates."""

    ranking: bool = False
    details: tuple[str, ...] = ()
    dates: bool = False
    # The percentage done of the search for the activities that find faults.
    covariates: int = 0


class ComparisonData(Protocol):
    """What can be fetched to compare with: the same file read otherwise, and other projects."""

    def read(self, options: ReadOptions) -> FailureData: ...
    def names(self) -> dict[str, str]: ...
    def open(self, id: str) -> tuple[str, FailureData]: ...


@dataclass(frozen=True)
class PageData:
    name: str
    reading: Reading
    analysis: Analysis
    pending: Pending = field(default_factory=Pending)
    comparison_data: ComparisonData | None = None
    project: ProjectState | None = None
    # The project's snapshots, by number. None stands for one that is still to come.
    history: Mapping[int, Summary | None] = field(default_factory=dict)
    # The snapshots that a review used.
    reviewed: tuple[int, ...] = ()
    # In a drill-down, `analysis` is the group's, and this is the page without the drill-down.
    undrilled: "PageData | None" = None
    # The last review or the previous snapshot, and its analysis, to say what changed since.
    baseline: Baseline | None = None
    earlier: Earlier | None = None
    # Whether the user can pick another snapshot to compare with. A link has only one.
    can_compare: bool = False
    # For exports: the rows that the Defects tab shows, and the file behind the analysis.
    defect_list: DefectQuery = field(default_factory=DefectQuery)
    source: Source | None = None

    @property
    def whole(self) -> Analysis:
        """The whole release, whatever the drill-down."""
        return (self.undrilled or self).analysis


def extent(page_data: PageData) -> str:
    return caveats.extent(page_data.reading, page_data.analysis)


def coverage(page_data: PageData) -> str:
    return caveats.coverage(page_data.reading, page_data.analysis)
