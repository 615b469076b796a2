"""The variables that pass between the components of a design with rollers."""

import numpy as np

from drivetrain_fatigue.components.variables import VARIABLES, Variable
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.rollers.layout import start_values

DIRECTIONS = "x, y, z, about y and about z at each roller bearing's middle, in shaft axes and SI"
SHAFT_STIFFNESS = f"The shaft's stiffness between the roller bearings: {DIRECTIONS}"

_ROLLERS = {
    "roller_diameter": ("m", "Mean diameter of the rollers, for each bearing that has them"),
    "roller_length": ("m", "Effective length of the rollers, for each bearing that has them"),
    "contact_angle": ("deg", "Contact angle, for each bearing whose rollers carry thrust"),
}
_OF_A_BEARING = {
    "C0": Variable("N", "Basic static load rating of {}", 6.0e7),
    "bare_mass": Variable("kg", "Mass of {} without its housing", 5.0e3),
    "count": Variable(None, "Rollers in one row of {}", 60.0),
    "proportions": Variable(None, "Limits on the proportions of {}; each at most 1", (0.5,) * 5),
}


def roller_variable(arrangement: Arrangement, name: str) -> Variable:
    """One of the rollers' dimensions, or one of a bearing's sizes."""
    if name in _ROLLERS:
        return Variable(*_ROLLERS[name], tuple(start_values(arrangement.bearings)[name]))
    bearing, _, size = name.partition("_")
    if size in _OF_A_BEARING:
        return _OF_A_BEARING[size]._replace(desc=_OF_A_BEARING[size].desc.format(bearing.upper()))
    return VARIABLES[name]


def harmless_stiffness(arrangement: Arrangement) -> np.ndarray:
    """A start for `shaft_stiffness`, with which any load has an equilibrium."""
    return 1e9 * np.eye(5 * len(arrangement.roller_bearings))
