"""Reviews, their notes and actions, as they are stored. Stored fields must stay."""

import json
from datetime import date
from typing import Annotated, Any, Literal, NamedTuple, TypeVar

from pydantic import AwareDatetime, BaseModel, Field, StringConstraints, ValidationError

from reliability_core.errors import InputError
from reliability_core.store.documents import Documents

Decision = Literal["go", "go-with-conditions", "no-go", "not-yet"]
DECISIONS: dict[Decision, str] = {
    "go": "Go",
    "go-with-conditions": "Go with conditions",
    "no-go": "No-go",
    "not-yet": "Not yet",
}
MOST_NOTE_LETTERS = 20_000
Text = Annotated[str, StringConstraints(strip_whitespace=True, max_length=MOST_NOTE_LETTERS)]
Line = Annotated[str, StringConstraints(strip_whitespace=True, max_length=500)]
Parsed = TypeVar("Parsed", bound=BaseModel)


class Figures(BaseModel, frozen=True):
    """The verdict as it was shown, in words, so that no later version of Faultcast can change it.

    `criteria` are each one's text, whether it was met, and the figure of that day. `in_the_way` has
    the key and title of the defects that counted against one. `open_then` is the 90% range of open
    defects that was forecast for the day `assessed`. `idle_waivers` has the key of each waiver that
    had no effect, and why.
    """

    status: str = ""
    sentence: str
    as_of: str
    cards: tuple[tuple[str, str, str], ...] = ()
    caveats: tuple[str, ...] = ()
    criteria: tuple[tuple[str, bool, str], ...] = ()
    in_the_way: tuple[tuple[str, str], ...] = ()
    chance: float | None = None
    assessed: str = ""
    ready_by: str = ""
    found: int
    open: int | None = None
    open_then: tuple[float, float] | None = None
    idle_waivers: tuple[tuple[str, str], ...] = ()

    @property
    def unmet(self) -> tuple[str, ...]:
        return tuple(text for text, met, _ in self.criteria if not met)


class Review(BaseModel, frozen=True):
    """A recorded review. `plan` is the stored view with its waivers, and `checksum` the snapshot's
    SHA-256. `plan_key` is that of the snapshot's summary at the time."""

    when: AwareDatetime
    who: str
    decision: Decision
    notes: Text = ""
    snapshot: int
    file_name: str
    checksum: str | None
    plan: dict[str, Any]
    figures: Figures
    version: str
    plan_key: str = ""

    @property
    def against_criteria(self) -> bool:
        return self.decision.startswith("go") and bool(self.figures.unmet)

    @property
    def verdict(self) -> str:
        return DECISIONS[self.decision] + ", against unmet criteria" * self.against_criteria


class Note(BaseModel, frozen=True):
    """A correction to review number `review`."""

    review: int
    when: AwareDatetime
    who: str
    text: Text = Field(min_length=1)


class Action(BaseModel, frozen=True):
    text: Line = Field(min_length=1)
    owner: Line = Field(min_length=1)
    due: date
    defect: Line = ""
    done: AwareDatetime | None = None


class Shipment(BaseModel, frozen=True):
    """How the release stood when it was closed."""

    day: date
    figures: Figures


class Minutes(NamedTuple):
    """A project's reviews, notes and actions, oldest first. Each is numbered from 1."""

    reviews: tuple[Review, ...] = ()
    notes: tuple[Note, ...] = ()
    actions: tuple[Action, ...] = ()
    shipments: tuple[Shipment, ...] = ()

    @property
    def open_actions(self) -> dict[int, Action]:
        return {number: each for number, each in enumerate(self.actions, 1) if not each.done}

    def notes_to(self, review: int) -> tuple[Note, ...]:
        return tuple(each for each in self.notes if each.review == review)


def parsed(documents: Documents) -> Minutes:
    def each(kind: str, model: type[Parsed]) -> tuple[Parsed, ...]:
        return tuple(map(model.model_validate_json, documents.get(kind, ())))

    try:
        return Minutes(
            each("review", Review),
            each("note", Note),
            each("action", Action),
            each("shipment", Shipment),
        )
    except ValidationError:
        raise InputError("The reviews of this project are damaged. Restore a backup.") from None


def as_document(model: BaseModel) -> str:
    return json.dumps(model.model_dump(mode="json"))
