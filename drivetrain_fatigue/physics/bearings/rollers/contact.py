"""How a bearing's rollers meet its rings: laminae, crowning, load, pressure and damage (ISO/TS 16281).

A row's state is five coordinates in mm. A roller at the angle phi from y towards z is squeezed by
`w0 + w1 cos(phi) + w2 sin(phi)` at its middle, and by `w3 cos(phi) + w4 sin(phi)` more at one end.

The functions here take floats, complex steps and dual numbers. The kernels hold the same equations, compiled.
"""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.rollers import ring
from drivetrain_fatigue.physics.bearings.rollers.geometry import (
    LENGTH_RANGE,
    MM,
    RollerModel,
    family_of,
    raceway_ratio,
)
from drivetrain_fatigue.physics.bearings.rollers.laminae import (
    BRACKET_POWER,
    LAMINAE,
    LOAD_POWER,
    POSITIONS,
    RISERS,
)
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X, Y, Z

_LINE_STIFFNESS = 35948.0  # N / mm^2, of steel
_LONG_CROWN = 0.0005 / 0.00035
_BLEND = 0.1  # diameters of length over which the short profile passes into the long one
_FINE_POSITIONS = np.linspace(POSITIONS[0], POSITIONS[-1], 16 * (LAMINAE - 1) + 1)
_LEAST_SQUEEZE = 1e-12  # mm; an unloaded row's pressure keeps a finite derivative


def _pattern(*entries: tuple[int, int, float]) -> np.ndarray:
    matrix = np.zeros((5, 5))
    for coordinate, direction, sign in entries:
        matrix[coordinate, direction] = sign
    return matrix


_AXIAL = _pattern((0, X, 1.0))
_RADIAL = _pattern((1, Y, 1.0), (2, Z, 1.0))
_LEVERED = _pattern((1, ABOUT_Z, -1.0), (2, ABOUT_Y, 1.0))
_TILTED = _pattern((3, ABOUT_Z, 1.0), (4, ABOUT_Y, -1.0))


@dataclass(frozen=True)
class Contact:
    """One bearing's rollers between rigid rings.

    Attributes
    ----------
    model : RollerModel
    pitch_diameter, width : Array
        In m.
    count : Array
        Rollers in a row.
    C, Cu : Array
        In N.
    sides : tuple of float
        For each row, 1 if it takes the inner ring's thrust along x, and -1 if it takes the opposite one.
    outer_ring_turns : bool
        Whether the shaft is on the outer ring, as in a direct drive.
    """

    model: RollerModel
    pitch_diameter: Array
    width: Array
    count: Array
    C: Array
    Cu: Array
    sides: tuple[float, ...]
    outer_ring_turns: bool = False

    def maps(self) -> Array:
        """Rows by coordinates by directions: mm for each m or rad that the shaft moves against the housing."""
        rollers, sides = self.model.rollers, np.array(self.sides)[:, None, None]
        sin, cos = rollers.sin_alpha, rollers.cos_alpha
        maps = sin * (sides * _AXIAL) + cos * _RADIAL
        if not family_of(self.model.type).spherical:
            arm = 0.5 * (self.model.row_spacing(self.width) * cos + self.pitch_diameter * sin)
            maps = maps + arm * (sides * _LEVERED) + 0.5 * rollers.length * _TILTED
        return (-MM if self.outer_ring_turns else MM) * maps

    def drop(self, play: float, positions: np.ndarray = POSITIONS) -> Array:
        """The squeeze in mm that play (in m) and both raceways' crowning take up, along a roller."""
        rollers, family = self.model.rollers, family_of(self.model.type)
        gap = 0.5 * play * (rollers.sin_alpha if family.tapered else rollers.cos_alpha)
        return MM * (gap + 2.0 * self.profile(positions))

    def profile(self, positions: np.ndarray) -> Array:
        """The crowning in m, at positions from -1 to 1 along a roller."""
        rollers, family = self.model.rollers, family_of(self.model.type)
        if family.spherical:
            raceway = 0.5 * (self.pitch_diameter / rollers.cos_alpha + rollers.diameter)
            return rollers.length**2 / raceway * (0.125 * (1.0 / rollers.osculation - 1.0) * positions**2)
        depth = (family.crown if rollers.crown is None else rollers.crown) * rollers.diameter
        short, slenderness = -np.log(1.0 - positions**2), rollers.length / rollers.diameter
        if family.tapered or dual.real(slenderness) <= LENGTH_RANGE[1]:
            return depth * short
        from_straight = dual.maximum(1.0 - slenderness * ((1.0 - np.abs(positions)) / LENGTH_RANGE[1]), 0.0)
        long = -_LONG_CROWN * dual.log(1.0 - from_straight**2)
        # The two profiles do not meet, and an optimiser's limit lies just where they part.
        past = dual.minimum((slenderness - LENGTH_RANGE[1]) / _BLEND, 1.0)
        return depth * (short + (long - short) * (past * past * (3.0 - 2.0 * past)))

    @property
    def lamina_stiffness(self) -> Array:
        """A lamina's load in N, squeezed by 1 mm."""
        return _LINE_STIFFNESS / LAMINAE * (MM * self.model.rollers.length) ** (8.0 / 9.0)

    @property
    def strength(self) -> Array:
        """The same for a whole row's laminae at one position, in J/mm."""
        return self.lamina_stiffness * self.count / MM

    def roller_capacities(self) -> tuple[Array, Array]:
        """Qci and Qce in N: the roller load at which the inner and the outer raceway last a million turns."""
        rollers = self.model.rollers
        ratio = (1.038 * raceway_ratio(rollers.gamma(self.pitch_diameter))) ** 4.5
        share = self.C / (0.83 * self.count * rollers.cos_alpha * len(self.sides) ** (7.0 / 9.0))
        return share / 0.378 * (1.0 + ratio) ** (2.0 / 9.0), share / 0.364 * (1.0 + 1.0 / ratio) ** (
            2.0 / 9.0
        )

    def life_weights(self) -> Array:
        """The turning and the standing ring's weights in a lamina's damage, and then in its (Pks / C)^4.5."""
        inner, outer = self.roller_capacities()
        damage = (self.lamina_stiffness * LAMINAE ** (7.0 / 9.0) / dual.stack([inner, outer])) ** 4.5
        mix = (1.038 * inner / outer) ** 4.5
        laminae = 0.323 * len(self.sides) * LAMINAE * self.count * self.model.rollers.cos_alpha
        load = (laminae * self.lamina_stiffness / self.C) ** 4.5 / (1.0 + mix)
        weights = dual.concatenate([damage, dual.stack([load, load * mix])])
        return weights[[1, 0, 3, 2]] if self.outer_ring_turns else weights

    def pressure(self, squeeze: Array) -> Array:
        """Hertz's pressure in Pa on the inner raceway, the higher of the two, under a lamina's squeeze in mm."""
        rollers = self.model.rollers
        area = MM**2 * rollers.length * rollers.diameter * (1.0 - rollers.gamma(self.pitch_diameter))
        at_one_mm = 271e6 * (self.lamina_stiffness * LAMINAE / area) ** 0.5
        return at_one_mm * dual.maximum(squeeze, _LEAST_SQUEEZE) ** (5.0 / 9.0)

    def peak_pressure(self, coordinates: Array, play: float) -> Array:
        """Rows by columns, in Pa: the most that any roller meets in a turn, anywhere along its length."""
        plain = dual.real(coordinates)[..., None]
        along = _swing(plain, _FINE_POSITIONS)[2] - dual.real(self.drop(play, _FINE_POSITIONS))
        worst = _FINE_POSITIONS[along.argmax(-1)]
        return self.pressure(coordinates[:, 0] + _swing(coordinates, worst)[2] - self.drop(play, worst))


def _swing(coordinates: Array, positions: np.ndarray) -> tuple[Array, Array, Array]:
    """What multiplies cos(phi) and sin(phi) in a lamina's squeeze, and the amplitude of the two."""
    y, z = (coordinates[:, axis] + coordinates[:, axis + 2] * positions for axis in (1, 2))
    return y, z, dual.norm(y, z, ring.LEAST_SWING)


def lamina_state(coordinates: Array, drop: Array) -> tuple[Array, Array, Array, Array]:
    """Each lamina's peak squeeze in mm, its `s`, and the cosine and sine of the peak's place on the ring.

    `coordinates` is rows by 5 by columns, and each result is rows by columns by laminae.
    """
    coordinates = coordinates[:, :, :, None]
    y, z, swing = _swing(coordinates, POSITIONS)
    peak = dual.maximum(coordinates[:, 0] + swing - drop, ring.LEAST_PEAK)
    return peak, (peak / (peak + swing)) ** 0.5, y / swing, z / swing


def row_loads(coordinates: Array, drop: Array) -> Array:
    """The strain energy's gradient by the coordinates, rows by 5 by columns, for a `strength` of 1."""
    peak, s, cos, sin = lamina_state(coordinates, drop)
    mean, slope = ring.look_up(ring.energy_table(), s)
    load, half = peak ** (10.0 / 9.0), s * slope * (0.5 / ring.ENERGY_POWER)
    total = load * (mean + half * (1.0 - s * s))
    radial = total - load * half * s * s
    y, z = radial * cos, radial * sin
    return dual.stack([total, y, z, y * POSITIONS, z * POSITIONS], 1).sum(3)


def damage_terms(
    coordinates: Array, drop: Array, weights: Array, relief: Array = None, least_bracket: float = 0.0
) -> Array:
    """The sum whose power -8/9 is the life in millions of turns, for each column.

    With `relief`, each lamina's term is modified by its own a_ISO: see `damage.relief`.
    """
    peak, s, _, _ = lamina_state(coordinates, drop)
    turning, standing = (peak**5.0 * RISERS * ring.look_up(table, s)[0] for table in ring.life_tables())
    terms = weights[0] * turning + weights[1] * standing
    if relief is not None:
        load = weights[2] * turning + weights[3] * standing
        bracket = dual.maximum(1.0 - relief[:, None] * load**LOAD_POWER, least_bracket)
        terms = terms * 10.0**1.125 * bracket**BRACKET_POWER
    return terms.sum(2).sum(0)
