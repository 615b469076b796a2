"""The result of `sweep`. Values are in SI, and lives in years of 8766 h."""

from typing import Any, Literal, NotRequired, TypedDict

from drivetrain_fatigue.results.design import (
    ActiveBound,
    CheckOutcome,
    Dimensions,
    Masses,
    MassPrice,
    OptimizerAccount,
    RatedBearing,
    Remedy,
    Timing,
    WeighedSite,
)
from drivetrain_fatigue.results.turbine import TurbineFigures

RunStatus = Literal["optimal", "not_converged", "infeasible", "failed", "impossible"]  # from best to worst


class RunChoices(TypedDict):
    """What sets a run apart from the others."""

    bearings: str  # the types, as in "CRB+TRB2"
    values: dict[str, Any]  # by varied key
    start: int  # 1 is the design as given


class SweepRun(TypedDict):
    """One optimisation. A failed or impossible one has a `reason` in place of a design."""

    format: int
    status: RunStatus
    rank: int | None  # from 1, among the optimal runs
    combination: RunChoices
    bearings: dict[str, RatedBearing]  # without a design, each holds only its type
    warnings: list[str]
    reason: NotRequired[str]
    mass: NotRequired[Masses]
    design: NotRequired[Dimensions]
    shaft_length: NotRequired[float]  # m
    system_L10_years: NotRequired[float]
    system_L10r_years: NotRequired[float]
    constraints: NotRequired[dict[str, float]]
    broken: NotRequired[list[str]]
    checks: NotRequired[list[CheckOutcome]]
    active_bounds: NotRequired[list[ActiveBound]]
    prices: NotRequired[list[MassPrice]]
    optimizer: NotRequired[OptimizerAccount]
    timing: NotRequired[Timing]
    assumptions: NotRequired[list[str]]
    site: NotRequired[WeighedSite]
    turbine: NotRequired[TurbineFigures]  # in turbine scope
    remedies: NotRequired[list[Remedy]]  # of an infeasible run
    file: str | None  # the whole result, from the output folder


class VariedKey(TypedDict):
    """An input key and the values that it was given."""

    key: str
    unit: str
    values: list[Any]


class SweepTiming(TypedDict):
    """In seconds."""

    sweep_s: float


class SweepResult(TypedDict):
    """What `sweep` returns."""

    format: int
    name: str
    varied: list[VariedKey]
    starts: int
    ranked_by: str  # mass, which is the assembly's, or a key of a run's `turbine`
    changes: dict[str, Any]  # keys that were set for every run
    reused: int  # runs read back from the output folder
    timing: SweepTiming
    warnings: list[str]
    dropped: list[str]  # the case's keys that some types do not use, in words
    assumptions: list[str]  # those of every run
    versions: dict[str, str]
    runs: list[SweepRun]  # the best first
