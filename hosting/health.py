"""The health check: the server answers, and can read its database."""

from flask import Flask, Response

from hosting.config import Config
from reliability_core.store import StoreError
from reliability_core.store.database import Database


def install(server: Flask, config: Config, database: Database) -> None:
    def health() -> Response:
        try:
            with database.reading() as db:
                db.execute("SELECT 1 FROM files LIMIT 1")
        except StoreError as error:
            return Response(str(error), 503, mimetype="text/plain")
        return Response("OK", mimetype="text/plain")

    for path in {"/health", f"{config.url_prefix}health"}:
        server.add_url_rule(path, path, health)
