"""The frame that an arrangement stands on, and the case that it hands to the tower."""

import numpy as np

from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.nacelle import bedplate, nose


def frame_inputs(arrangement: Arrangement) -> list[str]:
    """The values that `frame_of` reads, but for `ultimate_reactions` and `M_hub`."""
    names = [
        name
        for name in arrangement.beam_inputs
        if name in ("L_h1", "L_12", "gearbox_offset", "carrier_mass") or name.endswith("_load_centre")
    ]
    own = nose.INPUTS if arrangement.direct_drive else bedplate.INPUTS
    return [*names, "tilt", *(f"{bearing.name}_mass" for bearing in arrangement.bearings), *own]


def frame_of(arrangement: Arrangement, values: Values) -> bedplate.Bedplate | nose.Nose:
    return (
        nose.Nose(arrangement, values) if arrangement.direct_drive else bedplate.Bedplate(arrangement, values)
    )


def element_count(arrangement: Arrangement) -> int:
    return nose.ELEMENTS if arrangement.direct_drive else 2 * bedplate.ELEMENTS


def tower_shares(tower_top: np.ndarray, height: float) -> np.ndarray:
    """Each case's moment over the largest, at the tower's top and at its foot: (2, cases).

    The case that governs is the one whose lesser share is greatest.
    """
    fx, fy, _, mx, my, mz = tower_top
    moments = np.sqrt([mx**2 + my**2 + mz**2, (mx - height * fy) ** 2 + (my + height * fx) ** 2])
    return moments / np.maximum(moments.max(1, keepdims=True), 1e-9)
