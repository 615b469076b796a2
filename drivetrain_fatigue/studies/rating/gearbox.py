"""What a three-point suspension passes into its gearbox."""

from typing import cast

import numpy as np

from drivetrain_fatigue.physics.bearings.rows import at_samples
from drivetrain_fatigue.physics.samples import HUB_FEATURES
from drivetrain_fatigue.physics.shaft.gearbox import gearbox_influence
from drivetrain_fatigue.results.design import GearboxLoads
from drivetrain_fatigue.studies.rating.describe import DIRECTIONS, hub_loads
from drivetrain_fatigue.studies.rating.rated import RatedDesign


def gearbox_loads(rated: RatedDesign) -> GearboxLoads:
    case, loads = rated.case, rated.loads
    arrangement, values = case.arrangement, rated.beam_values
    influence = gearbox_influence(arrangement, values, loads.features)
    total, seconds, lowest, highest = np.zeros(5), 0.0, np.full(5, np.inf), np.full(5, -np.inf)
    for block, repeats in zip(loads.blocks(), loads.repeats_per_year(), strict=True):
        series, time = at_samples(influence, block), repeats * block[loads.rows.index("dt")].astype(float)
        total, seconds = total + series @ time, seconds + time.sum()
        lowest, highest = np.minimum(lowest, series.min(1)), np.maximum(highest, series.max(1))
    statistics = {"mean": total / (seconds or 1.0), "min": lowest, "max": highest}
    result = {name: dict(zip(DIRECTIONS, each.tolist(), strict=True)) for name, each in statistics.items()}
    if case.ultimate_case_count:
        hub = hub_loads(rated)
        passed = at_samples(gearbox_influence(arrangement, values, HUB_FEATURES), np.delete(hub, 3, axis=0))
        result["ultimate"] = dict(zip(DIRECTIONS, passed.tolist(), strict=True)) | {"Mx": hub[3].tolist()}
    return cast(GearboxLoads, result)
