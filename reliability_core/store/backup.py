"""A copy of the database as it stood at one moment, made while it is in use."""

import os
import tempfile
from pathlib import Path

from reliability_core.phrasing import listing_of
from reliability_core.store import files
from reliability_core.store.database import FILE_NAME, connection
from reliability_core.store.errors import Damaged, StoreError


def back_up(directory: Path, target: Path) -> None:
    """Copies the database. The copy appears whole or not at all, and only its owner can read it.

    The database keeps its format, so that a backup made before an upgrade can undo it.
    """
    source = directory / FILE_NAME
    try:
        if not source.is_file():
            raise StoreError(f"There is no {FILE_NAME} in {directory}. Check --data-dir.")
        if target.exists():
            raise StoreError(f"{target} exists already. Choose another name, or remove it.")
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            draft = Path(scratch, FILE_NAME).absolute()
            draft.touch(mode=0o600)
            # SQLite's own backup starts again after every write, and so may never end.
            with connection(source) as db:
                db.execute("VACUUM INTO ?", (str(draft),))
            with connection(draft) as db:
                damaged = [f"“{name}”" for name in files.damaged(db)]
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            draft.replace(target)
    except OSError as error:
        raise StoreError(
            f"{directory} cannot be copied to {target}: {error.strerror}. Check both paths."
        ) from error
    if damaged:
        raise Damaged(
            f"{target} was written, but these files in it do not match their checksums: "
            f"{listing_of(damaged, 'and')}. Keep your earlier backups, or upload them again."
        )
