"""The whole analysis of SYS1, uncached, against pysrat fitting its 11 models once."""

from functools import partial

from benchmarks.fitting import theirs, timed
from benchmarks.workloads import whole_analysis
from tests.support import reference
from tests.support.printing import heading, row


def main() -> None:
    data = reference.sheet("SYS1")
    (peer, _), (own, _) = timed(partial(theirs, data)), timed(partial(whole_analysis, data))
    heading("pysrat's 11 fits, ms", "the whole analysis, ms", "ratio (at most 1)")
    row(f"{peer * 1e3:.0f}", f"{own * 1e3:.0f}", f"{own / peer:.2f}")


if __name__ == "__main__":
    main()
