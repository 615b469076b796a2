"""A bearing's ratings, size and mass from its rollers (ISO 281 and ISO 76)."""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.datasheet import Datasheet, given
from drivetrain_fatigue.physics.bearings.factors import implied_tan_alpha
from drivetrain_fatigue.physics.bearings.model import BearingSize
from drivetrain_fatigue.physics.bearings.types import BearingType, Rows
from drivetrain_fatigue.physics.life.lubrication import roller_fatigue_limit

MM = 1e3  # in a metre; the standards' equations hold in N and mm
DEGREE = np.pi / 180.0
STEEL_DENSITY = 7850.0  # kg/m3
LARGEST_ANGLE = 45.0  # deg; past it the thrust bearings' equations apply
LARGEST_ROLLER_SEEN = 0.110  # m, in the catalogue rows behind the default proportions
LENGTH_RANGE = (1.0, 2.5)  # in diameters
THINNEST_SECTION = 0.05  # of the bore
_CALIBRATED_ANGLE = 13.0 * DEGREE
_THINNEST_RINGS, _FULLEST_CAGE = 0.6, 0.95  # the largest `height` and `fill` that an optimiser may reach
PROPORTION_LIMITS = (
    "rollers at least as long as they are thick",
    "rollers at most 2.5 diameters long",
    "a section at least 5 % of the bore",
    "room for the rings",
    "room for the cage",
)


@dataclass(frozen=True)
class Proportions:
    """How a bearing is built round its rollers. All four are ratios.

    Attributes
    ----------
    height : float
        The rollers' diameter over the section's height.
    width : float
        The rollers' axial length over a row's width.
    solidity : float
        The share of the bearing's envelope that is steel.
    fill : float
        The share of the pitch circle that rollers take.
    """

    height: float
    width: float
    solidity: float
    fill: float


@dataclass(frozen=True)
class Family:
    """What a type of bearing implies for its rollers."""

    rows: int
    tapered: bool
    spherical: bool  # barrel rollers, which follow the shaft's slope and carry no moment
    rating_factor: float  # ISO 281's bm
    crown: float
    proportions: Proportions


_CYLINDRICAL, _TAPERED, _SPHERICAL = (
    Proportions(0.50, 0.62, 0.83, 0.78),
    Proportions(0.38, 0.56, 0.75, 0.85),
    Proportions(0.50, 0.76, 0.81, 0.85),
)


def family_of(kind: BearingType) -> Family:
    """For any type but a ball bearing's."""
    if kind.rows is Rows.DOUBLE:
        return Family(2, False, True, 1.15, 0.0, _SPHERICAL)
    if kind.rows is Rows.RADIAL and kind.self_aligning:
        return Family(1, False, True, 1.1, 0.0, _SPHERICAL)
    if kind.rows is Rows.RADIAL:
        return Family(1, False, False, 1.1, 0.00035, _CYLINDRICAL)
    return Family(2 if kind.rows is Rows.TWO_TAPERED else 1, True, False, 1.1, 0.00045, _TAPERED)


@dataclass(frozen=True)
class Rollers:
    """A bearing's internal geometry.

    Attributes
    ----------
    diameter, length : Array
        A roller's mean diameter and its effective length, in m.
    contact_angle : Array
        In degrees; 0 for a bearing that carries no thrust.
    proportions : Proportions
    count : float, optional
        Rollers in a row. If None, the real number that fills the pitch circle to `proportions.fill`.
    pitch_diameter : float, optional
        In m. If None, the bore plus the section's height.
    row_spacing : float, optional
        Between a TRB2's rows, in m; negative is face to face. If None, one row's width.
    crown : float, optional
        The coefficient of the logarithmic profile. If None, the family's.
    osculation : float
        A barrel roller's profile radius over the outer raceway's.
    inferred : bool
        Whether diameter and length were found from a catalogue's C and C0.
    """

    diameter: Array
    length: Array
    contact_angle: Array
    proportions: Proportions
    count: float | None = None
    pitch_diameter: float | None = None
    row_spacing: float | None = None
    crown: float | None = None
    osculation: float = 0.97
    inferred: bool = False

    @property
    def sin_alpha(self) -> Array:
        return dual.sin(self.contact_angle * DEGREE)

    @property
    def cos_alpha(self) -> Array:
        return dual.cos(self.contact_angle * DEGREE)

    def gamma(self, pitch_diameter: Array) -> Array:
        """Dwe cos(alpha) / Dpw."""
        return self.diameter * self.cos_alpha / pitch_diameter


@dataclass(frozen=True)
class RollerSize(BearingSize):
    """A `BearingSize`, and what only the rollers tell.

    Attributes
    ----------
    C0, Cu : Array
        Static rating and fatigue load limit, in N.
    bare_mass : Array
        Without the housing, in kg.
    count : Array
        Rollers in a row; not a whole number unless one was given.
    proportions : Array, shape (5,)
        One ratio for each of `PROPORTION_LIMITS`, which is met at or under 1.
    """

    C0: Array
    Cu: Array
    bare_mass: Array
    count: Array
    proportions: Array


def raceway_ratio(gamma: Array) -> Array:
    """The term by which the inner raceway is weaker than the outer."""
    return ((1.0 - gamma) / (1.0 + gamma)) ** (143.0 / 108.0)


def geometry_factor(gamma: Array) -> Array:
    """ISO 281's fc for radial roller bearings."""
    shape = gamma ** (2.0 / 9.0) * (1.0 - gamma) ** (29.0 / 27.0) * (1.0 + gamma) ** -0.25
    return 551.13373 * 0.377 * 0.83 * shape * (1.0 + (1.04 * raceway_ratio(gamma)) ** 4.5) ** (-2.0 / 9.0)


def ratings(family: Family, rollers: Rollers, pitch_diameter: Array, count: Array) -> tuple[Array, Array]:
    """C and C0 in N, on a pitch diameter in m with `count` rollers in a row."""
    gamma, diameter = rollers.gamma(pitch_diameter), MM * rollers.diameter
    line = family.rows * MM * rollers.length * rollers.cos_alpha
    dynamic = geometry_factor(gamma) * line ** (7.0 / 9.0) * count**0.75 * diameter ** (29.0 / 27.0)
    return family.rating_factor * dynamic, 44.0 * (1.0 - gamma) * count * line * diameter


@dataclass(frozen=True)
class RollerModel:
    """A `BearingModel` from the bearing's rollers."""

    type: BearingType
    rollers: Rollers
    datasheet: Datasheet
    housing_factor: float

    @property
    def tan_alpha(self) -> Array:
        if not self.type.carries_thrust:  # the factors of thrust then go unused, but must be finite
            return implied_tan_alpha(self.type.rows, self.datasheet)
        return self.rollers.sin_alpha / self.rollers.cos_alpha

    @property
    def static_basis(self) -> str:
        return "C0"

    def static_rating(self, basis: Array) -> Array:
        return basis

    def section_height(self, bore: Array) -> Array:
        """From the bore to the outside, in m. Stated diameters come before the proportions."""
        rollers, sheet = self.rollers, self.datasheet
        if sheet.outer_diameter is not None:
            return 0.5 * (sheet.outer_diameter - bore)
        if pitch_diameter := rollers.pitch_diameter or sheet.pitch_diameter:
            return dual.maximum(pitch_diameter - bore, rollers.diameter)
        height = rollers.diameter / rollers.proportions.height
        if family_of(self.type).tapered:
            height = height + rollers.length * (rollers.sin_alpha - np.sin(_CALIBRATED_ANGLE))
        return dual.maximum(height, rollers.diameter)

    def row_spacing(self, width: Array) -> Array:
        """In m, for a bearing of this width; 0 for a single row."""
        return given(self.rollers.row_spacing, 0.5 * width) if self.type.rows is Rows.TWO_TAPERED else 0.0

    def size(self, seat: Array) -> RollerSize:
        rollers, sheet, family = self.rollers, self.datasheet, family_of(self.type)
        shares, bore = rollers.proportions, given(sheet.bore, seat)
        height = self.section_height(bore)
        pitch_diameter = given(rollers.pitch_diameter or sheet.pitch_diameter, bore + height)
        row_width = rollers.length * rollers.cos_alpha / shares.width
        spread = given(rollers.row_spacing and abs(rollers.row_spacing), row_width)
        width = given(sheet.width, row_width + (family.rows - 1) * spread)
        count = given(rollers.count, shares.fill * np.pi * pitch_diameter / rollers.diameter)
        dynamic, static = ratings(family, rollers, pitch_diameter, count)
        dynamic = given(sheet.C, dynamic)
        static = given(sheet.C0, sheet.C0_over_C * dynamic if sheet.C0_over_C else static)
        bare_mass = shares.solidity * STEEL_DENSITY * np.pi * pitch_diameter * height * width
        bare_mass = given(
            sheet.bare_mass, bare_mass if sheet.mass is None else sheet.mass / self.housing_factor
        )
        slenderness = rollers.length / rollers.diameter
        limits = [
            LENGTH_RANGE[0] / slenderness,
            slenderness / LENGTH_RANGE[1],
            THINNEST_SECTION * bore / height,
            self._rings_taken(bore, pitch_diameter),
            count * rollers.diameter / (np.pi * pitch_diameter * max(_FULLEST_CAGE, 1.01 * shares.fill)),
        ]
        offset = 0.5 * pitch_diameter * rollers.sin_alpha / rollers.cos_alpha
        return RollerSize(
            width=width,
            mass=given(sheet.mass, self.housing_factor * bare_mass),
            C=dynamic,
            outer_diameter=given(sheet.outer_diameter, pitch_diameter + height),
            pitch_diameter=pitch_diameter,
            load_centre=0.5 * self.row_spacing(width) + offset,
            C0=static,
            Cu=given(sheet.Cu, roller_fatigue_limit(static, MM * pitch_diameter)),
            bare_mass=bare_mass,
            count=count,
            proportions=dual.stack(limits),
        )

    def _rings_taken(self, bore: Array, pitch_diameter: Array) -> Array:
        """Reaches 1 where the rollers leave the inner ring thinner than any seen. Linear, as the room may vanish."""
        largest_share = max(_THINNEST_RINGS, 1.2 * self.rollers.proportions.height)
        return 2.0 - (pitch_diameter - bore) * largest_share / self.rollers.diameter
