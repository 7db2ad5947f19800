"""Every benchmark and back-test, in one run: `python -m benchmarks`."""

from benchmarks import (
    covariates,
    defect_list,
    fitting,
    load,
    models_tab,
    page,
    projects,
    scale,
    slider,
    trackers,
    uploads,
    whole,
    years,
)
from tests.backtests import effort, groups, new_defects, new_year, open_defects, ready_by, rounds

if __name__ == "__main__":
    for benchmark in (
        fitting,
        whole,
        covariates,
        page,
        defect_list,
        projects,
        years,
        slider,
        scale,
        models_tab,
        load,
        uploads,
        trackers,
        new_defects,
        new_year,
        rounds,
        open_defects,
        ready_by,
        groups,
        effort,
    ):
        print(f"\n## {benchmark.__name__}\n", flush=True)
        benchmark.main()
