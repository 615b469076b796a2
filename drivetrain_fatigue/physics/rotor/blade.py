"""A rotor's blades as tables of steady aerodynamic load, and those loads summed at the apex.

Shaft axes: x downwind, z up. The rotor turns about +x, and a blade at azimuth 0 points up.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

PITCH_STEP = np.radians(1.0)  # between the rows of a table


@dataclass(frozen=True, eq=False)
class Blades:
    """Each station stands for a stretch of the blade.

    Attributes
    ----------
    count : int
    tip_radius : float
        Of the swept disc, m.
    hub_height : float
        m.
    tilt : float
        rad. Positive where the shaft's upwind end is raised, so negative for a raised downwind rotor.
    radius, offset : ndarray, shape (stations,)
        From the shaft's axis, and downwind of the apex, m.
    cone : ndarray, shape (stations,)
        rad. Positive where the blade leans upwind.
    twist : ndarray, shape (stations,)
        rad.
    least_pitch : float
        rad. That of the tables' first row.
    turning : ndarray, shape (2, stations, pitches, inflows)
        The force normal to the blade and that along its path, with induction, over the square of the undisturbed
        relative wind, in kg/m. With Vx through the rotor and Vy against the path, the last axis is
        Vx / (Vx + Vy) in even steps from 0 to 1.
    standing : ndarray, shape (2, stations, angles)
        Lift and drag over the square of the wind, in kg/m, at angles of attack in even steps from -pi to pi.
    """

    count: int
    tip_radius: float
    hub_height: float
    tilt: float
    radius: np.ndarray
    offset: np.ndarray
    cone: np.ndarray
    twist: np.ndarray
    least_pitch: float
    turning: np.ndarray
    standing: np.ndarray

    @property
    def pitches(self) -> np.ndarray:
        return self.least_pitch + PITCH_STEP * np.arange(self.turning.shape[2])

    @cached_property
    def _packed(self) -> np.ndarray:
        """Both forces as one complex number, so that one look-up serves."""
        return (self.turning[0] + 1j * self.turning[1]).ravel()

    def profile(self, azimuth: np.ndarray, shear_exponent: float) -> np.ndarray:
        """The mean wind at each station over that at the hub: shape (stations, samples) from (samples,)."""
        rise = np.outer(self.radius * np.cos(self.tilt), np.cos(azimuth))
        rise -= (self.offset * np.sin(self.tilt))[:, None]
        return (1.0 + rise / self.hub_height) ** shear_exponent

    def turning_loads(
        self, wind: np.ndarray, azimuth: np.ndarray, speed: np.ndarray, pitch: np.ndarray
    ) -> np.ndarray:
        """One blade's loads at the apex, with the wake in equilibrium.

        Parameters
        ----------
        wind : ndarray, shape (stations, samples)
            The horizontal wind at each station, m/s.
        azimuth, speed, pitch : ndarray, shape (samples,)
            rad, rad/s and rad.

        Returns
        -------
        ndarray, shape (6, samples)
            Fx, Fy, Fz, Mx, My, Mz in fixed shaft axes, N and N m.
        """
        through, against = self._components(wind, azimuth, 0.0)
        through = np.maximum(through, 1e-3)
        against = np.maximum(against + np.outer(self.radius, speed), 1e-3)
        _, stations, rows, columns = self.turning.shape
        row, down = _cell((pitch - self.least_pitch) / PITCH_STEP, rows)
        column, across = _cell(through / (through + against) * (columns - 1), columns)
        corner = (np.arange(stations)[:, None] * rows + row) * columns + column
        near, far = (
            _between(self._packed[at], self._packed[at + 1], across) for at in (corner, corner + columns)
        )
        forces = _between(near, far, down) * (through**2 + against**2)
        return self._at_apex(forces.real, forces.imag, azimuth)

    def parked_loads(self, wind: np.ndarray, azimuth: np.ndarray, yaw: float) -> np.ndarray:
        """As `turning_loads`, for a feathered blade at rest in a wind that is `yaw` (rad) off the shaft."""
        through, against = self._components(wind, azimuth, yaw)
        inflow = np.arctan2(through, against)
        attack = (inflow - self.twist[:, None] + 0.5 * np.pi) % (2.0 * np.pi)  # from -pi, at a pitch of pi/2
        angles = self.standing.shape[2]
        column, across = _cell(attack / (2.0 * np.pi) * (angles - 1), angles)
        station = np.arange(len(self.radius))[:, None]
        lift, drag = _between(
            self.standing[:, station, column], self.standing[:, station, column + 1], across
        )
        speed = np.hypot(through, against)
        return self._at_apex(
            speed * (lift * against + drag * through), speed * (lift * through - drag * against), azimuth
        )

    def _components(self, wind: np.ndarray, azimuth: np.ndarray, yaw: float) -> tuple[np.ndarray, np.ndarray]:
        """The wind normal to the blade, and against its path."""
        axial, side, up = np.cos(yaw) * np.cos(self.tilt), np.sin(yaw), np.cos(yaw) * np.sin(self.tilt)
        cos, sin = np.cos(azimuth), np.sin(azimuth)
        through = (axial * np.cos(self.cone))[:, None] + np.outer(np.sin(self.cone), up * cos - side * sin)
        return wind * through, wind * (up * sin + side * cos)

    def _at_apex(self, normal: np.ndarray, along: np.ndarray, azimuth: np.ndarray) -> np.ndarray:
        cos_cone, sin_cone = np.cos(self.cone), np.sin(self.cone)
        arm = self.offset * sin_cone - self.radius * cos_cone
        thrust, outward, flap = np.array([cos_cone, sin_cone, arm]) @ normal
        forward, torque, twisting = np.array([np.ones_like(arm), self.radius, -self.offset]) @ along
        turn = np.exp(1j * azimuth)  # as y + i z, the blade lies along i turn and moves along -turn
        force, moment = (1j * outward - forward) * turn, (1j * twisting - flap) * turn
        return np.array([thrust, force.real, force.imag, torque, moment.real, moment.imag])


def _cell(position: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The table entry below each position, and the share of the way to the next. The ends are held."""
    position = np.clip(position, 0.0, size - 1.0 - 1e-9)
    index = position.astype(np.intp)
    return index, position - index


def _between(low: np.ndarray, high: np.ndarray, share: np.ndarray) -> np.ndarray:
    return low + (high - low) * share
