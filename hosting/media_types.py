"""Sets the media type of each script, style and font, without asking the operating system.

Python takes these types from the Windows registry, where some programs make .js "text/plain".
A browser that is told not to guess then runs no script.
"""

from pathlib import PurePosixPath

from flask import Flask, Response, request

from hosting import routes

_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".map": "application/json",
    ".svg": "image/svg+xml",
    ".txt": "text/plain",
    ".woff2": "font/woff2",
}


def install(server: Flask) -> None:
    server.after_request(_name_type)


def _name_type(response: Response) -> Response:
    known = _TYPES.get(PurePosixPath(request.path).suffix)
    if known and routes.is_static() and response.status_code < 400:
        response.mimetype = known
    return response
