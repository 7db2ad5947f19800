"""Compresses answers. Scripts and styles are compressed once and well, the rest quickly each
time."""

import gzip
import zlib
from collections.abc import Iterable, Iterator
from functools import lru_cache

import brotli
from flask import Flask, Response, request

from hosting import routes

# Beyond level 6, plotly.js shrinks by under 3% and the first visitor waits four times as long.
_STATIC_LEVEL = 6
_DYNAMIC_LEVEL = 2
_SMALLEST = 500
_GZIP_FORMAT = 16 + zlib.MAX_WBITS


def install(server: Flask) -> None:
    server.after_request(_compress_response)


def _compress_response(response: Response) -> Response:
    if response.status_code != 200 or not _is_text(response.mimetype or ""):
        return response
    response.vary.add("Accept-Encoding")
    if response.is_streamed and not routes.is_static():
        return _compress_stream(response)
    # Over plain HTTP, browsers accept Brotli from loopback only.
    encoding = request.accept_encodings.best_match(("br", "gzip"))
    if encoding is None or (response.content_length or 0) < _SMALLEST:
        return response
    response.direct_passthrough = False
    compress = _compress_static if routes.is_static() else _compress
    response.set_data(compress(response.get_data(), encoding))
    response.content_encoding = encoding
    if tag := response.get_etag()[0]:
        response.set_etag(tag, weak=True)  # The same content, no longer the same bytes.
        response.make_conditional(request)
    return response


def _compress_stream(response: Response) -> Response:
    if request.accept_encodings["gzip"]:
        response.response = _gzip_parts(response.iter_encoded())
        response.content_encoding = "gzip"
    return response


def _gzip_parts(parts: Iterable[bytes]) -> Iterator[bytes]:
    """Compresses a stream so that each part can be read as soon as it arrives."""
    packer = zlib.compressobj(_DYNAMIC_LEVEL, wbits=_GZIP_FORMAT)
    for part in parts:
        yield packer.compress(part) + packer.flush(zlib.Z_SYNC_FLUSH)
    yield packer.flush()


def _is_text(mimetype: str) -> bool:
    return mimetype.startswith("text/") or mimetype.endswith(("javascript", "json", "xml"))


def _compress(body: bytes, encoding: str, level: int = _DYNAMIC_LEVEL) -> bytes:
    if encoding == "br":
        return bytes(brotli.compress(body, quality=level))
    return gzip.compress(body, level, mtime=0)


@lru_cache(maxsize=128)
def _compress_static(body: bytes, encoding: str) -> bytes:
    """Compresses and caches by content, so no entry is stale and no made-up address adds one."""
    return _compress(body, encoding, _STATIC_LEVEL)
