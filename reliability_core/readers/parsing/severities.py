"""The true order of severities and priorities: Blocker, P1, S2, "1 - Critical", Hoch."""

import re
from collections.abc import Iterable
from itertools import combinations

from reliability_core.readers.parsing.vocabulary import SEVERITY
from reliability_core.readers.parsing.words import Words, fold

# Worst first. No tracker uses all of these, but each one's own keep to this order.
_LEVELS = (
    Words(
        "show stopper, stopper, blocker, blocking, block, immediat*, emergency, catastroph*",
        "unbreak now, sofort, blockier*, blockade, bloquant*, bloque*, inmediat*, imediat*",
        "blocc*, blokker*, onmiddellijk, blokuj*, natychmiast*, блок*, немедлен*, неотложн*",
        "今すぐ, 即時, ブロッカー, 立刻, 阻塞, 阻断, 즉시, 차단, 블로커",
    ),
    Words("fatal, 致命, 致命的, 치명, 치명적"),
    Words(
        "critical, crit, crash, kritisch, absturz, critique, crític*, kritiek, krytyczn*, критич*",
        "авари*, クリティカル, 危急",
    ),
    Words(
        "highest, very high, urgent*, höchste*, sehr hoch, dringend, la plus haute, la plus élevée",
        "très haute, très élevée, más alta, muy alta, mais alta, muito alta, altíssim*, massima",
        "hoogste, najwyższ*, piln*, наивысш*, высочайш*, очень высок*, срочн*",
        "急, 速, 最高, 緊急, 急いで, 紧急, 긴급, 가장 높음, 최상",
    ),
    Words("severe, serious, grave, schwerwiegend, ernstig, poważn*, серьезн*, 重大, 严重, 심각"),
    Words(
        "high, hoch, hohe, haut, haute, élevé*, alta, alto, hoog, wysok*, высок*",
        "高, 高め, 高い, 높음, 상",
    ),
    Words(
        "major, important*, significant, schwer*, wichtig, majeur*, mayor, maior, maggiore, groot",
        "ważn*, значительн*, важн*, основн*, 重要, メジャー, 主要, 주요, 중요",
    ),
    Words(
        "medium, med, moderat*, average, mittel, mittlere*, moyen*, gemiddeld, średni*",
        "media, medio, средн*, 中, 中等, 중간, 중",
    ),
    Words("normal*, standard, normaal, нормальн*, обычн*, 通常, 普通, 一般, 正常, 보통"),
    Words("low, niedrig, gering, bas, basse, faible, baj*, baix*, bass*, laag, nisk*, низк*"),
    Words(
        "minor, klein*, geringfügig, unwesentlich, mineur*, menor, minore, leve, drobn*",
        "незначительн*, 低, 低め, 低い, 軽微, マイナー, 次要, 轻微, 낮음, 하, 경미",
    ),
    Words("tweak, very low, sehr niedrig, très basse, muy baja, muito baixa, очень низк*"),
    Words("text, cosmetic*, kosmeti*, cosmétique, косметич*"),
    Words(
        "trivial*, lowest, negligible, niedrigste*, la plus basse, la plus faible, más baja",
        "mais baixa, minima, laagste, najniższ*, trywialn*, тривиальн*, самый низк*, наименьш*",
        "最低, 些細, 가장 낮음, 최하, 사소",
    ),
    Words("enhancement, feature, wishlist, wish, suggestion, nice to have, 建议"),
)
# As labels, these say what an issue is about.
_NO_LABELS = Words(
    "crash, block, blocking, text, tweak, standard, average, media, cosmetic*",
    "enhancement, feature, wishlist, wish, suggestion",
)
PRIORITY = Words("prio*, pri, p, urgency, приоритет, 優先, 优先, 우선")
_SCALE = Words("sev, prio, pri, p, s, level, class, impact, bug, error, fehler, 级, 級")
_NUMBER = re.compile(r"(?<![\d.])\d{1,3}(?![\d.])|(?<![\d.])\d{1,3}(?=\.(?:0|\D))")
_CODE = re.compile(r"(?:p|s|sev|prio) ?\d(?: .*)?")
_LETTERS = ("s", "a", "b", "c", "d", "e")
_UNSET = Words(
    "none, null, n a, na, no priority, not set, unset, undefined, unspecified, not specified",
    "unknown, undecided, unprioritized, unprioritised, not prioritized, untriaged, needs triage",
    "triage, tbd, unassigned, unclassified, default, keine, ohne, aucun*, ningun*, nenhum*, нет",
    "なし, 未設定, 无, 無, 없음",
)
# The places in _LEVELS up to which a word is always severe, and from which it never is.
_CRITICAL, _MEDIUM = 2, 7
_NUMERALS = ("i", "ii", "iii", "iv", "v")


def ranked(values: Iterable[str]) -> tuple[str, ...]:
    """Returns the values worst first, without those that cannot be ranked."""
    named = {value: level for value in values if (level := _level(value)) != (None, None)}
    words = {value: word for value, (word, _) in named.items() if word is not None}
    numbers = {value: number for value, (_, number) in named.items() if number is not None}
    steps = sorted(set(numbers.values()), reverse=_worst_is_highest(words, numbers))
    # Numbers outrank the words beside them. Among bare words, they spread from Critical to Low.
    places = words | {
        value: 2 + 7 * steps.index(number) / max(len(steps) - 1, 3)
        for value, number in numbers.items()
    }
    return tuple(sorted(places, key=lambda value: (places[value], value)))


def upper_half(order: tuple[str, ...]) -> tuple[str, ...]:
    """The worst value, and the next too unless that is among the milder half."""
    return order[: min(len(order) // 2, 2) or 1]


def severe_among(order: tuple[str, ...]) -> tuple[str, ...]:
    """Returns the severe values: the upper half, plus "Critical" and worse, less "Medium" and
    milder."""
    upper = upper_half(order)
    words = {value: _level(value)[0] for value in order}
    critical = [value for value, word in words.items() if word is not None and word <= _CRITICAL]
    return tuple(v for v in order if v in critical or (v in upper and not is_mild(v)))


def is_mild(value: str) -> bool:
    """Whether a value is "Medium" or milder by its word, or else by a code such as P3."""
    word, number = _level(value)
    if word is not None:
        return word >= _MEDIUM
    return bool(_CODE.fullmatch(fold(value))) and number is not None and number >= 3


def is_unset(value: str) -> bool:
    """Whether a value says that no severity has been given yet."""
    return not fold(value) or _UNSET.match(fold(value))


def are_severities(values: Iterable[str]) -> bool:
    """Whether the words can only be severities. "High" and "Low" may as well rate an effort."""
    words = [_level(value)[0] for value in values if not is_unset(value)]
    plain = any(word in (0, 1, _CRITICAL) for word in words) or {6, 10} <= set(words)
    return plain and len(set(words) - {None}) > max(1, 2 * words.count(None))


def is_severity_label(label: str) -> bool:
    """Whether a label is a severity, such as "priority: high", "P1" or "critical", but not "effort:
    high"."""
    text = fold(label)
    if _level(label) == (None, None):
        return False
    if SEVERITY.within(text) or _CODE.fullmatch(text):
        return True
    words = _SCALE.removed(text)
    return any(level.match(words) for level in _LEVELS) and not _NO_LABELS.match(text)


def _level(value: str) -> tuple[int | None, int | None]:
    """The places that a value's word and its number give it."""
    number = _NUMBER.search(value[:60])
    text = fold(re.sub(r"\d+", " ", value[:60]))
    bare = _SCALE.removed(SEVERITY.removed(text))
    candidates = (text, bare, bare.partition(" ")[0])
    word = next(
        (at for c in candidates for at, level in enumerate(_LEVELS) if level.match(c)), None
    )
    if number:
        return word, int(number[0]) if word is not None or not bare or number.start() < 5 else None
    first = (bare or text).partition(" ")[0]
    scale = next((each for each in (_LETTERS, _NUMERALS) if first in each), None)
    if scale and word is None:
        return None, scale.index(first)
    return word, None


def _worst_is_highest(words: dict[str, int], numbers: dict[str, int]) -> bool:
    """Whether higher numbers are worse, as in "4 - Critical, 1 - Low" and Mantis's codes 10 to
    80."""
    both = [(words[value], number) for value, number in numbers.items() if value in words]
    agreement = sum((a[0] - b[0]) * (a[1] - b[1]) for a, b in combinations(both[:50], 2))
    return agreement < 0 if agreement else all(n and n % 10 == 0 for n in numbers.values())
