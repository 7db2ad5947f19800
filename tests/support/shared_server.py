"""Starts a program once for a whole test run, whichever worker asks first, and stops it after.

Run as a script, this is the keeper: it runs the program until the test run's process has ended.
"""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
import uuid
from contextlib import suppress
from pathlib import Path

_RUN = os.environ.get("PYTEST_XDIST_TESTRUNUID") or uuid.uuid4().hex
_LEADER = os.getppid() if "PYTEST_XDIST_WORKER" in os.environ else os.getpid()
_PATIENCE_SECONDS = 180


def once(name, start):
    """What `start(folder)` gave, as JSON, in the worker that called it."""
    import fcntl  # Late: Windows has none, and skips these tests.

    folder = Path(tempfile.gettempdir(), f"faultcast-{name}-{_RUN}")
    folder.mkdir(mode=0o700, exist_ok=True)
    with (folder / "started.json").open("a+") as started:
        fcntl.flock(started, fcntl.LOCK_EX)
        started.seek(0)
        if not (facts := started.read()):
            started.write(facts := json.dumps(start(folder)))
        return json.loads(facts)


def as_user(user, folder, command):
    """Root hands the folder and the command to this user, as the servers should not run as root."""
    if os.geteuid():
        return list(command)
    import pwd

    account = pwd.getpwnam(user)
    for path in [folder, *folder.rglob("*")]:
        os.chown(path, account.pw_uid, account.pw_gid)
    ids = [f"--reuid={account.pw_uid}", f"--regid={account.pw_gid}", "--clear-groups"]
    return ["setpriv", *ids, "env", f"USER={user}", *command]


def free_port():
    """Below the ports that the system hands out, so that no connection takes it meanwhile."""
    while True:
        port = 15_000 + secrets.randbelow(15_000)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


def serve(folder, command, ready_url, **options):
    """Returns when `ready_url` answers. The folder is removed when the program is stopped."""
    log = folder / "server.log"
    with log.open("wb") as output:
        keeper = subprocess.Popen(
            [sys.executable, "-I", __file__, str(_LEADER), str(folder), *command],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
            **options,
        )
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while keeper.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), urllib.request.urlopen(ready_url, timeout=60):
            return
        time.sleep(0.2)
    raise RuntimeError(f"The server did not start:\n{log.read_text()[-3000:]}")


def _keep(leader, folder, *command):
    program = subprocess.Popen(command)
    with suppress(ProcessLookupError):
        while program.poll() is None:
            os.kill(int(leader), 0)  # Signal 0 only asks whether the process exists.
            time.sleep(0.5)
        return  # The program ended by itself, so its log stays.
    program.kill()
    program.wait()
    shutil.rmtree(folder)


if __name__ == "__main__":
    _keep(*sys.argv[1:])
