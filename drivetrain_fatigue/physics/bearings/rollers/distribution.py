"""Load round the ring and pressure along a roller, to be drawn."""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.physics.bearings.rollers.equilibrium import RollerSupports
from drivetrain_fatigue.physics.bearings.rollers.laminae import POSITIONS
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.bearings.rollers.yearly import YearlyDamage, bearing_totals
from drivetrain_fatigue.physics.life.operation import Operation
from drivetrain_fatigue.physics.samples import LoadSet


@dataclass(frozen=True)
class Distribution:
    """One bearing under one load.

    Attributes
    ----------
    angles : ndarray, shape (angles,)
        Places on the ring in degrees, from y towards z: 90 is the top.
    roller_loads : ndarray, shape (rows, angles)
        On a roller at each place, in N. The upwind row comes first.
    positions : ndarray, shape (laminae,)
        Along a roller from its middle, in m.
    pressures : ndarray, shape (laminae,)
        On the inner raceway, in Pa, along the roller that meets the highest.
    worst_row : int
    worst_angle : float
        Where that roller is, in degrees.
    """

    angles: np.ndarray
    roller_loads: np.ndarray
    positions: np.ndarray
    pressures: np.ndarray
    worst_row: int
    worst_angle: float


def distribution(
    supports: RollerSupports,
    bearing: int,
    displacement: np.ndarray,
    end: int,
    angles: np.ndarray | None = None,
) -> Distribution:
    """How one bearing's rollers share a load.

    Parameters
    ----------
    supports : RollerSupports
    bearing : int
        Its place among those with rollers.
    displacement : ndarray, shape (n,)
        A column of `roller_displacement`, or of what `RollerSystem.solve_block` gives.
    end : int
        Of the play's band, at which that displacement was solved.
    angles : ndarray, optional
        In degrees. If None, every second degree.
    """
    angles = np.arange(0.0, 360.0, 2.0) if angles is None else angles
    contact, w = supports.contacts[bearing], supports.coordinates(bearing, displacement[:, None])
    cos, sin = (wave(np.radians(angles))[:, None] for wave in (np.cos, np.sin))
    w = w[..., None]
    swing = (w[:, 1] + w[:, 3] * POSITIONS) * cos + (w[:, 2] + w[:, 4] * POSITIONS) * sin
    squeeze = np.maximum(w[:, 0] + swing - supports.drops[end][bearing], 0.0)
    row, place, _ = np.unravel_index(squeeze.argmax(), squeeze.shape)
    return Distribution(
        angles=angles,
        roller_loads=contact.lamina_stiffness * (squeeze ** (10.0 / 9.0)).sum(2),
        positions=0.5 * contact.model.rollers.length * POSITIONS,
        pressures=np.where(squeeze[row, place] > 0.0, contact.pressure(squeeze[row, place]), 0.0),
        worst_row=int(row),
        worst_angle=float(angles[place]),
    )


def life_against_play(
    system: RollerSystem, clusters: LoadSet, plays: np.ndarray, operations: tuple[Operation, ...] = ()
) -> np.ndarray:
    """Lives at other plays, on clustered loads.

    Parameters
    ----------
    system : RollerSystem
    clusters : LoadSet
        From `cluster_loads`.
    plays : ndarray, shape (plays, bearings with rollers)
        In m. A tapered pair's stands in both columns.
    operations : tuple of Operation
        One for each bearing, or none.

    Returns
    -------
    ndarray, shape (plays, bearings, kinds)
        In years, for all the arrangement's bearings: reference life, and with `operations` modified life. NaN
        where there is no equilibrium.
    """
    yearly = YearlyDamage.of(clusters, operations)
    sums = np.array([yearly.sums(system.with_play(play), 0) for play in plays])
    return 1.0 / bearing_totals(system, sums).swapaxes(0, 1)
