"""What the page can fetch to compare its analysis with."""

from dataclasses import dataclass

from callbacks.opening import opened
from callbacks.session import Desk
from callbacks.sources import Sources
from reliability_core import FailureData, ReadOptions


@dataclass(frozen=True)
class StoreShelf:
    sources: Sources
    desk: Desk

    def read(self, options: ReadOptions) -> FailureData:
        return self.sources.reading(self.desk.file, options).data

    def names(self) -> dict[str, str]:
        own = self.desk.saved and self.desk.saved.id
        return {each.id: each.name for each in self.sources.store.listed(0) if each.id != own}

    def open(self, id: str) -> tuple[str, FailureData]:
        saved = self.sources.store.open(id)
        subject = self.sources.subject(self.sources.fitted(opened(saved, saved.versions[-1])))
        return saved.name, subject.analysis.on_calendar.data
