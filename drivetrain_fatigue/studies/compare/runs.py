"""One run reduced to a few sums. Nothing here grows with the run's length once it returns."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.loads.record import HubRecord
from drivetrain_fatigue.physics import signals
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.bearings.rows import (
    RollingRow,
    at_samples,
    equivalent_loads,
    radial_and_axial,
)
from drivetrain_fatigue.studies.compare.design import LoadMap

LOADS = ("radial", "axial", "lateral", "vertical")
CURVES = 2  # the first two of LOADS also get a spectrum and a mean by azimuth

Channels = Mapping[str | int, float]  # a channel's name or number, and its Wöhler exponent


@dataclass(frozen=True)
class Figures:
    """What is kept of every run, or with a first axis of runs, of all of them."""

    damage: np.ndarray  # by row: the sum of revolutions times (P over the row's share of the rating)^p
    mean_damage: np.ndarray  # the same with the run's mean forces
    mean: np.ndarray  # bearings by LOADS
    variance: np.ndarray
    rainflow: np.ndarray  # by channel


@dataclass(frozen=True)
class BinCurves:
    """Time integrals, bearings by CURVES by bands or sectors, which add up over a bin's runs."""

    spectrum: np.ndarray
    by_sector: np.ndarray
    sector_seconds: np.ndarray

    def __add__(self, other: "BinCurves") -> "BinCurves":
        return BinCurves(**{name: own + getattr(other, name) for name, own in vars(self).items()})


def analyse_run(record: HubRecord, model: LoadMap, channels: Channels) -> tuple[Figures, BinCurves]:
    block, dt, seconds = _features(record, model.features), record.dt, float(record.dt.sum())
    row_forces = at_samples(model.on_rows, block)
    radial, axial = radial_and_axial(model.rows, row_forces)
    mean_forces = np.average(row_forces, axis=-1, weights=dt, keepdims=True)
    revolutions = np.abs(record.series["rpm"]) * dt / 60.0

    x, y, z = np.moveaxis(at_samples(model.on_bearings, block), 1, 0)
    if model.arrangement.layout is Layout.TAPERED_PAIR:
        x = axial  # the beam knows neither the preload nor what each bearing induces in the other
    loads = np.stack([np.hypot(y, z), x, y, z], axis=1)
    figures = Figures(
        _damage(model.rows, equivalent_loads(model.rows, radial, axial), revolutions),
        _damage(model.rows, _from_means(model.rows, mean_forces, radial, axial), revolutions),
        *signals.mean_and_variance(loads, dt),
        np.array(
            [signals.rainflow_load(record.channel(name)[0], seconds, m) for name, m in channels.items()]
        ),
    )
    if "azimuth" in record.series:
        sectors = signals.sector_sums(record.series["azimuth"], loads[:, :CURVES], dt)
    else:
        sectors = np.zeros((len(loads), CURVES, signals.SECTORS)), np.zeros(signals.SECTORS)
    return figures, BinCurves(seconds * signals.spectrum(record.time, loads[:, :CURVES]), *sectors)


def _features(record: HubRecord, features: tuple[str, ...]) -> np.ndarray:
    unmapped = np.zeros(len(record.time))
    pitch = record.series.get("platform_pitch", unmapped)
    series = record.series | {"sin_pitch": np.sin(pitch), "cos_pitch_less_1": np.cos(pitch) - 1.0}
    return np.array([series.get(name, unmapped) for name in features])


def _damage(rows: tuple[RollingRow, ...], loads: np.ndarray, revolutions: np.ndarray) -> np.ndarray:
    return np.array(
        [
            (
                (load / row.rating_share) ** row.exponent * revolutions
            ).sum()  # BLAS threads cost more than a dot saves
            for row, load in zip(rows, loads, strict=True)
        ]
    )


def _from_means(
    rows: tuple[RollingRow, ...], mean_forces: np.ndarray, radial: np.ndarray, axial: np.ndarray
) -> np.ndarray:
    """P of the mean forces, with the X and Y that each sample really had, as Krathe et al. take it."""
    mean_radial, mean_axial = radial_and_axial(rows, mean_forces)
    return np.array(
        [
            np.where(
                axial[at] > factors.e * radial[at],
                factors.X2 * mean_radial[at] + factors.Y2 * mean_axial[at],
                factors.X1 * mean_radial[at] + factors.Y1 * mean_axial[at],
            )
            for at, factors in enumerate(row.factors for row in rows)
        ]
    )
