"""Time without failures that the user added after the end of the data."""

import numpy as np

from reliability_core.data.failure_data import FailureData

# Only the latest gaps count: a project's first weeks often hold the longest ones.
_LATEST_GAPS = 100
_FAR_LONGER = 2


def added_time_note(data: FailureData, recorded_end: float) -> str:
    """Say that `data` runs on past `recorded_end`, where the file's own entries end."""
    clock = data.clock
    return (
        f"The file ends {'on' if clock.dated else 'at'} {clock.moment(recorded_end)}, and the time "
        f"from then to {clock.moment(data.end)} counts as tested without a failure."
    )


def added_time_warning(data: FailureData, recorded_end: float) -> str | None:
    """A warning if the time after `recorded_end` is far longer than the gaps between failures."""
    finest = data.finest
    failed = np.unique(finest.times[finest.counts > 0])
    recorded_end = float(failed.max(initial=recorded_end))
    longest = np.diff([0.0, *failed, recorded_end])[-_LATEST_GAPS:].max()
    if data.end - recorded_end <= _FAR_LONGER * longest:
        return None
    return (
        f"{added_time_note(data, recorded_end)} That is far longer than any recent gap between "
        f"failures ({data.clock.span(longest)}): check that testing really went on."
    )
