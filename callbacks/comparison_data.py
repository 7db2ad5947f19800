"""What the page can fetch to compare its analysis with."""

from dataclasses import dataclass

from callbacks.opening import opened
from callbacks.session import Session
from callbacks.sources import Sources
from reliability_core import FailureData, ReadOptions


@dataclass(frozen=True)
class StoredComparisonData:
    sources: Sources
    session: Session

    def read(self, options: ReadOptions) -> FailureData:
        return self.sources.reading(self.session.file, options).data

    def names(self) -> dict[str, str]:
        own = self.session.saved and self.session.saved.id
        return {each.id: each.name for each in self.sources.store.listed(0) if each.id != own}

    def open(self, id: str) -> tuple[str, FailureData]:
        saved = self.sources.store.open(id)
        page_data = self.sources.page_data(self.sources.fitted(opened(saved, saved.versions[-1])))
        return saved.name, page_data.analysis.on_calendar.data
