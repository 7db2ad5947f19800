"""What the sidebar and the report call the settings."""

from reliability_core.analysis.results import Analysis

COST_MODELS = (
    ("per-failure", "Each failure"),
    ("risk", "Risk of one mission"),
    ("life-cycle", "Life cycle"),
)
ESTIMATORS = (("ml", "Maximum likelihood"), ("em", "EM algorithm"), ("ls", "Least squares"))


def cost_label(analysis: Analysis, name: str) -> str:
    clock, title = analysis.data.clock, type(analysis.costs).model_fields[name].title
    if name not in analysis.costs.prices:
        return f"{title} ({clock.unit})"
    return f"{title}, per {clock.singular}" if name in ("testing", "fixing") else str(title)
