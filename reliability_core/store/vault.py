"""Encrypts tokens and passwords, with a key that is in a file beside the database."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path

from cryptography.fernet import Fernet, InvalidToken

from reliability_core.store.errors import Unavailable
from reliability_core.store.permissions import VAULT_KEY_FILE


class Vault:
    """Encrypts each secret together with its address, and decrypts it for that address only."""

    def __init__(self, directory: Path) -> None:
        self._path = directory / VAULT_KEY_FILE

    def seal(self, address: str, secret: str) -> bytes:
        try:
            if not self._path.exists():
                self._make_key()
            return Fernet(self._path.read_bytes()).encrypt(f"{address}\n{secret}".encode())
        except (OSError, ValueError) as error:
            raise Unavailable(
                f"{VAULT_KEY_FILE} in the data directory cannot be written or read. Check the "
                "disk. If the file is damaged, delete it and give each token again."
            ) from error

    def open(self, address: str, sealed: bytes) -> str | None:
        """Returns the secret, or None if the address differs or the key is missing or new, as after
        a restore."""
        try:
            plain = Fernet(self._path.read_bytes()).decrypt(sealed).decode()
        except (OSError, ValueError, InvalidToken):
            return None
        own, _, secret = plain.partition("\n")
        return secret if own == address else None

    def _make_key(self) -> None:
        with tempfile.NamedTemporaryFile(dir=self._path.parent, prefix=VAULT_KEY_FILE) as draft:
            draft.write(Fernet.generate_key())
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):  # Appears whole, and never replaces another worker's.
                os.link(draft.name, self._path)
