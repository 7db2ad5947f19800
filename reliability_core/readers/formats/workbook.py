"""Workbooks (xlsx, xlsb, xls and ods) to cells, under a cap on memory and time."""

import io
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import orjson

from reliability_core.readers import limits
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.grid import Grid

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_WORKER = Path(__file__).with_name("workbook_worker.py")
_SMALL = limits.MEGABYTE // 2
_AT_ONCE = 12
_ERROR = re.compile(r"#[A-Z/0_]+[!?]|#N/A|Err:\d+")
_DAMAGED = (
    "The workbook cannot be opened: it is damaged, protected by a password, far too large, or not "
    "a spreadsheet. Save it again as xlsx or CSV."
)
_TOO_BIG = (
    "The sheet is too large to open. Delete stray cells far outside the table, or save it as CSV."
)


class Workbook:
    """Opens sheets when they are asked for: those of a small file several at a time."""

    def __init__(self, content: bytes) -> None:
        if content.startswith(_ZIP):
            _check_unpacked_size(content)
        self._content = content
        self._sheets: dict[int, bytes | ReadError] = {}
        self.names = self._open(0)

    def sheet(self, index: int) -> Sheet:
        if index not in self._sheets:
            self._open(index)
        if isinstance(printed := self._sheets.pop(index), ReadError):
            raise printed
        lines = printed.splitlines()
        rows, columns = orjson.loads(lines[0])
        limits.check(rows * columns, limits.MAX_CELLS, "cells")
        grid = _errors_apart(Grid.of(map(orjson.loads, lines[1:-1])))
        facts = orjson.loads(lines[-1])
        mended = "durations keep their days, their sign and their fractions" * facts["mended"]
        return Sheet(grid, hidden=tuple(facts["hidden"]), mended=mended)

    def _open(self, first: int) -> list[str]:
        run = self._run(first, _AT_ONCE if len(self._content) < _SMALL else 1)
        names, _, printed = run.stdout.replace(b"\r", b"").partition(b"\n")
        if names in (b"", b"[]"):
            raise _failure(run)
        self._sheets.update(enumerate(printed.split(b"\n\n")[:-1] or [_failure(run)], first))
        return list(orjson.loads(names))

    def _run(self, first: int, count: int) -> subprocess.CompletedProcess[bytes]:
        arguments = map(str, (_WORKER, first, count, limits.WORKBOOK_MEMORY, limits.MAX_CELLS))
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


def _errors_apart(grid: Grid) -> Grid:
    """Moves error cells out of the grid's codes, since they matter only in a column that is used.

    A row with only errors, in the middle of the data, stands for a row that has been lost.
    """
    kinds = np.array([text[:1] in "#E" and bool(_ERROR.fullmatch(text)) for text in grid.texts])
    if not kinds.any():
        return grid
    wrong = kinds[grid.codes]
    codes = np.where(wrong, 0, grid.codes)
    ended = ~np.logical_or.accumulate(codes[::-1] > 0)[::-1]
    # Weeks to come are often filled with #N/A, to keep them off a chart.
    wrong &= ~(ended & (grid.texts == "#N/A")[grid.codes])
    sound, errors = codes.any(axis=1), np.where(wrong, grid.codes, 0)
    among = (np.cumsum(sound) > 0) & (~ended.all(axis=1) | (codes.shape[1] == 1))
    lost = ~sound & among & (np.diff(grid.numbers, prepend=-1) == 1)
    codes[lost] = errors[lost]
    return replace(grid, codes=codes, errors=errors).take(np.flatnonzero(codes.any(axis=1)))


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
