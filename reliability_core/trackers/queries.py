"""Makes a user's query safe: it can narrow a project's defects, and do nothing else."""

import re
from collections.abc import Mapping
from urllib.parse import parse_qsl

from reliability_core.trackers.errors import CallError

JQL_TEXTS = r"""  "(?:[^"\\]|\\.)*"  |  '(?:[^'\\]|\\.)*'  """
WIQL_TEXTS = r"""  "[^"]*"  |  '[^']*'  |  \[[^\]'"()]*\]  """


def condition(query: str, texts: str) -> str:
    """A JQL or WIQL condition in brackets that it cannot close, without its ORDER BY.

    `texts` is the pattern of the language's quoted texts, inside which brackets mean nothing.
    """
    query = re.sub(r"\s", " ", query)
    bare = re.sub(texts, lambda text: "_" * len(text[0]), query, flags=re.VERBOSE)
    if ordering := re.search(r"\border +by\b", bare, re.IGNORECASE):
        query, bare = query[: ordering.start()], bare[: ordering.start()]
    depth = 0
    for letter in bare:
        depth += (letter == "(") - (letter == ")")
        if depth < 0:
            break
    if depth or re.search(r"""["'\\]""", bare):
        raise CallError("The query's brackets or quotation marks do not pair up.", "editor")
    if not bare.strip():
        raise CallError("The query has no condition. Add one, or leave the query empty.", "editor")
    return f"({query.strip()})"


def filters(query: str, known: str, fixed: Mapping[str, str], example: str) -> dict[str, str]:
    """The `fixed` filters, with those of a query such as "labels=bug&assignee=kim".

    `known` lists patterns for the names that are allowed. A tracker would ignore any other.
    """
    chosen = dict(fixed)
    for name, value in parse_qsl(query.strip().removeprefix("?"), keep_blank_values=True):
        if chosen.get(name) == value:
            continue
        if name in chosen:
            raise CallError(
                f"Take “{name}” out of the query. Faultcast sets it: it needs the open and the "
                "closed issues of the chosen project and release.",
                "editor",
            )
        if not (value and any(re.fullmatch(each, name) for each in known.split())):
            names = ", ".join(known.replace(r"\d+", "N").split())
            raise CallError(
                f"The query cannot use “{name}” like this. Write filters such as {example}, "
                f"with these names: {names}.",
                "editor",
            )
        chosen[name] = value
    return chosen
