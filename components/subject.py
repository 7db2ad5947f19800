"""What is on the screen: a file, how it was read, and its analysis."""

from dataclasses import dataclass

from reliability_core import Analysis
from reliability_core.readers import Reading


@dataclass(frozen=True)
class Subject:
    name: str
    reading: Reading
    analysis: Analysis
