"""One alert, in a form that every channel can send."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Message:
    """`text` is plain. `html` is the same for mail, if there is a richer form."""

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
