"""A browser gets one plain sentence when a request fails. The log gets where, but not with what."""

import logging
import traceback

from dash.exceptions import DependencyException
from flask import Flask, Response
from werkzeug.exceptions import HTTPException, InternalServerError, NotFound

log = logging.getLogger("faultcast.server")


def install(server: Flask) -> None:
    server.debug = False
    server.register_error_handler(HTTPException, _plain)
    server.register_error_handler(DependencyException, lambda _: _plain(NotFound()))
    server.register_error_handler(Exception, _unexpected)


def _plain(error: HTTPException) -> Response:
    return Response(error.description, error.code, error.get_headers(), mimetype="text/plain")


def _unexpected(error: Exception) -> Response:
    # An exception's message often quotes a cell or a name, so it is left out.
    stack = "".join(traceback.format_tb(error.__traceback__))
    log.error("%s\n%s", type(error).__name__, stack.rstrip())
    return _plain(InternalServerError("Something went wrong. The server's log says where."))
