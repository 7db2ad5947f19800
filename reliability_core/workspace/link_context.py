"""What a link shows of the project that it was made from."""

from pydantic import BaseModel

from reliability_core.record.summary import Summary
from reliability_core.workspace.view import Baseline


class LinkContext(BaseModel, frozen=True):
    """The project as the link's maker saw it. `reviewed` has the snapshots that a review used."""

    name: str
    history: dict[int, Summary]
    reviewed: tuple[int, ...] = ()
    baseline: Baseline | None = None
