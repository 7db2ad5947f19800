"""The real command, serving on a loopback port for as long as a `with` block lasts."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
COMMAND = (sys.executable, "-m", "faultcast", "serve")
PATIENCE_SECONDS = 120


@dataclass(frozen=True)
class Server:
    url: str  # Ends with the path prefix, so with a slash.
    port: int
    process: subprocess.Popen
    log: Path  # Standard output and error; gone when the block ends.


def environment(variables=None):
    """This process's variables, without any settings of the developer's own Faultcast."""
    ours = {name: value for name, value in os.environ.items() if not name.startswith("FAULTCAST_")}
    return ours | (variables or {})


@contextmanager
def running(data_dir, env=None, *, port=0, command=COMMAND, cwd=ROOT):
    """Give `port` to restart a server where a browser expects it."""
    flags = ["--port", str(port), "--data-dir", str(data_dir), "--no-browser"]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "server.log")
        with log.open("wb") as output:
            process = subprocess.Popen(
                [*command, *flags], cwd=cwd, env=environment(env), stdout=output, stderr=output
            )
        try:
            yield _started(process, log)
        finally:
            process.terminate()
            try:
                process.wait(15)
            finally:
                process.kill()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.05)


def _started(process, log):
    def announcement():
        return re.search(r"running at (http://\S+:(\d+)/\S*) ", log.read_text())

    wait_until(lambda: announcement() or process.poll() is not None)
    if not (found := announcement()):
        raise RuntimeError(f"The server did not start:\n{log.read_text()}")
    return Server(found[1], int(found[2]), process, log)
