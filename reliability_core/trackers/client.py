"""The one HTTP client. It calls a single origin, within limits of time and size, and retries."""

import ssl
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from time import monotonic, sleep
from typing import Any
from urllib.parse import urljoin, urlsplit

import requests
import truststore
import urllib3
from requests.adapters import HTTPAdapter
from requests.utils import parse_header_links

from reliability_core.trackers.addresses import origin
from reliability_core.trackers.answers import Answer, failure_of
from reliability_core.trackers.errors import CallError, ListChangedError
from reliability_core.version import VERSION

Parameters = Mapping[str, str | int]
_MOST_REDIRECTS = 3


@dataclass(frozen=True)
class Limits:
    """`seconds` and `size` are for one answer. A wait over `longest_wait` fails the call."""

    seconds: float = 60
    size: int = 32 * 2**20
    attempts: int = 4
    first_wait: float = 0.5
    longest_wait: float = 60
    calls: int = 20_000


class Client:
    """An HTTP client. `headers` carry the token, and `secrets` are its forms, which no error may
    repeat."""

    def __init__(
        self, base: str, headers: Mapping[str, str], secrets: tuple[str, ...], limits: Limits
    ) -> None:
        self.base, self.host = base, urlsplit(base).netloc
        self.calls = 0
        self.time = datetime.now(UTC)  # Of the latest answer, by the server's clock.
        self._secrets, self._limits = secrets, limits
        self._session = _Session()
        self._session.headers.update({"User-Agent": f"Faultcast/{VERSION}", **headers})

    def close(self) -> None:
        self._session.close()

    def get(self, path: str, parameters: Parameters | None = None) -> Any:
        return self.call(path, parameters).json()

    def post(self, path: str, body: object, parameters: Parameters | None = None) -> Any:
        return self.call(path, parameters, body).json()

    def linked_pages(self, path: str, parameters: Parameters) -> Iterator[Any]:
        """The items of a list whose pages name the next one in a Link header."""
        answer, seen = self.call(path, parameters), set[str]()
        while True:
            if not isinstance(items := answer.json(), list):
                raise TypeError("A page is not a list.")
            yield from items
            links = parse_header_links(answer.headers.get("Link", ""))
            following = [link["url"] for link in links if link.get("rel") == "next"]
            if not following:
                return
            # Only the link's query is used, so it cannot lead the token anywhere else.
            if (query := urlsplit(following[0]).query) in seen:
                raise ValueError("The pages run in a circle.")
            seen.add(query)
            before, answer = total_of(answer), self.call(f"{path}?{query}")
            if (after := total_of(answer)) is not None and before is not None and after < before:
                raise ListChangedError

    def call(self, path: str, parameters: Parameters | None = None, body: object = None) -> Answer:
        """A GET, or a POST if there is a `body`. Trouble that may pass is tried again."""
        attempt = 1
        while True:
            try:
                return self._follow(self.base + path, parameters, body)
            except CallError as error:
                wait = error.wait or self._limits.first_wait * 2 ** (attempt - 1)
                hopeless = error.mender != "nobody" or wait > self._limits.longest_wait
                if hopeless or attempt >= self._limits.attempts:
                    raise
            sleep(wait)
            attempt += 1

    def _follow(self, url: str, parameters: Parameters | None, body: object) -> Answer:
        for _ in range(_MOST_REDIRECTS + 1):
            answer = self._send(url, parameters, body)
            if not 300 <= answer.status < 400:
                if failure := failure_of(answer, self._secrets):
                    raise failure
                return answer
            url, parameters = urljoin(url, answer.headers.get("Location", "")), None
            if origin(url) != origin(self.base) or (body is not None and answer.status < 307):
                break
        raise CallError(
            f"{self.host} sent Faultcast on to another address, perhaps a sign-in page, where the "
            "token may not go. Check the address, with its https://, and the token.",
            "administrator",
        )

    def _send(self, url: str, parameters: Parameters | None, body: object) -> Answer:
        self.calls += 1
        if self.calls > self._limits.calls:
            raise CallError("The tracker's list does not end. Choose fewer defects.", "editor")
        seconds, method = self._limits.seconds, "GET" if body is None else "POST"
        deadline = monotonic() + seconds
        try:
            with self._session.request(
                method, url, parameters, json=body, timeout=(seconds / 6, seconds), stream=True
            ) as response:
                content = self._content(response.raw, deadline)
        except (OSError, urllib3.exceptions.HTTPError) as error:
            raise self._unreachable(error) from None  # The cause repeats the address.
        answer = Answer(self.host, response.status_code, response.headers, content)
        self.time = answer.time
        return answer

    def _content(self, stream: urllib3.BaseHTTPResponse, deadline: float) -> bytes:
        content = bytearray()
        while piece := stream.read1(2**18, decode_content=True):
            content += piece
            if len(content) > self._limits.size:
                raise CallError(
                    f"An answer from {self.host} is larger than {self._limits.size >> 20} MB. "
                    "Check that the address is the tracker's.",
                    "administrator",
                )
            if monotonic() > deadline:
                raise TimeoutError
        return bytes(content)

    def _unreachable(self, error: Exception) -> CallError:
        if isinstance(error, requests.exceptions.SSLError):
            return CallError(
                f"No secure connection to {self.host} could be made, or its certificate is not "
                "trusted. Check the address, or add the certificate's authority to this system.",
                "administrator",
                arrived=False,
            )
        # urllib3 wraps only the errors that come before the request is sent.
        if error.args and isinstance(error.args[0], urllib3.exceptions.MaxRetryError):
            message = (
                f"{self.host} cannot be reached. Check the address, the network and the proxy."
            )
            return CallError(message, "nobody", arrived=False)
        slow = isinstance(error, TimeoutError | requests.Timeout | urllib3.exceptions.TimeoutError)
        cause = "did not answer in time" if slow else "broke off its answer"
        return CallError(f"{self.host} {cause}. Try again later.", "nobody")


def total_of(answer: Answer) -> int | None:
    """The length of the whole list, where Gitea or GitLab gives it."""
    total = answer.headers.get("X-Total-Count") or answer.headers.get("X-Total")
    return int(total) if total else None


class _Session(requests.Session):
    def __init__(self) -> None:
        super().__init__()
        self.auth = lambda request: request  # Else a .netrc file would replace the token.
        self.headers["Accept"] = "application/json"
        self.mount("https://", _SystemAuthorities())

    def get_redirect_target(self, _response: requests.Response) -> None:
        """Leaves every redirect to `Client`, which checks where it leads."""


class _SystemAuthorities(HTTPAdapter):
    """Checks certificates against the operating system's authorities too."""

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, **options, ssl_context=system_authorities())

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, **options, ssl_context=system_authorities())


def system_authorities() -> ssl.SSLContext:
    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
