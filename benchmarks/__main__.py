"""Every benchmark, in one run: `python -m benchmarks`."""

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
from tests.backtests import effort, groups, new_defects, open_defects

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
        open_defects,
        groups,
        effort,
    ):
        print(f"\n## {benchmark.__name__}\n", flush=True)
        benchmark.main()
