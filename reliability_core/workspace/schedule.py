"""When a source is pulled next."""

from datetime import datetime, timedelta

from reliability_core.store.sources import Every

DAILY_HOUR = 6
_FIRST_RETRY = timedelta(minutes=10)
_DAY = timedelta(days=1)


def next_pull(
    every: Every, now: datetime, failures: int = 0, wait: float | None = None
) -> datetime:
    """Returns the next pull's time: sooner after `failures`, but never within the tracker's
    `wait`."""
    if every == "hour":
        regular = now + timedelta(hours=1)
    else:
        morning = now.replace(hour=DAILY_HOUR, minute=0, second=0, microsecond=0)
        regular = morning if morning > now else morning + _DAY
    if not failures:
        return regular
    retry = min(regular, now + _FIRST_RETRY * 2 ** min(failures - 1, 10))
    return max(retry, now + min(timedelta(seconds=wait or 0), _DAY))
