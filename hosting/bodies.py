"""Limits the size of a request's body, and buffers it so that a full disk breaks no upload."""

import tempfile
from contextlib import suppress
from io import BytesIO
from typing import IO, Any

from flask import Flask, Request, abort, request

from hosting import routes
from hosting.config import Config
from reliability_core.readers.limits import EXPORT_LESS, MAX_BYTES, MEGABYTE

# The largest file in base64, and room for the settings that travel with it.
MAX_REQUEST_BYTES = MAX_BYTES * 4 // 3 + 2**21
_FORM_BYTES = 2**16  # The lines that a form puts around its files.


def install(server: Flask, config: Config) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    server.request_class = _Request

    @server.before_request
    def refuse_too_large() -> None:
        job_limit = MAX_BYTES + (_FORM_BYTES if request.mimetype == "multipart/form-data" else 0)
        limit = job_limit if routes.is_api(config) else MAX_REQUEST_BYTES - 1
        if (request.content_length or 0) > limit:
            abort(413, f"The file is over the limit of {MAX_BYTES // MEGABYTE} MB. {EXPORT_LESS}")


class _Request(Request):
    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        """Keeps a form's file in memory. It is read whole anyway, so needs no second temporary
        file."""
        return BytesIO()


class Spool:
    """Buffers a large body in a temporary file, or in memory if writing to the disk fails.

    It takes the place of waitress's buffer, which drops the connection when a write fails.
    """

    def __init__(self) -> None:
        self._size = 0
        self._file: IO[bytes] = BytesIO()
        with suppress(OSError):
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (close() ends it)

    def __len__(self) -> int:
        return self._size

    def append(self, data: bytes) -> None:
        written = 0
        with suppress(OSError):
            written = self._file.write(data)
        if written < len(data):
            with self.getfile() as on_disk:
                self._file = BytesIO()
                self._file.write(on_disk.read())
            self._file.write(data[written:])
        self._size += len(data)

    def getfile(self) -> IO[bytes]:
        self._file.seek(0)
        return self._file

    def close(self) -> None:
        self._file.close()
