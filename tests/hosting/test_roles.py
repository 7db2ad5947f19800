"""The role lists, and a proxy that names the user."""

import pytest

from hosting.roles import Account, Roles
from tests.hosting.client import who

ROLES = Roles(("kim@example.com",), ("Ed", "group:QA Team"), ("group:staff",))
PROXY = {
    "proxy_signs_in": True,
    "trusted_proxy": "127.0.0.2",
    "proxy_user_header": "X-User",
    "proxy_groups_header": "X-Groups",
    "roles": Roles(("kim@example.com",), ("group:qa",)),
}


@pytest.mark.parametrize(
    ("known", "role"),
    [
        ({"addresses": ("KIM@example.com",), "groups": ("staff",)}, "admin"),
        ({"user_names": ("ed",)}, "editor"),
        ({"groups": ("staff", "qa team")}, "editor"),
        ({"groups": ("staff",)}, "viewer"),
        ({}, None),
        ({"user_names": ("kim@example.com", "group:staff", "staff", "*")}, None),
        ({"addresses": ("\N{KELVIN SIGN}im@example.com", "ed")}, None),
        ({"groups": ("ed", "kim@example.com", "qa")}, None),
    ],
)
def test_the_highest_role_that_matches_is_given(known, role):
    assert ROLES.of(Account("id", "Ed", **known)) == role


@pytest.mark.parametrize(
    ("roles", "role"),
    [(Roles(), "admin"), (Roles(admins=("kim",)), "viewer"), (Roles(editors=("*",)), "editor")],
)
def test_someone_who_is_not_named(roles, role):
    assert roles.of(Account("id", "Ann", ("ann",))) == role


def through(peer, client, headers):
    return who(client, headers=headers, environ_base={"REMOTE_ADDR": peer})


@pytest.mark.parametrize("peer", ["127.0.0.2", "::ffff:127.0.0.2"])
def test_the_proxy_names_the_user_and_their_groups(visit, peer):
    client, name = visit(**PROXY), "Åsa".encode().decode("latin-1")
    headers = {"X-User": name, "X-Groups": "dev, qa", "X-Forwarded-For": "127.0.3.1"}
    person = through(peer, client, headers)
    assert (person["name"], person["role"], person["self_declared"]) == ("Åsa", "editor", False)
    assert through(peer, client, {"X-User": "kim@example.com"})["role"] == "admin"
    assert through(peer, client, {"X-User": "ann"})["role"] == "viewer"
    assert through(peer, client, {"X-Groups": "qa"}) == 401


@pytest.mark.parametrize("claimed", [{}, {"X-Forwarded-For": "127.0.0.2"}])
def test_the_header_counts_from_nobody_else(visit, claimed):
    assert through("127.0.0.3", visit(**PROXY), {"X-User": "kim@example.com"} | claimed) == 401


def test_the_name_typed_with_the_password_is_self_declared(visit):
    person = who(visit(password="open sesame"), auth=("Åsa\x1b", "open sesame"))
    assert (person["name"], person["role"], person["self_declared"]) == ("Åsa", "admin", True)


def test_on_ones_own_machine_nobody_signs_in(visit):
    person = who(visit())
    assert (person["name"], person["role"]) == ("", "admin")
