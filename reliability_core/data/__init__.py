"""Failure data, and the clock it is measured on."""

from reliability_core.data.clock import Clock
from reliability_core.data.failure_data import MAX_INTERVALS, FailureData, Kind

__all__ = ["MAX_INTERVALS", "Clock", "FailureData", "Kind"]
