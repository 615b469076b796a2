"""ISO 281's life modification factor, and the viscosity and contamination that go into it.

These equations hold in the standard's units: N, mm, rpm and mm2/s. Their constants come from national
adoptions of the standard and makers' catalogues.
"""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array

KELVIN = 273.15
KAPPA_RANGE = (0.1, 4.0)
LARGEST_A_ISO = 50.0
SLOWEST_RPM = 1e-9  # keeps logarithms finite at standstill, where no damage is done
SPEED_EXPONENT, CLEANLINESS_EXPONENT = 0.83, 0.68
VISCOSITY_OFFSET = 0.7

# Grease: c1, then c2 under and from a pitch diameter of 500 mm.
CLEANLINESS = {
    "high": (0.0864, 0.6796, 0.6796),
    "normal": (0.0432, 1.141, 1.141),
    "slight_to_typical": (0.0177, 1.887, 1.677),
    "severe": (0.0115, 2.662, 2.662),
    "very_severe": (0.00617, 4.06, 4.06),
}

# a_ISO = 0.1 (1 - (A - B / kappa^c)^m x^n)^-q, with B and c for kappa from 0.1, 0.4 and 1.
KAPPA_STEPS = (0.4, 1.0)
KAPPA_EXPONENTS = (0.054381, 0.19087, 0.071739)
ROLLER_A, ROLLER_B, ROLLER_POWERS = 1.5859, (1.3993, 1.2348, 1.2348), (1.0, 0.4, 9.185)
BALL_A, BALL_B, BALL_POWERS = 2.5671, (2.2649, 1.9987, 1.9987), (0.83, 1.0 / 3.0, 9.3)


@dataclass(frozen=True)
class Lubricant:
    viscosity_40: float  # of the base oil
    viscosity_100: float

    @property
    def walther_line(self) -> tuple[float, float]:
        """a and b in ln(ln(viscosity + 0.7)) = a + b ln(kelvin)."""
        cold, hot = np.log(np.log(np.array([self.viscosity_40, self.viscosity_100]) + VISCOSITY_OFFSET))
        slope = (hot - cold) / np.log((100.0 + KELVIN) / (40.0 + KELVIN))
        return float(cold - slope * np.log(40.0 + KELVIN)), float(slope)

    def viscosity(self, kelvin: Array) -> Array:
        intercept, slope = self.walther_line
        return dual.exp(np.exp(intercept) * kelvin**slope) - VISCOSITY_OFFSET


def reference_viscosity(rpm: Array, pitch_diameter: Array) -> Array:
    """The viscosity that gives kappa = 1, under 1000 rpm."""
    return 45000.0 * rpm**-SPEED_EXPONENT * pitch_diameter**-0.5


def contamination_terms(cleanliness: str | float, pitch_diameter: Array) -> tuple[Array, Array]:
    """g and s in e_C = min(1, g kappa^0.68) s. A number is e_C itself."""
    if not isinstance(cleanliness, str):
        return 1e3, max(cleanliness, 1e-30)
    c1, small, large = CLEANLINESS[cleanliness]
    c2 = small if dual.real(pitch_diameter) < 500.0 else large
    return c1 * pitch_diameter**0.55, dual.maximum(1.0 - c2 / pitch_diameter ** (1.0 / 3.0), 1e-30)


def within_range(kappa: Array) -> Array:
    """Over 4 counts as 4. Under 0.1 the method does not apply: 0.1 gives its lowest factor, and is reported."""
    return dual.minimum(dual.maximum(kappa, KAPPA_RANGE[0]), KAPPA_RANGE[1])


def contamination_factor(cleanliness: str | float, kappa: Array, pitch_diameter: Array) -> Array:
    growth, size = contamination_terms(cleanliness, pitch_diameter)
    return dual.minimum(growth * within_range(kappa) ** CLEANLINESS_EXPONENT, 1.0) * size


def film_term(kappa: Array, is_ball: bool = False) -> Array:
    """(A - B / kappa^c)^m: the part of a_ISO that depends on the viscosity ratio."""
    a, b = (BALL_A, BALL_B) if is_ball else (ROLLER_A, ROLLER_B)
    kappa = within_range(kappa)
    piece = np.searchsorted(KAPPA_STEPS, dual.real(kappa), side="right")
    film = a - np.array(b)[piece] / kappa ** np.array(KAPPA_EXPONENTS)[piece]
    return film ** BALL_POWERS[0] if is_ball else film


def a_iso(kappa: Array, x: Array, is_ball: bool = False, cap: float = LARGEST_A_ISO) -> Array:
    """ISO 281's life modification factor.

    Parameters
    ----------
    kappa : Array
        The viscosity ratio. It is held within `KAPPA_RANGE`.
    x : Array
        e_C Cu / P.
    is_ball : bool
        Whether the rolling elements are balls.
    cap : float
        The largest factor given.
    """
    _, n, q = BALL_POWERS if is_ball else ROLLER_POWERS
    bracket = 1.0 - film_term(kappa, is_ball) * x**n
    # The cap comes before the power, as the bracket passes zero.
    return 0.1 * dual.maximum(bracket, (10.0 * cap) ** (-1.0 / q)) ** -q


def roller_fatigue_limit(static_rating: Array, pitch_diameter: Array) -> Array:
    """Cu from C0."""
    return static_rating / 8.2 * (100.0 / dual.maximum(pitch_diameter, 100.0)) ** 0.3
