"""Bearing types and their catalogue curves. A new type is one more entry in `BEARING_TYPES`."""

from dataclasses import dataclass
from enum import Enum

HOUSING_FACTOR = 1.0 + 80.0 / 27.0  # WISDEM's allowance for the housing


class Rows(Enum):
    """How a type's rolling elements share the load, which sets its ISO 281 factors."""

    RADIAL = "radial"  # carries no thrust
    DOUBLE = "double"
    TAPERED = "tapered"  # one row, whose radial load induces an axial one
    TWO_TAPERED = "two tapered"  # two such rows back to back, which carry a moment
    BALL = "ball"


@dataclass(frozen=True)
class Curves:
    """Fits against the bore D in metres."""

    width: tuple[float, float]  # a D + b, in m
    mass: tuple[float, float]  # a D^b, in kg without housing
    C: tuple[float, float]  # a D^b, in N
    bore_range: tuple[float, float]  # of the bearings that were fitted


@dataclass(frozen=True)
class BearingType:
    """A kind of bearing.

    Parameters
    ----------
    name : str
        As input files spell it, in capitals.
    rows : Rows
        How its rolling elements share the load.
    curves : Curves or None
        Fits against the bore. Without them, each bearing states its width, mass and C.
    friction : tuple of float
        Palmgren's f0 and f1 with grease.
    self_aligning : bool
        Whether it follows the shaft's slope freely.
    tilt_stiffness : float
        Assumed where the user gives none, in N m/rad.
    wisdem_name : str, optional
        In place of the `wisdem_type` that its rows suggest.
    """

    name: str
    rows: Rows
    curves: Curves | None
    friction: tuple[float, float]
    self_aligning: bool = False
    tilt_stiffness: float = 0.0
    wisdem_name: str | None = None

    @property
    def wisdem_type(self) -> str:
        """The nearest of windIO's four types: CARB, CRB, SRB or TRB."""
        if self.wisdem_name:
            return self.wisdem_name
        if self.rows is Rows.RADIAL and self.self_aligning:
            return "CARB"
        return {Rows.DOUBLE: "SRB", Rows.TAPERED: "TRB", Rows.TWO_TAPERED: "TRB"}.get(self.rows, "CRB")

    @property
    def carries_thrust(self) -> bool:
        return self.rows is not Rows.RADIAL

    @property
    def exponent(self) -> float:
        return 3.0 if self.rows is Rows.BALL else 10.0 / 3.0


# The curves are Gupta & Nejad's (2026) Table 3, which gives no smallest bore. The friction factors are those
# that the Thermca thermal modelling library lists; a CARB takes the spherical roller bearing's.
BEARING_TYPES = {
    each.name: each
    for each in (
        BearingType(
            "CARB",
            Rows.RADIAL,
            Curves((0.4299, 0.0382), (3682.8, 2.7676), (16676.0e3, 1.4746), (0.0, 1.4)),
            (6.0, 0.0006),
            self_aligning=True,
        ),
        BearingType(
            "CRB",
            Rows.RADIAL,
            Curves((0.157, 0.0849), (1070.8, 1.8278), (4526.5e3, 0.9556), (0.0, 1.8)),
            (0.8, 0.0003),
        ),
        BearingType(
            "SRB",
            Rows.DOUBLE,
            Curves((0.2463, 0.185), (2688.3, 1.8877), (13878.0e3, 1.0796), (0.0, 2.0)),
            (6.0, 0.0006),
            self_aligning=True,
        ),
        BearingType(
            "TRB",
            Rows.TAPERED,
            Curves((0.1499, 0.0), (543.01, 1.9043), (1993.8e3, 0.318), (0.0, 1.4)),
            (6.0, 0.0004),
        ),
        BearingType(
            "TRB2",
            Rows.TWO_TAPERED,
            Curves((0.1541, 0.2087), (1442.6, 1.8932), (6579.9e3, 0.8592), (0.0, 4.0)),
            (6.0, 0.0004),
            tilt_stiffness=3.0e10,  # suits a 3 m bearing; it has no published source
        ),
        BearingType("BALL", Rows.BALL, None, (1.0, 0.00022)),
    )
}
