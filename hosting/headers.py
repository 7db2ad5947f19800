"""Tells the browser to load nothing from elsewhere, and to keep no copy of users' data."""

from dash import Dash
from flask import Response

from hosting import routes


def install(app: Dash) -> None:
    policy = (
        "default-src 'self'",
        f"script-src 'self' {' '.join(app.csp_hashes())}",
        "style-src 'self' 'unsafe-inline'",  # Plotly and Dash's controls style elements directly.
        "img-src 'self' data: blob:",  # Plotly saves a chart by way of these.
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    )
    headers = {
        "Content-Security-Policy": "; ".join(policy),
        "Cross-Origin-Resource-Policy": "same-origin",
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
        "X-Frame-Options": "DENY",
    }

    def add_headers(response: Response) -> Response:
        response.headers.update(headers)
        if not routes.is_static():
            response.cache_control.no_store = True
        return response

    app.server.after_request(add_headers)
