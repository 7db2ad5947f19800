"""Random numbers from fixed seeds, so that the same input always gives the same result."""

from functools import lru_cache
from itertools import pairwise
from typing import TypeVar
from zlib import crc32

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv

from reliability_core.arrays import Floats, Ints, frozen

# Whole numbers of defects, with a last axis for the paths. Single precision halves the work.
Counts = NDArray[np.float32]
Table = TypeVar("Table", Counts, Floats)


def stream(purpose: str, *numbers: int) -> np.random.RandomState:
    """The random numbers for one purpose. NumPy keeps them the same in every release."""
    return np.random.RandomState(bits(purpose, *numbers))


def bits(purpose: str, *numbers: int) -> np.random.PCG64:
    return np.random.PCG64([crc32(purpose.encode()), *numbers])


@lru_cache(256)
def even_chances(purpose: str, number: int, size: int) -> Floats:
    """Evenly spread numbers between 0 and 1, shuffled."""
    return frozen((stream(purpose, number).permutation(size) + 0.5) / size)


@lru_cache(256)
def gamma(shape: float, number: int, size: int) -> Floats:
    return frozen(gammaincinv(shape, even_chances("gamma", number, size)))


def rounded(counts: Floats | Counts) -> Counts:
    """Whole numbers with the same mean. Each path always rounds up from the same fraction."""
    fractions = even_chances("rounding", 0, counts.shape[-1]).astype(np.float32)
    return np.asarray(np.maximum(np.floor(counts + fractions), 0), np.float32)


def running_total(counts: Table) -> Table:
    """Add up over time, in place. This is several times faster than `cumsum` on that axis."""
    by_time = np.moveaxis(counts, -2, 0)
    for earlier, later in pairwise(by_time):
        later += earlier
    return counts


def sum_of(by_part: Counts, parts: Ints) -> Counts:
    total = np.zeros(by_part.shape[1:], np.float32)
    for part in parts:
        total += by_part[part]
    return total
