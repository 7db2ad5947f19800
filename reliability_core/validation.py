"""Why a value from outside was refused, in the user's terms instead of pydantic's."""

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from reliability_core.phrasing import capital, figure, plural

# Limits beyond these only keep the arithmetic finite, and mean nothing to a user.
_TINY, _HUGE = 1e-3, 1e6
_DAY = "a day such as 2026-05-31"
_BOUNDS = {
    "greater_than": "greater than {}",
    "greater_than_equal": "{} or more",
    "less_than": "less than {}",
    "less_than_equal": "{} or less",
}
# By the first word of pydantic's type of error.
_WANTED = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "date": _DAY,
    "bool": "yes or no",
    "string": "text",
    "tuple": "a list",
    "list": "a list",
}


def refusal(error: ValidationError) -> tuple[str, str | None]:
    """A sentence that says what is wrong, and the name of the field if there is one."""
    # A field that takes several forms fails once for each: a ValueError of ours says most.
    errors = sorted(error.errors(), key=lambda each: each["type"] != "value_error")
    first = errors[0]
    place, given = first["loc"], first["input"]
    reason = _reason(first)
    if first["type"] == "float_parsing" and any(each["type"][:4] == "date" for each in errors):
        reason = f"it must be a number, or {_DAY}"
    if place and isinstance(given, str | float | int) and first["type"] != "extra_forbidden":
        text = f"{given:.12g}" if isinstance(given, float) else str(given)[:40]
        reason = f"“{text}” cannot be used: {reason}" if text else reason
    return capital(f"{reason.rstrip('.')}."), str(place[0]) if place else None


def _reason(detail: ErrorDetails) -> str:
    kind, limits = detail["type"], detail.get("ctx", {})
    match kind:
        case "value_error":
            return str(limits["error"])
        case "greater_than_equal" if 0 < limits["ge"] < _TINY:
            return "it must be greater than 0" if float(detail["input"]) <= 0 else "it is too small"
        case "less_than_equal" if limits["le"] >= _HUGE:
            return "it is too large"
        case _ if kind in _BOUNDS:
            return f"it must be {_BOUNDS[kind].format(*map(figure, limits.values()))}"
        case "literal_error":
            return f"it must be {limits['expected']}".replace("'", "")
        case "string_too_long":
            return f"it may have at most {plural(limits['max_length'], 'character')}"
        case "too_long":
            return f"there may be at most {plural(limits['max_length'], 'value')}"
        case "string_too_short" | "too_short":
            return "it cannot be empty"
        case "missing":
            return f"a value for “{detail['loc'][-1]}” is needed"
        case "extra_forbidden":
            return f"there is no setting “{str(detail['loc'][-1])[:40]}”"
    return f"it must be {_WANTED.get(kind.partition('_')[0], 'given in another form')}"
