"""Talks to the OpenID Connect provider, through Authlib: the code flow with PKCE and a nonce."""

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.flask_client import FlaskIntegration, FlaskOAuth2App
from joserfc.errors import JoseError

from hosting.config import Config, is_private_channel
from hosting.roles import Account

TIMEOUT_SECONDS = 5
_ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")


class ProviderDown(Exception):
    """The provider does not answer, or not as a provider would. The message is safe to log."""


class Refused(Exception):
    """The provider's answer does not prove who the user is. The message is safe to log."""


@dataclass(frozen=True)
class Attempt:
    """What the browser must bring back to finish the sign-in that it began."""

    state: str
    nonce: str
    code_verifier: str


class Provider:
    """The OpenID Connect provider. Its metadata and keys are fetched anew for each sign-in."""

    def __init__(self, config: Config, callback: str) -> None:
        self._config, self._callback = config, callback
        self._issuer = (config.oidc_issuer or "").rstrip("/")
        self._hanging = False
        self._probe = threading.Lock()

    def begin(self) -> tuple[str, Attempt]:
        """Returns the address of the provider's sign-in page, and the attempt to remember."""
        with self._client() as client:
            made = client.create_authorization_url(self._callback)
        return made["url"], Attempt(made["state"], made["nonce"], made["code_verifier"])

    def finish(self, attempt: Attempt, code: str) -> Account:
        with self._client() as client:
            token = client.fetch_access_token(
                self._callback, code=code, code_verifier=attempt.code_verifier
            )
            issuer = client.server_metadata["issuer"]
            expected = {"iss": {"value": issuer}, "aud": {"value": self._config.oidc_client_id}}
            claims = client.parse_id_token(token, attempt.nonce, expected)
            if not claims or not claims["sub"]:
                raise Refused("the provider sent no ID token with a subject")
            # Some providers give groups, and whether an address is verified, only here.
            has_more = "userinfo_endpoint" in client.server_metadata
            more = client.userinfo(token=token) if has_more else claims
            if more.get("sub") != claims["sub"]:
                raise Refused("the provider's user information is about someone else")
        return _account(issuer, claims, more)

    @contextmanager
    def _client(self) -> Iterator[Any]:
        """Yields an OAuth client. Any error inside the block becomes ProviderDown or Refused."""
        # While the provider hangs, one request waits for it. The other threads serve the page.
        probing = self._hanging
        if probing and not self._probe.acquire(blocking=False):
            raise ProviderDown("it has not answered since the last time-out")
        try:
            yield self._discover()
            self._hanging = False
        except requests.RequestException as error:
            self._hanging = isinstance(error, requests.Timeout)
            status = "" if error.response is None else f" {error.response.status_code}"
            raise ProviderDown(f"{type(error).__name__}{status}") from error
        except (AuthlibBaseError, JoseError) as error:
            claim = getattr(error, "claim", "")
            raise Refused(f"{error_code(error.error)} {claim}".strip()) from error
        except (KeyError, TypeError, ValueError) as error:
            raise ProviderDown("its answer is not in the form of OpenID Connect") from error
        finally:
            if probing:
                self._probe.release()

    def _discover(self) -> Any:
        address = f"{self._issuer}/.well-known/openid-configuration"
        answer = requests.get(address, timeout=TIMEOUT_SECONDS)
        answer.raise_for_status()
        described = answer.json()
        if str(described["issuer"]).rstrip("/") != self._issuer:
            raise ProviderDown(f"it calls itself {described['issuer']!r}")
        names = [*_ENDPOINTS, *({"userinfo_endpoint"} & described.keys())]
        endpoints = {name: str(described[name]) for name in names}
        if not all(map(is_private_channel, endpoints.values())):
            raise ProviderDown("it names an address that does not start with https://")
        # Google and Entra ID refuse a scope that they do not list.
        groups = self._config.roles.use_groups and "groups" in described.get("scopes_supported", ())
        methods = described.get("token_endpoint_auth_methods_supported", ["client_secret_basic"])
        signatures = described.get("id_token_signing_alg_values_supported", ())
        return FlaskOAuth2App(
            FlaskIntegration("provider"),
            client_id=self._config.oidc_client_id,
            client_secret=self._config.oidc_client_secret,
            client_kwargs={
                "scope": "openid profile email" + (" groups" if groups else ""),
                "code_challenge_method": "S256",
                "default_timeout": TIMEOUT_SECONDS,
                "token_endpoint_auth_method": (
                    "client_secret_post"
                    if "client_secret_post" in methods
                    else "client_secret_basic"
                ),
            },
            issuer=described["issuer"],
            id_token_signing_alg_values_supported=list({*signatures, "RS256"} - {"none"}),
            **endpoints,
        )


def error_code(text: object) -> str:
    """Returns the text if it is an OAuth error code such as access_denied, else "error"."""
    return text if isinstance(text, str) and re.fullmatch(r"[a-z_]{1,60}", text) else "error"


def _account(issuer: str, signed: Mapping[str, Any], more: Mapping[str, Any]) -> Account:
    claims = {**more, **signed}
    subject, user_name, address, name = (
        str(claims.get(claim) or "") for claim in ("sub", "preferred_username", "email", "name")
    )
    # Some providers send `email_verified` as text.
    verified = all(
        str(each.get("email_verified", True)).lower() == "true" for each in (signed, more)
    )
    groups = claims.get("groups") or ()
    return Account(
        id=f"{issuer} {subject}",
        name=name.strip() or user_name or (address if verified else "") or subject,
        user_names=tuple(filter(None, (subject, user_name))),
        addresses=(address,) if address and verified else (),
        groups=tuple(map(str, groups)) if isinstance(groups, list | tuple) else (str(groups),),
    )
