"""What is kept of a run beside its samples."""

from dataclasses import dataclass, field

from drivetrain_fatigue.loads.quantities import HUB_LOADS


@dataclass(frozen=True)
class RunSummary:
    """All that binning and checking need. Its fields are plain JSON values."""

    file: str
    checksum: str
    samples: int
    seconds: float
    revolutions: float
    mean: dict[str, float]  # weighted by time, for each series of the record but azimuth
    std: dict[str, float]
    min: dict[str, float]
    max: dict[str, float]
    extremes: list[list[float]]  # the six hub loads at each of EXTREMES
    peak_ratios: list[float]  # the largest force and the largest moment, over their upper quartiles
    longest_step_ratio: float  # over the median step
    notes: list[str]  # the reader's warnings
    has_azimuth: bool = False
    is_time_series: bool = True
    is_estimated: bool = False
    has_speed: bool = True  # a table of revolutions may have none
    in_shares: bool = False  # whether a table's amounts are shares of the year
    doubts: dict[str, str] = field(default_factory=dict)  # evidence, by the code of its warning
    recorded_seconds: float = 0.0  # with the start-up
    power: float | None = None  # the mean at the shaft, W
    phases: list[list[float]] = field(default_factory=list)  # the mean rpm and torque's size, in each tenth

    @property
    def mean_wind(self) -> float | None:
        return self.mean.get("wind")

    @property
    def mean_speed(self) -> float:
        """In rpm, whichever way the rotor turns."""
        return 60.0 * self.revolutions / self.seconds


EXTREMES = (*(f"{end} {load}" for load in HUB_LOADS for end in ("max", "min")), "max Fyz", "max Myz")
