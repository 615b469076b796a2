"""What is known of a site once its files are read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from drivetrain_fatigue.physics.climate.wind import TurbulenceFits, TurbulenceModel, WindDistribution
from drivetrain_fatigue.physics.constants import SECONDS_PER_YEAR


@dataclass(frozen=True)
class Position:
    x: float  # easting, or longitude
    y: float
    degrees: bool = False


@dataclass(frozen=True, eq=False)
class Records:
    """One turbine's clean records, in order of time."""

    time: np.ndarray  # datetime64[s]: UTC if the file states an offset, else as written
    wind: np.ndarray  # float32, m/s
    std: np.ndarray  # float32, m/s
    seconds: float  # that each record stands for

    def __len__(self) -> int:
        return self.time.size

    @property
    def recorded_years(self) -> float:
        return len(self) * self.seconds / SECONDS_PER_YEAR

    @property
    def elapsed_years(self) -> float:
        """From the first record to the last, gaps included."""
        return (float((self.time[-1] - self.time[0]).astype(np.int64)) + self.seconds) / SECONDS_PER_YEAR


@dataclass(frozen=True)
class SiteTurbine:
    """`fits` and `records` are None for a turbine from a table of mean wind and turbulence."""

    name: str
    wind: WindDistribution  # Weibull; `rayleigh` has the same mean
    turbulence: TurbulenceModel  # with b = 5.6 m/s, as load simulations have it
    position: Position | None = None
    fits: TurbulenceFits | None = None
    records: Records | None = None

    @property
    def rayleigh(self) -> WindDistribution:
        return WindDistribution(self.wind.mean)


@dataclass(frozen=True)
class Site:
    path: Path  # the one file, or the folder that holds them all
    turbines: tuple[SiteTurbine, ...]  # in natural order: T2 before T10
    columns: Mapping[str, str]  # the header that was read for each role
    # Turbine, then reason, then count. It includes turbines that were left with too little to fit.
    dropped: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()  # that were read
