"""From a file's own axes to fixed shaft axes at the rotor apex."""

import re

import numpy as np

from drivetrain_fatigue.loads.formats import format_of
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.raw import RawFile
from drivetrain_fatigue.loads.selection import Pick

Series = dict[str, np.ndarray]

_LEAST_TURNS = 0.4  # under this, either sense of rotation leaves the weight nearly steady
_ALIGNED = np.radians(0.5)
_OFF_THE_APEX = re.compile(r"(?i)bearing|gauge|gage|flange|\bMB\d?\b")


def turns_backwards(side: np.ndarray, up: np.ndarray, azimuth: np.ndarray) -> bool:
    """Whether rotating forces show the rotor's weight as steady only if the azimuth runs anticlockwise."""
    every = slice(None, None, max(len(side) // 500, 1))
    force, turn = side[every] + 1j * up[every], np.exp(1j * azimuth[every])
    if abs((turn * turn).mean()) > np.sinc(2.0 * _LEAST_TURNS) + 0.3:
        return False
    forwards, backwards = (force * turn).mean(), (force * turn.conj()).mean()
    return bool(-backwards.imag > max(1.5 * abs(forwards), 0.7 * np.abs(force).mean()))


def to_fixed_frame_at_apex(series: Series, picks: dict[str, Pick], options: ReadOptions) -> None:
    turning = [(y, z) for y, z in (("Fy", "Fz"), ("My", "Mz")) if picks[y].rotating]
    if turning:
        cos, sin = np.cos(series["azimuth"]), np.sin(series["azimuth"])
        for y, z in turning:
            series[y], series[z] = series[y] * cos - series[z] * sin, series[y] * sin + series[z] * cos
    if picks["My"].at_gauge and options.gauge_distance:
        series["My"] = series["My"] - options.gauge_distance * series["Fz"]
        series["Mz"] = series["Mz"] + options.gauge_distance * series["Fy"]


def may_be_off_the_apex(raw: RawFile, bending: Pick, options: ReadOptions) -> bool:
    """Whether only the user can know where this moment was taken, and has not said."""
    if options.gauge_distance is not None:
        return False
    return format_of(raw.path).has_free_sensors or bool(_OFF_THE_APEX.search(raw.label(bending.index)))


def along_mean_wind(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The component that IEC 61400-1 calls the wind speed. Each sample's magnitude would add sideways turbulence."""
    direction = np.arctan2(y.mean(), x.mean())
    return x if abs(direction) < _ALIGNED else x * np.cos(direction) + y * np.sin(direction)
