"""Shell buckling of the shaft's wall, by the stress design of EN 1993-1-6, Annex D.

The standard is taken second-hand, from WISDEM's code for towers. For a stocky tube the check is one of plain yield.
"""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.shaft.geometry import Section

RESISTANCE_FACTOR = 1.1
_FABRICATION_QUALITY = 25.0  # class B
_STRESS_FLOOR = 1e-3  # Pa; keeps the logarithm of an unloaded section's stress finite
_NEWTON_STEPS = 4  # the equation is nearly linear in logarithms, so these reach rounding


@dataclass(frozen=True)
class Interaction:
    """The wall holds while `axial ** axial_exponent + shear ** shear_exponent` is at most 1."""

    axial: Array  # stress over its resistance
    shear: Array
    axial_exponent: Array
    shear_exponent: Array

    @property
    def total(self) -> Array:
        """The standard's sum."""
        return dual.exp(self.axial_exponent * dual.log(self.axial)) + dual.exp(
            self.shear_exponent * dual.log(self.shear)
        )

    @property
    def load_ratio(self) -> Array:
        """The number that, dividing both stresses, makes the sum 1. Unlike the sum, it is linear in the load."""
        terms = (dual.log(self.axial), dual.log(self.shear), self.axial_exponent, self.shear_exponent)
        plain = [dual.real(term) for term in terms]
        logarithm = np.maximum(plain[0], plain[1])
        for _ in range(_NEWTON_STEPS):
            logarithm = _newton_step(logarithm, *plain)
        # One more step from the root carries its exact derivative.
        return dual.exp(_newton_step(logarithm, *terms))


def _newton_step(
    logarithm: np.ndarray, axial: Array, shear: Array, axial_exponent: Array, shear_exponent: Array
) -> Array:
    first = dual.exp(axial_exponent * (axial - logarithm))
    second = dual.exp(shear_exponent * (shear - logarithm))
    slope = dual.real(axial_exponent) * dual.real(first) + dual.real(shear_exponent) * dual.real(second)
    total = first + second
    return logarithm + dual.log(total) * (dual.real(total) / slope)


def interaction(
    radius: Array, wall: Array, length: Array, normal: Array, shear: Array, E: Array, yield_strength: Array
) -> Interaction:
    """A cylinder's stresses against its buckling resistances.

    Parameters
    ----------
    radius, wall, length : Array
        In m. The radius is that of the wall's middle.
    normal, shear : Array
        The sizes of the design stresses along the axis and round it, in Pa.
    E, yield_strength : Array
        In Pa. All the arguments broadcast.

    Returns
    -------
    Interaction
    """
    thinness = radius / wall
    omega = length / (wall * thinness**0.5)
    long_axial = dual.maximum(dual.minimum(1.0 + (1.0 - 2.0 * omega / thinness) / 30.0, 1.0), 0.6)
    imperfection = 0.62 / (1.0 + 1.91 * (thinness**0.5 / _FABRICATION_QUALITY) ** 1.44)
    strain = yield_strength / E * thinness
    chi_axial = _reduction(strain / (0.605 * long_axial), 0.2, imperfection)
    chi_shear = _reduction(
        strain * omega**0.5 / (0.75 * 3.0**0.5 * _shear_factor(omega, thinness)), 0.4, 0.65
    )
    resistance = yield_strength / RESISTANCE_FACTOR
    return Interaction(
        (normal + _STRESS_FLOOR) / (chi_axial * resistance),
        (shear + _STRESS_FLOOR) / (chi_shear * (resistance / 3.0**0.5)),
        1.25 + 0.75 * chi_axial,
        1.75 + 0.25 * chi_shear,
    )


def _shear_factor(omega: Array, thinness: Array) -> Array:
    """The standard's C_tau drops by 2 % at omega 10. Here it falls from omega 9, so it is never over the standard's."""
    short = (1.0 + 42.0 / omega**3) ** 0.5
    long = dual.maximum((omega / thinness) ** 0.5 / 3.0, 1.0)
    past = dual.minimum(dual.maximum(omega - 9.0, 0.0), 1.0)
    return short + (long - short) * (past * past * (3.0 - 2.0 * past))


def _reduction(slenderness_squared: Array, squash_limit: float, imperfection: Array) -> Array:
    """chi: 1 for a stocky wall, then falling in a line to 0.4, then elastic."""
    slenderness, plastic_limit = slenderness_squared**0.5, (imperfection / 0.4) ** 0.5
    falling = 1.0 - 0.6 * (slenderness - squash_limit) / (plastic_limit - squash_limit)
    is_elastic = dual.real(slenderness) >= dual.real(plastic_limit)
    return dual.where(
        dual.real(slenderness) <= np.minimum(squash_limit, dual.real(plastic_limit)),
        1.0,
        dual.where(is_elastic, imperfection / slenderness_squared, falling),
    )


def section_interaction(
    section: Section, length: Array, loads: tuple[Array, Array, Array, Array], E: Array, yield_strength: Array
) -> Interaction:
    """`interaction` of a shaft of this length, as if it had the local section throughout.

    `loads` are the design axial force, shear force, torque and bending moment, in N and N m.
    """
    # An optimiser's trial step may make the wall thicker than the radius.
    section = Section(section.diameter, dual.minimum(section.wall, 0.75 * section.diameter))
    axial, shear, torque, moment = loads
    return interaction(
        0.5 * (section.diameter - section.wall),
        section.wall,
        length,
        dual.magnitude(axial) / section.area + moment / section.bending_modulus,
        dual.magnitude(torque) / (2.0 * section.bending_modulus) + shear / section.peak_shear_area,
        E,
        yield_strength,
    )
