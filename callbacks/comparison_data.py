"""What the page can fetch to compare its analysis with."""

from dataclasses import dataclass

from callbacks.opening import opened
from callbacks.session import Session
from reliability_core import FailureData, ReadOptions
from reliability_core.workspace.workspace import Workspace


@dataclass(frozen=True)
class StoredComparisonData:
    workspace: Workspace
    session: Session

    def read(self, options: ReadOptions) -> FailureData:
        return self.workspace.readings.reading(self.session.file, options).data

    def names(self) -> dict[str, str]:
        own = self.session.saved and self.session.saved.id
        return {each.id: each.name for each in self.workspace.store.listed(0) if each.id != own}

    def open(self, id: str) -> tuple[str, FailureData]:
        saved = self.workspace.store.open(id)
        session = opened(self.workspace, saved, saved.versions[-1])
        page_data = session.page_data(self.workspace)
        return saved.name, page_data.analysis.on_calendar.data
