"""The server's settings. A combination that would expose users' data is refused."""

import ipaddress
import os
import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

from hosting.roles import Roles
from reliability_core.cache import DEFAULT_MEGABYTES
from reliability_core.errors import InputError

LOG_LEVELS = ("debug", "info", "warning", "error")
_VARIABLES = (
    *("DATA_DIR", "URL_PREFIX", "PUBLIC_URL", "ALLOWED_HOSTS", "LOG_LEVEL", "CACHE_MB", "PASSWORD"),
    *("OIDC_ISSUER", "OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET", "ADMINS", "EDITORS", "VIEWERS"),
    *("PROXY_SIGNS_IN", "TRUSTED_PROXY", "PROXY_USER_HEADER", "PROXY_GROUPS_HEADER"),
)


@dataclass(frozen=True)
class Config:
    host: str = "127.0.0.1"
    port: int = 8050
    data_dir: Path = field(default_factory=lambda: Path.home() / ".faultcast")
    url_prefix: str = "/"
    password: str | None = field(default=None, repr=False)
    proxy_signs_in: bool = False
    trusted_proxy: str | None = None
    allowed_hosts: tuple[str, ...] = ()
    public_url: str | None = None  # Ends with the prefix, so with a slash.
    oidc_issuer: str | None = None
    oidc_client_id: str | None = None
    oidc_client_secret: str | None = field(default=None, repr=False)
    proxy_user_header: str | None = None
    proxy_groups_header: str | None = None
    roles: Roles = field(default_factory=Roles)
    log_level: str = "info"
    cache_mb: int = DEFAULT_MEGABYTES

    def __post_init__(self) -> None:
        if not 0 <= self.port <= 65535:
            raise InputError(f"There is no port {self.port}. Choose one from 1 to 65535.")
        if not re.fullmatch(r"/([\w~-][\w.~-]*/)*", self.url_prefix, re.ASCII):
            raise InputError("FAULTCAST_URL_PREFIX must be a plain path, such as /faultcast/.")
        if not (self.on_loopback or self.password or self.proxy_signs_in or self.oidc_issuer):
            raise InputError(
                f"On {self.host}, anyone on the network could read every project. Set "
                "FAULTCAST_PASSWORD, or FAULTCAST_OIDC_ISSUER for your company's sign-in, or "
                "FAULTCAST_PROXY_SIGNS_IN=1 if a proxy signs users in."
            )
        if self.trusted_proxy not in (None, "*") and _address(self.trusted_proxy) is None:
            raise InputError("FAULTCAST_TRUSTED_PROXY must be the proxy's IP address, or *.")
        if not all(re.fullmatch(r"[\w.-]+", host) or _address(host) for host in self.allowed_hosts):
            raise InputError("FAULTCAST_ALLOWED_HOSTS takes host names, without scheme or port.")
        if self.log_level not in LOG_LEVELS:
            raise InputError(f"FAULTCAST_LOG_LEVEL must be one of {', '.join(LOG_LEVELS)}.")
        if self.cache_mb < 16:
            raise InputError("FAULTCAST_CACHE_MB must be a whole number of megabytes, 16 or more.")
        if self.public_url:
            object.__setattr__(self, "public_url", _public_url(self.public_url, self.url_prefix))
        _check_provider(self)
        _check_proxy_headers(self)
        _check_roles(self)

    @classmethod
    def from_environment(cls, **overrides: Any) -> Self:
        """Reads the FAULTCAST_ variables. An override that is not None replaces its variable."""
        data_dir, prefix = _variable("DATA_DIR"), _variable("URL_PREFIX").strip("/")
        settings = {
            "data_dir": Path(data_dir).expanduser() if data_dir else None,
            "url_prefix": f"/{prefix}/" if prefix else None,
            "password": _variable("PASSWORD") or None,
            "proxy_signs_in": _variable("PROXY_SIGNS_IN").lower() in ("1", "true", "yes"),
            "trusted_proxy": _variable("TRUSTED_PROXY") or None,
            "allowed_hosts": tuple(_variable("ALLOWED_HOSTS").lower().replace(",", " ").split()),
            "public_url": _word("PUBLIC_URL"),
            "oidc_issuer": _word("OIDC_ISSUER"),
            "oidc_client_id": _word("OIDC_CLIENT_ID"),
            "oidc_client_secret": _word("OIDC_CLIENT_SECRET"),
            "proxy_user_header": _word("PROXY_USER_HEADER"),
            "proxy_groups_header": _word("PROXY_GROUPS_HEADER"),
            "roles": Roles(_list("ADMINS"), _list("EDITORS"), _list("VIEWERS")),
            "log_level": _variable("LOG_LEVEL").lower() or None,
            "cache_mb": _whole_number("CACHE_MB"),
        }
        given = [*settings.items(), *overrides.items()]
        chosen: dict[str, Any] = {name: value for name, value in given if value is not None}
        return cls(**chosen)

    @property
    def on_loopback(self) -> bool:
        return is_loopback(self.host)

    @property
    def doubts(self) -> list[str]:
        """Warnings about settings that are allowed, but are probably a mistake."""
        doubts = {
            "FAULTCAST_ADMINS is not set, so nobody can connect a tracker or set up alerts": (
                self.roles.settings and not self.roles.admins
            ),
            "FAULTCAST_TRUSTED_PROXY is *, so whoever reaches the port can name any user": (
                self.proxy_user_header and self.trusted_proxy == "*"
            ),
        }
        return [doubt for doubt, holds in doubts.items() if holds] + _misspelled_variables()

    @property
    def host_names(self) -> tuple[str, ...]:
        """The names, besides loopback's, by which users reach this server."""
        public = urlsplit(self.public_url or "").hostname
        return (*self.allowed_hosts, public) if public else self.allowed_hosts


def _misspelled_variables() -> list[str]:
    """A mistyped list of roles would otherwise make everyone an administrator, without a word."""
    given = {
        name.removeprefix("FAULTCAST_") for name in os.environ if name.startswith("FAULTCAST_")
    }
    return [
        f"FAULTCAST_{name} is not a setting, and is ignored. Did you mean FAULTCAST_{meant}?"
        for name in sorted(given - {*_VARIABLES})
        for meant in get_close_matches(name, _VARIABLES, n=1, cutoff=0.75)
    ]


def _public_url(given: str, prefix: str) -> str:
    if not _is_web_address(given):
        raise InputError(
            "FAULTCAST_PUBLIC_URL must be the address that users type, such as "
            "https://qa.example.com/faultcast/."
        )
    parts = urlsplit(given)
    if parts.path.strip("/") not in ("", prefix.strip("/")):
        raise InputError(
            f"FAULTCAST_PUBLIC_URL has the path {parts.path}, but Faultcast serves under {prefix}. "
            "Set FAULTCAST_URL_PREFIX to the same path."
        )
    return f"{parts.scheme}://{parts.netloc}{prefix}"


def _check_provider(config: Config) -> None:
    needed = {
        "FAULTCAST_OIDC_ISSUER": config.oidc_issuer,
        "FAULTCAST_OIDC_CLIENT_ID": config.oidc_client_id,
        "FAULTCAST_OIDC_CLIENT_SECRET": config.oidc_client_secret,
    }
    if not any(needed.values()):
        return
    needed["FAULTCAST_PUBLIC_URL"] = config.public_url
    if missing := [name for name, value in needed.items() if not value]:
        raise InputError(f"Sign-in through OpenID Connect also needs {' and '.join(missing)}.")
    issuer = config.oidc_issuer or ""
    if not (_is_web_address(issuer) and is_private_channel(issuer)) or "/.well-known/" in issuer:
        raise InputError(
            "FAULTCAST_OIDC_ISSUER must be the provider's https:// address, without "
            "/.well-known/openid-configuration at its end."
        )
    if config.proxy_user_header:
        raise InputError(
            "FAULTCAST_OIDC_ISSUER and FAULTCAST_PROXY_USER_HEADER are two ways to sign in. "
            "Set only one of them."
        )


def _check_proxy_headers(config: Config) -> None:
    headers = {"USER": config.proxy_user_header, "GROUPS": config.proxy_groups_header}
    for kind, header in headers.items():
        # Web servers drop a header that has an underscore in its name.
        if header and not re.fullmatch(r"[A-Za-z0-9-]+", header):
            raise InputError(
                f"FAULTCAST_PROXY_{kind}_HEADER must be a header's name, of letters, digits and "
                f"hyphens, such as X-Forwarded-{kind.title()}."
            )
    if config.proxy_groups_header and not config.proxy_user_header:
        raise InputError("FAULTCAST_PROXY_GROUPS_HEADER also needs FAULTCAST_PROXY_USER_HEADER.")
    if config.proxy_user_header and not (config.trusted_proxy and config.proxy_signs_in):
        raise InputError(
            "FAULTCAST_PROXY_USER_HEADER needs FAULTCAST_PROXY_SIGNS_IN=1, and the proxy's IP "
            "address in FAULTCAST_TRUSTED_PROXY. Otherwise anyone could send that header."
        )


def _check_roles(config: Config) -> None:
    named = " and ".join(config.roles.settings)
    if named and not (config.oidc_issuer or config.proxy_user_header):
        raise InputError(
            f"{named} cannot be used, because Faultcast has no way to know who a user is. Set "
            "FAULTCAST_OIDC_ISSUER or FAULTCAST_PROXY_USER_HEADER. The name that is typed with "
            "the shared password never gives a role."
        )
    if config.roles.use_groups and not (config.oidc_issuer or config.proxy_groups_header):
        raise InputError(
            f"A group in {named} needs FAULTCAST_PROXY_GROUPS_HEADER: the header in which the "
            "proxy lists a user's groups."
        )


def _is_web_address(text: str) -> bool:
    """Whether this is an http or https address with a host, and no user name, query or fragment."""
    try:
        parts = urlsplit(text)
        usable = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    return usable and not re.search(r"[\s@?#\\]", text)


def is_private_channel(url: str) -> bool:
    """Whether what is sent to this address is encrypted, or stays on this machine."""
    parts = urlsplit(url)
    return parts.scheme == "https" or (parts.scheme == "http" and is_loopback(parts.hostname or ""))


def is_loopback(host: str) -> bool:
    """Whether the host is this machine. DNS is not used: its answer can change or be forged."""
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _address(host: str | None) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host or "")
    except ValueError:
        return None


def _variable(name: str) -> str:
    return os.environ.get(f"FAULTCAST_{name}", "")


def _word(name: str) -> str | None:
    return _variable(name).strip() or None


def _whole_number(name: str) -> int | None:
    """Returns the variable as a whole number, None if unset, or 0 (which no setting accepts) if
    invalid."""
    text = _word(name)
    return None if text is None else int(text) if re.fullmatch("[0-9]{1,9}", text) else 0


def _list(name: str) -> tuple[str, ...]:
    return tuple(entry.strip() for entry in _variable(name).split(",") if entry.strip())
