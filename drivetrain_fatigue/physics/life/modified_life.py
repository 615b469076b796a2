"""Sums of revolutions times P^p over a_ISO, with their derivatives through the temperature balance."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array, Dual
from drivetrain_fatigue.physics.bearings.rows import (
    RollingRow,
    at_samples,
    equivalent_loads,
    feature_reach,
    radial_and_axial,
)
from drivetrain_fatigue.physics.life import modified_kernel
from drivetrain_fatigue.physics.life.life_pass import (
    LoadSums,
    ShardPass,
    basic_kernel,
    kernel_arguments,
    numpy_sums,
    spread_gradient,
    yearly_pass,
)
from drivetrain_fatigue.physics.life.lubrication import (
    SLOWEST_RPM,
    a_iso,
    contamination_factor,
    contamination_terms,
    reference_viscosity,
)
from drivetrain_fatigue.physics.life.modified_kernel import DAMAGE, SUMS
from drivetrain_fatigue.physics.life.operation import Operation
from drivetrain_fatigue.physics.life.pieces import run_kernel
from drivetrain_fatigue.physics.samples import LoadSet, Shard

SIZES = ("pitch_diameter", "width", "Cu")  # of each bearing, in SI


@dataclass(frozen=True)
class ModifiedSums:
    by_run: np.ndarray  # runs by rows by the kernel's sums, for one occurrence of each run
    by_block: np.ndarray  # runs by blocks by rows: the damage among those
    gradient: np.ndarray  # of each row's yearly sum by the row influence, as in LoadSums
    by_size: np.ndarray  # the same by its own bearing's SIZES
    kelvin: np.ndarray  # runs by bearings; NaN where a channel gives it
    basic: LoadSums | None = None  # without a_ISO, if it was asked for


@dataclass(frozen=True)
class ModifiedPass:
    """One pass: a temperature belongs to one run, so each shard finds its friction, heat and damage in one visit."""

    loads: LoadSet
    rows: tuple[RollingRow, ...]
    operations: tuple[Operation, ...]  # for each bearing
    with_basic: bool = False  # whether the same visit also gives the sums for basic life

    @property
    def _friction_rows(self) -> tuple[RollingRow, ...]:
        return tuple(replace(row, exponent=1.0) for row in self.rows)

    @cached_property
    def _run_totals(self) -> np.ndarray:
        return np.array([(run.seconds, run.revolutions) for run in self.loads.runs])

    def __call__(self, influence: np.ndarray, sizes: np.ndarray, repeats: np.ndarray) -> ModifiedSums:
        """`sizes` is bearings by SIZES."""
        loads, rows = self.loads, self.rows
        needs_friction = any(operation.solves_temperature for operation in self.operations)
        visit = _Visit(
            rows,
            self.operations,
            sizes,
            (*kernel_arguments(loads, rows, influence), self._settings(), len(loads.rows)),
            basic_kernel(loads, self._friction_rows, influence) if needs_friction else None,
            basic_kernel(loads, rows, influence) if self.with_basic else None,
        )
        parts = loads.map_shards(visit, np.column_stack([repeats, self._run_totals]))
        basic = [part.basic for part in parts if part.basic]
        return ModifiedSums(
            np.concatenate([part.by_run for part in parts]),
            np.concatenate([part.by_block for part in parts]),
            np.sum([part.gradient for part in parts], axis=0),
            np.sum([part.by_size for part in parts], axis=0),
            np.concatenate([part.kelvin for part in parts]),
            LoadSums.joined(basic) if basic else None,
        )

    def _settings(self) -> np.ndarray:
        settings = []
        for row in self.rows:
            operation = self.operations[row.bearing]
            channel = self.loads.rows.index(operation.channel) if operation.channel else -1
            settings.append(
                (row.bearing, operation.largest_a_iso, channel, *operation.lubricant.walther_line)
            )
        return np.array(settings, dtype=float)

    def numpy_sums(self, influence: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        """The damage of `ModifiedSums.by_run` in plain NumPy. Slow, but it takes a complex step."""
        load_turns = numpy_sums(self.loads, self._friction_rows, influence)
        kelvins = [
            _kelvin(operation, size, self._run_totals, load_turns[:, _rows_of(self.rows, bearing)].sum(1))
            for bearing, (operation, size) in enumerate(zip(self.operations, sizes, strict=True))
        ]
        influence, sums = influence * feature_reach(self.rows, self.loads.features), []
        for run, block in enumerate(self.loads.blocks()):
            series = dict(zip(self.loads.rows, block.astype(float), strict=True))
            loads = equivalent_loads(self.rows, *radial_and_axial(self.rows, at_samples(influence, block)))
            damage = []
            for row, load in zip(self.rows, loads, strict=True):
                operation, (pitch_diameter, _, limit) = self.operations[row.bearing], sizes[row.bearing]
                kelvin = series[operation.channel] if operation.channel else kelvins[row.bearing][run]
                needed = reference_viscosity(np.abs(series["rpm"]) + SLOWEST_RPM, 1e3 * pitch_diameter)
                kappa = operation.lubricant.viscosity(kelvin) / needed
                clean = contamination_factor(operation.cleanliness, kappa, 1e3 * pitch_diameter)
                x = clean * limit / len(_rows_of(self.rows, row.bearing)) / load
                damage.append(
                    load**row.exponent / a_iso(kappa, x, row.exponent == 3.0, operation.largest_a_iso)
                )
            sums.append(np.array(damage) @ self.loads.revolutions_of(block))
        return np.array(sums)


@dataclass(frozen=True)
class _Visit:
    """The work on one shard. It holds no samples, so it can be sent to a worker."""

    rows: tuple[RollingRow, ...]
    operations: tuple[Operation, ...]
    sizes: np.ndarray
    arguments: tuple
    friction: ShardPass | None
    basic: ShardPass | None

    def __call__(self, shard: Shard, per_run: np.ndarray) -> ModifiedSums:
        """`per_run` holds each run's repeats in a year, seconds and revolutions."""
        rows, repeats = self.rows, per_run[:, 0]
        compact_shape = (len(rows), 5, self.arguments[3].shape[2])
        load_turns, friction_gradient = self.friction(shard) if self.friction else (None, None)
        terms, kelvin = self._terms(per_run[:, 1:], load_turns)
        by_block, gradients = run_kernel(
            modified_kernel.modified_pass,
            (*self.arguments, np.ascontiguousarray(terms.value)),
            shard,
            (len(rows), SUMS),
            compact_shape,
        )
        sums = by_block.sum(1)
        by_seed = np.einsum("r,rit,rits->ris", repeats, sums[..., :DAMAGE], terms.tangent)
        gradient = spread_gradient(rows, np.einsum("r,r...->...", repeats, gradients))
        for index, row in enumerate(rows if self.friction else ()):
            heating = spread_gradient(
                rows, np.einsum("r,r...->...", by_seed[:, index, -1], np.asarray(friction_gradient))
            )
            gradient[index] += heating[_rows_of(rows, row.bearing)].sum(0)
        basic = yearly_pass(self.basic, rows, shard, repeats) if self.basic else None
        return ModifiedSums(
            sums, by_block[..., DAMAGE].copy(), gradient, by_seed[..., :-1].sum(0), kelvin, basic
        )

    def _terms(self, totals: np.ndarray, load_turns: np.ndarray | None) -> tuple[Dual, np.ndarray]:
        """The kernel's terms, runs by rows by three, with tangents by SIZES and by the friction; and the kelvins."""
        runs, seeds = len(totals), np.eye(len(SIZES) + 1)
        terms, kelvin, ones = [], np.full((runs, len(self.sizes)), np.nan), np.ones(runs)
        for bearing, operation in enumerate(self.operations):
            own, size = _rows_of(self.rows, bearing), Dual(self.sizes[bearing], seeds[:-1])
            friction = np.zeros(runs) if load_turns is None else load_turns[..., own].sum((1, 2))
            temperature = _kelvin(operation, size, totals, Dual(friction, seeds[-1]))
            kelvin[:, bearing] = np.nan if temperature is None else dual.real(temperature)
            pitch_diameter, _, limit = size
            viscosity = ones if temperature is None else operation.lubricant.viscosity(temperature)
            growth, scale = contamination_terms(operation.cleanliness, 1e3 * pitch_diameter)
            kappa = viscosity / reference_viscosity(1.0, 1e3 * pitch_diameter)
            terms += [dual.log(dual.stack([kappa, growth * ones, scale * limit / len(own) * ones], 1))] * len(
                own
            )
        return dual.stack(terms, 1), kelvin


def _rows_of(rows: tuple[RollingRow, ...], bearing: int) -> list[int]:
    return [index for index, row in enumerate(rows) if row.bearing == bearing]


def _kelvin(operation: Operation, size: Array, totals: np.ndarray, load_turns: Array) -> Array:
    """One temperature for each run, from its sum of revolutions times P; None where a channel gives it."""
    seconds, revolutions = totals.T
    return operation.kelvin(
        size[0], size[1], 60.0 * revolutions / seconds, 2.0 * np.pi * load_turns / seconds
    )
