"""What a browser would ask for, without one."""

import re
from urllib.parse import urljoin

import requests


def page_resources(url, **options):
    """The addresses of the scripts, styles and icon that a page names."""
    page = requests.get(url, **options)
    page.raise_for_status()
    return [urljoin(url, path) for path in re.findall(r'(?:src|href)="([^"]+)"', page.text)]


def callback(action, value=None):
    """The body of a request to one of small_app's callbacks."""
    return {
        "output": f"{action}.title",
        "outputs": {"id": action, "property": "title"},
        "inputs": [{"id": action, "property": "lang", "value": value}],
        "changedPropIds": [f"{action}.lang"],
    }


def call(url, action, value=None, **options):
    return requests.post(url + "_dash-update-component", json=callback(action, value), **options)


def answer(response):
    assert response.status_code == 200, response.text
    (output,) = response.json()["response"].values()
    return output["title"]


def who(client, prefix="/", **options):
    """Whom small_app takes a Flask test client for, or the status with which it refuses it."""
    response = client.post(f"{prefix}_dash-update-component", json=callback("person"), **options)
    if response.status_code != 200:
        return response.status_code
    return response.json["response"]["person"]["title"]
