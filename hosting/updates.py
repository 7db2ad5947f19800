"""The threads that run due pulls and send alerts. Every worker has them."""

from collections.abc import Callable
from threading import Event, Thread

from hosting.config import Config
from hosting.error_pages import log_failure
from reliability_core.store import Store, Unavailable
from reliability_core.workspace.alerts import send_due_alert, watch_statuses
from reliability_core.workspace.pulls import run_due_pull
from reliability_core.workspace.workspace import Workspace

# More than one, so that a slow tracker does not hold up the others.
_PULLERS = 2
_PAUSE_SECONDS, _WATCH_SECONDS, _TROUBLE_SECONDS = 1, 15, 30


def start_updates(config: Config) -> Event:
    """Starts the threads, and returns the event that stops them. Without a connection they call
    nothing."""
    workspace, stop = Workspace(Store(config.data_dir)), Event()
    jobs = [
        *[(lambda: run_due_pull(workspace), _PAUSE_SECONDS)] * _PULLERS,
        (lambda: send_due_alert(workspace, config.public_url), _PAUSE_SECONDS),
        (lambda: watch_statuses(workspace), _WATCH_SECONDS),
    ]
    for job, pause in jobs:
        Thread(target=_repeat, args=(job, pause, stop), daemon=True).start()
    return stop


def _repeat(job: Callable[[], bool | None], pause: float, stop: Event) -> None:
    """Runs the job every `pause` seconds until stopped, and again at once if it found work."""
    wait = pause
    while not stop.wait(wait):
        try:
            wait = 0 if job() else pause
        except Unavailable:  # The store has logged why.
            wait = _TROUBLE_SECONDS
        except Exception as error:
            log_failure(error)
            wait = _TROUBLE_SECONDS
