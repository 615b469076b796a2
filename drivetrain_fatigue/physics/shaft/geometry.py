"""The hollow, tapered shaft: its stations, sections and mass.

Positions run from the hub flange towards the gearbox or generator, whichever way the rotor faces.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array

# Every arrangement has these six nodes. A segment that it lacks has zero length.
FLANGE, MID_OVERHANG, MB1, MID_SPAN, MB2, END = range(6)
SEGMENTS = 5
_PAPER_NODES = [FLANGE, MB1, MID_SPAN, MB2, END]
_ENDS_AND_MIDDLE = np.array([0.0, 0.5, 1.0])
_TO_POLYNOMIAL = np.linalg.inv(np.vander(_ENDS_AND_MIDDLE, increasing=True)).T
_SEGMENTS_BEFORE = np.tril(np.ones((SEGMENTS, SEGMENTS)), -1)


@dataclass(frozen=True)
class Section:
    """A ring. Any shape of array will do."""

    diameter: Array
    wall: Array

    @cached_property
    def area(self) -> Array:
        return np.pi * self.wall * (self.diameter - self.wall)

    @cached_property
    def inner_diameter(self) -> Array:
        return self.diameter - 2.0 * self.wall

    @cached_property
    def second_moment(self) -> Array:
        return self.area * (self.diameter**2 + self.inner_diameter**2) / 16.0

    @cached_property
    def bending_modulus(self) -> Array:
        return 2.0 * self.second_moment / self.diameter

    @cached_property
    def shear_area(self) -> Array:
        """Frame3DD's fit for round tubes, which WISDEM uses too."""
        ratio = self.inner_diameter / self.diameter
        return self.area / (1.124235 + ratio * (0.05561 + ratio * (1.097134 - 0.630057 * ratio)))

    @cached_property
    def peak_shear_area(self) -> Array:
        """The shear force over the stress that it causes at the neutral axis."""
        ratio = self.inner_diameter / self.diameter
        return 0.75 * self.area * (1.0 + ratio * ratio) / (1.0 + ratio + ratio * ratio)


@dataclass(frozen=True)
class Material:
    E: Array
    G: Array
    rho: Array


@dataclass(frozen=True)
class Shaft:
    """Diameter and wall are linear from the flange (index 0) to the end (index 1).

    A `stepped` shaft is the paper's structural model: four prismatic elements with mid-element sections.
    """

    L_h1: Array
    L_12: Array
    tail: Array  # from MB2 to the end
    diameter: Array
    wall: Array
    stepped: bool = False

    @cached_property
    def nodes(self) -> Array:
        half_overhang, half_span = 0.5 * self.L_h1, 0.5 * self.L_12
        return dual.stack([0.0, half_overhang, half_overhang, half_span, half_span, self.tail]).cumsum(0)

    @cached_property
    def length(self) -> Array:
        return self.nodes[END]

    @cached_property
    def segment_lengths(self) -> Array:
        return self.nodes[1:] - self.nodes[:-1]

    def section_at(self, position: Array) -> Section:
        share = position / self.length
        diameter, wall = self.diameter, self.wall
        return Section(
            diameter[0] + (diameter[1] - diameter[0]) * share, wall[0] + (wall[1] - wall[0]) * share
        )

    def positions(self, fractions: np.ndarray) -> Array:
        """Segments by fractions: the points at those fractions of each segment's length."""
        return self.nodes[:-1, None] + self.segment_lengths[:, None] * fractions

    def sections(self, fractions: np.ndarray) -> Section:
        """The structural model's sections at `positions(fractions)`."""
        if not self.stepped:
            return self.section_at(self.positions(fractions))
        first, last = [FLANGE, FLANGE, MB1, MID_SPAN, MB2], [MB1, MB1, MID_SPAN, MB2, END]
        middles = 0.5 * (self.nodes[first] + self.nodes[last])
        return self.section_at(middles[:, None] * np.ones_like(fractions))

    def volume_moments(self, fractions: np.ndarray) -> tuple[Array, Array]:
        """Volume from the flange up to each point, and its first moment about the flange.

        The area is quadratic along a segment, so its values at both ends and the middle give these exactly.
        """
        powers = np.append(fractions, 1.0) ** np.arange(1, 5)[:, None] / np.arange(1, 5)[:, None]
        lengths = self.segment_lengths[:, None]
        polynomial = (self.sections(_ENDS_AND_MIDDLE).area * lengths) @ _TO_POLYNOMIAL
        volume = polynomial @ powers[:3]
        both = dual.stack([volume, volume * self.nodes[:-1, None] + (polynomial * lengths) @ powers[1:]])
        both = both[..., :-1] + _SEGMENTS_BEFORE @ both[..., -1:]
        return both[0], both[1]


@dataclass(frozen=True)
class MassProperties:
    mass: Array
    centre: Array  # from the flange
    inertia: Array  # about the axis and two diameters through the centre


def mass_properties(shaft: Shaft, rho: Array, trapezoid: bool = False) -> MassProperties:
    """Exact, or by the trapezoid rule on the paper's five nodes, as WISDEM does it."""
    if trapezoid:
        points = shaft.nodes[_PAPER_NODES]
        steps = 0.5 * (points[1:] - points[:-1])
        weights = dual.concatenate([steps, np.zeros(1)]) + dual.concatenate([np.zeros(1), steps])
    else:
        # Three Gauss points integrate the quartics below exactly.
        points = shaft.length * (0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0]))
        weights = shaft.length * np.array([5.0, 8.0, 5.0]) / 18.0
    section = shaft.section_at(points)
    slices = section.area * weights
    volume = slices.sum(0)
    centre = (slices * points).sum(0) / volume
    rings = (section.second_moment * weights).sum(0)
    across = rings + (slices * (points - centre) ** 2).sum(0)
    return MassProperties(rho * volume, centre, rho * dual.stack([2.0 * rings, across, across]))


def nose_bores(nose_diameter: Array, L_h1: Array, L_12: Array, L_generator: Array) -> tuple[Array, Array]:
    """The nose's diameter under MB1 and MB2, laid out as in WISDEM: root at index 0, tip under MB1."""
    root_to_mb2 = dual.maximum(2.0 * (L_generator - 0.5 * L_h1 - L_12), 0.0)
    share = root_to_mb2 / dual.maximum(root_to_mb2 + L_12, 1e-12)
    return nose_diameter[1], nose_diameter[0] + (nose_diameter[1] - nose_diameter[0]) * share
