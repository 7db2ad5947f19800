"""What a running server does while nobody asks."""

from contextlib import suppress
from pathlib import Path
from time import sleep

from reliability_core.store import Store, StoreError
from reliability_core.workspace.summaries import catch_up

_PAUSE_SECONDS = 3600


def run_background_jobs(directory: Path) -> None:
    """For a thread of its own. What has served its time in the bin goes even on an idle server."""
    with suppress(StoreError):
        store = Store(directory)
        catch_up(store)
        while True:
            sleep(_PAUSE_SECONDS)
            store.touch()
