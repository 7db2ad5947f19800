"""Answers a failed request with one sentence, in JSON on the API, and logs where it failed."""

import json
import logging
import traceback

from dash.exceptions import DependencyException
from flask import Flask, Response
from werkzeug.exceptions import HTTPException, InternalServerError, NotFound, ServiceUnavailable

from hosting import routes
from hosting.config import Config
from reliability_core.store import Unavailable

log = logging.getLogger("faultcast.server")


def install(server: Flask, config: Config) -> None:
    def refuse(error: HTTPException) -> Response:
        text, kind = error.description, "text/plain"
        if routes.is_api(config):
            text, kind = json.dumps({"error": text}) + "\n", "application/json"
        return Response(text, error.code, error.get_headers(), mimetype=kind)

    def unexpected(error: Exception) -> Response:
        log_failure(error)
        return refuse(InternalServerError("Something went wrong. The server's log says where."))

    server.debug = False
    server.register_error_handler(HTTPException, refuse)
    server.register_error_handler(DependencyException, lambda _: refuse(NotFound()))
    server.register_error_handler(Unavailable, lambda error: refuse(ServiceUnavailable(str(error))))
    server.register_error_handler(Exception, unexpected)


def log_failure(error: BaseException) -> None:
    """Logs the error's type and stack. Its message may quote users' data, so only debug level has
    it."""
    if log.isEnabledFor(logging.DEBUG):
        log.error("%s", type(error).__name__, exc_info=error)
    else:
        stack = "".join(traceback.format_tb(error.__traceback__))
        log.error("%s\n%s", type(error).__name__, stack.rstrip())
