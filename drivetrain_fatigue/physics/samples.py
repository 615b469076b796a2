"""The fatigue load set: samples laid out for the life pass, and what each run stands for in a year."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from drivetrain_fatigue.physics.constants import SECONDS_PER_YEAR

# Features are the time series that bearing loads are linear in. Torque loads no bearing.
HUB_FEATURES = ("Fx", "Fy", "Fz", "My", "Mz")
# Platform pitch enters as its sine and its cosine less one, so the samples hold no tilt angle.
MOTION_FEATURES = ("sin_pitch", "cos_pitch_less_1", "ax", "ay", "az", "alpha_y", "alpha_z")
# Loads of the shaft on each bearing, from a simulation that has its own drivetrain.
BEARING_FEATURES = tuple(f"{bearing}_{load}" for bearing in ("mb1", "mb2") for load in HUB_FEATURES)
# What the shaft's own fatigue needs besides: torque in N m, and the shaft's turn about +x in rad from 0 to 2 pi,
# such that y + i z in fixed axes is that in the shaft's axes times exp(i azimuth).
SHAFT_ROWS = ("Mx", "azimuth")

T = TypeVar("T")
SAMPLE_TYPE = np.float32  # as precise as solver output; all arithmetic is in double precision


@dataclass(frozen=True)
class Bin:
    """An operating condition. Its runs are pooled, so six seeds weigh as one."""

    probability: float  # share of the year
    wind_speed: float | None = None
    kind: str = "production"  # or "idling", "event"


@dataclass(frozen=True)
class Run:
    name: str
    bin: int  # index into LoadSet.bins
    seconds: float
    revolutions: float
    mean_wind: float | None = None
    std_wind: float | None = None
    checksum: str = ""  # SHA-256 of the source
    is_time_series: bool = True  # or load levels in no order, as in a duration table
    has_azimuth: bool = False  # or its row of azimuth, if any, is integrated from the speed
    state: str = "production"  # or "idling", "event": as its speed and torque show, whatever its bin
    weight: float | None = None  # N: the mean downward hub force


@dataclass(frozen=True)
class Shard:
    """Consecutive runs in one flat buffer. Each run is a C-ordered block of rows by samples."""

    data: np.ndarray
    lengths: np.ndarray  # samples in each run

    @classmethod
    def of(cls, blocks: Sequence[np.ndarray]) -> "Shard":
        data = np.concatenate([block.ravel() for block in blocks], dtype=SAMPLE_TYPE)
        return cls(data, np.array([block.shape[1] for block in blocks], dtype=np.int64))

    def blocks(self) -> Iterator[np.ndarray]:
        """Each run's rows by samples, without copying."""
        rows = self.data.size // int(self.lengths.sum())
        for end, length in zip(np.cumsum(self.lengths).tolist(), self.lengths.tolist(), strict=True):
            yield self.data[rows * (end - length) : rows * end].reshape(rows, length)


@dataclass(frozen=True, eq=False)
class LoadSet:
    """The fatigue loads of a year: runs of samples, grouped in bins.

    Each run's block has the shape (rows, samples). Its rows are the features, then `rpm`, then `dt` (the
    sample's seconds), then the extras, then the shaft rows: find one with `rows.index`. Loads are in N and N m,
    in fixed shaft axes: x downwind, z up.

    Parameters
    ----------
    features : tuple of str
        `HUB_FEATURES` at the rotor apex, with or without `MOTION_FEATURES`; or `BEARING_FEATURES`.
    bins : tuple of Bin
        Operating conditions, with their shares of the year.
    runs : tuple of Run
        In the order of the shards' blocks.
    shards : sequence of Shard
        The samples. They may be mapped from disk, or lie on a cluster's workers.
    extras : tuple of str
        Further rows, such as a temperature in K.
    warnings : tuple of str
        What reading the loads found.
    shaft_rows : tuple of str
        `SHAFT_ROWS`, the azimuth alone, or none. They mean nothing in a run that is no time series.
    """

    features: tuple[str, ...]
    bins: tuple[Bin, ...]
    runs: tuple[Run, ...]
    shards: Sequence[Shard]
    extras: tuple[str, ...] = ()
    warnings: tuple[str, ...] = field(default=())
    shaft_rows: tuple[str, ...] = ()

    @classmethod
    def from_arrays(
        cls,
        runs: Sequence[Mapping[str, np.ndarray]],
        probabilities: Sequence[float],
        features: tuple[str, ...] = HUB_FEATURES,
        extras: tuple[str, ...] = (),
    ) -> "LoadSet":
        """Make a load set with one bin for each run.

        Parameters
        ----------
        runs : sequence of mappings
            Each maps every feature, `rpm`, `dt` and every extra to a series (samples,) or a constant. Forces are in
            N, moments in N m and `dt` in s, in fixed shaft axes. If every run also maps `Mx`, the set can rate
            the shaft's fatigue. A run may then give its `azimuth` in rad, which is otherwise integrated from `rpm`.
        probabilities : sequence of float
            Each run's share of the year. What they leave of 1 is standstill.
        features, extras : tuple of str
            As in `LoadSet`.
        """
        shaft_rows = SHAFT_ROWS if all("Mx" in run for run in runs) else ()
        blocks, described = [], []
        for index, run in enumerate(runs):
            names = (*features, "rpm", "dt", *extras, *shaft_rows)
            series = np.broadcast_arrays(
                *(run.get(row, 0.0) if row == "azimuth" else run[row] for row in names)
            )
            rows = np.array(series, dtype=float).reshape(len(names), -1)
            if shaft_rows:
                rows[-1] = wrapped(rows[-1] if "azimuth" in run else turned(*rows[len(features) :][:2]))
            blocks.append(rows.astype(SAMPLE_TYPE))
            totals = duration_and_revolutions(*blocks[-1][len(features) :][:2])
            described.append(
                Run(f"run {index + 1}", index, *totals, has_azimuth=bool(shaft_rows) and "azimuth" in run)
            )
        bins = tuple(Bin(float(share)) for share, _ in zip(probabilities, runs, strict=True))
        return cls(features, bins, tuple(described), (Shard.of(blocks),), extras, shaft_rows=shaft_rows)

    @property
    def rows(self) -> tuple[str, ...]:
        return (*self.features, "rpm", "dt", *self.extras, *self.shaft_rows)

    @property
    def has_torque(self) -> bool:
        """Whether the blocks have the rows `Mx` and `azimuth`."""
        return "Mx" in self.shaft_rows

    @cached_property
    def is_time_series(self) -> bool:
        """Whether every run's samples follow each other in time. Counting cycles needs that."""
        return all(run.is_time_series for run in self.runs)

    @property
    def sample_count(self) -> int:
        return sum(int(shard.lengths.sum()) for shard in self.shards)

    def blocks(self) -> Iterator[np.ndarray]:
        """Each run's rows by samples, in the order of `runs`, without copying."""
        for shard in self.shards:
            yield from shard.blocks()

    def map_shards(self, function: Callable[[Shard, np.ndarray], T], per_run: np.ndarray) -> list[T]:
        """Apply a function to each shard, wherever it lies. Every exact pass goes through here.

        Parameters
        ----------
        function : callable
            Takes a shard and its runs' part of `per_run`. It must pickle, to reach a cluster's workers.
        per_run : ndarray, shape (runs, ...)

        Returns
        -------
        list
            One result for each shard, in order.
        """
        results, done = [], 0
        for shard in self.shards:
            results.append(function(shard, per_run[done : done + len(shard.lengths)]))
            done += len(shard.lengths)
        return results

    def revolutions_of(self, block: np.ndarray) -> np.ndarray:
        """Each sample's revolutions. Turning backwards wears a bearing just the same."""
        rpm, dt = block[len(self.features) :][:2]
        return np.abs(rpm) * dt.astype(float) / 60.0

    @cached_property
    def run_bins(self) -> np.ndarray:
        return np.array([run.bin for run in self.runs])

    @cached_property
    def run_revolutions(self) -> np.ndarray:
        return np.array([run.revolutions for run in self.runs])

    def sum_by_bin(self, per_run: np.ndarray) -> np.ndarray:
        """From shape (runs, ...) to (bins, ...)."""
        total = np.zeros((len(self.bins), *per_run.shape[1:]), dtype=per_run.dtype)
        np.add.at(total, self.run_bins, per_run)
        return total

    def repeats_per_year(self, rated_rpm: float | None = None) -> np.ndarray:
        """How often each run happens in a year.

        With `rated_rpm`, every turning bin is counted at that speed, as Gupta & Nejad's Eq. 24 and 25 do.
        """
        seconds = np.array([each.probability for each in self.bins]) * SECONDS_PER_YEAR
        if rated_rpm is None:
            wanted, held = seconds, self.sum_by_bin(np.array([run.seconds for run in self.runs]))
        else:
            wanted, held = seconds * rated_rpm / 60.0, self.sum_by_bin(self.run_revolutions)
        return np.divide(wanted, held, out=np.zeros_like(wanted), where=held > 0)[self.run_bins]

    def revolutions_per_year(self, rated_rpm: float | None = None) -> float:
        """Eq. 25 has the rotor at `rated_rpm` all year: standstill lowers its DEL instead."""
        if rated_rpm is not None:
            return rated_rpm * SECONDS_PER_YEAR / 60.0
        return float((self.repeats_per_year() * self.run_revolutions).sum())


def duration_and_revolutions(rpm: np.ndarray, dt: np.ndarray) -> tuple[float, float]:
    """Call this on the stored rows, so that the totals match what the life pass sums."""
    seconds = dt.astype(float)
    return float(seconds.sum()), float((np.abs(rpm) * seconds).sum() / 60.0)


def turned(rpm: np.ndarray, dt: np.ndarray) -> np.ndarray:
    """The shaft's turn in rad at each sample, from 0 at the first."""
    steps = rpm * dt * (np.pi / 30.0)
    return np.cumsum(steps) - 0.5 * (steps + steps[0])


def wrapped(angle: np.ndarray) -> np.ndarray:
    """From 0 to 2 pi, which single precision holds to a microradian however long the run."""
    return angle - 2.0 * np.pi * np.floor(angle * (0.5 / np.pi))
