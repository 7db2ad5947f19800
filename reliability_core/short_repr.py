"""A repr that fits on a line of a notebook, for results that hold large arrays."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeVar

from pydantic import BaseModel

Class = TypeVar("Class", bound=type)

_LONGEST_TEXT = 90
_MOST_ITEMS = 4


def short_repr(*attributes: str) -> Callable[[Class], Class]:
    """Show only these attributes, such as "data.failures". They must be cheap to get."""

    def show(self: Any) -> str:
        said = (f"{name}={_brief(attrgetter(name)(self))}" for name in attributes)
        return f"<{self.__class__.__name__} {', '.join(said)}>"

    def decorate(kind: Class) -> Class:
        setattr(kind, "__repr__", show)  # noqa: B010 (mypy refuses the assignment)
        return kind

    return decorate


def changed_fields(model: BaseModel) -> list[tuple[str | None, Any]]:
    """For the repr of a pydantic model: the fields that differ from their defaults."""
    fields = type(model).model_fields
    return [(name, value) for name, value in model if value != fields[name].default]


def _brief(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, str):
        text = str(value)
        return repr(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")
    if isinstance(value, dict):
        items = [
            f"{key}: {_brief(each)}" if isinstance(each, float) else key
            for key, each in value.items()
        ]
        return "{" + ", ".join(items[:_MOST_ITEMS] + ["…"] * (len(items) > _MOST_ITEMS)) + "}"
    return repr(value)
