"""Every benchmark, in one run: `python -m benchmarks`."""

import faultcast  # noqa: F401 (it limits BLAS threads as the command does, before numpy loads)

# isort: split
from benchmarks import backtest, fitting, load, page, scale, whole

for benchmark in (fitting, whole, page, scale, load, backtest):
    print(f"\n## {benchmark.__name__}\n", flush=True)
    benchmark.main()
