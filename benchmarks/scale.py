"""Reading and analysing 10,000 and 100,000 simulated failures, each in a fresh process."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import orjson

from benchmarks.fitting import simulated
from benchmarks.printing import heading, row
from benchmarks.whole import whole_analysis
from components.tabs import overview
from reliability_core import analyze, read
from tests.simulated import defect_log

SIZES = (10_000, 100_000)


def file_of(form: str, size: int) -> bytes:
    times = simulated("times", size).times
    if form == "dated log":
        return defect_log(times / 4)
    return "\n".join(["Failure time (hours)", *(f"{time:.6f}" for time in times)]).encode()


def measure(content: bytes) -> tuple[float, float, float]:
    """CPU seconds, the process's peak megabytes, and the kilobytes of the Overview's charts."""
    start = time.process_time()
    data = read(content).data
    whole_analysis(data)
    drawn = orjson.dumps([chart.figure() for chart in overview.charts(analyze(data))])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return time.process_time() - start, peak, len(drawn) / 1e3


def main() -> None:
    heading("form", "10,000, s", "100,000, s", "ratio (at most 12)", "peak MB", "charts, kB")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        for form in ("exact times", "dated log"):
            files = [file_of(form, size) for size in SIZES]
            (small, _, _), (large, peak, drawn) = fresh.map(measure, files)
            row(form, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}", int(peak), int(drawn))


if __name__ == "__main__":
    main()
