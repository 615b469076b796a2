"""Rotor speed and pitch against wind, by the rules of WISDEM's regulation, on the tabulated blades."""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.physics.rotor.blade import Blades

_WINDS = np.arange(1.0, 45.01, 0.25)  # m/s: gusts reach far past cut-out, and the rotor regulates on
_SECTORS = 4


@dataclass(frozen=True)
class Regulation:
    """The controller's limits.

    Attributes
    ----------
    shaft_power : float
        Rated power over the drivetrain's efficiency, W.
    tip_speed_ratio : float
    least_speed, most_speed : float
        rad/s.
    thrust_shaving : float
        The thrust is held to this share of what it would be at rated wind.
    """

    shaft_power: float
    tip_speed_ratio: float
    least_speed: float
    most_speed: float
    thrust_shaving: float = 1.0


@dataclass(frozen=True, eq=False)
class Schedule:
    """Steady operating points. Each array has one entry a wind speed, in SI with angles in rad."""

    wind: np.ndarray
    speed: np.ndarray
    pitch: np.ndarray
    thrust: np.ndarray
    torque: np.ndarray
    rated_wind: float

    def at(self, wind: np.ndarray | float) -> tuple[np.ndarray, ...]:
        """Speed, pitch and torque."""
        return tuple(np.interp(wind, self.wind, values) for values in (self.speed, self.pitch, self.torque))


def regulate(blades: Blades, rules: Regulation, shear_exponent: float) -> Schedule:
    """Track the tip-speed ratio within the speed limits, then pitch to hold thrust and power.

    Off that ratio the pitch is the one that gives most power. Past rated wind the speed stays where it is.
    """
    tracking = _WINDS * rules.tip_speed_ratio / blades.tip_radius
    speed = np.clip(tracking, min(rules.least_speed, rules.most_speed), rules.most_speed)
    thrust, torque = _over_pitch(blades, speed, shear_exponent)
    best = np.where(speed == tracking, 0.0, _peak(torque))  # as rows of the table
    rated_wind = _rated_wind(_at_rows(torque, best) * speed, rules.shaft_power)
    most_thrust = np.inf
    if rules.thrust_shaving < 1.0:
        most_thrust = rules.thrust_shaving * float(np.interp(rated_wind, _WINDS, _at_rows(thrust, best)))
        shaved = np.maximum(best, _falls_to(thrust, most_thrust))
        rated_wind = _rated_wind(_at_rows(torque, shaved) * speed, rules.shaft_power)

    # The rated point joins the grid, so that the peak of thrust is not cut off.
    at = int(np.searchsorted(_WINDS, rated_wind))
    wind = np.insert(_WINDS, at, rated_wind)
    best = np.insert(best, at, np.interp(rated_wind, _WINDS, best))
    speed = np.interp(np.minimum(wind, rated_wind), _WINDS, speed)
    thrust, torque = _over_pitch(blades, speed, shear_exponent, wind)
    rows = np.maximum(best, _falls_to(thrust, most_thrust))
    rows[at + 1 :] = np.maximum(rows[at], _falls_to(torque * speed[:, None], rules.shaft_power)[at + 1 :])
    pitch = np.interp(rows, np.arange(len(blades.pitches)), blades.pitches)
    held = np.clip(_at_rows(torque, rows), 0.0, rules.shaft_power / speed)
    return Schedule(wind, speed, pitch, _at_rows(thrust, rows), held, rated_wind)


def _over_pitch(
    blades: Blades, speed: np.ndarray, shear_exponent: float, wind: np.ndarray = _WINDS
) -> tuple[np.ndarray, np.ndarray]:
    """The rotor's mean thrust and torque, each of shape (winds, pitches)."""
    sectors = 2.0 * np.pi * np.arange(_SECTORS) / _SECTORS
    point, pitch, azimuth = (
        grid.ravel() for grid in np.meshgrid(np.arange(len(wind)), blades.pitches, sectors, indexing="ij")
    )
    local = wind[point] * blades.profile(azimuth, shear_exponent)
    loads = blades.turning_loads(local, azimuth, speed[point], pitch)
    thrust, torque = blades.count * loads[[0, 3]].reshape(2, len(wind), -1, _SECTORS).mean(axis=-1)
    return thrust, torque


def _rated_wind(power: np.ndarray, wanted: float) -> float:
    """A rotor that never gets there is rated where it does best."""
    if power.max() <= wanted:
        return float(_WINDS[power.argmax()])
    after = max(int((power > wanted).argmax()), 1)
    return float(np.interp(wanted, power[after - 1 : after + 1], _WINDS[after - 1 : after + 1]))


def _at_rows(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return np.array(
        [np.interp(row, np.arange(len(line)), line) for row, line in zip(rows, values, strict=True)]
    )


def _peak(values: np.ndarray) -> np.ndarray:
    """Where each line is greatest, by a parabola through three entries."""
    top = values.argmax(axis=1)
    middle = np.clip(top, 1, values.shape[1] - 2)
    before, at, after = (values[np.arange(len(values)), middle + step] for step in (-1, 0, 1))
    bend = 2.0 * at - before - after
    shift = np.divide(0.5 * (after - before), bend, out=(top - middle).astype(float), where=bend > 0.0)
    return middle + np.clip(shift, -1.0, 1.0)


def _falls_to(values: np.ndarray, limit: float) -> np.ndarray:
    """Where each line falls through the limit for the last time, or 0 if it is never above."""
    above, lines, last = values > limit, np.arange(len(values)), values.shape[1] - 1
    row = np.minimum(last - above[:, ::-1].argmax(axis=1), last - 1)
    high, low = values[lines, row], values[lines, row + 1]
    share = np.divide(
        high - limit, high - low, out=np.ones(len(values)), where=above.any(1) & ~above[:, last]
    )
    return np.where(above.any(axis=1), row + share, 0.0)
