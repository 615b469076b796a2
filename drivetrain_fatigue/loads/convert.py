"""One run to its block of samples and a small summary. Self-contained, so it can run in another process."""

from pathlib import Path

import numpy as np

from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.quantities import HUB_LOADS, MOTIONS
from drivetrain_fatigue.loads.record import HubRecord, read_record
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.loads.units import RPM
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

_PHASES = 10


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
    weights = record.dt / record.dt.sum()
    # One channel at a time: a matrix of them all costs more to allocate than to sum.
    statistics = zip(*(_statistics(record.series[name], weights) for name in names), strict=True)
    stored = (record.series["rpm"].astype(SAMPLE_TYPE), record.dt.astype(SAMPLE_TYPE))
    seconds, revolutions = duration_and_revolutions(*stored)
    mean_of, std_of, min_of, max_of = (dict(zip(names, row, strict=True)) for row in statistics)
    loads = [record.series[name] for name in HUB_LOADS] if "Fx" in names else None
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
        longest_step_ratio=_longest_step_ratio(record),
        notes=list(record.raw.notes),
        has_azimuth="azimuth" in record.series and record.is_time_series,
        is_time_series=record.is_time_series,
        is_estimated=record.raw.is_estimated,
        has_speed=bool(record.picks.keys() & {"rpm", "duration", "share"}),
        in_shares="share" in record.picks and "duration" not in record.picks,
        doubts=record.doubts,
        recorded_seconds=seconds + record.start * float(record.dt[0]),
        power=abs(mean_of["Mx"]) * RPM * 60.0 * revolutions / seconds if "Mx" in record.picks else None,
        phases=_phases(record),
    )


def _statistics(values: np.ndarray, weights: np.ndarray) -> tuple[float, ...]:
    mean = np.einsum("j,j->", values, weights)
    deviations = values - mean
    std = np.sqrt(np.einsum("j,j->", deviations * deviations, weights))
    return float(mean), float(std), float(values.min()), float(values.max())


def _longest_step_ratio(record: HubRecord) -> float:
    is_even = not record.is_time_series or record.dt.min() == record.dt.max()
    return 1.0 if is_even else float(np.diff(record.time).max() / np.median(record.dt))


def _phases(record: HubRecord) -> list[list[float]]:
    count = len(record.time)
    edges = np.arange(min(_PHASES, count) + 1) * count // min(_PHASES, count)
    signals = [record.series[name] for name in ("rpm", "Mx") if name in record.series]
    return [np.abs(np.add.reduceat(signal, edges[:-1]) / np.diff(edges)).tolist() for signal in signals]


def _extremes(loads: list[np.ndarray]) -> list[list[float]]:
    ends = [at for load in loads for at in (load.argmax(), load.argmin())]
    resultants = [(loads[y] ** 2 + loads[y + 1] ** 2).argmax() for y in (1, 4)]
    return np.column_stack([load[[*ends, *resultants]] for load in loads]).tolist()


def _peak_ratio(vector: list[np.ndarray]) -> float:
    squares = vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2
    quartile = 3 * len(squares) // 4
    usual = np.partition(squares, quartile)[quartile]
    return float(np.sqrt(squares.max() / usual)) if usual > 1e-12 else 1.0
