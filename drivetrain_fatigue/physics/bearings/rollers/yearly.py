"""A year's damage on a few load points, and its gradient by the adjoint of the equilibrium."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from drivetrain_fatigue.numerics.dual import Array, Dual
from drivetrain_fatigue.physics.bearings.rollers.contact import row_loads
from drivetrain_fatigue.physics.bearings.rollers.damage import (
    LIFE_POWER,
    SampleDamage,
    Samples,
    bearing_damage,
    friction_scale,
    iso_damage,
    iso_factor,
    lubrication,
    relief,
    roller_terms,
)
from drivetrain_fatigue.physics.bearings.rollers.damage_kernel import BY_DROP, BY_RELIEF, BY_WEIGHTS
from drivetrain_fatigue.physics.bearings.rollers.equilibrium import Solution
from drivetrain_fatigue.physics.bearings.rollers.laminae import LAMINAE, POSITIONS
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem, size_inputs
from drivetrain_fatigue.physics.life.operation import Operation
from drivetrain_fatigue.physics.life.rating import LONGEST_LIFE, bearing_life, combined_life, weibull_slope
from drivetrain_fatigue.physics.samples import LoadSet

FEW_SAMPLES = 4096
# The seeds that follow the sizes': a run's `load_turns`, and the load on a bearing that has curves.
_FRICTION, _CURVE_LOAD = -6, slice(-5, None)


@dataclass(frozen=True)
class _Pull:
    """One damage's derivatives with the displacements held, and its derivative by them."""

    by_seed: np.ndarray
    by_displacement: np.ndarray  # points by n
    by_curve_load: np.ndarray | None = None  # points by 5


def _tangent(value: Array, seeds: int) -> np.ndarray:
    return value.tangent if isinstance(value, Dual) else np.zeros((*np.shape(value), seeds))


class YearlyDamage:
    """The inverse of each bearing's life in years: reference life with rollers, and ISO 281's with curves.

    Parameters
    ----------
    samples : Samples
        Few enough to hold all their derivatives at once.
    repeats : ndarray, shape (runs,)
        How often each run happens in a year.
    operations : tuple of Operation
        One for each bearing, or none. With them there is a second kind of damage, the modified one.
    """

    def __init__(self, samples: Samples, repeats: np.ndarray, operations: tuple[Operation, ...] = ()) -> None:
        self.samples, self.turns = samples, samples.turns * repeats[samples.run_of]
        self.features = np.vstack([samples.block[: samples.rows.index("rpm")], np.ones(len(self.turns))])
        self.operations = operations
        self._starts: dict[int, np.ndarray] = {}

    @classmethod
    def of(cls, loads: LoadSet, operations: tuple[Operation, ...] = ()) -> "YearlyDamage":
        """For a small set, such as `cluster_loads` gives."""
        blocks, seconds = list(loads.blocks()), np.array([run.seconds for run in loads.runs])
        lengths = np.array([block.shape[1] for block in blocks])
        samples = Samples(
            np.hstack(blocks).astype(float), loads.rows, lengths, seconds, loads.run_revolutions
        )
        return cls(samples, loads.repeats_per_year(), operations)

    @classmethod
    def in_parts(cls, loads: LoadSet, operations: tuple[Operation, ...] = ()) -> Iterator["YearlyDamage"]:
        """For a set of any size, whose sums add. A run stays whole only if its friction sets a temperature."""
        stays_whole = any(operation.solves_temperature for operation in operations)
        for run, block, repeats in zip(loads.runs, loads.blocks(), loads.repeats_per_year(), strict=True):
            totals = np.array([run.seconds]), np.array([run.revolutions])
            for part in np.array_split(
                block, 1 if stays_whole else -(-block.shape[1] // FEW_SAMPLES), axis=1
            ):
                samples = Samples(part.astype(float), loads.rows, np.array(part.shape[1:]), *totals)
                yield cls(samples, np.array([repeats]), operations)

    def _solve(self, system: RollerSystem, end: int, derivatives: bool = False) -> Solution:
        """Starts from the last design, which changes the answer only by rounding."""
        applied, start = system.applied(self.samples.block), self._starts.get(end)
        solution = system.supports.solve(applied, end, start, derivatives=derivatives)
        if start is not None and not solution.solved.all():
            solution = system.supports.solve(applied, end, derivatives=derivatives)
        self._starts[end] = solution.displacements
        return solution

    def _damage(
        self, system: RollerSystem, end: int, u: np.ndarray, roller_sums: np.ndarray
    ) -> list[SampleDamage]:
        block, displacements = self.samples.block, u[:, : system.supports.size].T
        on_rollers = system.supports.balancing_loads(system.applied(block), displacements)
        loads = system.bearing_loads(block, displacements, on_rollers)
        operations = self.operations or [None] * len(loads)
        return [
            bearing_damage(system, index, operation, self.samples, end, u, roller_sums, load)
            for index, (operation, load) in enumerate(zip(operations, loads, strict=True))
        ]

    def sums(self, system: RollerSystem, end: int) -> np.ndarray:
        """Kinds by all bearings' `life_rows`, for `bearing_totals`. NaN if some load has no equilibrium.

        The system may hold a complex step.
        """
        supports = system.supports
        if np.iscomplexobj(system.values["shaft_load"]):
            u, solution = supports.solve_smoothly(system.applied(self.samples.block), end, steps=3)
            rows = [
                row_loads(supports.coordinates(own, u), drop)[:, 0]
                for own, drop in enumerate(supports.drops[end])
            ]
            u, roller_sums = u.T, np.concatenate(rows).T
        else:
            solution = self._solve(system, end)
            u, roller_sums = solution.displacements, solution.roller_sums
        with np.errstate(invalid="ignore"):
            sums = np.hstack(
                [damage.per_turn @ self.turns for damage in self._damage(system, end, u, roller_sums)]
            )
        return sums if solution.solved.all() else sums * np.nan

    def gradients(self, system: RollerSystem, sums: np.ndarray) -> dict[str, np.ndarray]:
        """These samples' part in the derivatives of `bearing_totals`.

        Parameters
        ----------
        system : RollerSystem
        sums : ndarray, shape (ends, kinds, rows)
            Of the whole load set, as rows do not simply add.

        Returns
        -------
        dict of ndarray, shape (ends, bearings, kinds, ...)
            By each input, whose own shape comes last.
        """
        names = size_inputs(system.arrangement, bool(self.operations))
        cuts = np.cumsum([np.size(system.values[name]) for name in names])
        seeds = np.eye(cuts[-1] - _FRICTION)
        sizes = {
            name: Dual(system.values[name], own.reshape(*np.shape(system.values[name]), -1))
            for name, own in zip(names, np.split(seeds, cuts), strict=False)
        }
        seeded = RollerSystem(system.arrangement, {**system.values, **sizes})
        by_end = [self._gradient(system, seeded, seeds, end, sums[end]) for end in range(system.ends)]
        shape = (system.ends, len(system.arrangement.bearings), -1)
        found = {name: np.array([end[name] for end in by_end]) for name in by_end[0]}
        found |= dict(zip(names, np.split(found.pop("seeds"), cuts, axis=-1), strict=False))
        return {
            name: by_name.reshape(*shape, *np.shape(system.values[name])) for name, by_name in found.items()
        }

    def _gradient(
        self, system: RollerSystem, seeded: RollerSystem, seeds: np.ndarray, end: int, sums: np.ndarray
    ) -> dict[str, np.ndarray]:
        size, solution = system.supports.size, self._solve(system, end, derivatives=True)
        u = solution.displacements[:, :size]
        moved = [_RowTangents(system, seeded, own, end, solution, len(seeds)) for own in range(size // 5)]
        pulls: list[_Pull] = []
        for index, own in enumerate(map(system.contact_of, range(len(system.arrangement.bearings)))):
            if own is None:
                pulls += self._curve_pulls(system, seeded, seeds, index, u, sums)
            else:
                pulls += self._roller_pulls(system, seeded, seeds, index, end, solution, moved[own])
        right_sides = np.stack([pull.by_displacement for pull in pulls], -1)
        adjoint = np.linalg.solve(solution.hessians[:, :size, :size], right_sides).transpose(2, 1, 0)
        residual = np.concatenate([rows.load for rows in moved], 1)
        by_stiffness = -adjoint @ u
        found = {
            "seeds": np.array([pull.by_seed for pull in pulls])
            - np.tensordot(adjoint, residual, ([2, 1], [0, 1])),
            "shaft_stiffness": 0.5 * (by_stiffness + by_stiffness.mT),
            "shaft_load": adjoint @ self.features.T,
        }
        if "curve_load" in system.values:
            by_load = [
                np.zeros((len(u), 5)) if pull.by_curve_load is None else pull.by_curve_load for pull in pulls
            ]
            found["curve_load"] = np.array(by_load).mT @ np.hstack([self.features.T, u])
        return found

    def _heating(self, by_friction: np.ndarray) -> np.ndarray:
        """From each sample's derivative by its run's `load_turns`, to the total's by each sample's friction load."""
        return self.samples.sum_by_run(by_friction)[self.samples.run_of] * self.samples.turns

    def _lubrication(
        self, seeded: RollerSystem, seeds: np.ndarray, index: int, friction: np.ndarray
    ) -> tuple[Array, Array]:
        load_turns = Dual(self.samples.sum_by_run(self.samples.turns * friction), seeds[_FRICTION])
        return lubrication(seeded, index, self.operations[index], self.samples, load_turns)[1:]

    def _roller_pulls(
        self,
        system: RollerSystem,
        seeded: RollerSystem,
        seeds: np.ndarray,
        index: int,
        end: int,
        solution: Solution,
        rows: "_RowTangents",
    ) -> Iterator[_Pull]:
        own, points = rows.own, len(self.turns)
        contact = seeded.supports.contacts[own]
        modifying: dict[str, Any] = {}
        if self.operations:
            scale, roller_sums = friction_scale(contact), rows.states[:, :, 5, 0].sum(1)
            eased = relief(*self._lubrication(seeded, seeds, index, scale.value * roller_sums), contact.C)
            modifying = {"reliefs": eased.value, "largest_a_iso": self.operations[index].largest_a_iso}
        terms, slopes = roller_terms(
            system.supports, own, end, solution.displacements, **modifying, derivatives=True
        )
        slopes *= (1e-6 * LIFE_POWER * self.turns[:, None] * terms ** (LIFE_POWER - 1.0))[:, :, None, None]
        weights = seeded.supports.life_weights[own].tangent
        for kind in range(terms.shape[1]):
            by_coordinates, summed = slopes[:, kind, :, :BY_WEIGHTS], slopes[:, kind].sum((0, 1))
            by_seed = np.tensordot(by_coordinates, rows.coordinates, 3)
            by_seed += (
                summed[BY_WEIGHTS:BY_RELIEF] @ weights + summed[BY_DROP : BY_DROP + LAMINAE] @ rows.drop
            )
            if kind:
                by_relief = slopes[:, kind, :, BY_RELIEF].sum(1)
                heating = self._heating(by_relief * eased.tangent[:, _FRICTION])
                by_seed += by_relief @ eased.tangent + (heating @ roller_sums) * scale.tangent
                by_seed += scale.value * (heating @ rows.roller_sums)
                by_coordinates = (
                    by_coordinates + (scale.value * heating)[:, None, None] * rows.states[:, :, 0]
                )
            by_displacement = np.zeros((points, system.supports.size))
            by_displacement[:, 5 * own : 5 * own + 5] = np.tensordot(
                by_coordinates, system.supports.maps[own], 2
            )
            yield _Pull(by_seed, by_displacement)

    def _curve_pulls(
        self,
        system: RollerSystem,
        seeded: RollerSystem,
        seeds: np.ndarray,
        index: int,
        u: np.ndarray,
        sums: np.ndarray,
    ) -> Iterator[_Pull]:
        matrix = system.values["curve_load"]
        load = Dual(matrix @ np.vstack([self.features, u.T]), seeds[_CURVE_LOAD, None])
        equivalent = seeded.equivalent_loads(index, load)
        kinds, friction, slope = (
            [iso_damage(seeded, index, equivalent)],
            equivalent.sum(0),
            weibull_slope(system.iso_rows(index)[0].exponent),
        )
        if self.operations:
            lubricated = self._lubrication(seeded, seeds, index, friction.value)
            kinds.append(
                kinds[0] / iso_factor(seeded, index, self.operations[index], equivalent, *lubricated)
            )
        own_sums = sums[:, [row.bearing == index for row in system.rows]] + 1.0 / LONGEST_LIFE
        for per_turn, yearly in zip(kinds, own_sums, strict=True):
            by_row = (yearly * combined_life(yearly, slope)) ** (slope - 1.0)
            tangent = np.tensordot(by_row, per_turn.tangent, 1) * self.turns[:, None]
            tangent += self._heating(tangent[:, _FRICTION])[:, None] * friction.tangent
            by_load = tangent[:, _CURVE_LOAD]
            yield _Pull(tangent.sum(0), by_load @ matrix[:, len(self.features) :], by_load)


def bearing_totals(system: RollerSystem, sums: np.ndarray) -> np.ndarray:
    """From the rows' damage in a year on the last axis, to one over each bearing's life on the first."""
    by_row = np.moveaxis(sums, -1, 0) + 1.0 / LONGEST_LIFE
    with np.errstate(invalid="ignore"):
        return 1.0 / np.array(
            [bearing_life(system.rows, by_row, index) for index in range(system.rows[-1].bearing + 1)]
        )


class _RowTangents:
    """How one roller bearing's state changes with each seed while the displacements are held. Seeds come last."""

    def __init__(
        self, system: RollerSystem, seeded: RollerSystem, own: int, end: int, solution: Solution, seeds: int
    ) -> None:
        supports, u = system.supports, solution.displacements[:, 5 * own : 5 * own + 5]
        maps, strength = seeded.supports.maps[own], seeded.supports.contacts[own].strength
        by_maps = _tangent(maps, seeds)
        self.own, self.states = own, solution.row_states[:, supports.owners == own]
        self.drop = _tangent(seeded.supports.drops[end][own], seeds)
        self.coordinates = np.tensordot(u, by_maps, (1, 2))  # points by rows by 5
        slopes = supports.lamina_slopes(solution, own)
        lost = [
            np.tensordot(slopes, self.drop, 1),
            np.tensordot(slopes[:, :, 1:], POSITIONS[:, None] * self.drop, 1),
        ]
        by_row, loads = (
            self.states[:, :, :5] @ self.coordinates - np.concatenate(lost, 2),
            self.states[:, :, 5],
        )
        self.roller_sums = by_row[:, :, 0].sum(1)  # points
        plain = supports.maps[own].reshape(-1, 5).T
        turned = plain @ by_row.reshape(len(u), -1, seeds) + np.tensordot(loads, by_maps, 2)
        unit_load = loads.reshape(len(u), -1) @ plain.T
        self.load = strength.value * turned + unit_load[..., None] * strength.tangent  # points by 5
