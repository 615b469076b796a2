"""The pass over every sample: each run's damage, at both ends of the play."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.numerics.compiled import run_in_slices
from drivetrain_fatigue.physics.bearings.rollers.damage import Samples, bearing_damage, iso_damage
from drivetrain_fatigue.physics.bearings.rollers.geometry import MM
from drivetrain_fatigue.physics.bearings.rollers.system import SERIES_LENGTH, RollerSystem
from drivetrain_fatigue.physics.bearings.rows import RollingRow
from drivetrain_fatigue.physics.life.blocks import BLOCKS, block_edges
from drivetrain_fatigue.physics.life.lubrication import KAPPA_RANGE
from drivetrain_fatigue.physics.life.operation import Operation
from drivetrain_fatigue.physics.life.rating import LONGEST_LIFE, bearing_life
from drivetrain_fatigue.physics.samples import LoadSet, Shard

KEPT_SAMPLES = 1_000_000  # up to here a pass keeps each sample's solution
_PIECE = (
    16384  # samples solved at once. Each piece starts afresh, so neither threads nor shards change a result
)
_CRUSHED = (
    0.1  # of a roller's diameter; a squeeze that stands for five times the pressure of the static rating
)
_SECONDS, _REVOLUTIONS = range(2)  # of a run


class NoEquilibrium(InputError):
    """The bearings cannot carry one of the loads."""


@dataclass(frozen=True)
class RollerRating:
    """The share of each life that one occurrence of each run uses.

    Attributes
    ----------
    rows : tuple of RollingRow
        One for each bearing with rollers, and ISO 281's rows for one with curves.
    damage : ndarray, shape (ends, runs, blocks, rows)
        Of the reference life with rollers, and of the basic life with curves.
    modified : ndarray or None
        The same with a_ISO.
    iso_rows : tuple of RollingRow
        ISO 281's rows of every bearing. A row's `partner` counts within its bearing.
    iso : ndarray, shape (ends, runs, blocks, iso_rows)
        Of ISO 281's basic life, under the solved loads.
    kelvin : ndarray, shape (ends, runs, bearings)
        NaN where a channel gives the temperature, or without lubrication.
    seconds_below_range, damage_below_range : ndarray, shape (ends, runs, bearings)
        Time, and modified damage summed over a bearing's rows, at a viscosity ratio under ISO 281's range.
    repeats : ndarray, shape (runs,)
        How often each run happens in a year.
    solutions : list of ndarray, shape (ends, 2, n, samples)
        For each run, what `RollerSystem.solve_block` gives, in single precision. Empty past `KEPT_SAMPLES`.
    """

    rows: tuple[RollingRow, ...]
    damage: np.ndarray
    modified: np.ndarray | None
    iso_rows: tuple[RollingRow, ...]
    iso: np.ndarray
    kelvin: np.ndarray
    seconds_below_range: np.ndarray
    damage_below_range: np.ndarray
    repeats: np.ndarray
    solutions: list[np.ndarray]

    def years(self, kind: str = "damage") -> np.ndarray:
        """Lives in years, ends by bearings, from the attribute "damage", "modified" or "iso"."""
        rows = self.iso_rows if kind == "iso" else self.rows
        yearly = np.einsum("r,erbi->ie", self.repeats, getattr(self, kind)) + 1.0 / LONGEST_LIFE
        return np.transpose([bearing_life(rows, yearly, index) for index in range(rows[-1].bearing + 1)])


def rate_samples(
    system: RollerSystem, loads: LoadSet, operations: tuple[Operation, ...] = (), keeps_solutions: bool = True
) -> RollerRating:
    """Solve shaft and bearings at every sample, and sum the damage.

    Parameters
    ----------
    system : RollerSystem
    loads : LoadSet
        Of any size, here or on a cluster.
    operations : tuple of Operation
        One for each bearing, for the modified life; or none.
    keeps_solutions : bool
        Up to `KEPT_SAMPLES`.

    Raises
    ------
    NoEquilibrium
        It names the first run and time at which the rollers cannot carry the load.
    """
    per_run = np.array([(run.seconds, run.revolutions) for run in loads.runs])
    job = _Job(
        RollerSystem(system.arrangement, system.values),
        operations,
        loads.rows,
        keeps_solutions and loads.sample_count <= KEPT_SAMPLES,
    )
    sums = _Sums.joined(loads.map_shards(partial(_rate_shard, job), per_run))
    if (failed := np.flatnonzero(np.isfinite(sums.failed_at))).size:
        raise NoEquilibrium(
            f"The bearings find no equilibrium in {loads.runs[failed[0]].name}, {sums.failed_at[failed[0]]:.6g} s "
            "after its first sample that counts: nothing holds the shaft there, or the rollers would be crushed. "
            "Check that run for a diverged simulation and its units, and the bearings' rollers and play."
        )
    bearings = range(len(system.arrangement.bearings))
    rows, damage = system.rows, sums.damage.transpose(1, 0, 3, 2)
    kinds = np.split(damage, len(rows) * np.arange(1, 3 if operations else 2), axis=-1)
    kelvin, seconds_below, damage_below = sums.lubrication.transpose(3, 1, 0, 2)
    return RollerRating(
        rows=rows,
        damage=kinds[0],
        modified=kinds[1] if operations else None,
        iso_rows=tuple(row for index in bearings for row in system.iso_rows(index)),
        iso=kinds[-1],
        kelvin=kelvin,
        seconds_below_range=seconds_below,
        damage_below_range=damage_below,
        repeats=loads.repeats_per_year(),
        solutions=sums.solutions,
    )


@dataclass(frozen=True)
class _Job:
    system: RollerSystem
    operations: tuple[Operation, ...]
    rows: tuple[str, ...]
    keeps_solutions: bool


@dataclass(frozen=True)
class _Sums:
    """Each has runs as its first axis."""

    damage: np.ndarray  # ends by (each kind's rows, then ISO 281's) by blocks
    lubrication: np.ndarray  # ends by bearings by (kelvin, seconds and damage below the range)
    load_turns: np.ndarray  # ends by bearings
    failed_at: np.ndarray  # s; infinite where all is well
    solutions: list[np.ndarray]

    @classmethod
    def joined(cls, parts: list["_Sums"]) -> "_Sums":
        *arrays, solutions = zip(*(vars(part).values() for part in parts), strict=True)
        damage, lubrication, load_turns, failed_at = map(np.concatenate, arrays)
        return cls(damage, lubrication, load_turns, failed_at, [run for part in solutions for run in part])


def _rate_shard(job: _Job, shard: Shard, per_run: np.ndarray) -> _Sums:
    rows, ends = len(job.rows), np.cumsum(shard.lengths)
    blocks = [
        shard.data[rows * (end - length) : rows * end].reshape(rows, length)
        for end, length in zip(ends.tolist(), shard.lengths.tolist(), strict=True)
    ]
    groups = list(_groups(shard.lengths))
    results: list[_Sums] = [None] * len(groups)  # type: ignore[list-item]

    def work(part: slice) -> None:
        for number in range(len(groups))[part]:
            runs = groups[number]
            results[number] = _rate_runs(job, blocks[runs], per_run[runs])

    run_in_slices(work, np.array([shard.lengths[runs].sum() for runs in groups]))
    return _Sums.joined(results)


def _groups(lengths: np.ndarray) -> Iterator[slice]:
    """A time series by itself, and short runs together."""
    first, samples = 0, 0
    for run, length in enumerate(lengths.tolist()):
        if samples and (length >= SERIES_LENGTH or samples >= SERIES_LENGTH):
            yield slice(first, run)
            first, samples = run, 0
        samples += length
    yield slice(first, len(lengths))


def _rate_runs(job: _Job, blocks: list[np.ndarray], per_run: np.ndarray) -> _Sums:
    lengths, totals = (
        np.array([block.shape[1] for block in blocks]),
        (per_run[:, _SECONDS], per_run[:, _REVOLUTIONS]),
    )
    if lengths[0] <= _PIECE:
        return _rate_piece(job, Samples(np.hstack(blocks), job.rows, lengths, *totals), lengths, 0)

    def pieces(load_turns: np.ndarray | None) -> list[_Sums]:
        parts = {start: blocks[0][:, start : start + _PIECE] for start in range(0, lengths[0], _PIECE)}
        return [
            _rate_piece(
                job, Samples(part, job.rows, np.array(part.shape[1:]), *totals), lengths, start, load_turns
            )
            for start, part in parts.items()
        ]

    sums = _Sums.joined(pieces(None))
    if any(
        operation.solves_temperature for operation in job.operations
    ):  # which needs the whole run's friction
        sums = _Sums.joined(pieces(sums.load_turns.sum(0, keepdims=True)))
    lubrication = sums.lubrication.sum(0)
    lubrication[..., 0] = sums.lubrication[0, ..., 0]
    starts = np.arange(0, lengths[0], _PIECE)
    seconds = np.add.reduceat(blocks[0][job.rows.index("dt")], starts, dtype=float)
    failed_at = (np.cumsum(seconds) - seconds + sums.failed_at).min()
    solutions = [np.concatenate(sums.solutions, -1)] if job.keeps_solutions else []
    return _Sums(
        sums.damage.sum(0)[None], lubrication[None], sums.load_turns.sum(0)[None], failed_at[None], solutions
    )


def _rate_piece(
    job: _Job, samples: Samples, whole_lengths: np.ndarray, start: int, load_turns: np.ndarray | None = None
) -> _Sums:
    """Whole runs, or the part of one that begins `start` samples into it."""
    system, run_of, runs = job.system, samples.run_of, len(whole_lengths)
    bearings, firsts = len(system.arrangement.bearings), np.cumsum(samples.lengths) - samples.lengths
    edges = np.clip(block_edges(whole_lengths) - start, 0, samples.lengths[:, None])
    places = np.repeat(np.arange(runs * BLOCKS), np.diff(edges).ravel())
    applied, follows = system.applied(samples.block), whole_lengths[run_of] >= SERIES_LENGTH
    lubrication, friction = (
        np.zeros((runs, system.ends, bearings, 3)),
        np.zeros((runs, system.ends, bearings)),
    )
    lubrication[..., 0], failed, by_end = np.nan, np.zeros(len(run_of), bool), []
    kept = np.empty((system.ends, 2, system.supports.size, len(run_of) * job.keeps_solutions), np.float32)
    for end in range(system.ends):
        solution = system.supports.solve(applied, end, follows=follows)
        u = solution.displacements[:, : system.supports.size].T
        failed |= ~_is_sound(system, u, end)
        lives, iso, on_rollers = [], [], system.supports.balancing_loads(applied, u)
        if job.keeps_solutions:
            kept[end, 0], kept[end, 1] = u, on_rollers
        for index, load in enumerate(system.bearing_loads(samples.block, u, on_rollers)):
            operation = job.operations[index] if job.operations else None
            known = None if load_turns is None else load_turns[:, end, index]
            with np.errstate(invalid="ignore"):  # at a sample that has failed
                damage = bearing_damage(
                    system,
                    index,
                    operation,
                    samples,
                    end,
                    solution.displacements,
                    solution.roller_sums,
                    load,
                    known,
                )
            lives.append(damage.per_turn)
            iso.append(iso_damage(system, index, system.equivalent_loads(index, load)))
            friction[:, end, index] = damage.load_turns
            if damage.kappa is not None:
                weights = np.array([samples.series("dt"), damage.per_turn[1].sum(0) * samples.turns])
                lubrication[:, end, index, 1:] = samples.sum_by_run(
                    weights * (damage.kappa < KAPPA_RANGE[0])
                ).T
                lubrication[:, end, index, 0] = np.nan if damage.kelvin is None else damage.kelvin
        per_turn = np.concatenate([*np.concatenate(lives, 1), *iso])
        by_end.append([np.bincount(places, row * samples.turns, runs * BLOCKS) for row in per_turn])
    damage_sums = np.reshape(by_end, (system.ends, -1, runs, BLOCKS)).transpose(2, 0, 1, 3)
    solutions = np.split(kept, firsts[1:], -1) if job.keeps_solutions else []
    return _Sums(damage_sums, lubrication, friction, _first_times(samples, failed, firsts), solutions)


def _is_sound(system: RollerSystem, displacements: np.ndarray, end: int) -> np.ndarray:
    """Whether each sample is solved, with the middle of every roller still whole."""
    supports, sound = system.supports, np.ones(displacements.shape[1], bool)
    for own, contact in enumerate(supports.contacts):
        w = supports.coordinates(own, displacements)
        squeeze = (w[:, 0] + np.sqrt(w[:, 1] ** 2 + w[:, 2] ** 2)).max(0) - supports.drops[end][own].min()
        sound &= squeeze < _CRUSHED * MM * contact.model.rollers.diameter
    return sound


def _first_times(samples: Samples, marked: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    """The seconds from each run's start to its first marked sample."""
    if not marked.any():
        return np.full(len(firsts), np.inf)
    before = np.cumsum(samples.series("dt")) - samples.series("dt")
    return np.minimum.reduceat(np.where(marked, before - before[firsts][samples.run_of], np.inf), firsts)
