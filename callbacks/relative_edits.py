"""Edits such as "add 1" that apply to the current value, since the screen may be out of date."""

from typing import Any, Literal

from pydantic import BaseModel

from reliability_core import InputError

OUT_OF_DATE = "The page is out of date. Reload it."


class Change(BaseModel):
    """A change to a list or number. It starts from `otherwise` if the setting has no such value."""

    do: Literal["include", "exclude", "add", "multiply"]
    value: Any
    otherwise: Any = None

    def applied_to(self, current: Any) -> Any:
        if self.do in ("include", "exclude"):
            members = _first_of(list, current, self.otherwise, [])
            if self.do == "exclude":
                return [each for each in members if not self._matches(each)]
            return members if any(map(self._matches, members)) else [*members, self.value]
        number, step = _first_of(int | float, current, self.otherwise), self.value
        if (
            number is None
            or not isinstance(step, int | float)
            or max(abs(number), abs(step)) > 1e99
        ):
            raise InputError(OUT_OF_DATE)
        return max(number + step if self.do == "add" else number * step, 0)

    def _matches(self, member: Any) -> bool:
        """Whether `member` equals the value or, if the value is a mapping, has all of its
        fields."""
        if isinstance(self.value, dict) and isinstance(member, dict):
            return all(member.get(name) == value for name, value in self.value.items())
        return bool(member == self.value)


class Places:
    """Maps a list's row numbers on the screen to their positions after one request's removals."""

    def __init__(self) -> None:
        self._removed: set[int] = set()

    def now(self, shown: int) -> int | None:
        """Returns the current position of the row shown at `shown`, or None if it was removed."""
        return None if shown in self._removed else shown - sum(r < shown for r in self._removed)

    def remove(self, shown: int) -> None:
        self._removed.add(shown)


def _first_of(kind: Any, *values: Any) -> Any:
    return next((value for value in values if isinstance(value, kind)), None)
