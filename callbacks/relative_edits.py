"""Edits that say what to do to a value, since the screen that they came from may be stale."""

from typing import Any, Literal

from pydantic import BaseModel

from reliability_core import InputError

OUT_OF_DATE = "The page is out of date. Reload it."


class Change(BaseModel):
    """`otherwise` stands in while the setting holds no list or number of its own."""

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
        """A mapping matches the members that have all of its fields."""
        if isinstance(self.value, dict) and isinstance(member, dict):
            return all(member.get(name) == value for name, value in self.value.items())
        return bool(member == self.value)


class Places:
    """Follows the rows of a list, as the screen numbers them, through one request's removals."""

    def __init__(self) -> None:
        self._removed: set[int] = set()

    def now(self, shown: int) -> int | None:
        """None for a row that has been removed."""
        return None if shown in self._removed else shown - sum(r < shown for r in self._removed)

    def remove(self, shown: int) -> None:
        self._removed.add(shown)


def _first_of(kind: Any, *values: Any) -> Any:
    return next((value for value in values if isinstance(value, kind)), None)
