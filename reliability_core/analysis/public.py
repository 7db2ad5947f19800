"""`analyze` as the Python API offers it."""

from typing import Any

from reliability_core.analysis import results
from reliability_core.analysis.results import Analysis
from reliability_core.analysis.settings import Settings
from reliability_core.data import FailureData


def analyze(data: FailureData, settings: Settings | None = None) -> Analysis:
    """Analyse failure data. Each result is computed when it is first asked for.

    Args:
        data: The failures, from `read(...).data` or a `FailureData.from_...` constructor.
        settings: The window, models, costs and exit criteria. Defaults suit the data.

    Raises:
        InputError: The settings do not suit the data. The message says why.

    Example:
        >>> data = FailureData.from_counts([12, 18, 22, 19, 15, 13, 9, 8, 6, 4], unit="weeks")
        >>> analysis = analyze(data, Settings(until=9))
        >>> analysis.data.failures, analysis.trend.now
        (122, 'slowing')
    """
    analysis = results.analyze(data, settings)
    return _Binned(analysis) if analysis.settings.bin_width else analysis


class _Binned(Analysis):
    """An analysis whose `data` is the binned counts, as the API gives them. Only the models use
    these."""

    def __init__(self, analysis: Analysis) -> None:
        object.__setattr__(self, "_analysis", analysis)

    def __getattribute__(self, name: str) -> Any:
        analysis = object.__getattribute__(self, "_analysis")
        return getattr(analysis, "model_data" if name == "data" else name)
