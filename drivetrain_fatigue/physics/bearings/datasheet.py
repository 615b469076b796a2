"""What a maker or a user states about a bearing."""

from dataclasses import dataclass

from drivetrain_fatigue.numerics.dual import Array


@dataclass(frozen=True)
class Datasheet:
    """The user's own values. Each one overrides the bearing's model or a default.

    Attributes
    ----------
    designation : str
        The maker's name for the bearing.
    bore, outer_diameter, pitch_diameter, width : float
        In m.
    mass, bare_mass : float
        With and without the housing, in kg.
    C, C0, Cu : float
        Dynamic rating, static rating and fatigue load limit, in N.
    C0_over_C : float
        In place of C0.
    e, X1, Y1, X2, Y2, Y0 : float
        The load factors of ISO 281 and ISO 76.
    """

    designation: str | None = None
    bore: float | None = None
    outer_diameter: float | None = None
    pitch_diameter: float | None = None
    width: float | None = None
    mass: float | None = None
    bare_mass: float | None = None
    C: float | None = None
    C0: float | None = None
    C0_over_C: float | None = None
    Cu: float | None = None
    e: float | None = None
    X1: float | None = None
    Y1: float | None = None
    X2: float | None = None
    Y2: float | None = None
    Y0: float | None = None


def given(value: float | None, otherwise: Array) -> Array:
    """A stated value, or else the model's."""
    return otherwise if value is None else value
