"""One look for each model on every chart. Observed data takes the theme's own text colour."""

from collections.abc import Iterable
from typing import NamedTuple

from reliability_core.analysis.settings import MODELS

FORECAST = "#5b72ee"
FORECAST_BAND = "rgba(91, 114, 238, 0.28)"
CLOSED = "#009E73"
CLOSED_BAND = "rgba(0, 158, 115, 0.22)"
NEUTRAL = "#8a94a8"
NEUTRAL_BAND = "rgba(128, 138, 160, 0.16)"
# From Okabe and Ito's and Tol's palettes for colour-blind readers; each shows on light and dark.
_USUAL = ("#E69F00", "#009E73", "#CC79A7")
_SPARE = ("#56B4E9", "#D55E00", "#999933")  # Less distinct from those, and from the forecast.
COLOURS = _USUAL + _SPARE
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_SEVERE = ("#c8321e", "#f0923b")
_MILD = ("#5b72ee", "#8fb6e8", "#8a94a8", "#c3cad8")
MOST_SEVERITIES = 5


class Pen(NamedTuple):
    name: str
    colour: str
    dash: str = "solid"


def severities(count: int, severe: int) -> tuple[str, ...]:
    """Returns a colour for each severity. The severe ones come first, and get warm colours."""
    return (*_SEVERE[:severe], *_MILD, "#999933")[:count]


def nth(place: int, name: str) -> Pen:
    """Returns the colour and dash at this place in the palette, for a line that has no fixed
    style."""
    turn, colour = divmod(place, len(COLOURS))
    return Pen(name, COLOURS[colour], DASHES[turn % len(DASHES)])


def pens(models: Iterable[str]) -> dict[str, Pen]:
    """Returns each model's pen, in its usual colour if that is free. Dashes follow when colours run
    out."""
    models, usual = list(models), {model: place for place, model in enumerate(MODELS)}
    chosen: dict[str, Pen] = {}
    taken: set[tuple[str, str]] = set()
    for model in sorted(models, key=usual.__getitem__):
        turn = usual[model] % len(_USUAL)
        colours = _USUAL[turn:] + _USUAL[:turn] + _SPARE
        looks = ((colour, dash) for dash in DASHES for colour in colours)
        look = next((look for look in looks if look not in taken), (colours[0], "solid"))
        taken.add(look)
        chosen[model] = Pen(MODELS[model].name, *look)
    return {model: chosen[model] for model in models}
