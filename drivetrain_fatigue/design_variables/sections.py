"""The sections of the shaft, and of the nose that a direct drive's shaft turns around."""

import numpy as np

from drivetrain_fatigue.design_variables.base import DRIVETRAIN, DesignVariable
from drivetrain_fatigue.physics.arrangement import Values


def _nose(least: Values) -> float:
    return np.max(least.get("nose_diameter", 0.0))


DIAMETER = DesignVariable(
    "lss_diameter",
    "lss_diameter",
    f"{DRIVETRAIN}.lss.diameter",
    ("Diameter at the flange", "Diameter at the far end"),
    start_range=lambda least, _: (2.0 * least["lss_wall_thickness"] + _nose(least), np.inf),
)
WALL = DesignVariable(
    "lss_wall_thickness",
    "lss_wall_thickness",
    f"{DRIVETRAIN}.lss.wall_thickness",
    ("Wall at the flange", "Wall at the far end"),
    scale=0.1,
    shown=("mm", ".1f"),
    start_range=lambda least, drawn: (0.0, 0.5 * (drawn["lss_diameter"] - _nose(least))),
    most=lambda values: 0.5 * values["lss_diameter"],
    stoutest=lambda values: 0.25 * values["lss_diameter"],
)
NOSE_DIAMETER = DesignVariable(
    "nose_diameter",
    "nose_diameter",
    f"{DRIVETRAIN}.nose.diameter",
    ("Nose diameter at the root", "Nose diameter at the tip"),
    start_range=lambda _, drawn: (0.0, np.min(drawn["lss_diameter"] - 2.0 * drawn["lss_wall_thickness"])),
)
