"""Decodes bytes to text. Unicode is recognised for certain, and an older code page is inferred."""

import codecs
import re
from contextlib import suppress
from functools import partial
from typing import get_args

from charset_normalizer import from_bytes

from reliability_core.readers.options import Control, Encoding
from reliability_core.readers.parsing.headings import role_of
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.results import NoFailureDataError

_LANGUAGES: dict[Encoding, str] = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp949": "Korean",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_DECLARATION = re.compile(rb"""<(?:\?xml|meta)[^<>]*(?:encoding|charset)=["']?([\w-]+)""", re.I)
_KIN = {"iso8859-1": "cp1252", "shift_jis": "cp932", "gb2312": "gbk", "euc_kr": "cp949"}
_SAMPLE = 32_768
_STRAY_BACKSLASH = re.compile(r'\\[^"/bfnrtu]|[^\0-\x7f]\\"\s*(?:[:}\]]|,\s*")')
# The other code pages hardly use the bytes of these Japanese letters.
_KANA = re.compile(r"[\u3041-\u30fc]{3}")
_BINARY = re.compile(r"[\x01-\x08\x0e-\x19]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def decode(content: bytes, chosen: Encoding | None) -> tuple[str, tuple[Control, ...]]:
    """The text, and a control if its code page had to be inferred."""
    codec, controls = _unicode_codec(content), []
    if codec is None:
        codec = chosen or _declared(content) or _code_page(content)
        controls.append(Control("encoding", "Alphabet", "choice", codec, tuple(_LANGUAGES.items())))
    text = content.decode(codec, errors="replace")
    head = text[:_SAMPLE]
    if len(_BINARY.findall(head)) > len(head) / 50 or head.startswith("%PDF"):
        raise NoFailureDataError("This is not a table. Use CSV, text, JSON, XML or a workbook.")
    # DOS programs end a file with Ctrl-Z, and fixed-width exports pad with NUL.
    text = text.replace("\x1a", "").replace("\0", "").replace("\ufeff", "")
    return _TERMINAL_COLOUR.sub("", text), tuple(controls)


def _unicode_codec(content: bytes) -> str | None:
    for mark, codec in _MARKS.items():
        if content.startswith(mark):
            return codec
    head = content[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    if content.isascii():
        return "utf-8"
    text = content.decode(errors="replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    # A few stray bytes do not make the rest another code page.
    return "utf-8" if broken <= sound / 2 else None


def _declared(content: bytes) -> Encoding | None:
    """The code page that XML or a web page declares."""
    if named := _DECLARATION.search(content[:2048]):
        with suppress(LookupError):
            codec = codecs.lookup(named[1].decode()).name
            return next((page for page in _LANGUAGES if page == _KIN.get(codec, codec)), None)
    return None


def _code_page(content: bytes) -> Encoding:
    """The code page that gives the most known headings, or else the likeliest letters."""
    pages: tuple[Encoding, ...] = get_args(Encoding)
    if content.lstrip()[:1] in (b"[", b"{"):
        pages = tuple(filter(partial(_keeps_escapes, content), pages)) or pages
    known = {page: _known_headings(content[:2048].decode(page, "replace")) for page in pages}
    best = [page for page in pages if known[page] == max(known.values())]
    start = re.search(rb"[\x80-\xff]", content)
    sample = content[start.start() if start else 0 :][:_SAMPLE].rsplit(b"\n", 1)[0]
    # Accented Latin letters stand alone; other alphabets fill whole words.
    if len(best) == 1 or not re.search(rb"[\x80-\xff]{3}", sample):
        return best[0]
    if "cp932" in best and _KANA.search(sample.decode("cp932", "replace")):
        return "cp932"
    guess = from_bytes(sample, cp_isolation=list(best)).best()
    return next((page for page in best if guess and page in guess.could_be_from_charset), best[0])


def _keeps_escapes(content: bytes, page: Encoding) -> bool:
    """Whether JSON stays valid in this code page. A wrong one can turn half a letter into a
    backslash."""
    return not _STRAY_BACKSLASH.search(content.decode(page, "replace").replace("\\\\", ""))


def _known_headings(text: str) -> int:
    cells = set(re.split(r'[,;\t|"\r\n]', text))
    return sum(
        role_of(cell) != role_of(re.sub(r"[^ -~]", "q", cell)) and role_of(cell) != Role.UNKNOWN
        for cell in cells
        if not cell.isascii() and "\ufffd" not in cell
    )
