"""Keeps a user's right-to-left text from reordering what stands beside it."""

import re
from unicodedata import bidirectional

_DIRECTION_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")


def isolated(text: str) -> str:
    """Returns the text on one line, between Unicode's isolating marks if it has right-to-left
    letters."""
    text = " ".join(_DIRECTION_CONTROLS.sub("", text).split())
    right_to_left = not text.isascii() and any(bidirectional(each) in ("R", "AL") for each in text)
    return f"\u2068{text}\u2069" if right_to_left else text
