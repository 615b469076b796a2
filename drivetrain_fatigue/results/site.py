"""The result of `site`. Lives and ages are in years of 8766 h, and shares are fractions."""

from typing import Final, NotRequired, TypedDict

from drivetrain_fatigue.results.common import Inputs, ModelChoices
from drivetrain_fatigue.results.design import Dimensions, RatedBearing


class BearingLives(TypedDict):
    """One bearing's lives in a given wind."""

    L10_years: float
    L10r_years: NotRequired[float]  # with rollers; of a bearing on curves, its L10
    L10m_years: NotRequired[float]  # with lubrication; with rollers it is the modified reference life


class TurbineLives(BearingLives):
    """One bearing's lives at a turbine, and what its records have used of them."""

    life_used: NotRequired[float]  # recorded years over L10 in the recorded wind
    reference_life_used: NotRequired[float]
    modified_life_used: NotRequired[float]


class PointLives(BearingLives):
    """One bearing's lives if it spent the whole year at a point, and its mean lubrication there."""

    a_iso: NotRequired[float]
    temperature: NotRequired[float]  # deg C
    viscosity: NotRequired[float]  # mm^2/s
    kappa: NotRequired[float]


class Extrapolated(TypedDict):
    """Shares of the running time that lie beyond the simulated runs."""

    wind: float
    turbulence: float | None  # None if the runs have one level


class MapPoint(TypedDict):
    """A simulated wind speed and turbulence level."""

    wind_speed: float  # m/s
    I_ref: float | None  # None if the runs' turbulence is unknown
    runs: int
    bearings: dict[str, PointLives]  # by mb1 and mb2


class ClassLives(TypedDict):
    """The lives in an IEC class."""

    name: str  # such as IB
    V_ave: float  # m/s
    I_ref: float
    bearings: dict[str, BearingLives]
    extrapolated: Extrapolated


class SiteTables(TypedDict):
    """Lives in Rayleigh winds. Each table has a row for each I_ref and a column for each V_ave."""

    V_ave: list[float]  # m/s
    I_ref: list[float]
    bearings: dict[str, dict[str, list[list[float]]]]  # by bearing, then by the kind of life
    extrapolated: dict[str, list[list[float | None]]]  # by wind and turbulence


class LifeMap(TypedDict):
    """Life against wind and turbulence."""

    turbulence_from: str  # input, wind channel or unknown
    spans_turbulence: bool  # whether the runs have several levels
    points: list[MapPoint]
    sites: SiteTables
    classes: list[ClassLives]


class TurbinePosition(TypedDict):
    """Where a turbine stands."""

    x: float  # easting, or longitude
    y: float  # northing, or latitude
    degrees: bool


class TurbulenceFit(TypedDict):
    """The parameters of sigma = I_ref (0.75 V + b)."""

    I_ref: float
    b: float  # m/s


class FittedBins(TypedDict):
    """What the fits were made to."""

    wind_speed: list[float]  # m/s
    sigma: list[float]  # m/s, the 90 % quantile of each bin


class FittedTurbulence(TypedDict):
    """Four fits to a turbine's records. Lives use the first. One that the records cannot give is None."""

    sigma_fixed_b: TurbulenceFit | None
    sigma_free_b: TurbulenceFit | None
    intensity_fixed_b: TurbulenceFit | None
    intensity_free_b: TurbulenceFit | None
    bins: FittedBins


class RecordSummary(TypedDict):
    """A turbine's clean records."""

    count: int
    years: float  # that they cover
    elapsed_years: float  # from the first to the last, gaps included
    extrapolated: Extrapolated


class TurbineResult(TypedDict):
    """One turbine of the site."""

    name: str
    V_ave: float  # m/s
    I_ref: float
    weibull_shape: float
    bearings: dict[str, TurbineLives]  # by mb1 and mb2
    system_L10_years: float
    system_L10r_years: NotRequired[float]
    system_L10m_years: NotRequired[float]
    life_margin: float  # the least of life over the life required
    extrapolated: Extrapolated
    position: TurbinePosition | None
    turbulence_fits: NotRequired[FittedTurbulence]  # from ten-minute records
    records: NotRequired[RecordSummary]
    rank: int  # 1 has the least margin


class FirstFailureAges(TypedDict):
    """The fleet's age at its first failure. None where that never comes."""

    one_expected: float | None  # when the expected count reaches one
    median: float | None
    low: float | None  # the interval at the fleet's confidence
    high: float | None


class FailuresAtAge(TypedDict):
    """The failures so far at one age."""

    years: float
    probability: float  # expected share of the bearings that has failed
    rate: float  # that share's growth in a year
    expected: float  # count
    low: int  # the count's interval at the fleet's confidence
    high: int


class ObservedFailures(TypedDict):
    """The failures seen, against those predicted."""

    age: float
    observed: int
    expected: float
    low: int
    high: int
    chance_of_as_many: float  # of this many or more, if the prediction holds
    chance_of_as_few: float
    verdict: str  # "fits", "more than predicted" or "fewer than predicted"


class FleetFailures(TypedDict):
    """Failures among all the site's main bearings, by one kind of life."""

    first_failure: FirstFailureAges
    at_design_life: FailuresAtAge
    curves: dict[str, list[float]]  # the keys of at_design_life, from age 0
    observed: NotRequired[ObservedFailures]


FLEET_KINDS: Final = ("basic", "reference", "modified")


class Fleet(TypedDict):
    """The site's main bearings together."""

    bearing_count: int
    confidence: float  # of the intervals
    basic: FleetFailures
    reference: NotRequired[FleetFailures]  # with rollers
    modified: NotRequired[FleetFailures]  # with lubrication


class SiteSource(TypedDict):
    """How the site's records were read."""

    file: str
    columns: dict[str, str]  # the header for each role
    dropped: dict[str, dict[str, int]]  # records, by turbine and reason


class SiteResult(TypedDict):
    """What `site` returns."""

    format: int
    name: str
    design: Dimensions
    bearings: dict[str, RatedBearing]  # on the case's own bins
    model: ModelChoices
    inputs: Inputs
    versions: dict[str, str]
    turbines: list[TurbineResult]  # empty without a site
    life_map: LifeMap
    fleet: NotRequired[Fleet]  # with a site
    site: NotRequired[SiteSource]  # with a site
    warnings: list[str]
    assumptions: list[str]
