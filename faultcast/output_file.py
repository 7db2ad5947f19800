"""Writing a file whole, or not at all."""

import errno
import os
import shutil
from pathlib import Path

from reliability_core import InputError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def write_whole(path: Path, content: bytes) -> None:
    """Writes the file. On any error, no new file is left, and an earlier one stays as it was."""
    try:
        if path.exists() and not path.is_file():  # Such as a pipe, which cannot be replaced.
            path.write_bytes(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        if error.errno in _NO_ROOM:
            cause = "the disk is full. Free some space, or choose another place"
        else:
            cause = f"{error.strerror}. Check the path"
        raise InputError(f"{path} was not written: {cause}.") from None


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f".faultcast-{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
