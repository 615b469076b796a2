"""Each sample's damage to each bearing, once the equilibrium is known."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.rollers import ring
from drivetrain_fatigue.physics.bearings.rollers.contact import Contact, damage_terms
from drivetrain_fatigue.physics.bearings.rollers.damage_kernel import DERIVATIVES, damage_points
from drivetrain_fatigue.physics.bearings.rollers.equilibrium import RollerSupports
from drivetrain_fatigue.physics.bearings.rollers.geometry import MM
from drivetrain_fatigue.physics.bearings.rollers.laminae import NEVER_TOUCHES, padded
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.life.lubrication import (
    ROLLER_POWERS,
    SLOWEST_RPM,
    a_iso,
    contamination_factor,
    film_term,
    reference_viscosity,
)
from drivetrain_fatigue.physics.life.operation import Operation

LIFE_POWER = 8.0 / 9.0  # turns a sum of the laminae's terms into damage
_SUM_OVER_RADIAL_LOAD = 1.26  # of all rollers' loads, when half of them carry a radial load


@dataclass(frozen=True)
class Samples:
    """Runs side by side.

    Attributes
    ----------
    block : ndarray, shape (rows, samples)
    rows : tuple of str
        The load set's.
    lengths, seconds, revolutions : ndarray, shape (runs,)
        The last two are of whole runs, even where the block holds only a part of one.
    """

    block: np.ndarray
    rows: tuple[str, ...]
    lengths: np.ndarray
    seconds: np.ndarray
    revolutions: np.ndarray

    def series(self, row: str) -> np.ndarray:
        return self.block[self.rows.index(row)].astype(float)

    @cached_property
    def turns(self) -> np.ndarray:
        return np.abs(self.series("rpm")) * self.series("dt") / 60.0

    @cached_property
    def run_of(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.lengths)), self.lengths)

    def sum_by_run(self, per_sample: np.ndarray) -> np.ndarray:
        return np.add.reduceat(per_sample, np.cumsum(self.lengths) - self.lengths, axis=-1)


def friction_scale(contact: Contact) -> Array:
    """From `Solution.roller_sums` to the load in N that causes friction. Preload heats a bearing too."""
    return contact.strength * contact.model.rollers.cos_alpha * (MM / _SUM_OVER_RADIAL_LOAD)


def lubrication(
    system: RollerSystem, bearing: int, operation: Operation, samples: Samples, load_turns: Array
) -> tuple[Array, Array, Array]:
    """Each run's temperature in K (None with a channel), and each sample's kappa and e_C Cu in N.

    `load_turns` is each run's sum of revolutions times the load that causes friction.
    """
    name = system.arrangement.bearings[bearing].name
    pitch_diameter, width, limit = (
        system.values[f"{name}_{size}"] for size in ("pitch_diameter", "width", "Cu")
    )
    per_second = 1.0 / np.maximum(samples.seconds, 1e-30)
    kelvin = operation.kelvin(
        pitch_diameter, width, 60.0 * samples.revolutions * per_second, 2.0 * np.pi * per_second * load_turns
    )
    if operation.channel:
        viscosity = operation.lubricant.viscosity(samples.series(operation.channel))
    else:
        viscosity = operation.lubricant.viscosity(kelvin)[samples.run_of]
    kappa = viscosity / reference_viscosity(np.abs(samples.series("rpm")) + SLOWEST_RPM, MM * pitch_diameter)
    return kelvin, kappa, contamination_factor(operation.cleanliness, kappa, MM * pitch_diameter) * limit


def relief(kappa: Array, clean_limit: Array, rating: Array) -> Array:
    """All of a_ISO's bracket that does not depend on the load: it is 1 - relief (Pks / C)^-0.4."""
    return film_term(kappa) * (clean_limit / rating) ** ROLLER_POWERS[1]


def roller_terms(
    supports: RollerSupports,
    bearing: int,
    end: int,
    displacements: np.ndarray,
    reliefs: np.ndarray | None = None,
    largest_a_iso: float = 1.0,
    derivatives: bool = False,
) -> tuple[np.ndarray, np.ndarray]:
    """`damage_terms` as points by kinds (reference, and with `reliefs` modified), and the kernel's derivatives.

    `displacements` is points by 10, and `bearing` counts among those with rollers.
    """
    maps, drop, weights = supports.maps[bearing], supports.drops[end][bearing], supports.life_weights[bearing]
    least, points = (10.0 * largest_a_iso) ** (-1.0 / ROLLER_POWERS[2]), len(displacements)
    kinds = [None] if reliefs is None else [None, reliefs]
    slopes = np.empty((points if derivatives else 0, len(kinds), len(maps), DERIVATIVES))
    if np.iscomplexobj(displacements):
        coordinates = supports.coordinates(bearing, displacements.T)
        return np.stack([damage_terms(coordinates, drop, weights, kind, least) for kind in kinds], 1), slopes
    terms = np.zeros((points, len(kinds)))
    damage_points(
        maps,
        5 * bearing,
        padded(drop, NEVER_TOUCHES),
        ring.life_tables(),
        weights,
        np.zeros(points) if reliefs is None else reliefs,
        least,
        displacements,
        terms,
        slopes,
    )
    return terms, slopes


def iso_damage(system: RollerSystem, bearing: int, equivalent_loads: Array) -> Array:
    """The share of each row's L10 that one turn uses, rows by samples."""
    row, name = system.iso_rows(bearing)[0], system.arrangement.bearings[bearing].name
    return 1e-6 * (equivalent_loads / (row.rating_share * system.values[f"{name}_C"])) ** row.exponent


def iso_factor(
    system: RollerSystem, bearing: int, operation: Operation, loads: Array, kappa: Array, clean_limit: Array
) -> Array:
    """a_ISO of a bearing on curves, from its equivalent loads."""
    rows = system.iso_rows(bearing)
    return a_iso(kappa, clean_limit / len(rows) / loads, rows[0].exponent == 3.0, operation.largest_a_iso)


@dataclass(frozen=True)
class SampleDamage:
    """One bearing at one end of the play."""

    per_turn: np.ndarray  # kinds (reference or basic, and perhaps modified) by `life_rows` by samples
    load_turns: np.ndarray  # for each run, as in `lubrication`
    kelvin: np.ndarray | None = None  # for each run
    kappa: np.ndarray | None = None  # for each sample


def bearing_damage(
    system: RollerSystem,
    bearing: int,
    operation: Operation | None,
    samples: Samples,
    end: int,
    displacements: np.ndarray,
    roller_sums: np.ndarray,
    load: np.ndarray,
    load_turns: np.ndarray | None = None,
) -> SampleDamage:
    """From a `Solution`'s two arrays and the shaft's load on this bearing. They may hold a complex step.

    Give `load_turns` where the samples are only a part of their run.
    """
    supports, own = system.supports, system.contact_of(bearing)
    if own is None:
        equivalent = system.equivalent_loads(bearing, load)
        friction = equivalent.sum(0)
    else:
        friction = friction_scale(supports.contacts[own]) * roller_sums[:, supports.owners == own].sum(1)
    load_turns = samples.sum_by_run(samples.turns * friction) if load_turns is None else load_turns
    kelvin = kappa = clean_limit = None
    if operation:
        kelvin, kappa, clean_limit = lubrication(system, bearing, operation, samples, load_turns)
    if own is None:
        kinds = [iso_damage(system, bearing, equivalent)]
        if operation:
            kinds.append(kinds[0] / iso_factor(system, bearing, operation, equivalent, kappa, clean_limit))
        return SampleDamage(np.array(kinds), load_turns, kelvin, kappa)
    modifying = (
        (relief(kappa, clean_limit, supports.contacts[own].C), operation.largest_a_iso) if operation else ()
    )
    terms, _ = roller_terms(supports, own, end, displacements, *modifying)
    return SampleDamage(1e-6 * terms.T[:, None] ** LIFE_POWER, load_turns, kelvin, kappa)


def block_damage(system: RollerSystem, block: np.ndarray, end: int) -> tuple[np.ndarray, np.ndarray]:
    """Solve one run, for studies that look at each sample.

    Parameters
    ----------
    system : RollerSystem
    block : ndarray, shape (rows, samples)
        As `LoadSet.blocks` gives it.
    end : int
        Of the play's band.

    Returns
    -------
    loads : ndarray, shape (bearings, 5, samples)
        Of the shaft on every bearing, in shaft axes, in N and N m.
    damage : ndarray, shape (rows, samples)
        The share of each of `RollerRating.rows`' life that one revolution uses.
    """
    displacements, on_rollers = system.solve_block(block, end)
    loads, by_point, damage = (
        system.bearing_loads(block, displacements, on_rollers),
        displacements.T.copy(),
        [],
    )
    for index, load in enumerate(loads):
        if (own := system.contact_of(index)) is None:
            damage.append(iso_damage(system, index, system.equivalent_loads(index, load)))
        else:
            damage.append(1e-6 * roller_terms(system.supports, own, end, by_point)[0].T ** LIFE_POWER)
    return np.array(loads), np.concatenate(damage)
