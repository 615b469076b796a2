"""A bearing's steady temperature, where Palmgren's friction heat equals the cooling to the nacelle."""

from dataclasses import dataclass, replace

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array, Dual
from drivetrain_fatigue.physics.life.lubrication import Lubricant

_THIN_FILM = 2000.0  # mm2/s times rpm; the viscous moment is constant under it
_MAX_STEPS = 100


@dataclass(frozen=True)
class HeatBalance:
    """SI, but for rpm. Speed and load are arrays over runs."""

    lubricant: Lubricant
    ambient: float  # kelvin
    f0: float
    f1: float
    resistance: Array  # K/W
    pitch_diameter: Array
    rpm: Array  # mean
    load_speed: Array  # mean of P times rad/s

    def heat(self, kelvin: Array) -> Array:
        film = dual.maximum(self.lubricant.viscosity(kelvin) * self.rpm, _THIN_FILM)
        viscous_moment = 0.1 * self.f0 * film ** (2.0 / 3.0) * self.pitch_diameter**3
        return viscous_moment * self.rpm * (np.pi / 30.0) + self.f1 * self.pitch_diameter * self.load_speed

    def excess(self, kelvin: Array) -> Array:
        return kelvin - self.ambient - self.resistance * self.heat(kelvin)

    def temperature(self) -> Array:
        """The excess rises and is concave, so Newton's steps from the ambient climb straight to its root."""
        names = ("resistance", "pitch_diameter", "rpm", "load_speed")
        plain = replace(self, **{name: dual.real(getattr(self, name)) for name in names})  # type: ignore[arg-type]
        kelvin = np.full(np.shape(plain.rpm), self.ambient)
        for _ in range(_MAX_STEPS):
            excess = plain.excess(Dual(kelvin, np.ones(1)))
            slope = excess.tangent[..., 0]
            if not np.abs(excess.value / slope).max() > 1e-10:
                break
            kelvin = kelvin - excess.value / slope
        # One more step, with the arguments' derivatives in it, is the implicit function theorem.
        return kelvin - self.excess(kelvin) / slope


def cooled_area(pitch_diameter: Array, width: Array) -> Array:
    """The bore's and the outside's surfaces together, through which the heat leaves."""
    return 2.0 * np.pi * pitch_diameter * width
