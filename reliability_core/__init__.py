"""Software reliability growth analysis, without a browser.

The names below are the public API (docs/api.md). The modules inside the package may change.
"""

from reliability_core.analysis.public import analyze
from reliability_core.analysis.results import Analysis
from reliability_core.analysis.settings import Settings
from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.readers import ReadOptions, read
from reliability_core.record.tables import table

__all__ = [
    "Analysis",
    "FailureData",
    "InputError",
    "ReadOptions",
    "Settings",
    "analyze",
    "read",
    "table",
]
