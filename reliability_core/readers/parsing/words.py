"""Matching words however they are spelled: in any case, with or without accents."""

import re
import unicodedata

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)")
_ACCENTS = re.compile(r"[\u0300-\u036f]")
_NOT_WORD = re.compile(r"(?:[^\w#]|_)+")
_LONGEST = 200


def _plain(text: str) -> str:
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return unicodedata.normalize("NFC", bare).casefold().replace("ı", "i")


def fold(text: str) -> str:
    """Lower-case words with single spaces: "System.CreatedDate" is "system created date"."""
    return _NOT_WORD.sub(" ", _plain(_CAMEL_HUMP.sub(" ", text[:_LONGEST]))).strip()


class Words:
    """A list of words and phrases, separated by commas. A final * stands for any ending."""

    def __init__(self, *lists: str) -> None:
        self.entries = [entry.strip() for each in lists for entry in each.split(",")]
        self._pattern = re.compile("|".join(map(_pattern, self.entries)))

    def within(self, folded: str) -> bool:
        return self._pattern.search(folded) is not None

    def begins(self, folded: str) -> bool:
        return self._pattern.match(folded) is not None

    def match(self, folded: str) -> bool:
        return self._pattern.fullmatch(folded) is not None

    def removed(self, folded: str) -> str:
        return " ".join(self._pattern.sub(" ", folded).split())


def _pattern(entry: str) -> str:
    phrase = fold(entry)
    # Chinese, Japanese and Korean words are not set apart by spaces.
    if phrase[0] >= "\u3040":
        return phrase
    ending = r"\w*" if entry.endswith("*") else r"(?![\w#])"
    return r"(?<![\w#])" + phrase.replace(" ", " ?") + ending
