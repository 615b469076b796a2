"""The result of `optimize` and `evaluate`. Values are in SI, and lives in years of 8766 h."""

from typing import Any, Literal, NotRequired, TypedDict

from drivetrain_fatigue.results.common import Inputs, ModelChoices, WindBin
from drivetrain_fatigue.results.roller_profiles import RollerProfiles
from drivetrain_fatigue.results.sampling import Sampling
from drivetrain_fatigue.results.shaft import RatedShaft
from drivetrain_fatigue.results.turbine import TurbineFigures

Status = Literal["optimal", "infeasible", "not_converged", "feasible"]


class Masses(TypedDict):
    """In kg. A bearing's mass includes its housing, and is 0 where the arrangement lacks it."""

    total: float
    shaft: float
    mb1: float
    mb2: float


class Dimensions(TypedDict):
    """The design variables, by their keys in the analysis file. Lengths are in m."""

    distance_hub_mb: float
    distance_mb_mb: float
    lss_diameter: list[float]  # at the flange and at the far end
    lss_wall_thickness: list[float]
    nose_diameter: NotRequired[list[float]]  # direct drive: at the root and at the tip
    roller_diameter: NotRequired[list[float]]  # for each bearing with rollers
    roller_length: NotRequired[list[float]]
    contact_angle: NotRequired[list[float]]  # deg; for each of those that can carry thrust


class ModifiedLife(TypedDict):
    """A bearing's life with a_ISO, and the lubrication that it runs in."""

    L10m_years: float  # with rollers, the modified reference life
    L10m_interval_years: NotRequired[list[float]]
    a_iso_mean: float
    mean_temperature: float  # deg C
    max_temperature: float  # deg C
    mean_kappa: float
    time_below_range: float  # share of the time with a viscosity ratio under 0.1
    damage_below_range: float  # share of the damage in that time


class RollerGeometry(TypedDict):
    """A bearing's rollers. Lengths are in m."""

    diameter: float
    length: float
    contact_angle: float  # deg
    count: float  # in a row; not whole, unless it was given or this is `whole_rollers`
    rows: int
    pitch_diameter: float
    row_spacing: NotRequired[float]  # of a TRB2
    inferred: bool  # from a catalogue's C and C0


class AtPlay(TypedDict):
    """A bearing with rollers at one end of its play."""

    play: float  # m; negative is preload
    L10r_years: float
    L10_years: float
    L10mr_years: NotRequired[float]
    L10r_interval_years: NotRequired[list[float]]
    L10_interval_years: NotRequired[list[float]]
    L10mr_interval_years: NotRequired[list[float]]
    pressure: NotRequired[float]  # Pa
    stiffness: list[list[float]]


class RatedBearing(TypedDict):
    """One main bearing."""

    type: str
    designation: NotRequired[str]
    position: float  # m from the flange
    bore: float  # m
    outer_diameter: float  # m
    pitch_diameter: float  # m
    width: float  # m
    C: float  # N
    carries_thrust: bool
    L10_years: float  # ISO 281's basic rating life
    L10_interval_years: NotRequired[list[float]]  # 90 %, for sampling alone; a duration table has none
    C0: NotRequired[float]  # N
    static_safety: NotRequired[float]  # C0 over P0 in the worst ultimate case
    Cu: NotRequired[float]  # N
    modified: NotRequired[ModifiedLife]
    L10r_years: NotRequired[float]  # this and the rest need rollers; at the worse end of the play
    L10r_interval_years: NotRequired[list[float]]
    L10mr_years: NotRequired[float]
    L10mr_interval_years: NotRequired[list[float]]
    pressure: NotRequired[float]  # Pa, under the unfactored ultimate loads
    bare_mass: NotRequired[float]  # kg, without the housing
    rollers: NotRequired[RollerGeometry]
    play: NotRequired[list[float]]  # m; one value, or the least and the most
    stiffness: NotRequired[list[list[float]]]  # 5 by 5 in SI at the mean load, where its life is shorter
    by_play: NotRequired[list[AtPlay]]


class DesignSummary(TypedDict):
    """What a start and an optimum are compared by."""

    mass: Masses
    design: Dimensions
    shaft_length: float  # m
    bearings: dict[str, RatedBearing]  # by mb1 and mb2
    system_L10_years: float  # of all main bearings together
    system_L10r_years: NotRequired[float]  # with rollers
    system_L10m_years: NotRequired[float]
    system_L10_interval_years: NotRequired[list[float]]
    system_L10r_interval_years: NotRequired[list[float]]
    system_L10m_interval_years: NotRequired[list[float]]
    constraints: dict[str, float]  # the worst value of each
    turbine: NotRequired[TurbineFigures]  # in turbine scope


class WholeRollers(DesignSummary):
    """The optimum with a whole number of rollers in each row, rated again on all samples."""

    status: Status  # feasible or infeasible
    broken: list[str]


class CheckOutcome(TypedDict):
    """One constraint against its limit."""

    name: str
    value: float
    limit: float
    sense: str  # "at most" or "at least"
    unit: str  # empty for a ratio
    enabled: bool
    passes: bool
    active: bool  # at its limit


class RequiredLife(TypedDict):
    """What a life constraint holds."""

    modified: bool
    reliability: float  # percent
    confidence: NotRequired[float]  # percent: the interval whose low end is held


class RowDamage(TypedDict):
    """One row of rolling elements."""

    name: str
    equivalent_load: float  # N
    L10_years: float
    L10_interval_years: NotRequired[list[float]]
    share: float  # of its bearing's damage


class BearingDamage(TypedDict):
    """Where a bearing's basic damage comes from, as shares of it."""

    by_bin: list[float]
    thrust_share: float
    rows: list[RowDamage]


class ShaftProfile(TypedDict):
    """The worst ultimate case at each station along the shaft."""

    position: list[float]  # m from the flange
    utilisation: list[float]
    bending_moment: list[float]  # N m, unfactored


class UltimateCases(TypedDict):
    """The ultimate cases and what they cause, unfactored and in fixed shaft axes."""

    governing_case: int
    names: list[str]  # empty for a case that has none
    loads: list[list[float]]  # cases by (Fx, Fy, Fz, Mx, My, Mz) at the rotor apex
    stress_by_case: list[float]
    reactions: dict[str, dict[str, list[float]]]  # on the shaft: by support, direction and case
    reactions_by_play: NotRequired[list[dict[str, dict[str, list[float]]]]]  # with rollers: at each end
    profile: ShaftProfile
    from_wisdem: NotRequired[list[int]]  # the cases that WISDEM's rotor gave


class GearboxLoads(TypedDict):
    """What a three-point suspension's shaft passes into the gearbox, by direction."""

    mean: dict[str, float]
    min: dict[str, float]
    max: dict[str, float]
    ultimate: NotRequired[dict[str, list[float]]]


class CatalogueFit(TypedDict):
    """Curves fitted to one type's rows, and their relative errors."""

    rows: int
    curves: dict[str, list[float]]
    rms_error: dict[str, float]
    max_error: dict[str, float]


class RowTrial(TypedDict):
    """One choice of catalogue rows."""

    rows: dict[str, str]
    status: Status
    mass: float
    broken: list[str]


class RowSelection(TypedDict):
    """The search among catalogue rows, against the optimum on the fitted curves."""

    continuous_status: Status
    continuous_mass: float
    continuous_bores: dict[str, float]
    extra_mass: float
    exhaustive: bool
    trials: list[RowTrial]


class ActiveBound(TypedDict):
    """A design variable that ends on a bound."""

    name: str
    side: str  # lower or upper
    value: float


class MassPrice(TypedDict):
    """The change in optimal mass for one unit more of a quantity. A negative one saves mass."""

    name: str
    quantity: str
    unit: str
    kg_per_unit: float


class Remedy(TypedDict):
    """A bound or a fixed value that stands in the way, where no design passes."""

    name: str
    kind: str  # bound, variable (one that is turned off), value or limit
    change: str  # raise or lower
    value: float
    unit: str
    share_cured: float  # of the violation, by a change of 10 %; a linear estimate


class OptimizerAccount(TypedDict):
    """How the optimiser's run went."""

    iterations: int
    evaluations: int
    message: str
    rounds: NotRequired[int]  # between analyses of the turbine


class HistoryStep(TypedDict):
    """One iteration."""

    mass: float
    objective: NotRequired[float]  # where the merit figure is another
    design: dict[str, Any]
    constraints: dict[str, float]


class Timing(TypedDict):
    """In seconds."""

    optimize_s: float  # the driver's run alone


class WorstTurbine(TypedDict):
    """The turbine of a site at which the design has the least life to spare."""

    name: str
    life_margin: float  # life over the life required
    bearings: dict[str, dict[str, float]]


class WeighedSite(TypedDict):
    """The site that the runs were weighed for."""

    file: str
    sha256: str
    turbine: str | None  # None for the mean of all
    V_ave: float  # m/s
    I_ref: float
    damage_factor: NotRequired[float]
    worst: NotRequired[WorstTurbine]


class DesignResult(DesignSummary):
    """What `optimize` and `evaluate` return."""

    format: int
    status: Status
    name: str
    broken: list[str]  # constraints that are on and fail
    timing: Timing
    warnings: list[str]
    assumptions: list[str]
    frame3dd: dict[str, dict[str, float]]  # each check by Frame3DD and by the beam equations
    checks: list[CheckOutcome]
    life_requirements: dict[str, RequiredLife]
    bins: list[WindBin]
    damage: dict[str, BearingDamage]
    shaft: RatedShaft
    sampling: NotRequired[Sampling]
    roller_profiles: NotRequired[dict[str, RollerProfiles]]
    ultimate: NotRequired[UltimateCases]
    gearbox_loads: NotRequired[GearboxLoads]
    catalogue_fits: NotRequired[dict[str, CatalogueFit]]
    model: ModelChoices
    inputs: Inputs
    versions: dict[str, str]
    site: NotRequired[WeighedSite]
    start: NotRequired[DesignSummary]  # this and the rest are of an optimisation
    active_bounds: NotRequired[list[ActiveBound]]
    prices: NotRequired[list[MassPrice]]
    remedies: NotRequired[list[Remedy]]  # where the status is infeasible
    whole_rollers: NotRequired[WholeRollers]
    optimizer: NotRequired[OptimizerAccount]
    history: NotRequired[list[HistoryStep]]
    selection: NotRequired[RowSelection]
