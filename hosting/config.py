"""How a server is set up. A combination that would expose users' data cannot be built."""

import ipaddress
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from reliability_core.errors import InputError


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

    def __post_init__(self) -> None:
        if not 0 <= self.port <= 65535:
            raise InputError(f"There is no port {self.port}. Choose one from 1 to 65535.")
        if not re.fullmatch(r"/([\w~-][\w.~-]*/)*", self.url_prefix, re.ASCII):
            raise InputError("FAULTCAST_URL_PREFIX must be a plain path, such as /faultcast/.")
        if not (self.on_loopback or self.password or self.proxy_signs_in):
            raise InputError(
                f"On {self.host}, anyone on the network could read every analysis. Set "
                "FAULTCAST_PASSWORD, or FAULTCAST_PROXY_SIGNS_IN=1 if a proxy signs users in."
            )
        if self.trusted_proxy not in (None, "*") and _address(self.trusted_proxy) is None:
            raise InputError("FAULTCAST_TRUSTED_PROXY must be the proxy's IP address, or *.")
        if not all(re.fullmatch(r"[\w.-]+", host) or _address(host) for host in self.allowed_hosts):
            raise InputError("FAULTCAST_ALLOWED_HOSTS takes host names, without scheme or port.")

    @classmethod
    def from_environment(cls, **overrides: Any) -> Self:
        """The FAULTCAST_ variables, under any overrides that are not None."""
        data_dir, prefix = _variable("DATA_DIR"), _variable("URL_PREFIX").strip("/")
        settings = {
            "data_dir": Path(data_dir).expanduser() if data_dir else None,
            "url_prefix": f"/{prefix}/" if prefix else None,
            "password": _variable("PASSWORD") or None,
            "proxy_signs_in": _variable("PROXY_SIGNS_IN").lower() in ("1", "true", "yes"),
            "trusted_proxy": _variable("TRUSTED_PROXY") or None,
            "allowed_hosts": tuple(_variable("ALLOWED_HOSTS").lower().replace(",", " ").split()),
        }
        given = [*settings.items(), *overrides.items()]
        chosen: dict[str, Any] = {name: value for name, value in given if value is not None}
        return cls(**chosen)

    @property
    def on_loopback(self) -> bool:
        return is_loopback(self.host)


def is_loopback(host: str) -> bool:
    """Judged without DNS, whose answer can change or be someone else's to give."""
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _address(host: str | None) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host or "")
    except ValueError:
        return None


def _variable(name: str) -> str:
    return os.environ.get(f"FAULTCAST_{name}", "")
