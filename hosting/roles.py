"""Which role the settings give to someone who has signed in."""

import re
import string
from dataclasses import dataclass

from reliability_core.errors import InputError
from reliability_core.workspace.person import Role

EVERYONE = "*"
_GROUP = "group:"
# Only these letters lose their case: str.lower() would turn the Kelvin sign into "k".
_LOWER_CASE = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


@dataclass(frozen=True)
class Account:
    """What the provider or the proxy says of a user. `name` is only for display."""

    id: str
    name: str
    user_names: tuple[str, ...] = ()
    addresses: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()


@dataclass(frozen=True)
class Roles:
    """Who has each role. Each list holds user names, mail addresses, `group:NAME` or `*`."""

    admins: tuple[str, ...] = ()
    editors: tuple[str, ...] = ()
    viewers: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for setting, entries in self.settings.items():
            for entry in entries:
                if entry != EVERYONE and re.search(r"[*;]|^@|^groups:|^group:$|@.*\s", entry):
                    raise InputError(
                        f'{setting} has "{entry}", which would match nobody. It takes whole names '
                        "and addresses, group:NAME or * alone, separated by commas."
                    )

    @property
    def settings(self) -> dict[str, tuple[str, ...]]:
        """The lists that are set, by the name of their variable."""
        lists = {"ADMINS": self.admins, "EDITORS": self.editors, "VIEWERS": self.viewers}
        return {f"FAULTCAST_{name}": entries for name, entries in lists.items() if entries}

    @property
    def use_groups(self) -> bool:
        entries = (*self.admins, *self.editors, *self.viewers)
        return any(_plain(entry).startswith(_GROUP) for entry in entries)

    def of(self, account: Account) -> Role | None:
        """The highest role that matches, or None. With no list set, everyone administers."""
        if not self.settings or _matches(self.admins, account):
            return "admin"
        if _matches(self.editors, account):
            return "editor"
        return "viewer" if _matches(self.viewers or (EVERYONE,), account) else None


def _matches(entries: tuple[str, ...], account: Account) -> bool:
    return any(entry == EVERYONE or _names(_plain(entry), account) for entry in entries)


def _names(entry: str, account: Account) -> bool:
    """Whether the entry names this account, as a group, an address or a user name.

    Each kind is matched separately, as a user may choose a name that looks like another kind.
    """
    if entry.startswith(_GROUP):
        return entry.removeprefix(_GROUP).strip() in map(_plain, account.groups)
    return entry in map(_plain, account.addresses if "@" in entry else account.user_names)


def _plain(text: str) -> str:
    return text.translate(_LOWER_CASE)
