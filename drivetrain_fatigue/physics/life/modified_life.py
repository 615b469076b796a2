"""Sums of revolutions times P^p over a_ISO, with their derivatives through the temperature balance."""

from dataclasses import dataclass, replace
from functools import partial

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
    ShardPass,
    basic_kernel,
    kernel_arguments,
    numpy_sums,
    run_kernel,
    spread_gradient,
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
from drivetrain_fatigue.physics.samples import LoadSet, Shard

SIZES = ("pitch_diameter", "width", "Cu")  # of each bearing, in SI


@dataclass(frozen=True)
class ModifiedSums:
    by_run: np.ndarray  # runs by rows by the kernel's sums, for one occurrence of each run
    gradient: np.ndarray  # of each row's yearly sum by the row influence, as in LoadSums
    by_size: np.ndarray  # the same by its own bearing's SIZES
    kelvin: np.ndarray  # runs by bearings; NaN where a channel gives it


@dataclass(frozen=True)
class ModifiedPass:
    loads: LoadSet
    rows: tuple[RollingRow, ...]
    operations: tuple[Operation, ...]  # for each bearing

    def _rows_of(self, bearing: int) -> list[int]:
        return [index for index, row in enumerate(self.rows) if row.bearing == bearing]

    @property
    def _friction_rows(self) -> tuple[RollingRow, ...]:
        return tuple(replace(row, exponent=1.0) for row in self.rows)

    def _kelvin(self, bearing: int, size: Array, load_turns: Array) -> Array:
        """One temperature for each run, from its sum of revolutions times P; None where a channel gives it."""
        seconds = np.array([run.seconds for run in self.loads.runs])
        rpm, load_speed = 60.0 * self.loads.run_revolutions / seconds, 2.0 * np.pi * load_turns / seconds
        return self.operations[bearing].kelvin(size[0], size[1], rpm, load_speed)

    def __call__(self, influence: np.ndarray, sizes: np.ndarray, repeats: np.ndarray) -> ModifiedSums:
        """`sizes` is bearings by SIZES. Where a temperature is solved for, a first pass finds the friction."""
        runs, rows = len(repeats), len(self.rows)
        load_turns, friction_gradient = np.zeros((runs, rows)), np.zeros((runs, rows, 5, influence.shape[2]))
        if any(operation.solves_temperature for operation in self.operations):
            work = partial(_friction_pass, basic_kernel(self.loads, self._friction_rows, influence))
            load_turns, friction_gradient = self._sweep(work, repeats)

        terms, kelvin = [], np.full((runs, len(sizes)), np.nan)
        for bearing, size in enumerate(sizes):
            own, seeds = self._rows_of(bearing), np.eye(len(SIZES) + 1)
            size = Dual(size, seeds[:-1])
            temperature = self._kelvin(bearing, size, Dual(load_turns[:, own].sum(1), seeds[-1]))
            kelvin[:, bearing] = np.nan if temperature is None else dual.real(temperature)
            terms += [self._terms(bearing, size, temperature)] * len(own)
        stacked = dual.stack(terms, 1)
        arguments = (
            *kernel_arguments(self.loads, self.rows, influence),
            self._settings(),
            len(self.loads.rows),
        )
        sums, gradients = self._sweep(partial(_damage_pass, arguments), stacked.value)

        by_seed = np.einsum("r,rit,rits->ris", repeats, sums[..., :DAMAGE], stacked.tangent)
        gradient = spread_gradient(self.rows, np.einsum("r,r...->...", repeats, gradients))
        for index, row in enumerate(self.rows):
            heating = spread_gradient(
                self.rows, np.einsum("r,r...->...", by_seed[:, index, -1], friction_gradient)
            )
            gradient[index] += heating[self._rows_of(row.bearing)].sum(0)
        return ModifiedSums(sums, gradient, by_seed[..., :-1].sum(0), kelvin)

    def _sweep(self, work: partial, per_run: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sums, gradients = zip(*self.loads.map_shards(work, per_run), strict=True)
        return np.concatenate(sums), np.concatenate(gradients)

    def _terms(self, bearing: int, size: Array, kelvin: Array) -> Array:
        """Runs by the kernel's three terms."""
        operation, (pitch_diameter, _, limit), ones = (
            self.operations[bearing],
            size,
            np.ones(len(self.loads.runs)),
        )
        viscosity = ones if kelvin is None else operation.lubricant.viscosity(kelvin)
        growth, scale = contamination_terms(operation.cleanliness, 1e3 * pitch_diameter)
        kappa = viscosity / reference_viscosity(1.0, 1e3 * pitch_diameter)
        return dual.log(
            dual.stack([kappa, growth * ones, scale * limit / len(self._rows_of(bearing)) * ones], 1)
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
            self._kelvin(bearing, size, load_turns[:, self._rows_of(bearing)].sum(1))
            for bearing, size in enumerate(sizes)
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
                x = clean * limit / len(self._rows_of(row.bearing)) / load
                damage.append(
                    load**row.exponent / a_iso(kappa, x, row.exponent == 3.0, operation.largest_a_iso)
                )
            sums.append(np.array(damage) @ self.loads.revolutions_of(block))
        return np.array(sums)


def _friction_pass(work: ShardPass, shard: Shard, _: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return work(shard)


def _damage_pass(arguments: tuple, shard: Shard, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return run_kernel(modified_kernel.modified_pass, arguments, shard, [terms], (SUMS,))
