"""Exit criteria that no tracker knows of, and that a person ticks. They have no odds."""

from pydantic import BaseModel, ConfigDict, Field

from reliability_core.release.criteria import Name

MOST_CHECKS = 50


class Check(BaseModel):
    """A checklist item, such as "Security sign-off". `who` is the person who ticked it."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    text: Name
    done: bool = False
    who: str = Field(default="", max_length=320)
    note: str = Field(default="", max_length=2000)
