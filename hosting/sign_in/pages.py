"""The small HTML pages shown outside the dashboard, such as sign-in errors."""

from flask import Response, render_template_string

# The style is inline, because the dashboard's own files need a sign-in.
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{ title }} · Faultcast</title><link rel="icon" href="data:,">
<style>
:root { color-scheme: light dark; font: 1.1rem/1.5 system-ui, sans-serif }
main { max-width: 34rem; margin: 18vh auto 0; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem } button { font: inherit }
</style>
</head>
<body><main>
<p>Faultcast</p><h1>{{ title }}</h1><p>{{ text }}</p>
{% if link %}<p><a href="{{ link[1] }}">{{ link[0] }}</a></p>{% endif %}
{% if sign_out %}
<form method="post" action="{{ sign_out }}"><button>Sign out</button></form>
{% endif %}
</main></body>
</html>"""


def page(
    status: int, title: str, text: str, link: tuple[str, str] | None = None, sign_out: str = ""
) -> Response:
    """Returns a small page. `link` is a label and an address, and Sign out posts to `sign_out`."""
    html = render_template_string(_PAGE, title=title, text=text, link=link, sign_out=sign_out)
    return Response(html, status, mimetype="text/html")
