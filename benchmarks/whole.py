"""The whole analysis of SYS1, uncached, against pysrat fitting its 11 models once."""

from functools import partial

from benchmarks.fitting import theirs, timed
from benchmarks.printing import heading, row
from reliability_core import FailureData, Settings, analyze, cache
from tests import reference


def whole_analysis(data: FailureData) -> list[object]:
    """Every model, every one-step prediction, the ranking, the forecast and every release."""
    cache.forget()
    analysis = analyze(data, Settings(models="applicable"))
    return [analysis.ranking(), analysis.headline, *map(analysis.model_release, analysis.models)]


def main() -> None:
    data = reference.sheet("SYS1")
    (peer, _), (own, _) = timed(partial(theirs, data)), timed(partial(whole_analysis, data))
    heading("pysrat's 11 fits, ms", "the whole analysis, ms", "ratio (at most 1)")
    row(f"{peer * 1e3:.0f}", f"{own * 1e3:.0f}", f"{own / peer:.2f}")


if __name__ == "__main__":
    main()
