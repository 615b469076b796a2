"""The shaft's wall under a bearing, as a thin cylinder that the rollers press on over half its circle.

The cylinder is Sanders', with the seat's section throughout and both ends held round. The bearing's ring gives it
no help. Each term `sin(j pi x / length) cos(n theta)` of the load has a closed solution.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Arrangement, Values
from drivetrain_fatigue.physics.bearings.rows import RADIAL_FLOOR
from drivetrain_fatigue.physics.bearings.types import Rows
from drivetrain_fatigue.physics.shaft.geometry import Section
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, Y, Z

POISSON = 0.3
_TWIST = 0.5 * (1.0 - POISSON)
_HALF_WAVES = np.pi * np.arange(1.0, 81.0)[:, None]
_WAVES = np.array([0.0, 1.0, 2.0, 4.0, 6.0, 8.0, 10.0, 12.0])
# The Fourier terms of max(cos(theta), 0).
_HALF_COSINE = np.array(
    [1.0 / np.pi, 0.5, *(-2.0 / np.pi * np.cos(0.5 * np.pi * _WAVES[2:]) / (_WAVES[2:] ** 2 - 1.0))]
)
_OUT_OF_ROUND = np.cos(np.outer(_WAVES, np.linspace(0.0, np.pi, 181))) * (_WAVES >= 2.0)[:, None]
# A held end would take the load of a bearing that overhangs it, so the cylinder is lengthened to reach this share
# of the width past the bearing's middle. It is under a half, to keep the kink off `bearing_spacing`'s limit.
_LEAST_REACH = 0.49


@dataclass(frozen=True)
class Seat:
    """One seat. Its responses are at its middle, for a radial load of 1 N.

    Parameters
    ----------
    section : Section
    length : Array
        Of the whole shaft, in m.
    position, width : Array
        The bearing's middle from the flange, and its width, in m.
    """

    section: Section
    length: Array
    position: Array
    width: Array

    @cached_property
    def _terms(self) -> tuple[Array, Array]:
        """For each number of waves round the wall: inward motion in m times E, and hoop stress in Pa."""
        wall, reach = self.section.wall, _LEAST_REACH * self.width
        # An optimiser's trial step may make the wall thicker than the radius.
        radius = 0.5 * dual.maximum(self.section.diameter - wall, 0.5 * wall)
        before = dual.maximum(self.position, reach)
        length = before + dual.maximum(self.length - self.position, reach)
        half_angle = _HALF_WAVES * (0.5 * self.width / length)
        along = dual.sin(_HALF_WAVES * (before / length)) ** 2 * dual.sin(half_angle) / half_angle
        pressure = along * (4.0 / (np.pi * radius * length))
        motion, strain = _wave_response(_HALF_WAVES * (radius / length), (wall / radius) ** 2 / 12.0)
        return (
            (pressure * motion).sum(0) * _HALF_COSINE * ((1.0 - POISSON**2) * radius**2 / wall),
            (pressure * strain).sum(0) * _HALF_COSINE * (radius / wall),
        )

    @property
    def hoop_stress(self) -> Array:
        """The size of the membrane stress round the wall under the load, in Pa for each N."""
        return dual.magnitude(self._terms[1].sum(0))

    def mean_inward_motion(self, E: float) -> float:
        """In m for each N."""
        return float(self._terms[0][0] / E)

    def ovalisation(self, E: float) -> float:
        """From peak to valley of the radial motion that is neither shrinking nor a shift, in m for each N."""
        return float(np.ptp(self._terms[0] @ _OUT_OF_ROUND) / E)


def _wave_response(axial: Array, bending: Array) -> tuple[Array, Array]:
    """Radial motion, and hoop strain plus Poisson's share of the axial, for a unit load in the shell's own units.

    `axial` is the wave number along the shell times the radius, and `bending` is (wall / radius)^2 / 12.
    """
    n, squared = _WAVES, axial * axial
    uu = squared + (1.0 + 0.25 * bending) * (_TWIST * n**2)
    uv = axial * ((0.75 * _TWIST * bending - POISSON - _TWIST) * n)
    uw = axial * (bending * (_TWIST * n**2) - POISSON)
    vv = squared * (_TWIST * (1.0 + 2.25 * bending)) + (1.0 + bending) * n**2
    vw = squared * (bending * ((POISSON + 3.0 * _TWIST) * n)) + (n + bending * n**3)
    ww = 1.0 + bending * (squared + n**2) ** 2
    determinant = uu * vv - uv * uv
    u, v = (uv * vw - vv * uw) / determinant, (uv * uw - uu * vw) / determinant
    w = 1.0 / (ww + uw * u + vw * v)
    return w, w * (1.0 + v * n - u * (POISSON * axial))


def seat_inputs(arrangement: Arrangement) -> list[str]:
    """The values that `seats` and `seat_loads` read."""
    return [
        *arrangement.shaft_inputs,
        *(f"{bearing.name}_width" for bearing in arrangement.bearings),
        *(f"{each.name}_load_centre" for each in arrangement.bearings if each.type.rows is Rows.TWO_TAPERED),
    ]


def seats(arrangement: Arrangement, values: Values) -> list[Seat]:
    """One for each bearing. In a direct drive it is the wall round the outer ring."""
    shaft = arrangement.shaft(values)
    positions = {bearing.name: shaft.nodes[BEARING_NODES[bearing.name]] for bearing in arrangement.bearings}
    return [
        Seat(shaft.section_at(position), shaft.length, position, values[f"{name}_width"])
        for name, position in positions.items()
    ]


def seat_loads(arrangement: Arrangement, reactions: Array, values: Values) -> list[Array]:
    """The radial load on each seat in N, by columns. A TRB2's is the sum of its rows', which carry its moment too.

    `reactions` has the shape (supports, 5, columns), in N and N m.
    """
    loads = []
    for index, bearing in enumerate(arrangement.bearings):
        force = reactions[index, [Y, Z]]
        rows = [force]
        if bearing.type.rows is Rows.TWO_TAPERED:
            couple = dual.stack([reactions[index, ABOUT_Z], -reactions[index, ABOUT_Y]])
            opposed = couple / (2.0 * values[f"{bearing.name}_load_centre"])
            rows = [0.5 * force - opposed, 0.5 * force + opposed]
        loads.append(sum(dual.norm(row[0], row[1], RADIAL_FLOOR) for row in rows))
    return loads
