"""Sets up the servers that Faultcast may call. Only administrators can, and secrets are never
shown."""

from dataclasses import dataclass, field, replace
from urllib.parse import urlsplit

from reliability_core.alerts import webhooks
from reliability_core.alerts.mail import MailServer, recipients_in
from reliability_core.alerts.message import Message
from reliability_core.errors import InputError
from reliability_core.store import connections, sources
from reliability_core.store.connections import Connection
from reliability_core.store.records import file_name, new_id
from reliability_core.store.vault import Vault
from reliability_core.trackers import TRACKERS
from reliability_core.trackers.addresses import checked_address
from reliability_core.trackers.client import Limits
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.pulling import signed_in_as
from reliability_core.trackers.tracker import Tracker
from reliability_core.workspace.person import Person
from reliability_core.workspace.rights import require
from reliability_core.workspace.workspace import Workspace

CHANNELS = {"mail": "Mail server", "slack": "Slack", "teams": "Teams", "json": "JSON webhook"}
TITLES = {kind: each.title for kind, each in TRACKERS.items()} | CHANNELS
# For calls that someone is waiting for.
BRIEF = Limits(seconds=30, attempts=2, longest_wait=3, calls=200)
_TEST = Message("test", "A test from Faultcast", "Alerts about projects can be sent here.")


@dataclass(frozen=True)
class Entry:
    """What an administrator typed. An empty `secret` keeps the old one, for the same address."""

    kind: str
    name: str = ""
    address: str = ""
    user: str = ""
    sender: str = ""
    secret: str = field(default="", repr=False)


class Connections:
    def __init__(self, workspace: Workspace) -> None:
        self._store, self._vault = workspace.store, Vault(workspace.store.directory)

    def listed(self, person: Person) -> list[Connection]:
        require(person, "editor")
        with self._store.reading() as db:
            return connections.listed(db)

    def get(self, id: str | None) -> Connection:
        with self._store.reading() as db:
            return connections.get(db, id)

    def save(self, person: Person, entry: Entry, id: str = "") -> Connection:
        """Adds a connection, or changes the one with this `id`, once its server has accepted it."""
        require(person, "admin")
        old = self.get(id) if id else None
        if (entry := _tidied(entry, old)).kind not in TITLES:
            raise InputError("Choose the kind of connection.")
        if old and not entry.secret and (entry.user or entry.kind != "mail"):
            if (entry.address, entry.user) != (old.address, old.user):
                raise InputError(
                    "The address or the user has changed. Give the token or password again."
                )
            entry = replace(entry, secret=self._secret(old))
        address, user = _checked(entry)
        name = entry.name or f"{TITLES[entry.kind]} at {urlsplit(address).netloc}"
        sealed = self._vault.seal(address, entry.secret)
        saved = Connection(
            id or new_id(),
            entry.kind,
            file_name(name),
            address,
            entry.user,
            entry.sender,
            user,
            sealed,
        )
        with self._store.writing() as db:
            connections.put(db, saved)
            sources.start_afresh(db, saved.id)
        return saved

    def remove(self, person: Person, id: str) -> None:
        """Removes a connection. Projects that used it keep their data, and say that it has gone."""
        require(person, "admin")
        with self._store.writing() as db:
            sources.start_afresh(db, id)
            connections.remove(db, id)

    def send_test(self, person: Person, id: str, recipients: str = "") -> None:
        require(person, "editor")
        self.send(self.get(id), recipients, _TEST)

    def needs_secret(self, connection: Connection) -> bool:
        has_one = connection.kind != "mail" or bool(connection.user)
        return has_one and self._vault.open(connection.address, connection.secret) is None

    def tracker(self, id: str | None, limits: Limits | None = None) -> Tracker:
        if (connection := self.get(id)).kind not in TRACKERS:
            raise InputError("That connection is not to a tracker. Choose another one.")
        kind = TRACKERS[connection.kind]
        return kind(connection.address, self._secret(connection), connection.user, limits)

    def send(self, channel: Connection, recipients: str, message: Message) -> None:
        if channel.kind not in CHANNELS:
            raise InputError("That connection cannot send alerts. Choose another one.")
        if channel.kind == "mail":
            password = self._secret(channel) if channel.user else ""
            server = MailServer(channel.address, channel.sender, channel.user, password)
            server.send(recipients_in(recipients), message)
        else:
            webhooks.post(channel.kind, self._secret(channel).strip(), message)

    def _secret(self, connection: Connection) -> str:
        if (secret := self._vault.open(connection.address, connection.secret)) is None:
            raise CallError(
                f"The token or password of “{connection.name}” cannot be read, as Faultcast lacks "
                "the key that it was stored with. Give it again.",
                "administrator",
                arrived=False,
            )
        return secret


def _tidied(entry: Entry, old: Connection | None) -> Entry:
    kind = old.kind if old else entry.kind
    address = (
        old.address if old and kind in webhooks.PAYLOADS else entry.address.strip().rstrip("/")
    )
    texts = (entry.name, address, entry.user, entry.sender)
    if max(map(len, (*texts, entry.secret))) > 4000 or not "".join(texts).isprintable():
        raise InputError("An entry is too long, or has characters that cannot be shown.")
    name, address, user, sender = map(str.strip, texts)
    return Entry(kind, name, address, user, sender, entry.secret)


def _checked(entry: Entry) -> tuple[str, str]:
    """Tests a connection, and returns the address to show and our user there. A webhook is not
    called."""
    if entry.kind in TRACKERS:
        with TRACKERS[entry.kind](entry.address, entry.secret, entry.user, BRIEF) as tracker:
            return tracker.address, signed_in_as(tracker)
    if entry.kind == "mail":
        MailServer(entry.address, entry.sender, entry.user, entry.secret).check()
        return entry.address, entry.user
    url = urlsplit(checked_address(entry.secret, with_query=True))
    return f"{url.scheme}://{url.netloc}", ""
