"""Loads that the drivetrain hands to the bedplate or the nose.

Tower axes start at the middle of the tower's top, with z up and the rotor at negative x. A downwind rotor is mirrored
into them. A load is (Fx, Fy, Fz, Mx, My, Mz) by the columns of the ultimate cases, unfactored, in N and N m.
"""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.constants import GRAVITY
from drivetrain_fatigue.physics.shaft.beam import lever
from drivetrain_fatigue.physics.shaft.influence import mirror_signs

_WITH_TORQUE = np.eye(6)[:, [0, 1, 2, 4, 5]]
_MIRROR = np.array([-1.0, 1.0, 1.0, 1.0, -1.0, -1.0])
LOAD_FLOOR, MOTION_FLOOR = 1e-3, 1e-15


@dataclass(frozen=True)
class FrameResponse:
    """Unfactored. The last axis of each array holds the load cases."""

    axial_stress: Array  # by element, Pa
    shear_stress: Array
    tower_top: Array  # (6, cases), with x downwind

    @property
    def von_mises(self) -> Array:
        return dual.norm(self.axial_stress, 3.0**0.5 * self.shear_stress, LOAD_FLOOR)


def downwind_signs(arrangement: Arrangement) -> np.ndarray:
    """Turns a load between the mirrored axes and those with x downwind."""
    return (np.ones(6) if arrangement.upwind else _MIRROR)[:, None]


def support_loads(arrangement: Arrangement, values: Values) -> list[Array]:
    """The shaft's load on each support at its node, in mirrored shaft axes."""
    signs = mirror_signs(arrangement)[:, None]
    return [
        _WITH_TORQUE @ (lever(-support.offset) @ (-signs * values["ultimate_reactions"][index]))
        for index, support in enumerate(arrangement.supports(values))
    ]


def torque_load(arrangement: Arrangement, values: Values) -> Array:
    """The rotor's, which the gearbox or the generator's stator reacts."""
    return np.eye(6)[:, 3:4] * dual.concatenate([values["M_hub"][0]] * arrangement.play_ends)


def tilt_of(values: Values) -> tuple[Array, Array]:
    """Its cosine and sine."""
    tilt = values["tilt"] * (np.pi / 180.0)
    return dual.cos(tilt), dual.sin(tilt)


def levelled(load: Array, values: Values) -> Array:
    """From shaft axes to tower axes."""
    cos, sin = tilt_of(values)
    turn = (
        cos * np.diag([1.0, 0.0, 1.0])
        + np.diag([0.0, 1.0, 0.0])
        + sin * np.array([[0, 0, 1.0], [0, 0, 0], [-1.0, 0, 0]])
    )
    return dual.concatenate([turn @ load[:3], turn @ load[3:]])


def weight(mass: Array, columns: int) -> Array:
    return mass * (-GRAVITY * np.eye(6)[:, 2:3] * np.ones(columns))


def moved(loads: Array, x: Array, z: Array) -> Array:
    """Loads (..., 6, cases) that act at (x, 0, z), each of shape (...), referred to the origin."""
    x, z = dual.as_array(x)[..., None], dual.as_array(z)[..., None]
    fx, fy, fz, mx, my, mz = (loads[(*[slice(None)] * (len(loads.shape) - 2), row)] for row in range(6))
    return dual.stack([fx, fy, fz, mx - z * fy, my + z * fx - x * fz, mz + x * fy], len(loads.shape) - 2)
