"""Data to try the product on."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from reliability_core.data.failure_data import FailureData


@dataclass(frozen=True)
class Sample:
    name: str
    source: str
    data: FailureData


_HISHITANI = (
    "Hishitani, Yamada and Osaki, “Reliability Assessment Measures Based on Software "
    "Reliability Growth Model with Normalized Method”"
)
_NTDS_GAPS = (9, 12, 11, 4, 7, 2, 5, 8, 5, 7, 1, 6, 1, 9, 4, 1, 3, 3, 6, 1, 11, 33, 7, 91, 2, 1)
_FIFTEEN_GAPS = (10, 9, 13, 11, 15, 12, 18, 15, 22, 25, 19, 30, 32, 25, 40)


def _simulated_weeks() -> FailureData:
    """Poisson counts round a delayed S-shaped curve with 260 faults, for 26 weeks."""
    weeks = np.arange(27.0)
    mean = 260 * (1 - (1 + 0.17 * weeks) * np.exp(-0.17 * weeks))
    # NumPy keeps the stream of RandomState the same in every release.
    counts = np.random.RandomState(1).poisson(np.diff(mean))
    return FailureData.from_counts(
        counts, ends=7 * weeks[1:], unit="days", first_day=date(2026, 1, 5)
    )


SAMPLES = {
    "simulated-weekly": Sample(
        "Simulated weekly counts",
        "Simulated from a delayed S-shaped model with 260 faults. Not a real project.",
        _simulated_weeks(),
    ),
    "ntds": Sample(
        "NTDS",
        f"The Naval Tactical Data System, from table 1 of {_HISHITANI}.",
        FailureData.from_gaps(_NTDS_GAPS, unit="days"),
    ),
    "fifteen-failures": Sample(
        "Musa’s 15 failures",
        f"Data of Musa, Iannino and Okumoto, from table 2 of {_HISHITANI}.",
        FailureData.from_gaps(_FIFTEEN_GAPS, unit="seconds"),
    ),
}
