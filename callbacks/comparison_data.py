"""Loads other data to compare with: the same file read differently, or another project."""

from dataclasses import dataclass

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
        projects = (each.project for each in self.workspace.store.listed(0))
        return {each.id: each.name for each in projects if each.id != own}

    def open(self, id: str) -> tuple[str, FailureData]:
        project, readings = self.workspace.store.open(id, last=1), self.workspace.readings
        analysis = readings.analysed(readings.of_snapshot(project.latest)).analysis
        return project.name, analysis.on_calendar.data
