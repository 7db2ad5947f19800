"""Each group's share of the defects to come, in each scenario.

Every defect so far votes for its own cell, a recent one more than an old one: so a share is the
recent share, shrunk towards the overall one. The votes are the parameters of a Dirichlet
distribution, whose draws add up to 1, and so the parts add up to the total in every scenario.
"""

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.data.grouping import Grouping

# Scenarios drawn at a time, so that thousands of cells take little memory.
_BATCH = 100
# Drawing is slow for many cells, so the scenarios then take turns at fewer draws.
_MANY_CELLS, _FEWER_DRAWS = 200, 300
# A defect's vote is halved once so many others have come after it.
_MEMORY = 20
# Shares drift, so they are never known better than so many defects would show them.
_MOST_EVIDENCE = 200


def shares(found: Floats, grouping: Grouping, scenarios: int) -> Floats:
    """Returns the shares, a row for each scenario and a column for each group. `found` must be
    sorted."""
    # Age is counted in defects, so no unit of time matters. Those of one day are equally old.
    ties = np.searchsorted(found, found, "left") + np.searchsorted(found, found, "right")
    votes = 1 / (_MEMORY + found.size - ties / 2)
    votes /= votes.sum()
    evidence = 1 / (votes @ votes + 1 / _MOST_EVIDENCE)
    shapes = evidence * np.bincount(grouping.which, votes)[:, None]
    # NumPy keeps the stream of RandomState the same in every release.
    random, batches = np.random.RandomState(1), []
    draws = scenarios if shapes.size <= _MANY_CELLS else min(scenarios, _FEWER_DRAWS)
    for done in range(0, draws, _BATCH):
        drawn = random.standard_gamma(shapes, (shapes.size, min(_BATCH, draws - done)))
        batches.append(grouping.summed(drawn / drawn.sum(axis=0)))
    return floats(np.hstack(batches).T[np.arange(scenarios) % draws])
