"""Exit criteria: how many defects may be open, or new, on the day of release."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, StringConstraints, model_validator

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import FailureData
from reliability_core.data.stretches import week_of
from reliability_core.forecast.quiet_week import hardly_tested, lookback
from reliability_core.phrasing import either, figure

Name = Annotated[str, StringConstraints(min_length=1, max_length=200)]
MOST_CRITERIA = 50
MOST_DEFECTS = 10**9


class Criterion(BaseModel):
    """At most so many defects open, or new in a week: all, or those with one of `values`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    measure: Literal["open", "new"] = "open"
    at_most: int = Field(default=0, ge=0, le=MOST_DEFECTS)
    column: Name | None = None
    values: tuple[Name, ...] = Field(default=(), max_length=500)

    @model_validator(mode="after")
    def _values_have_a_column(self) -> Self:
        if self.values and not self.column:
            raise ValueError("name the column that holds these values")
        return self

    def among(self, data: FailureData) -> Mask:
        """The defects that it is about."""
        defects = data.defects
        category = defects and self.values and defects.category(self.column or "")
        return category.having(self.values) if category else np.ones(_listed(data), bool)

    def against(self, data: FailureData) -> Mask:
        """The defects that count against it today."""
        if data.defects is None:
            return self.among(data)
        if self.measure == "open":
            return self.among(data) & data.defects.open
        earlier = data.defects.found_by(data.end - lookback(data, floats([0]))[0])
        return self.among(data) & (np.arange(data.defects.size) >= earlier)

    def found_within_week(self, data: FailureData, horizons: Floats, left_out: Mask) -> Floats:
        """Those already found that would still count as new at each horizon."""
        since = np.minimum(data.end + horizons - lookback(data, horizons), data.end)
        if data.defects and data.defects.individual:
            later = np.cumsum((self.among(data) & ~left_out)[::-1])[::-1]
            return floats(np.append(later, 0)[data.defects.found_by(since).astype(int)])
        if data.kind == "times":
            return data.failures - data.failures_by(since)
        # An interval that reaches further back than the week counts in proportion.
        earlier = np.interp(since, np.append(0, data.times), np.append(0, data.cumulative))
        return floats(np.ceil(data.failures - earlier - 1e-6).clip(0))

    def now(self, data: FailureData, left_out: Mask | None = None) -> int:
        left_out = marked(data, ()) if left_out is None else left_out
        if self.measure == "open":
            return int((self.against(data) & ~left_out).sum())
        return int(self.found_within_week(data, floats([0]), left_out)[0])

    def problem(self, data: FailureData) -> str | None:
        """Why it cannot be judged on this data, with the remedy."""
        defects = data.defects
        if self.measure == "open" and (defects is None or defects.closing == "unknown"):
            return (
                "the file does not say which defects were open on that day. It needs a closing "
                "date or a fixed count, or for today alone a status"
            )
        if self.measure == "new" and math.isnan(week_of(data)):
            return f"{data.clock.unit} have no weeks. Set a target on the failure rate instead"
        if not self.values:
            return None
        if defects is None or (category := defects.category(self.column or "")) is None:
            names = [each.name for each in defects.categories] if defects else []
            return f"there is no column “{self.column}” that groups defects{_choices(names)}"
        if len(self.absent(data)) == len(self.values):
            absent = " or ".join(f"“{value}”" for value in self.values)
            return f"no defect has {absent} under “{category.name}”{_choices(category.values)}"
        return None

    def absent(self, data: FailureData) -> tuple[str, ...]:
        """The values that are nowhere in the file."""
        category = data.defects and data.defects.category(self.column or "")
        known = {value.casefold() for cell in category.cells for value in cell} if category else ()
        return tuple(value for value in self.values if value.casefold() not in known)

    def in_words(self, data: FailureData) -> str:
        """Returns a text such as "no open Blocker or Critical defects", or "at most 5 new defects a
        week"."""
        limit = f"at most {figure(self.at_most)}" if self.at_most else "no"
        period = f" in {a_week(data)}" * (self.measure == "new")
        return f"{limit} {self._defects(data, self.at_most)}{period}"

    def now_in_words(self, data: FailureData, count: int | None = None) -> str:
        """Returns a text such as "9 open High defects". `count` replaces today's."""
        count = self.now(data) if count is None else count
        last = a_week(data).split()[1]
        last += "’s worth of testing" * hardly_tested(data, data.end)
        period = f" in the last {last}" * (self.measure == "new")
        return f"{figure(count)} {self._defects(data, count)}{period}"

    def _defects(self, data: FailureData, count: int) -> str:
        noun, values = "defect" if count == 1 else "defects", either(self.values)
        category = data.defects and data.defects.category(self.column or "")
        if not values:
            return f"{self.measure} {noun}"
        if category and category.meaning == "severity" and values[0].isalpha():
            return f"{self.measure} {values} {noun}"
        return f"{self.measure} {noun} with {self.column} {values}"


def usual_criteria(data: FailureData) -> tuple[Criterion, ...]:
    """Suggests criteria to start from: nothing severe open or new, and at most a tenth of all
    open."""
    defects, usual = data.defects, []
    severity = defects and defects.meaning("severity")
    if defects and severity and defects.severe_values:
        severe = Criterion(column=severity.name, values=defects.severe_values)
        usual += [severe, severe.model_copy(update={"measure": "new"})]
    else:
        average = np.nan_to_num(data.failures / data.end * week_of(data))
        usual.append(Criterion(measure="new", at_most=_round(average / 4)))
    usual.insert(1, Criterion(at_most=_round(data.failures / 10)))
    return tuple(criterion for criterion in usual if not criterion.problem(data))


def groups_of(criteria: tuple[Criterion, ...]) -> tuple[Criterion, ...]:
    """The groups of defects that the criteria tell apart, whatever their order and limits."""
    groups = {(each.column, tuple(sorted(each.values))) for each in criteria if each.values}
    return tuple(Criterion(column=column, values=values) for column, values in sorted(groups))


def parts_of(data: FailureData, groups: tuple[Criterion, ...]) -> Ints:
    """Each defect's part, such that every group is made of whole parts."""
    patterns = np.zeros(_listed(data), np.int64)
    for group in groups:
        patterns = 2 * patterns + group.among(data)
    return np.unique(patterns, return_inverse=True)[1]


def marked(data: FailureData, positions: Sequence[int]) -> Mask:
    """The defects at these positions."""
    mask = np.zeros(_listed(data), bool)
    mask[list(positions)] = True
    return mask


def a_week(data: FailureData) -> str:
    """Returns the name of the period of `week_of`: "a week" or "an interval"."""
    in_weeks = data.clock.unit == "weeks" and week_of(data) == 1
    return "a week" if data.clock.dated or data.kind == "times" or in_weeks else "an interval"


def _listed(data: FailureData) -> int:
    return data.defects.size if data.defects else 0


def _choices(names: list[str] | tuple[str, ...]) -> str:
    return f". Choose from {', '.join(f'“{name}”' for name in names[:12])}" if names else ""


def _round(count: float) -> int:
    return min(max(int(float(f"{count:.1g}")), 1), MOST_DEFECTS)
