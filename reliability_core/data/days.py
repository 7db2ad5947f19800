"""A run of days, as the user gives it."""

from datetime import date
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

MOST_RUNS = 500

_Day = Annotated[Annotated[float, Field(ge=0, le=1e15)] | date, Field(union_mode="left_to_right")]


class Days(BaseModel):
    """From `first` to `last`, both included. With only one of them, it is that single day.

    For data without dates, they are the file's own numbers, such as weeks 6 and 12.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    first: _Day | None = None
    last: _Day | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_pair(cls, given: Any) -> Any:
        pair = isinstance(given, tuple | list) and len(given) == 2
        return dict(zip(("first", "last"), given, strict=True)) if pair else given

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        first, last = self.first, self.last
        if first is None or last is None:
            return self
        if isinstance(first, date) != isinstance(last, date):
            raise ValueError("give two dates or two numbers, not one of each")
        if last < first:  # type: ignore[operator]
            raise ValueError("the last day is before the first. Change the other day first")
        return self

    @property
    def given(self) -> list[float | date]:
        """The first and the last day, as far as they are filled in."""
        return [day for day in (self.first, self.last) if day is not None]


DayRuns = Annotated[
    tuple[Days, ...], Field(max_length=MOST_RUNS), BeforeValidator(lambda runs: runs or ())
]
