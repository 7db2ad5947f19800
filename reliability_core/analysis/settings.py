"""Everything a user can choose about an analysis, validated and bounded."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, Literal, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from reliability_core.data.days import DayRuns
from reliability_core.data.links import checked_pattern
from reliability_core.errors import InputError
from reliability_core.evaluation import SUPERMODELS, Supermodel
from reliability_core.fitting import Estimator
from reliability_core.models import CATALOGUE, Model
from reliability_core.models.hazards import HazardName
from reliability_core.release.checklist import MOST_CHECKS, Check
from reliability_core.release.costs import Costs, LifeCycleCost, PerFailureCost, RiskCost
from reliability_core.release.criteria import MOST_CRITERIA, Criterion, Name
from reliability_core.release.waivers import MOST_WAIVERS, Key, Waiver
from reliability_core.short_repr import changed_fields
from reliability_core.validation import refusal

MODELS: dict[str, Model | Supermodel] = {**CATALOGUE, **SUPERMODELS}
COST_MODELS: dict[str, type[Costs]] = {
    "per-failure": PerFailureCost,
    "risk": RiskCost,
    "life-cycle": LifeCycleCost,
}

Checked = TypeVar("Checked", bound=BaseModel)
Amount = Annotated[float, Field(ge=0, le=1e15)]
Length = Annotated[float, Field(gt=0, le=1e15)]
Risk = Annotated[float, Field(ge=1e-6, lt=0.5)]
Moment = Annotated[Amount | date, Field(union_mode="left_to_right")]

# For each setting that depends on the unit of time: 1 for a time, -1 for a rate.
_TIMES = ("start", "until", "bin_width", "mission", "horizon", "planned", "fix_time", "life")
_POWERS = dict.fromkeys((*_TIMES, "effort_per_period", "effort_left"), 1)
_POWERS |= dict.fromkeys(("testing", "fixing", "objective"), -1)


class SettingError(InputError):
    """A refused setting. `field` names the setting, where there is one."""

    def __init__(self, message: str, field: str | None) -> None:
        super().__init__(message)
        self.field = field


def _pairs(given: Any) -> Any:
    if isinstance(given, Mapping):
        return tuple((name, value) for name, value in given.items() if value is not None)
    return given


# Given and stored as a mapping; held as pairs, so that settings stay frozen.
Amounts = Annotated[
    tuple[tuple[str, Amount], ...],
    Field(max_length=len(MODELS)),
    BeforeValidator(_pairs),
    PlainSerializer(dict),
]


class Settings(BaseModel):
    """How to analyse. Whatever is left out gets a default that suits the data.

    A moment (`start`, `until`, `planned`) is a time on the file's own clock, or a day. The fields
    mean what the flags of `faultcast analyze` mean: docs/api.md lists them.

    Raises:
        ValueError: A value is out of bounds, or names a model that does not exist.

    Example:
        >>> Settings(horizon=28, confidence=0.8)
        Settings(horizon=28.0, confidence=0.8)
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    models: Literal["best", "applicable"] | tuple[str, ...] = "best"
    estimator: Estimator = "ml"
    weights: Amounts = ()
    first_prediction: Annotated[int, Field(ge=1, le=10**7)] | None = None

    unit: Literal["seconds", "minutes", "hours", "days", "weeks", "months", "years"] | None = None
    start: Moment | None = None
    until: Moment | None = None
    bin_width: Length | None = None

    mission: Length | None = None
    horizon: Length | None = None
    cost_model: Literal["risk", "life-cycle", "per-failure"] = "risk"
    costs: Amounts = ()
    # Fixed stand-ins for the mission and the costs. Without them, the examples follow the window.
    examples: Amounts = ()
    target_measure: Literal["reliability", "rate", "mtbf", "remaining"] = "reliability"
    target: Amount | None = None
    confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.9
    planned: Moment | None = None
    criteria: tuple[Criterion, ...] = Field(default=(), max_length=MOST_CRITERIA)
    checklist: tuple[Check, ...] = Field(default=(), max_length=MOST_CHECKS)
    waivers: tuple[Waiver, ...] = Field(default=(), max_length=MOST_WAIVERS)
    # The keys of further defects to waive, as a what-if.
    tried_waivers: tuple[Key, ...] = Field(default=(), max_length=MOST_WAIVERS)
    fix_speed: Annotated[float, Field(ge=0, le=1000)] = 1.0
    deferred: Annotated[int, Field(ge=0, le=10**9)] = 0
    # Fixes a week, in place of the pace that the file shows.
    fix_rate: Annotated[float, Field(ge=0, le=1e9)] | None = None
    # The column that the defects are broken down by.
    by: Name | None = None
    # The address of a defect in its tracker, with {key} in place of its key.
    link: Annotated[str, Field(max_length=2000), AfterValidator(checked_pattern)] | None = None

    # The team's calendar. Its numbers are the file's own, whatever the `unit`.
    days_off: DayRuns = ()
    testing_ends: Moment | None = None
    # Quiet days on which testing went on, as the user has confirmed.
    days_tested: DayRuns = ()

    # The test plan, for data that is measured by effort.
    effort_per_period: Amount | None = None
    effort_left: Amount | None = None
    # Left out, the covariates are the best by AIC, where the data suggests any.
    covariates: Literal["best"] | Annotated[tuple[Name, ...], Field(max_length=20)] | None = None
    hazard: HazardName | None = None
    budget: Length | None = None
    to_find: Length | None = None
    # The demonstration chart.
    objective: Annotated[float, Field(ge=1e-15, le=1e15)] | None = None
    discrimination: Annotated[float, Field(ge=1.01, le=1000)] = 2.0
    supplier_risk: Risk = 0.1
    user_risk: Risk = 0.1

    def __repr_args__(self) -> list[tuple[str | None, Any]]:
        return changed_fields(self)

    @property
    def asks_for_covariates(self) -> bool:
        return self.covariates is not None or bool(self.hazard or self.budget or self.to_find)

    @field_validator(
        "fix_speed",
        "deferred",
        "tried_waivers",
        "discrimination",
        "supplier_risk",
        "user_risk",
        mode="before",
    )
    @classmethod
    def _blank_is_default(cls, value: object, about: ValidationInfo) -> object:
        return cls.model_fields[str(about.field_name)].default if value is None else value

    @field_validator("models")
    @classmethod
    def _known_models(cls, models: str | tuple[str, ...]) -> str | tuple[str, ...]:
        return models if isinstance(models, str) else _known(models, MODELS, "model")

    @field_validator("weights")
    @classmethod
    def _known_components(cls, weights: Amounts) -> Amounts:
        _known(tuple(dict(weights)), CATALOGUE, "model")
        return weights

    @field_validator("costs", "examples")
    @classmethod
    def _known_costs(cls, costs: Amounts, about: ValidationInfo) -> Amounts:
        names = [name for kind in COST_MODELS for name in cost_names(kind)]
        names += ["mission"] if about.field_name == "examples" else []
        _known(tuple(dict(costs)), dict.fromkeys(names), "cost")
        return costs


def rescaled(settings: Settings, factor: float, digits: int = 14) -> Settings:
    """The same settings for a clock on which every time is `factor` times as large."""
    fields = settings.model_dump()
    for values in (fields, fields["costs"], fields["examples"]):
        for name, power in _powers(settings, values).items():
            values[name] = float(f"{values[name] * factor**power:.{digits}g}")
    return validated(Settings, fields)


def rescaled_names(settings: Settings) -> list[str]:
    """The paths of the user's values that depend on the unit of time."""
    fields = settings.model_dump()
    groups = {"settings": fields, "settings.costs": fields["costs"]}
    return [f"{at}.{name}" for at, values in groups.items() for name in _powers(settings, values)]


def _powers(settings: Settings, values: Mapping[str, Any]) -> dict[str, int]:
    target = {"rate": -1, "mtbf": 1}.get(settings.target_measure, 0)
    powers = _POWERS | {"target": target}
    return {
        name: powers[name]
        for name in values
        if powers.get(name) and isinstance(values[name], float)
    }


def validated(kind: type[Checked], fields: object) -> Checked:
    """Build settings of any kind from outside input, or raise an error that a user can act on."""
    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        raise SettingError(*refusal(error)) from None


def cost_names(cost_model: str) -> list[str]:
    return [name for name in COST_MODELS[cost_model].model_fields if name != "kind"]


def _known(names: tuple[str, ...], known: Mapping[str, object], noun: str) -> tuple[str, ...]:
    for name in names:
        if name not in known:
            raise ValueError(f"there is no {noun} “{name[:40]}”; choose from {', '.join(known)}")
    return tuple(dict.fromkeys(names))
