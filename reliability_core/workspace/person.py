"""Who makes a change."""

from dataclasses import dataclass
from typing import Literal

Role = Literal["viewer", "editor", "admin"]


@dataclass(frozen=True)
class Person:
    """A user or a job. A name is `self_declared` if unchecked. A job may be limited to one
    `project`."""

    name: str = ""
    id: str = ""
    role: Role = "admin"
    self_declared: bool = False
    project: str | None = None

    @property
    def signature(self) -> str:
        """How the history names this person. It is empty for nobody."""
        return f"{self.name} (self-declared)" if self.self_declared and self.name else self.name


NOBODY = Person()
