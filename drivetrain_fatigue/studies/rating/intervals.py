"""The scatter of a rated design's lives, from the sums that its passes have left."""

import numpy as np

from drivetrain_fatigue.physics.life.bootstrap import Bootstrap, Figure, Spread
from drivetrain_fatigue.physics.samples import LoadSet


def spread_of(loads: LoadSet, by_block: np.ndarray, figure: Figure) -> Spread | None:
    """Of one figure, as `Bootstrap` takes its sums. None for a duration table."""
    bootstrap = Bootstrap(loads, by_block)
    return bootstrap.spread(figure) if bootstrap.has_scatter else None
