"""Parses JSON into nested data, within the size limits."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from reliability_core.readers import limits
from reliability_core.readers.results import ReadError

_COMMENTS = r"(?:\s|//[^\n]*+|```\w*+)*+"
_START = re.compile(_COMMENTS + r'(?:\{\s*["}]|\[\s*(?:[\[\]{"]|[-\d.eE+]+\s*[,\]]))')
_BETWEEN = re.compile(_COMMENTS)
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')


def is_json(text: str) -> bool:
    return _START.match(text) is not None


def parsed(text: str) -> Any:
    """The JSON as nested data, with its numbers as text."""
    _check_size(text)
    documents = list(_documents(text))
    return documents[0] if len(documents) == 1 else documents


def _check_size(text: str) -> None:
    marks = np.frombuffer(_STRING.sub("", text).encode(), np.uint8)
    opens, closes = (marks == ord("[")) | (marks == ord("{")), (marks | 32) == ord("}")
    limits.check(int((marks == ord(",")).sum()), limits.MAX_JSON_VALUES, "values")
    limits.check(int(opens.sum()), limits.MAX_JSON_CONTAINERS, "lists and objects")
    steps = np.where(opens[opens | closes], np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > limits.MAX_JSON_DEPTH:
        raise ReadError(
            f"The JSON is nested more than {limits.MAX_JSON_DEPTH} levels deep. "
            "Export a plain list of issues."
        )


def _documents(text: str) -> Iterator[Any]:
    """One document, or several in a row: JSON Lines, or the pages of an API."""
    decoder = json.JSONDecoder(
        parse_float=_decimal, parse_int=str, parse_constant=str, strict=False
    )
    at = 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        try:
            if text[gap.end()] not in "[{":
                raise json.JSONDecodeError("Expecting a list or an object", text, gap.end())
            document, at = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise ReadError(
                f"The JSON is broken at line {error.lineno}, column {error.colno} ({error.msg}). "
                "Look for a stray comma there, or export it again."
            ) from error
        yield document


def _decimal(text: str) -> str:
    """Adds a fourth decimal to 1.234, so that it is not taken for thousands."""
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
