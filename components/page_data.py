"""What is on the screen: a file, how it was read, and its analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from reliability_core import Analysis, FailureData, ReadOptions
from reliability_core.phrasing import figure, listing_of, plural
from reliability_core.readers import Reading
from reliability_core.record.summary import Summary


class Pending(NamedTuple):
    """What is still to come: the choice of the best three, or these models' slower figures."""

    ranking: bool = False
    details: tuple[str, ...] = ()


class ComparisonData(Protocol):
    """What can be fetched to compare with: the same file read otherwise, and saved analyses."""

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
    # The saved analysis's versions, by number. None stands for one that is still to come.
    history: Mapping[int, Summary | None] = field(default_factory=dict)


def extent(page_data: PageData) -> str:
    data = page_data.analysis.on_calendar.data
    clock, span = data.clock, data.clock.span(data.end)
    if clock.dated or clock.origin:
        span = f"{clock.moment(0, starting=True)} to {clock.moment(data.end)}"
    sheet = [str(chosen.value)] if (chosen := page_data.reading.sheet) else []
    still_open = [f"{figure(backlog.open)} open"] if (backlog := page_data.analysis.backlog) else []
    return " · ".join([*sheet, plural(data.failures, "failure"), *still_open, span])


def coverage(page_data: PageData) -> str:
    """The extent with the filters, for whatever is read away from the page."""
    only = [
        f"only {control.column}: {listing_of(control.value, 'or')}"
        for control in page_data.reading.controls
        if control.option == "filters" and isinstance(control.value, tuple) and control.value
    ]
    return " · ".join([*only, extent(page_data)])
