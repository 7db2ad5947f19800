"""Reading and analysing 10,000 and 100,000 simulated failures, each in a fresh process."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import orjson

from benchmarks.workloads import backlog, exact_times, tracker, whole_analysis
from components.tabs import overview, readiness
from reliability_core import Settings, analyze, read
from reliability_core.release.criteria import usual_criteria
from tests.support.printing import heading, row

SIZES = (10_000, 100_000)
FORMS = {"exact times": exact_times, "tracker export": tracker, "a tenth open": backlog}


def measure(content: bytes) -> tuple[float, float, float]:
    """CPU seconds, the process's peak megabytes, and the kilobytes of the charts."""
    start = time.process_time()
    data = read(content).data
    whole_analysis(data)
    analysis = analyze(data, Settings(criteria=usual_criteria(data), planned=1.1 * data.end))
    charts = [*overview.charts(analysis), *readiness.charts(analysis)]
    readiness.what_would_change_it(analysis)
    _ = analysis.headline, analysis.open_defects
    drawn = orjson.dumps([chart.figure() for chart in charts])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return time.process_time() - start, peak, len(drawn) / 1e3


def main() -> None:
    heading("form", "10,000, s", "100,000, s", "ratio (at most 12)", "peak MB", "charts, kB")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        for form, file_of in FORMS.items():
            (small, _, _), (large, peak, drawn) = fresh.map(measure, map(file_of, SIZES))
            row(form, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}", int(peak), int(drawn))


if __name__ == "__main__":
    main()
