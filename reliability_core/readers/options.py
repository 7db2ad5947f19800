"""What a user can say about how to read a file. Whatever is left unsaid is detected."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationError

from reliability_core.errors import InputError
from reliability_core.short_repr import changed_fields
from reliability_core.validation import refusal

Kind = Literal["gaps", "times", "counts", "cumulative-counts", "log"]
Intervals = Literal["ends", "lengths"]
PeriodOrder = Literal["oldest-first", "newest-first", "by-name"]
DateOrder = Literal["day-first", "month-first", "year-first"]
DecimalMark = Literal["point", "comma"]
Period = Literal["day", "week", "month"]
Encoding = Literal["cp1252", "cp1250", "cp1251", "cp1254", "cp932", "gbk", "big5", "cp949"]

Means = Literal[
    "open", "closed", "duplicate", "invalid", "bug", "not-a-bug", "severe", "not-severe"
]
ValueField = Literal["status", "type", "severity"]
MEANINGS: dict[ValueField, dict[Means, str]] = {
    "status": {"open": "Open", "closed": "Closed", "duplicate": "Duplicate", "invalid": "Invalid"},
    "type": {"bug": "Bug", "not-a-bug": "Not a bug"},
    "severity": {"severe": "Severe", "not-severe": "Not severe"},
}

FIRST_RULES, RULES = 1, 3
MAX_NAME = 200
MOST_FILTERS, MOST_VALUES = 50, 500
# Says that the file has no such column, whatever was detected.
NO_COLUMN = "(none)"
Name = Annotated[str, StringConstraints(min_length=1, max_length=MAX_NAME)]
Answer = str | bool | Sequence[str] | None


@dataclass(frozen=True)
class Control:
    """One thing that the user can correct, with the value in force.

    A "choice" holds one of `choices`, or None while it is an open question. A "switch" holds a
    bool, a "date" an ISO day, and "values" those ticked. For a filter, they are the values of
    `column` to keep (none: keep all). For a meaning, `column` is "field:value".
    """

    option: str
    label: str
    widget: Literal["choice", "switch", "date", "text", "values"]
    value: str | bool | tuple[str, ...] | None
    choices: tuple[tuple[str, str], ...] = ()
    column: str | None = None


class Filter(BaseModel):
    """Count only the rows that have one of `values` in `column`.

    A filter on a type, a label or a resolution brings back rows that are left out by default,
    unless it chooses only `among_counted` rows.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    column: Name
    values: tuple[Name, ...] = Field(min_length=1, max_length=MOST_VALUES)
    among_counted: bool = False


class ValueMeaning(BaseModel):
    """What a status, a type or a severity means. It holds for any export that has the value."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    value: Name
    means: Means


class ReadOptions(BaseModel):
    r"""How to read a file. Columns are given by name, so that the options also fit next week's
    export.

    `rules` is the edition of the reading rules under which the options were chosen. It is no
    choice of the user's: it marks what an earlier release stored, which must open unasked.

    The other fields are the reading flags of `faultcast analyze`, with underscores.

    Example:
        >>> options = ReadOptions(count_column="Severe")
        >>> read(b"Week,Bugs,Severe\n1,12,2\n2,8,1\n3,3,0\n", options).data.failures
        3
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    sheet: Name | None = None
    encoding: Encoding | None = None
    kind: Kind | None = None
    time_column: Name | None = None
    count_column: Name | None = None
    effort_column: Name | None = None
    planned_column: Name | None = None
    fixed_column: Name | None = None
    fixed_kind: Literal["counts", "cumulative-counts"] | None = None
    intervals: Intervals | None = None
    period_order: PeriodOrder | None = None
    unit: Annotated[str, StringConstraints(min_length=1, max_length=40)] | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    period: Period | None = None
    exact_times: bool = False
    working_days: bool = False
    observed_until: date | None = None
    filters: tuple[Filter, ...] = Field(default=(), max_length=MOST_FILTERS)
    closed_column: Name | None = None
    status_column: Name | None = None
    closed_statuses: tuple[Name, ...] = Field(default=(), max_length=500)
    severity_column: Name | None = None
    severity_order: tuple[Name, ...] = Field(default=(), max_length=500)
    component_column: Name | None = None
    version_column: Name | None = None
    type_column: Name | None = None
    meanings: tuple[ValueMeaning, ...] = Field(default=(), max_length=MOST_VALUES)
    key_column: Name | None = None
    title_column: Name | None = None
    assignee_column: Name | None = None
    link_column: Name | None = None
    keep_non_bugs: bool = False
    keep_duplicates: bool = False
    keep_invalid: bool = False
    keep_pull_requests: bool = False
    keep_repeats: bool = False
    skip_unreadable: bool = False
    complete: bool = False
    rules: int = Field(default=RULES, ge=FIRST_RULES, le=RULES)

    def __repr_args__(self) -> list[tuple[str | None, Any]]:
        return changed_fields(self)

    @property
    def outdated(self) -> bool:
        return self.rules < RULES

    def meant(self, field: ValueField) -> dict[str, Means]:
        """The user's meanings for the values of one field, by the value in lower case."""
        return {m.value.casefold(): m.means for m in self.meanings if m.means in MEANINGS[field]}

    def for_new_export(self) -> "ReadOptions":
        """These options without the end of observation, which would cut off a later export."""
        return self.model_copy(update={"observed_until": None, "rules": RULES})

    def with_control(self, control: Control, value: Answer) -> "ReadOptions":
        """These options after one answer. An empty answer goes back to detection.

        They are then chosen under today's rules, so that a wrong answer is refused.
        """
        fields = self.model_dump(exclude_defaults=True, exclude={"rules"})
        if control.option == "sheet":
            fields = {"encoding": self.encoding}
        for dependent in _DEPENDENTS.get(control.option, ()):
            fields.pop(dependent, None)
        fields.pop(control.option, None)
        if control.option == "closed_statuses":  # The ticks show the meanings, and replace them.
            fields["meanings"] = [m for m in self.meanings if m.means not in ("open", "closed")]
        if control.option == "filters":
            others = [each for each in self.filters if each.column != control.column]
            added = [{"column": control.column, "values": value}] if value else []
            fields["filters"] = [*others, *added]
        elif control.option == "meanings":
            name, kinds = (control.column or "").partition(":")[2], dict(control.choices)
            folded = name.casefold()
            kept = [
                m for m in self.meanings if m.value.casefold() != folded or m.means not in kinds
            ]
            fields["meanings"] = [*kept, *([{"value": name, "means": value}] if value else [])]
        elif control.option == "severity_order" and isinstance(value, str):
            fields[control.option] = from_list(value)
        elif answer := (value.strip() if isinstance(value, str) else value):
            fields[control.option] = answer
        try:
            return ReadOptions.model_validate(fields)
        except ValidationError as error:
            raise InputError(f"{control.label}: {refusal(error)[0]}") from error


def from_list(text: str) -> list[str]:
    """Splits a list at its commas. A value that has a comma must be in double quotes."""
    cells = next(csv.reader([" ".join(text[:100_000].splitlines())], skipinitialspace=True))
    return [value.strip() for value in cells if value.strip()]


def as_list(values: Sequence[str]) -> str:
    return ", ".join('"' + v.replace('"', '""') + '"' if "," in v else v for v in values)


_DEPENDENTS = {
    "encoding": (
        *(name for name in ReadOptions.model_fields if name.endswith("_column")),
        *("filters", "closed_statuses", "severity_order", "meanings"),
    ),
    "status_column": ("closed_statuses",),
    "severity_column": ("severity_order",),
    "kind": ("count_column", "effort_column", "intervals"),
    "time_column": ("intervals", "period_order", "unit"),
    "effort_column": ("intervals", "unit", "planned_column"),
    "fixed_column": ("fixed_kind",),
}


def decimal_control(mark: DecimalMark | None) -> Control:
    choices = (("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5"))
    return Control("decimal_mark", "Decimal mark", "choice", mark, choices)
