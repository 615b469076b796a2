"""How one bearing is lubricated, and how warm it runs."""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.life.lubrication import KELVIN, LARGEST_A_ISO, Lubricant
from drivetrain_fatigue.physics.life.temperature import HeatBalance, cooled_area

# W/(m2 K). It gives HIPERWIND D5.4's rise of about 24 K for its bearing: see docs/modified_life.md.
DEFAULT_HEAT_TRANSFER = 55.0


@dataclass(frozen=True)
class Operation:
    """The temperature is `temperature`, or else the load set's row `channel`, or else solved for."""

    lubricant: Lubricant
    cleanliness: str | float  # a class of `lubrication.CLEANLINESS`, or e_C itself
    f0: float
    f1: float
    temperature: float | None = None  # kelvin
    channel: str | None = None
    ambient: float = 20.0 + KELVIN
    heat_transfer: float = DEFAULT_HEAT_TRANSFER
    thermal_resistance: float | None = None  # K/W, in place of `heat_transfer`
    largest_a_iso: float = LARGEST_A_ISO

    @property
    def solves_temperature(self) -> bool:
        return self.temperature is None and self.channel is None

    def kelvin(self, pitch_diameter: Array, width: Array, rpm: np.ndarray, load_speed: Array) -> Array:
        """For each run, from its mean speed and its mean of P times rad/s. None where a channel gives it."""
        if not self.solves_temperature:
            return None if self.channel else np.full(len(rpm), self.temperature)
        resistance = self.thermal_resistance or 1.0 / (
            self.heat_transfer * cooled_area(pitch_diameter, width)
        )
        return HeatBalance(
            self.lubricant, self.ambient, self.f0, self.f1, resistance, pitch_diameter, rpm, load_speed
        ).temperature()
