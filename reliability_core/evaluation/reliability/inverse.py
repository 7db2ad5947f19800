"""The time by which a curve expects a given number of failures: m(t), inverted numerically."""

import math
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.models.curve import Curve

_POINTS = 3000
_ZOOMS = 3
# The table spans e^±300 times the data's duration, and odds of e^±600: all safe in a float.
_LOG_REACH = 300.0
_LOG_ODDS_REACH = 600.0
# A tail still this heavy at the end of the table holds much of the mean, or an infinite share.
_HEAVY_TAIL = 1e-4


@dataclass(frozen=True, eq=False)
class Inverse:
    """A table of ln t against ln(found / left), which is almost straight in both tails.

    Where the total is infinite, `left` is taken as 1.
    """

    log_odds: Floats
    log_times: Floats
    slopes: Floats

    @classmethod
    def of(cls, curve: Curve, duration: float) -> "Inverse":
        steps = np.sinh(np.linspace(-1, 1, _POINTS) * math.asinh(_LOG_REACH))
        log_times = math.log(duration) + steps
        with np.errstate(all="ignore"):
            for _ in range(_ZOOMS):
                odds = np.nan_to_num(_log_odds(curve, np.exp(log_times))[0])
                odds = np.maximum.accumulate(np.clip(odds, -_LOG_ODDS_REACH, _LOG_ODDS_REACH))
                along = np.arcsinh(odds) + np.arcsinh(log_times - math.log(duration))
                log_times = np.interp(np.linspace(along[0], along[-1], _POINTS), along, log_times)
            odds, rises = _log_odds(curve, np.exp(log_times))
            usable = np.flatnonzero((np.abs(odds) < _LOG_ODDS_REACH) & (rises > 1e-9))
        usable = usable[np.unique(np.maximum.accumulate(odds[usable]), return_index=True)[1]]
        return cls(odds[usable], log_times[usable], 1 / rises[usable])

    @property
    def has_mean(self) -> bool:
        """Whether a fault's time to be found has a mean: t × the share left must die away."""
        weight = self.log_times - np.logaddexp(0.0, self.log_odds)
        return bool(weight[-1] - weight.max() < math.log(_HEAVY_TAIL))

    def reaches(self, found: Floats, left: Floats) -> Mask:
        """Whether m(t) ever gets that far."""
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(found) <= np.log(left) + self.log_odds[-1])

    def time_of(self, found: Floats, left: Floats) -> Floats:
        """Returns the time by cubic Hermite interpolation. It takes both counts, as either may be
        tiny."""
        with np.errstate(divide="ignore"):
            odds = np.clip(np.log(found) - np.log(left), self.log_odds[0], self.log_odds[-1])
        at = np.maximum(np.searchsorted(self.log_odds, odds) - 1, 0)
        widths, rises = np.diff(self.log_odds), np.diff(self.log_times)
        # Slopes within three times the chord's keep the cubic rising, even across a kink.
        early = (np.minimum(self.slopes[:-1] * widths, 3 * rises) - rises)[at]
        late = (np.minimum(self.slopes[1:] * widths, 3 * rises) - rises)[at]
        x = (odds - self.log_odds[at]) / widths[at]
        log_times = self.log_times[at] + x * (rises[at] + (1 - x) * ((1 - x) * early - x * late))
        return floats(np.where(found > 0, np.exp(log_times), 0.0))


def _log_odds(curve: Curve, times: Floats) -> tuple[Floats, Floats]:
    """ln(found / left) at each time, and its slope against ln t."""
    found, pace = curve.mean(times), times * curve.intensity(times)
    if math.isinf(curve.total):
        return np.log(found), pace / found
    left = curve.remaining(times)
    return np.log(found) - np.log(left), pace / found + pace / left
