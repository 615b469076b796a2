"""The result of `compare`. Values are in SI. A ratio is None where there is nothing to divide by."""

from typing import Any, NotRequired, TypedDict

from drivetrain_fatigue.results.common import InputFile, WindBin
from drivetrain_fatigue.results.design import WeighedSite


class SeedSpread(TypedDict):
    """Of a bin's runs, each over the first case's pooled value."""

    min: float
    max: float
    std: float


class LoadStatistics(TypedDict):
    """A force of the shaft on a bearing, in N and fixed shaft axes. A bin's radial and axial ones have curves."""

    mean: float | None
    std: float | None  # within the runs
    spectrum: NotRequired[list[float]]  # N^2/Hz, between the result's frequency_edges
    by_azimuth: NotRequired[list[float | None] | None]  # means, at the result's azimuth


class BearingLoads(TypedDict):
    """The forces on one bearing."""

    radial: LoadStatistics
    axial: LoadStatistics
    lateral: LoadStatistics
    vertical: LoadStatistics


class BearingInYear(BearingLoads):
    """One bearing over a year."""

    relative_damage: float | None
    relative_damage_common_bins: float | None  # with the first case's hours, in the bins that both have
    mean_load_share: float | None  # of its damage
    play: NotRequired[float]  # m; with rollers, the end of the band that all its figures are for


class BearingInBin(BearingLoads):
    """One bearing in one bin."""

    relative_damage: float | None  # in equal times
    seeds: SeedSpread | None  # None for a single run
    share_of_damage: float | None  # of the year's
    mean_load_share: float | None
    equivalent_load: float | None  # N


class ChannelInYear(TypedDict):
    """A channel's damage-equivalent load range at 1 Hz, in its own unit."""

    DEL: float
    relative_DEL: float | None


class ChannelInBin(ChannelInYear):
    """The same in one bin."""

    seeds: SeedSpread | None


# The rotor's mean frequency and three times it, in Hz. A class cannot have keys that start with a digit.
Harmonics = TypedDict("Harmonics", {"1P": float, "3P": float})


class ComparedBin(WindBin, Harmonics):
    """One case's figures in one bin."""

    runs: int
    reference_bin: int | None  # the index of the first case's bin that it is held against
    bearings: dict[str, BearingInBin]
    channels: dict[str, ChannelInBin]


class ComparedInputs(TypedDict):
    """What one case was made from."""

    changes: dict[str, Any]
    runs: int
    samples: int
    files: list[InputFile]


class ComparedCase(TypedDict):
    """One case, relative to the first."""

    name: str
    site: NotRequired[WeighedSite]
    bearings: dict[str, BearingInYear]  # by mb1 and mb2
    channels: dict[str, ChannelInYear]
    bins: list[ComparedBin]
    inputs: ComparedInputs


class Difference(TypedDict):
    """An input, or a figure of the runs, that is not the same in every case."""

    name: str
    values: list[Any]  # by case


class CountedChannel(TypedDict):
    """A channel whose cycles were counted."""

    unit: str
    wohler_exponent: float


class Comparison(TypedDict):
    """What `compare` returns."""

    format: int
    name: str
    design: dict[str, Any]  # what the cases share, by input key
    differences: list[Difference]
    warnings: list[str]
    channels: dict[str, CountedChannel]
    cases: list[ComparedCase]
    frequency_edges: list[float]  # Hz
    azimuth: list[float]  # deg
    versions: dict[str, str]
