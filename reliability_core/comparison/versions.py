"""Version names in the order of their releases."""

import re
from collections import Counter
from collections.abc import Mapping

from reliability_core.data import Defects
from reliability_core.data.categories import EMPTY
from reliability_core.data.grouping import Grouping, divides
from reliability_core.phrasing import listing_of

# So many of the latest releases are offered.
RECENT = 4
# A version with fewer defects is mistyped, or has not begun.
FEWEST_DEFECTS = 5
# The share of the largest recent release's defects, from which one is taken to be under way.
_UNDER_WAY = 1 / 5
_NUMBERED = re.compile(r"(?P<line>\D*)(?P<numbers>\d{1,9}(?:[._-]\d{1,9})*)(?P<rest>.*)", re.DOTALL)
_FILLER = re.compile(r"\b(?:release|version|rel|ver|v|r)\b|[\W_]")
_STAGES = (
    *(r"dev|snapshot|nightly", r"alpha|a(?=\d)", r"beta|b(?=\d)", r"m(?=\d)|milestone"),
    *(r"pre|preview|ea", r"rc|cr"),
)
_EARLY = re.compile(rf"[\W_]*(?:{'|'.join(f'({stage})' for stage in _STAGES)})(?![a-z])")

Rank = tuple[tuple[int, ...], int, tuple[int, ...]]


def releases(defects: Defects | None) -> tuple[str, ...]:
    """The versions that are releases of the product, oldest first."""
    category = defects and defects.meaning("version")
    if not defects or not category or not defects.size:
        return ()
    grouping = Grouping.of(category)
    sizes = grouping.count(defects.found <= defects.found[-1]).tolist()
    named = {name: size for name, size in zip(grouping.names, sizes, strict=True) if name != EMPTY}
    begun = {name: size for name, size in named.items() if size >= FEWEST_DEFECTS}
    if numbered := in_version_order(begun):
        return numbered
    # Code names have no order of their own, so they go by when half their defects were found.
    found = {name: defects.found[category.having([name])] for name in begun}
    return tuple(sorted(found, key=lambda name: found[name][found[name].size // 2]))


def latest_under_way(defects: Defects, ordered: tuple[str, ...]) -> str:
    """The release to show first: the latest that is not tiny beside the other recent ones."""
    category = defects.meaning("version")
    assert category
    sizes = {name: int(category.having([name]).sum()) for name in ordered[-2 * RECENT :]}
    least = max(sizes.values()) * _UNDER_WAY
    return [name for name, size in sizes.items() if size >= least][-1]


def not_begun(defects: Defects, ordered: tuple[str, ...]) -> tuple[str, ...]:
    """The versions after the latest release that have too few defects to count as one."""
    category = defects.meaning("version")
    if not (category and ordered and _rank(ordered[-1])[0]):
        return ()
    later = (name for name in category.values if _rank(name) > _rank(ordered[-1]))
    few = [name for name in later if category.having([name]).sum() < FEWEST_DEFECTS]
    return tuple(sorted(few, key=_rank))


def spanned(defects: Defects | None) -> list[str]:
    """A note, if the defects are those of several releases."""
    category, found = defects and defects.meaning("version"), releases(defects)
    if not category or len(found) < 2 or not divides(category):
        return []
    return [
        f"The defects span {len(found)} versions, of which the latest are "
        f"{listing_of(found[-RECENT:], 'and')}. To judge one release, filter “{category.name}”."
    ]


def in_version_order(sizes: Mapping[str, int]) -> tuple[str, ...]:
    """Sorts the numbered versions of the series with most defects, leaving out "trunk" or "Sprint
    12".

    It returns nothing if most of the names have no number.
    """
    parsed = {name: match for name in sizes if (match := _NUMBERED.match(name.casefold()))}
    if 2 * len(parsed) <= len(sizes):
        return ()
    lines = {name: _FILLER.sub("", match["line"]) for name, match in parsed.items()}
    defects: Counter[str] = Counter()
    for name, line in lines.items():
        defects[line] += sizes[name]
    main = [name for name, line in lines.items() if line == defects.most_common(1)[0][0]]
    # "Kepler 4.3", "Luna 4.4": where each has a name of its own, the numbers are one line.
    return tuple(sorted(main if len(main) > 1 else parsed, key=lambda name: (_rank(name), name)))


def earlier(chosen: str, ordered: tuple[str, ...], most: int = 3) -> tuple[str, ...]:
    """Returns the earlier releases to compare with, latest first: patches for a patch, if there are
    any, and feature releases for a feature release."""
    before = ordered[: ordered.index(chosen)][::-1] if chosen in ordered else ()
    # "0.13" is another spelling of "0.13.0", and no earlier release.
    before = tuple(name for name in before if not _rank(name)[0] or _rank(name) != _rank(chosen))
    alike = [name for name in before if _is_patch(name) == _is_patch(chosen)]
    return tuple(alike or before)[:most]


def _rank(name: str) -> Rank:
    """Returns a sort key: 1.9 < 1.10-alpha2 < 1.10-rc1 < 1.10 = 1.10.0 = 1.10.x < 1.10 SP1 <
    1.10.1."""
    match = _NUMBERED.match(name.casefold())
    if match is None:
        return (), 0, ()
    numbers = _numbers(match["numbers"])
    while numbers and not numbers[-1]:
        numbers = numbers[:-1]
    early = _EARLY.match(match["rest"])
    return numbers, (early and early.lastindex) or len(_STAGES) + 1, _numbers(match["rest"])


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d{1,9}", text)))


def _is_patch(name: str) -> bool:
    return len(_rank(name)[0]) > 2
