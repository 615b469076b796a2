"""The results of `inspect_loads` and `inspect_channels`. Loads are in SI, in the fixed frame at the rotor apex."""

from typing import Literal, NotRequired, TypedDict


class ChosenChannel(TypedDict):
    """The channel that a quantity was read from."""

    name: str
    number: int  # from 1
    unit: str  # as the file or the mapping gives it
    sign: int  # 1 or -1


class InspectedRun(TypedDict):
    """One run. Its statistics are weighted by time and keyed by quantity: N, N m, rpm and m/s."""

    file: str
    samples: int
    mean: dict[str, float]
    std: dict[str, float]
    min: dict[str, float]
    max: dict[str, float]
    seconds: float
    revolutions: float
    file_format: str
    is_time_series: bool  # or a table of load levels
    state: NotRequired[str]  # production, idling or event, by its speed and torque
    turbine: NotRequired[int]  # of a FAST.Farm simulation
    frame: Literal["fixed", "rotating"]  # of the file's channels
    channels: dict[str, ChosenChannel]  # by quantity
    conversions: list[str]
    sha256: str
    dlc: NotRequired[str | None]  # from a case matrix
    wind_speed: NotRequired[float | None]  # m/s, nominal, from a case matrix


class ExtremeLoads(TypedDict):
    """Simultaneous loads at one or more extremes, times the load factor."""

    force: list[float]  # Fx, Fy, Fz in N
    moment: list[float]  # Mx, My, Mz in N m
    extremes: list[str]  # such as "max Fx"
    file: str
    name: NotRequired[str]  # of a table's load case. Its loads stand as in the table
    safety_factor: NotRequired[float | None]
    factored: NotRequired[bool | None]  # whether they hold it; None if nobody said


class LoadsResult(TypedDict):
    """What `inspect_loads` returns."""

    format: int
    runs: list[InspectedRun]
    ultimate_loads: NotRequired[list[ExtremeLoads]]
    warnings: list[str]


class ListedChannel(TypedDict):
    """A channel as its file describes it."""

    number: int  # from 1
    name: str
    unit: str
    description: str


class ListedRun(TypedDict):
    """Every channel of one run."""

    file: str
    channels: list[ListedChannel]


class ChannelsResult(TypedDict):
    """What `inspect_channels` returns."""

    format: int
    runs: list[ListedRun]
    warnings: list[str]


class EstimatedBin(TypedDict):
    """One wind speed's runs, as `fatigue_loads.bins` takes them."""

    wind_speed: float  # m/s
    probability: float
    files: list[str]


class EstimateResult(TypedDict):
    """What `estimate` returns."""

    format: int
    I_ref: float
    shear_exponent: float
    rotor_mass: float  # kg
    bins: list[EstimatedBin]
    ultimate_loads: list[ExtremeLoads]  # before gamma_f
    warnings: list[str]
