"""One alert, in a form that every channel can send."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Message:
    """An alert. `text` is plain, and `html` is an optional richer form of it for mail."""

    event: Literal["review", "status", "updates-failing", "test"]
    subject: str
    text: str
    html: str = ""
    project: str = ""
    status: str = ""
    link: str = ""

    @property
    def body(self) -> str:
        return f"{self.text}\n\n{self.link}" if self.link else self.text
