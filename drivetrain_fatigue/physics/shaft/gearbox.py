"""What the shaft passes into the gearbox of a three-point suspension."""

import numpy as np

from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.shaft.beam import solve_beam
from drivetrain_fatigue.physics.shaft.influence import (
    mirror_signs,
    unit_loads_of_features,
    with_support_loads,
)


def gearbox_influence(arrangement: Arrangement, values: Values, features: tuple[str, ...]) -> np.ndarray:
    """Directions by the features, a constant and any rollers' support loads, in shaft axes at the mounts.

    The gearbox's own weight is not in it.
    """
    cases = with_support_loads(arrangement, unit_loads_of_features(arrangement, features, values["tilt"]))
    arriving = solve_beam(arrangement.beam(values), np.ones(1), cases).section_loads[
        -2, 0
    ]  # the last segment has no length
    return mirror_signs(arrangement)[:, None] * arriving
