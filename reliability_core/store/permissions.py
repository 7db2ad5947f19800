"""Makes the data directory and its files accessible to their owner only."""

import logging
import os
import stat
from contextlib import suppress
from pathlib import Path

KEY_FILE = "cookie.key"
VAULT_KEY_FILE = "connections.key"
_OTHERS = stat.S_IRWXG | stat.S_IRWXO

log = logging.getLogger("faultcast.store")


def tighten(database: Path) -> None:
    """Removes others' access to the data files, which a restored backup may have given them.

    A directory that holds anything else is not Faultcast's alone, and is left as it is.
    """
    if os.name != "posix":
        return
    folder = database.parent
    try:
        present = list(folder.iterdir())
        names = database.name, KEY_FILE, VAULT_KEY_FILE
        ours = [path for path in present if path.name.startswith(names)]
        for path in [*ours, folder] if ours == present else ours:
            _close(path)
    except OSError as error:
        log.warning("Others may be able to read %s: %s", error.filename, error.strerror)


def _close(path: Path) -> None:
    with suppress(FileNotFoundError):  # Another worker's journal comes and goes.
        if (mode := stat.S_IMODE(path.stat().st_mode)) & _OTHERS:
            path.chmod(mode & ~_OTHERS)
