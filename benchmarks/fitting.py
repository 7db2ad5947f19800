"""Fitting speed and quality against pysrat, and how fitting scales with the size of the data."""

import csv
import statistics
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from pysrat import nhpp
from pysrat.data import NHPPData

from benchmarks.workloads import simulated
from reliability_core.data import FailureData
from reliability_core.fitting import fit, predict
from reliability_core.models import CATALOGUE
from tests.support import reference

PEERS = {
    "goel-okumoto": nhpp.ExponentialNHPP,
    "gamma": nhpp.GammaNHPP,
    "pareto": nhpp.Pareto2NHPP,
    "truncated-normal": nhpp.TruncatedNormalNHPP,
    "lognormal": nhpp.LogNormalNHPP,
    "inflection-s": nhpp.TruncatedLogisticNHPP,
    "log-logistic": nhpp.LogLogisticNHPP,
    "gompertz": nhpp.TruncatedExtremeValueMaxNHPP,
    "frechet": nhpp.LogExtremeValueMaxNHPP,
    "truncated-ev-min": nhpp.TruncatedExtremeValueMinNHPP,
    "weibull": nhpp.LogExtremeValueMinNHPP,
}


def timed(work: Callable[[], list[float]], repeats: int = 3) -> tuple[float, list[float]]:
    """The least CPU time of several runs, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def ours(data: FailureData) -> list[float]:
    return [fit(CATALOGUE[name], data).loglik for name in PEERS]


def theirs(data: FailureData) -> list[float]:
    if data.kind == "times":
        peer_data = NHPPData.from_intervals(intervals=data.gaps, te=data.end - data.times[-1])
    else:
        peer_data = NHPPData.from_intervals(intervals=data.gaps, counts=data.counts)
    with warnings.catch_warnings(action="ignore"):
        return [peer().fit(peer_data).llf_ for peer in PEERS.values()]


def against_pysrat() -> None:
    with reference.path("reference/loglik.csv").open() as file:
        sheets = dict.fromkeys(row["sheet"] for row in csv.DictReader(file))
    print("| sheet | pysrat, ms | Faultcast, ms | times faster | least lead in log-likelihood |")
    print("|---|---|---|---|---|")
    ratios, leads = [], []
    for sheet in sheets:
        data = reference.sheet(sheet)
        # The two take turns, so that a slow moment of the machine cannot spoil all runs of one.
        turns = [[timed(partial(fits, data), 1) for fits in (theirs, ours)] for _ in range(3)]
        (slow, peer), (fast, own) = map(min, zip(*turns, strict=True))
        ratios.append(slow / fast)
        leads.append(min(np.subtract(own, peer)))
        timings = f"{slow * 1e3:.0f} | {fast * 1e3:.1f}"
        print(f"| {sheet} | {timings} | {ratios[-1]:.1f} | {leads[-1]:.4f} |")
    mean = statistics.geometric_mean(ratios)
    print(f"| all (geometric mean; least) | | | {mean:.1f} | {min(leads):.4f} |")


def everything(data: FailureData) -> list[float]:
    """Fit every model, and predict the second half of the data step by step."""
    for model in CATALOGUE.values():
        predict(model, data, data.size // 2)
    return [fit(model, data).loglik for model in CATALOGUE.values()]


def scaling() -> None:
    print("| every model, fitted and predicted | CPU seconds | peak MB |")
    print("|---|---|---|")
    sets = {"SYS1": reference.sheet("SYS1")} | {
        f"{size:,} simulated {kind}": simulated(kind, size)
        for kind in ("times", "counts")
        for size in (10_000, 100_000)
    }
    for name, data in sets.items():
        seconds, _ = timed(partial(everything, data), 3 if name == "SYS1" else 1)
        tracemalloc.start()
        everything(data)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"| {name} | {seconds:.2f} | {peak / 1e6:.0f} |")


def main() -> None:
    against_pysrat()
    print()
    scaling()


if __name__ == "__main__":
    main()
