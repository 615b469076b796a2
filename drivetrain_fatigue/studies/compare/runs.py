"""Runs reduced to a few sums, wherever their samples lie. Nothing that comes back grows with a run's length."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from drivetrain_fatigue.physics import signals
from drivetrain_fatigue.physics.samples import LoadSet, Shard
from drivetrain_fatigue.studies.compare.load_maps import LoadMap

LOADS = ("radial", "axial", "lateral", "vertical")
CURVES = 2  # the first two of LOADS also get a spectrum and a mean by azimuth
_AZIMUTH_ROUNDING = 1e-6  # rad; in single precision, a sample on a sector's edge would fall either side of it


@dataclass(frozen=True)
class Figures:
    """What is kept of every run, or with a first axis of runs, of all of them."""

    damage: np.ndarray  # by row, as `load_maps` counts it
    mean_damage: np.ndarray  # the same with the run's mean forces
    mean: np.ndarray  # bearings by LOADS
    variance: np.ndarray
    samples: np.ndarray


@dataclass(frozen=True)
class BinCurves:
    """Time integrals, bearings by CURVES by bands or sectors, which add up over a bin's runs."""

    spectrum: np.ndarray
    by_sector: np.ndarray
    sector_seconds: np.ndarray

    def __add__(self, other: "BinCurves") -> "BinCurves":
        return BinCurves(**{name: own + getattr(other, name) for name, own in vars(self).items()})


def analyse_runs(loads: LoadSet, model: LoadMap) -> tuple[Figures, dict[int, BinCurves]]:
    """The figures by run, and the curves by bin."""
    per_run = np.array([(run.bin, run.is_time_series, run.has_azimuth) for run in loads.runs], dtype=int)
    figures: list[Figures] = []
    curves: dict[int, BinCurves] = {}
    for own_figures, own_curves in loads.map_shards(partial(_analyse_shard, model, loads.rows), per_run):
        figures += own_figures
        for index, curve in own_curves.items():
            _add(curves, index, curve)
    columns = zip(*(vars(run).values() for run in figures), strict=True)
    return Figures(*map(np.array, columns)), curves


def _add(curves: dict[int, BinCurves], index: int, curve: BinCurves) -> None:
    curves[index] = curves[index] + curve if index in curves else curve


def _analyse_shard(
    model: LoadMap, rows: tuple[str, ...], shard: Shard, per_run: np.ndarray
) -> tuple[list[Figures], dict[int, BinCurves]]:
    figures, curves = [], dict[int, BinCurves]()
    for block, (index, is_series, has_azimuth) in zip(shard.blocks(), per_run.tolist(), strict=True):
        own, curve = _analyse_run(model, rows, block.astype(float), is_series, has_azimuth)
        figures.append(own)
        _add(curves, index, curve)
    return figures, curves


def _analyse_run(
    model: LoadMap, rows: tuple[str, ...], block: np.ndarray, is_series: bool, has_azimuth: bool
) -> tuple[Figures, BinCurves]:
    dt = block[rows.index("dt")]
    revolutions = np.abs(block[rows.index("rpm")]) * dt / 60.0
    response = model.response(block, np.average(block, axis=-1, weights=dt, keepdims=True))
    x, y, z = np.moveaxis(response.forces, 1, 0)
    loads = np.stack([np.sqrt(y * y + z * z), x, y, z], axis=1)
    figures = Figures(
        (response.per_turn * revolutions).sum(-1),  # BLAS threads cost more than a dot saves
        (response.per_turn_at_mean * revolutions).sum(-1),
        *signals.mean_and_variance(loads, dt),
        samples=np.array(len(dt)),
    )
    loads = loads[:, :CURVES]
    spectrum = np.zeros((len(loads), CURVES, len(signals.BAND_EDGES) - 1))
    sectors = np.zeros((len(loads), CURVES, signals.SECTORS)), np.zeros(signals.SECTORS)
    if is_series:
        spectrum = dt.sum() * signals.spectrum(_times(dt), loads)
    if has_azimuth:
        sectors = signals.sector_sums(block[rows.index("azimuth")] + _AZIMUTH_ROUNDING, loads, dt)
    return figures, BinCurves(spectrum, *sectors)


def _times(dt: np.ndarray) -> np.ndarray:
    """Each sample reaches halfway to its neighbours, so its `dt` is half the time between them."""
    time = np.zeros(len(dt))
    time[2::2] = 2.0 * np.cumsum(dt[1:-1:2])
    time[1::2] = dt[0] + 2.0 * np.cumsum(np.append(0.0, dt[2:-1:2]))
    return np.maximum.accumulate(time)  # rounding must not put two close samples out of order
