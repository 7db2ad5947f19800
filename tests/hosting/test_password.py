import pytest

from hosting.sign_in import password
from hosting.sign_in.password import COOKIE, GUESSES, PAUSE_SECONDS
from tests.hosting.client import callback

PASSWORD = "öpen: sesame"
RIGHT, WRONG = ("anyone", PASSWORD), ("anyone", "guess")


def status(client, auth, address="127.0.0.1"):
    return client.get("/", auth=auth, environ_base={"REMOTE_ADDR": address}).status_code


def use_up_guesses(client, address="127.0.0.1"):
    assert [status(client, WRONG, address) for _ in range(GUESSES + 1)] == [401] * GUESSES + [429]


@pytest.mark.parametrize("user", ["", "admin", "Åsa"])
def test_any_user_name_passes(visit, user):
    assert status(visit(password=PASSWORD), (user, PASSWORD)) == 200


@pytest.mark.parametrize(
    "header", ["", "Basic", "Basic !", "Basic /w==", "Basic Og==", "Bearer x", "Digest password=x"]
)
def test_anything_else_is_asked_again(visit, header):
    response = visit(password=PASSWORD).get("/", headers={"Authorization": header})
    assert response.status_code == 401
    assert response.headers["WWW-Authenticate"].startswith("Basic ")


def test_a_callback_needs_the_password(visit, store):
    client, body = visit(password=PASSWORD), callback("save", "A")
    assert client.post("/_dash-update-component", json=body, auth=WRONG).status_code == 401
    assert store.list() == ()
    assert client.post("/_dash-update-component", json=body, auth=RIGHT).status_code == 200


def test_guessing_is_stopped_until_the_client_pauses(visit, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(password, "monotonic", lambda: clock[0])
    client = visit(password=PASSWORD)
    use_up_guesses(client)
    clock[0] = PAUSE_SECONDS - 1
    refused = client.get("/", auth=RIGHT)
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, str(PAUSE_SECONDS))
    assert client.get("/health").status_code == 200
    clock[0] = PAUSE_SECONDS + 1
    assert status(client, RIGHT) == 200


def test_arriving_without_a_password_is_no_guess(visit):
    client = visit(password=PASSWORD)
    assert {status(client, None) for _ in range(2 * GUESSES)} == {401}
    assert status(client, RIGHT) == 200


@pytest.mark.parametrize(
    ("guesser", "same", "other"),
    [
        ("127.0.0.2", "::ffff:127.0.0.2", "127.0.0.3"),
        ("2001:db8::1", "2001:db8::2", "2001:db8:0:1::1"),
    ],
)
def test_a_guesser_locks_out_only_its_own_address(visit, guesser, same, other):
    client = visit(password=PASSWORD)
    use_up_guesses(client, guesser)
    assert (status(client, RIGHT, same), status(client, RIGHT, other)) == (429, 200)


def test_a_browser_that_has_signed_in_is_not_locked_out_on_any_worker(visit):
    earlier = visit(password=PASSWORD)
    assert status(earlier, RIGHT) == 200
    client = visit(password=PASSWORD)
    use_up_guesses(client)
    client.set_cookie(COOKIE, earlier.get_cookie(COOKIE).value)
    assert (status(client, RIGHT), status(client, None)) == (200, 401)
    use_up_guesses(client)


def test_a_made_up_or_outdated_cookie_buys_no_guesses(visit):
    earlier = visit(password="the old password")
    assert status(earlier, ("", "the old password")) == 200
    client = visit(password=PASSWORD)
    use_up_guesses(client)
    for cookie in ("a.b", "é", earlier.get_cookie(COOKIE).value):
        client.set_cookie(COOKIE, cookie)
        assert status(client, RIGHT) == 429


def test_only_so_many_guessers_are_remembered():
    guesses = password.Guesses()
    for _ in range(GUESSES):
        guesses.allow("first", right=False)
    assert not guesses.allow("first", right=True)
    for number in range(password.CLIENTS):
        guesses.allow(str(number), right=False)
    assert guesses.allow("first", right=True)
