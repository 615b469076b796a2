"""A whole rotor's loads on the shaft, running in turbulence or parked in a storm."""

from dataclasses import dataclass, replace

import numpy as np

from drivetrain_fatigue.physics.constants import GRAVITY
from drivetrain_fatigue.physics.rotor.blade import Blades
from drivetrain_fatigue.physics.rotor.field import SAMPLES, TIME_STEP, Gusts
from drivetrain_fatigue.physics.rotor.schedule import Regulation, Schedule

STORM_SHEAR = 0.11  # of the standard's extreme wind model
_PARKED_AZIMUTHS = 12  # from one blade to the next


@dataclass(frozen=True, eq=False)
class Rotor:
    """A tabulated rotor.

    Attributes
    ----------
    blades : Blades
    regulation : Regulation
    mass : float
        Of the blades and the hub system, kg.
    centre : float
        Its centre of mass, downwind of the apex, m.
    inertia : float
        About the shaft, kg m2.
    """

    blades: Blades
    regulation: Regulation
    mass: float
    centre: float
    inertia: float

    def weighing(self, mass: float | None) -> "Rotor":
        """With another mass at the same centre, if one is given."""
        return self if mass is None else replace(self, mass=mass)

    @property
    def weight(self) -> np.ndarray:
        """Its six loads at the apex, N and N m."""
        along, down = (
            self.mass * GRAVITY * np.sin(self.blades.tilt),
            self.mass * GRAVITY * np.cos(self.blades.tilt),
        )
        return np.array([along, 0.0, -down, 0.0, self.centre * down, 0.0])

    def lag(self, schedule: Schedule) -> float:
        """The time constant, in s, of its speed under the usual torque law at rated wind: I omega / (3 Q)."""
        speed, _, torque = schedule.at(schedule.rated_wind)
        return float(self.inertia * speed / (3.0 * torque))

    def azimuths(self, first: np.ndarray) -> np.ndarray:
        """Each blade's, of shape (blades, samples), from the first one's."""
        return first + 2.0 * np.pi * np.arange(self.blades.count)[:, None] / self.blades.count


@dataclass(frozen=True, eq=False)
class RotorResponse:
    """Ten minutes of a running rotor. Each series has the shape (samples,).

    Attributes
    ----------
    loads : ndarray, shape (6, samples)
        At the apex in fixed shaft axes, with the rotor's weight, N and N m. The torque is the aerodynamic one.
    shaft_torque : ndarray
        What the generator holds against it, N m. The rotor's inertia takes up the difference.
    speed, azimuth, pitch, wind : ndarray
        rad/s, rad, rad, and m/s at the hub.
    """

    loads: np.ndarray
    shaft_torque: np.ndarray
    speed: np.ndarray
    azimuth: np.ndarray
    pitch: np.ndarray
    wind: np.ndarray


def run_in_turbulence(
    rotor: Rotor, schedule: Schedule, gusts: Gusts, wind: float, sigma: float, shear_exponent: float
) -> RotorResponse:
    """The operating point follows the disc's mean wind with the rotor's lag, and each station its own wind.

    `wind` is the mean at hub height and `sigma` its standard deviation, both in m/s.
    """
    blades = rotor.blades
    areas = blades.radius * np.gradient(blades.radius)
    over_disc = np.fft.rfft(gusts.harmonics[:, :, 0] @ (areas / areas.sum()))
    lagging = over_disc / (1.0 + 2j * np.pi * np.fft.rfftfreq(SAMPLES, TIME_STEP) * rotor.lag(schedule))
    speed, pitch, torque = schedule.at(wind + sigma * np.fft.irfft(lagging, SAMPLES))
    azimuths = rotor.azimuths(TIME_STEP * (np.cumsum(speed) - 0.5 * (speed + speed[0])))
    loads = np.repeat(rotor.weight[:, None], SAMPLES, axis=1)
    for azimuth, turbulence in zip(azimuths, gusts.met_at(azimuths), strict=True):
        local = wind * blades.profile(azimuth, shear_exponent) + sigma * turbulence
        loads += blades.turning_loads(local, azimuth, speed, pitch)
    return RotorResponse(loads, torque, speed, azimuths[0], pitch, wind + sigma * gusts.hub)


def idle_in_storm(rotor: Rotor, wind: float, yaws: np.ndarray) -> np.ndarray:
    """Loads of shape (6, yaws x azimuths) on a feathered rotor in a steady `wind` (m/s), at `yaws` (rad).

    It is free to turn, so the shaft carries no torque.
    """
    blades = rotor.blades
    first = 2.0 * np.pi / blades.count * np.arange(_PARKED_AZIMUTHS) / _PARKED_AZIMUTHS
    by_yaw = [
        sum(
            blades.parked_loads(wind * blades.profile(azimuth, STORM_SHEAR), azimuth, yaw)
            for azimuth in rotor.azimuths(first)
        )
        for yaw in yaws
    ]
    loads = np.hstack(by_yaw) + rotor.weight[:, None]
    loads[3] = 0.0
    return loads
