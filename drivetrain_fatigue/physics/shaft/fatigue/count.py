"""The fresh count of a design's fatigue damage, run by run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from drivetrain_fatigue.numerics.compiled import run_in_slices
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, LoadSet, Shard
from drivetrain_fatigue.physics.shaft.fatigue.counter import count_run
from drivetrain_fatigue.physics.shaft.fatigue.nonlinear import NonlinearLoads
from drivetrain_fatigue.physics.shaft.fatigue.share import RunShare
from drivetrain_fatigue.physics.shaft.fatigue.stations import FatigueModel

Found = TypeVar("Found")


def why_uncountable(loads: LoadSet) -> str | None:
    """What keeps these loads from rating a shaft's fatigue, and the cure."""
    if loads.features == BEARING_FEATURES:
        return "the loads are the bearings' forces, which do not give the shaft's stress. Give hub loads"
    if not loads.has_torque:
        return "the loads hold no torque. Give every run its `Mx`"
    if not loads.is_time_series:
        return "a table of load levels has no order, and so no cycles. Give time series"
    return None


@dataclass(frozen=True)
class RunSeries:
    """One run as the stresses read it."""

    rows: np.ndarray  # by samples
    azimuth: np.ndarray
    means: np.ndarray  # of the rows, over time


@dataclass(frozen=True)
class StressedShaft:
    """One design, ready for any run. It can be sent to a worker.

    Parameters
    ----------
    model : FatigueModel
    lines : ndarray
        From `model.stress_lines`.
    nonlinear : NonlinearLoads
    row_names : tuple of str
        A load set's `rows`.
    """

    model: FatigueModel
    lines: np.ndarray
    nonlinear: NonlinearLoads
    row_names: tuple[str, ...]

    def series(self, run: int, block: np.ndarray) -> RunSeries:
        speed, step, torque, azimuth = map(self.row_names.index, ("rpm", "dt", "Mx", "azimuth"))
        parts = [block[:speed], np.ones(block.shape[1]), self.nonlinear(run, block), block[torque]]
        rows, seconds = np.vstack(parts, dtype=float), block[step].astype(float)
        return RunSeries(rows, block[azimuth], np.einsum("rs,s->r", rows, seconds) / (seconds.sum() or 1.0))

    def count(self, series: RunSeries, listed: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
        """`counter.count_run`, whose stresses are the normal and the shear stress of one station after another."""
        scaled = self.lines / self.model.strengths(self.lines, series.means[:, None])[..., None]
        slopes = np.repeat(self.model.slopes, 2, axis=0)
        return count_run(series.rows, series.azimuth, scaled.reshape(-1, *scaled.shape[2:]), slopes, listed)


@dataclass(frozen=True)
class ShaftCount:
    """Damage as a share of what is allowed, by normal and by shear stress.

    Attributes
    ----------
    shaft : StressedShaft
    share : RunShare
        The runs that were counted.
    yearly : ndarray, shape (stations, 2, angles)
    by_block : ndarray, shape (the share's runs, BLOCKS, stations, 2)
        Of one occurrence of each run, at the angle that takes the most in a year.
    """

    shaft: StressedShaft
    share: RunShare
    yearly: np.ndarray
    by_block: np.ndarray

    def utilisation(self, years: float) -> np.ndarray:
        """At each station. It passes up to 1."""
        return self.shaft.model.utilisation(years * self.yearly.max(-1))

    @cached_property
    def _yearly_by_bin(self) -> np.ndarray:
        loads = self.share.loads
        return loads.sum_by_bin(loads.repeats_per_year()[:, None, None] * self.by_block.sum(1))

    def shares_by_bin(self, station: int) -> np.ndarray:
        """Of a station's damage, in the whole set's bins. Each kind of stress weighs as in the utilisation."""
        by_bin = self._yearly_by_bin[:, station]
        totals = np.maximum(by_bin.sum(0), np.finfo(float).tiny)
        weights = (totals / totals.max()) ** (2.0 / self.shaft.model.slopes[station, 1])
        return self.share.by_whole_bin((by_bin / totals) @ (weights / weights.sum()))


def on_threads(
    work: Callable[[int, np.ndarray], Found], runs: Sequence[int], blocks: list[np.ndarray]
) -> list[Found]:
    """What a function of a run's number and block gives for each."""
    found: dict[int, Found] = {}

    def some(part: slice) -> None:
        for index in range(len(blocks))[part]:
            found[index] = work(runs[index], blocks[index])

    run_in_slices(some, np.array([block.shape[1] for block in blocks]))
    return [found[index] for index in range(len(blocks))]


def count_shaft(shaft: StressedShaft, share: RunShare) -> ShaftCount:
    """Count every sample of the share's runs, wherever they lie."""
    loads, allowed = share.loads, shaft.model.allowed_cycles[:, None, None]
    by_run = [run for shard in loads.map_shards(partial(_count_shard, shaft), share.runs) for run in shard]
    yearly = np.zeros(by_run[0][0].shape)
    for repeats, (totals, _) in zip(loads.repeats_per_year(), by_run, strict=True):
        yearly += repeats * totals
    worst = np.arange(len(yearly)), yearly.argmax(1)
    by_block = np.empty((len(by_run), by_run[0][1].shape[-1], len(yearly)))
    for own, (totals, parts) in zip(by_block, by_run, strict=True):
        own[:] = parts[worst].T
        own *= totals[worst] / np.maximum(own.sum(0), 1.0)
    shape = (len(allowed), 2)
    return ShaftCount(
        shaft,
        share,
        yearly.reshape(*shape, -1) / allowed,
        by_block.reshape(len(by_run), -1, *shape) / allowed[..., 0],
    )


def _count_shard(shaft: StressedShaft, shard: Shard, runs: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each run, every signal's damage, and its blocks' parts of that. The worst angle is not yet known."""

    def count(run: int, block: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        damage, _ = shaft.count(shaft.series(run, block))
        totals = damage.sum(-1)
        # Sixteen bits for each part keep ten thousand runs under 100 MB.
        parts = damage / np.maximum(totals, np.finfo(float).tiny)[..., None] * np.iinfo(np.uint16).max
        return totals, np.rint(parts).astype(np.uint16)

    return on_threads(count, runs.tolist(), list(shard.blocks()))
