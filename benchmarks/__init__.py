"""Speed, memory and the forecast's back-test. docs/benchmarks.md has the figures."""

import faultcast  # noqa: F401 (it limits BLAS threads as the command does, before numpy loads)
