"""What is on the screen: a file, how it was read, and its analysis."""

from dataclasses import dataclass

from reliability_core import Analysis
from reliability_core.readers import Control, Reading


@dataclass(frozen=True)
class Subject:
    name: str
    reading: Reading
    analysis: Analysis

    @property
    def sheet(self) -> Control | None:
        """The choice of sheet or table, where the file has several."""
        return next((each for each in self.reading.controls if each.option == "sheet"), None)
