"""Solving many equations at once."""

from collections.abc import Callable

import numpy as np

from reliability_core.arrays import Floats

Rising = Callable[[Floats], Floats]

_TOLERANCE = 1e-9
_MOST_STEPS = 100


def root(function: Rising, low: Floats, high: Floats) -> Floats:
    """Where each element of a rising function crosses 0, by the Anderson-Björck method."""
    old, new = low, high
    at_old, at_new = np.minimum(function(low), 0.0), np.maximum(function(high), 0.0)
    for _ in range(_MOST_STEPS):
        open_ = (np.abs(at_new) > _TOLERANCE) & (np.abs(new - old) > _TOLERANCE * np.abs(new))
        if not open_.any():
            break
        share = np.divide(at_new, at_new - at_old, out=np.zeros_like(new), where=open_)
        guess = new + share * (old - new)
        at_guess = function(guess)
        crossed = at_guess * at_new < 0
        # An end that stays put counts for less each time, so that both ends close in.
        damping = 1 - np.divide(at_guess, at_new, out=np.zeros_like(new), where=open_)
        at_old = np.where(crossed, at_new, at_old * np.where(damping > 0, damping, 0.5))
        old, new, at_new = np.where(crossed, new, old), guess, at_guess
    return new


def whole_root(function: Rising, low: Floats, high: Floats) -> Floats:
    """The least whole number from `low` to `high` at which each element is 0 or more."""
    for _ in range(_MOST_STEPS):
        if np.all(low >= high):
            break
        middle = np.floor((low + high) / 2)
        reached = function(middle) >= 0
        low, high = np.where(reached, low, middle + 1), np.where(reached, middle, high)
    return high
