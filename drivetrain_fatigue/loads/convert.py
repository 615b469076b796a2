"""One run to its block of samples and a small summary. Self-contained, so it can run in another process."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.quantities import HUB_LOADS, MOTIONS
from drivetrain_fatigue.loads.record import HubRecord, read_record
from drivetrain_fatigue.physics.samples import (
    BEARING_FEATURES,
    HUB_FEATURES,
    MOTION_FEATURES,
    SAMPLE_TYPE,
    SHAFT_ROWS,
    duration_and_revolutions,
    turned,
    wrapped,
)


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

    @property
    def mean_wind(self) -> float | None:
        return self.mean.get("wind")

    @property
    def mean_speed(self) -> float:
        """In rpm, whichever way the rotor turns."""
        return 60.0 * self.revolutions / self.seconds


EXTREMES = (*(f"{end} {load}" for load in HUB_LOADS for end in ("max", "min")), "max Fyz", "max Myz")


def features_of(options: ReadOptions) -> tuple[str, ...]:
    if options.bearing_forces:
        return BEARING_FEATURES
    return HUB_FEATURES + MOTION_FEATURES if options.platform_motion else HUB_FEATURES


def shaft_rows_of(options: ReadOptions) -> tuple[str, ...]:
    return ("azimuth",) if options.bearing_forces else SHAFT_ROWS


def convert_run(path: Path, options: ReadOptions) -> tuple[np.ndarray, RunSummary]:
    """The block's rows are `features_of(options)`, rpm, dt, the extra channels and `shaft_rows_of(options)`."""
    record = read_record(path, options)
    series = dict(record.series)
    if MOTIONS[0] in series:
        pitch = series[MOTIONS[0]]
        series |= {"sin_pitch": np.sin(pitch), "cos_pitch_less_1": -2.0 * np.sin(pitch / 2.0) ** 2}
    unmapped = np.zeros(len(record.time))  # only a bearing's components can be
    rows = [series.get(feature, unmapped) for feature in features_of(options)]
    rows += [series["rpm"], record.dt, *map(record.si_channel, options.extra_channels)]
    series["azimuth"] = wrapped(
        series["azimuth"] if "azimuth" in series else turned(series["rpm"], record.dt)
    )
    rows += [series[name] for name in shaft_rows_of(options)]
    return np.array(rows, dtype=SAMPLE_TYPE), summarise(record)


def summarise(record: HubRecord) -> RunSummary:
    names = [name for name in record.series if name != "azimuth"]
    values = np.array([record.series[name] for name in names])
    weights = record.dt / record.dt.sum()
    mean = np.einsum("ij,j->i", values, weights)
    deviations = values - mean[:, None]
    std = np.sqrt(np.einsum("ij,ij,j->i", deviations, deviations, weights))
    statistics = (
        dict(zip(names, row.tolist(), strict=True)) for row in (mean, std, values.min(1), values.max(1))
    )
    stored = (record.series["rpm"].astype(SAMPLE_TYPE), record.dt.astype(SAMPLE_TYPE))
    seconds, revolutions = duration_and_revolutions(*stored)
    mean_of, std_of, min_of, max_of = statistics
    loads = np.array([record.series[name] for name in HUB_LOADS]) if "Fx" in names else None
    return RunSummary(
        file=str(record.raw.path),
        checksum=record.raw.checksum,
        samples=len(record.time),
        seconds=seconds,
        revolutions=revolutions,
        mean=mean_of,
        std=std_of,
        min=min_of,
        max=max_of,
        extremes=[] if loads is None else _extremes(loads),
        peak_ratios=[] if loads is None else [_peak_ratio(loads[:3]), _peak_ratio(loads[3:])],
        longest_step_ratio=float(np.diff(record.time).max() / np.median(record.dt)),
        notes=list(record.raw.notes),
        has_azimuth="azimuth" in record.series,
    )


def _extremes(loads: np.ndarray) -> list[list[float]]:
    ends = np.column_stack([loads.argmax(axis=1), loads.argmin(axis=1)]).ravel()
    resultants = [(loads[y] ** 2 + loads[y + 1] ** 2).argmax() for y in (1, 4)]
    return loads[:, [*ends, *resultants]].T.tolist()


def _peak_ratio(vector: np.ndarray) -> float:
    squares = np.einsum("ij,ij->j", vector, vector)
    quartile = 3 * len(squares) // 4
    usual = np.partition(squares, quartile)[quartile]
    return float(np.sqrt(squares.max() / usual)) if usual > 1e-12 else 1.0
