"""Checks of the addresses that Faultcast calls, and safe pieces of their paths."""

from urllib.parse import quote

from urllib3.exceptions import LocationParseError
from urllib3.util import parse_url

from reliability_core.errors import InputError

_PORTS = {"http": 80, "https": 443}


def origin(address: str) -> tuple[str, str, int] | None:
    """The scheme, host and port, by the parser that makes the connection. None if unusable."""
    try:
        url = parse_url(address)
    except LocationParseError:
        return None
    if url.scheme not in _PORTS or not url.host or url.auth is not None:
        return None
    return url.scheme, url.host, url.port or _PORTS[url.scheme]


def checked_address(address: str, with_query: bool = False) -> str:
    """Returns the address checked and trimmed. An error does not repeat it, as it may hold a
    secret."""
    address = address.strip()
    if origin(address) is None or not address.isprintable() or {" ", "\\"} & set(address):
        raise InputError(
            "The address must start with https:// or http://, and hold no user name or password."
        )
    if with_query:
        return address
    if {"?", "#"} & set(address):
        raise InputError("Give the address of the tracker's home page, without “?” or “#”.")
    return address.rstrip("/")


def segment(name: str) -> str:
    """A name as one step of a path, which cannot lead anywhere else."""
    if not name.strip("."):
        raise InputError(f"“{name}” is not the name of a project.")
    return quote(name, safe="")


def repository(name: str) -> str:
    """The two steps of a path that name a repository on GitHub or Gitea."""
    if name.count("/") != 1:
        raise InputError(f"Name the repository with its owner, as in acme/shop, not “{name}”.")
    return "/".join(map(segment, name.split("/")))
