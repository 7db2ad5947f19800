"""The address of a defect in its tracker. Only http and https addresses are ever given."""

import re
from urllib.parse import quote

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\?#]+\S*", re.IGNORECASE)
KEY = "{key}"


def link_to(key: str, pattern: str | None, own: str) -> str:
    """Returns a defect's address from the plan's pattern, else the export's own, else ""."""
    address = (
        pattern.replace(KEY, quote(key.removeprefix("#"), "", errors="replace")) if pattern else own
    )
    return address if _is_web_address(address) else ""


def checked_pattern(pattern: str) -> str:
    pattern = pattern.strip()
    if not (_is_web_address(pattern) and KEY in pattern):
        raise ValueError(
            f"give an http or https address with {KEY} in it, such as https://example.com/browse/{KEY}"
        )
    return pattern


def _is_web_address(text: str) -> bool:
    return text.isprintable() and bool(_WEB_ADDRESS.fullmatch(text))
