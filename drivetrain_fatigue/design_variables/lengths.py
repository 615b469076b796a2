"""Where the supports stand along the shaft."""

import numpy as np

from drivetrain_fatigue.design_variables.base import DRIVETRAIN, DesignVariable

_SHORTEST = 1e-3  # m; the least length that a geometry file may hold

OVERHANG = DesignVariable(
    "distance_hub_mb",
    "L_h1",
    f"{DRIVETRAIN}.outer_shape.distance_hub_mb",
    ("Flange to MB1",),
    start_range=lambda *_: (_SHORTEST, np.inf),
)
SPAN = DesignVariable(
    "distance_mb_mb",
    "L_12",
    f"{DRIVETRAIN}.outer_shape.distance_mb_mb",
    ("Span",),
    start_range=lambda *_: (_SHORTEST, np.inf),
)
