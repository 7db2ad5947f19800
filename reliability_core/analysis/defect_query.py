"""Which defects a list shows, and in which order. A view stores this, so its fields must stay."""

import hashlib
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from reliability_core.comparison.defect_changes import Change
from reliability_core.release.criteria import MOST_CRITERIA, Name

_Today = Literal["in-the-way", "unlikely", "waived", "open", "severe", "unassigned", "found", "all"]
Selection = _Today | Change
MOST_VALUES = 500
Text = Annotated[str, Field(max_length=500)]


class DefectQuery(BaseModel):
    """A query on the defects. `show` picks a named selection, and each further field narrows it.

    `criterion` is the place of an exit criterion that the defects count against. `values` are those
    of `column`. `age` is a span of days, without its end. `sort` is a
    column's name, and "-" before it reverses the order.

    `page` is the number of a page, from 0, and the fingerprint of the query that it was turned to
    in, so that any other query starts at the top. `reason` is what is being typed for a waiver.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    show: Selection = "in-the-way"
    criterion: Annotated[int, Field(ge=0, le=MOST_CRITERIA)] | None = None
    column: Name | None = None
    values: tuple[Text, ...] = Field(default=(), max_length=MOST_VALUES)
    age: tuple[int, int | None] | None = None
    severity: Text = ""
    search: Text = ""
    sort: Text = "worst"
    page: tuple[Annotated[int, Field(ge=0)], Text] = (0, "")
    reason: Text = ""

    @property
    def fingerprint(self) -> str:
        asked = self.model_dump_json(exclude={"page", "reason"})
        return hashlib.blake2b(asked.encode(), digest_size=6).hexdigest()

    @field_validator("show", "severity", "search", "reason", mode="before")
    @classmethod
    def _blank_is_default(cls, value: object, about: ValidationInfo) -> object:
        return cls.model_fields[str(about.field_name)].default if value is None else value
