"""The slices that a roller is cut into."""

import numpy as np

from drivetrain_fatigue.physics.life.lubrication import ROLLER_POWERS

LAMINAE = 30  # the edge stress's correction is made for this many: with 10, life is up to a third shorter
PADDED = 32  # the kernels add two that never touch, so that their loops vectorise without a remainder
NEVER_TOUCHES = 1e9  # mm; the drop of those two

_FROM_MIDDLE = 2.0 * np.arange(LAMINAE) + 1.0 - LAMINAE
POSITIONS = _FROM_MIDDLE / LAMINAE  # of their middles, between a roller's ends at -1 and 1
# ISO/TS 16281's stand-in for edge stress, to the power 4.5 with which it enters the damage.
RISERS = (1.0 - 0.01 / np.log(1.985 * np.abs(_FROM_MIDDLE) / (2.0 * LAMINAE - 2.0))) ** 4.5

# In a_ISO^(-9/8): the power of its bracket, and that of (Pks / C)^4.5 inside it.
BRACKET_POWER = 1.125 * ROLLER_POWERS[2]
LOAD_POWER = -ROLLER_POWERS[1] / 4.5


def padded(per_lamina: np.ndarray, fill: float = 0.0) -> np.ndarray:
    """With the last axis filled up to `PADDED`."""
    whole = np.full((*per_lamina.shape[:-1], PADDED), fill)
    whole[..., :LAMINAE] = per_lamina
    return whole
