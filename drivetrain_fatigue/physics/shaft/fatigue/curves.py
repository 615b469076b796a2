"""S-N curves: DIN 743's for forged steel, the GL 2010 guideline's for ductile iron, or the user's own.

Both standards are taken second-hand. `docs/shaft.md` gives the sources, and what is our own assumption.
"""

from dataclasses import dataclass
from math import log10, sqrt

PARTIAL_FACTOR = 1.265  # on stress
CASTING_QUALITY = 3
LARGE_DIAMETER = 0.15  # m; from here on, DIN's factors for the stress gradient are constant
_MPA = 1e6
_FITTED_DIAMETER = 0.04  # m; of the specimens behind the press fit's notch factor
_SURVIVAL = 2.0 / 3.0  # of the mean strength


@dataclass(frozen=True)
class FatigueCurve:
    """A cycle of amplitude `q * strength` does the damage `q ** slope / cycles`. There is no endurance limit.

    Parameters
    ----------
    strength : float
        The amplitude at the knee in Pa, at zero mean stress, after the notch and the partial factor.
    cycles : float
        At the knee.
    slope, second_slope : float
        Over the knee, and under it.
    mean_stress_factor : float
        The strength that is lost for each unit of mean stress.
    shear_ratio : float
        The strength in shear over that in bending.
    notch_factor : float
        The one that `strength` holds.
    """

    strength: float
    cycles: float
    slope: float
    second_slope: float
    mean_stress_factor: float
    shear_ratio: float
    notch_factor: float


def _gradient_share(diameter: float) -> float:
    """From 0 at the standard's specimen of 7.5 mm to 1 at `LARGE_DIAMETER`."""
    return min(log10(diameter / 0.0075) / log10(20.0), 1.0)


def size_factor(diameter: float) -> float:
    """DIN 743's K2, for a diameter in m."""
    return 1.0 - 0.2 * _gradient_share(diameter)


def steel_surface_factor(tensile_strength: float, roughness: float) -> float:
    """DIN 743's KF, from a strength in Pa and Rz in micrometres."""
    return min(1.0 - 0.22 * log10(roughness) * (log10(tensile_strength / _MPA / 20.0) - 1.0), 1.0)


def iron_surface_factor(tensile_strength: float, roughness: float) -> float:
    """The GL guideline's Fo, from a strength in Pa and Rz in micrometres."""
    depth = log10(roughness)
    return 1.0 - 0.22 * depth**0.64 * log10(1.06 * tensile_strength / _MPA) + 0.45 * depth**0.53


def press_fit_notch(tensile_strength: float, diameter: float = LARGE_DIAMETER) -> float:
    """DIN 743's notch factor in bending at the edge of a press fit, from a strength in Pa and a diameter in m."""
    fitted = 2.7 * (tensile_strength / (1000.0 * _MPA)) ** 0.43
    at_specimen, at_shaft = (
        1.0 - 0.2 * log10(fitted) * _gradient_share(size) for size in (_FITTED_DIAMETER, diameter)
    )
    return fitted * at_specimen / at_shaft


def steel_curve(
    tensile_strength: float,
    notch: float,
    roughness: float,
    partial_factor: float = PARTIAL_FACTOR,
    diameter: float = LARGE_DIAMETER,
) -> FatigueCurve:
    """Forged steel.

    Parameters
    ----------
    tensile_strength : float
        Of the finished part, in Pa.
    notch : float
        The notch factor.
    roughness : float
        Rz in micrometres.
    partial_factor : float
    diameter : float
        In m. Every main shaft is past the size up to which it matters.
    """
    surface = steel_surface_factor(tensile_strength, roughness)
    strength = 0.5 * tensile_strength / (notch / size_factor(diameter) + 1.0 / surface - 1.0)
    mean_stress_factor = strength / (2.0 * tensile_strength - strength)
    return FatigueCurve(strength / partial_factor, 1e6, 5.0, 9.0, mean_stress_factor, 0.577, notch)


def iron_curve(
    tensile_strength: float,
    notch: float,
    roughness: float,
    partial_factor: float = PARTIAL_FACTOR,
    quality: int = CASTING_QUALITY,
) -> FatigueCurve:
    """Ductile iron. It takes what `steel_curve` does, and the casting's `quality` level, from 1 for the best."""
    raised = 1.06 * tensile_strength / _MPA
    weakening = sqrt(notch**2 - 1.0 + min(iron_surface_factor(tensile_strength, roughness), 1.0) ** -2)
    slope = 6.0 + 5.5 / weakening**2
    strength = (0.27 * raised + 100.0) * _MPA / weakening * _SURVIVAL * 0.85 ** (quality - 1)
    return FatigueCurve(
        strength / partial_factor,
        10.0 ** (6.8 - 3.6 / slope),
        slope,
        2.0 * slope - 1.0,
        0.00035 * raised + 0.08,
        0.65,
        notch,
    )
