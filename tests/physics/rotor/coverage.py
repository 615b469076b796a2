"""How often the example's intervals hold its long-run lives, over independent sets of estimated loads."""

import numpy as np

from drivetrain_fatigue import read_case
from drivetrain_fatigue.loads.estimate.conditions import EstimateConditions
from drivetrain_fatigue.loads.estimate.runs import estimate_load_set
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.physics.life.rating import bearing_life
from drivetrain_fatigue.studies.rating.intervals import BASIC, LifeScatter, damage_by_block
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from tests.physics.rotor.simple_rotor import simple_rotor


def coverage(seeds, wind_speeds, sets=100, rotor=None):
    """By bearing. The long-run life is that of all the sets' damage together."""
    case, rotor, names, intervals, damage = read_case(), rotor or simple_rotor(), ("mb1", "mb2"), [], []
    for number in range(sets):
        conditions = EstimateConditions(
            wind_speeds, tuple(range(1 + number * seeds, 1 + (number + 1) * seeds)), 0.14, 0.14
        )
        rated = RatedDesign.of(case, estimate_load_set(rotor, conditions, WindDistribution(10.0)))
        scatter, (rows, by_block) = LifeScatter(rated), damage_by_block(rated, BASIC)
        intervals.append([scatter.spread(name, BASIC).interval() for name in names])
        damage.append(rated.repeats @ by_block[..., 0].sum(1))
    lives, (low, high) = (
        [bearing_life(rows, np.mean(damage, 0), index) for index in range(2)],
        np.moveaxis(intervals, -1, 0),
    )
    return dict(zip(names, ((low <= lives) & (lives <= high)).mean(0).tolist(), strict=True))
