"""Background jobs that a running server does without any request."""

from contextlib import suppress
from pathlib import Path
from time import sleep

from reliability_core.store import Store, StoreError
from reliability_core.workspace.summaries import catch_up

_PAUSE_SECONDS = 3600


def run_background_jobs(directory: Path) -> None:
    """Runs forever, in its own thread, so that even an idle server deletes what expired in the
    bin."""
    with suppress(StoreError):
        store = Store(directory)
        catch_up(store)
        while True:
            sleep(_PAUSE_SECONDS)
            store.touch()
