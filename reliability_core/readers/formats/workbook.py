"""Workbooks (xlsx, xlsb, xls and ods) to cells, under a cap on memory and time."""

import io
import subprocess
import sys
import zipfile
from pathlib import Path

import orjson

from reliability_core.readers import limits
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.grid import Grid

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_WORKER = Path(__file__).with_name("workbook_worker.py")
_DAMAGED = (
    "The workbook cannot be opened: it is damaged, protected by a password, far too large, or not "
    "a spreadsheet. Save it again as xlsx or CSV."
)
_TOO_BIG = (
    "The sheet is too large to open. Delete stray cells far outside the table, or save it as CSV."
)


class Workbook:
    """Opens each sheet only when it is asked for."""

    def __init__(self, content: bytes) -> None:
        if content.startswith(_ZIP):
            _check_unpacked_size(content)
        self._content = content
        self._first = self._run(0)
        names = self._first.stdout.partition(b"\n")[0]
        self.names: list[str] = orjson.loads(names or b"[]")
        if not self.names:
            raise _failure(self._first)

    def grid(self, index: int) -> Grid:
        run = self._run(index) if index else self._first
        if run.returncode:
            raise _failure(run)
        lines = map(orjson.loads, io.BytesIO(run.stdout))
        next(lines)
        limits.check_shape(*next(lines))
        return Grid.of(lines)

    def _run(self, index: int) -> subprocess.CompletedProcess[bytes]:
        arguments = map(str, (_WORKER, index, limits.WORKBOOK_MEMORY, limits.MAX_CELLS))
        try:
            # -P keeps this folder off the path, where its modules would hide standard ones.
            return subprocess.run(
                [sys.executable, "-P", *arguments],
                input=self._content,
                capture_output=True,
                timeout=limits.WORKBOOK_SECONDS,
            )
        except subprocess.TimeoutExpired as error:
            raise ReadError(_TOO_BIG) from error


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def _failure(run: subprocess.CompletedProcess[bytes]) -> ReadError:
    starved = any(sign in run.stderr for sign in (b"memory allocation", b"MemoryError", b"limit"))
    return ReadError(_TOO_BIG if starved else _DAMAGED)


def _check_unpacked_size(content: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise ReadError(_DAMAGED) from error
    if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
        raise ReadError(
            f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB. "
            "Save the one sheet that is needed as CSV."
        )
