"""How often a design's intervals hold its long-run lives, over independent sets of estimated loads."""

from dataclasses import replace

import numpy as np

from drivetrain_fatigue.loads.estimate.conditions import EstimateConditions
from drivetrain_fatigue.loads.estimate.runs import estimate_load_set
from drivetrain_fatigue.loads.wind import bin_shares
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.physics.life.bootstrap import Bootstrap
from drivetrain_fatigue.physics.life.rating import bearing_life
from drivetrain_fatigue.physics.rotor.field import SAMPLES
from drivetrain_fatigue.physics.samples import Bin, LoadSet, Shard
from drivetrain_fatigue.studies.rating.intervals import BASIC, damage_by_block
from drivetrain_fatigue.studies.rating.rated import RatedDesign

WIND, AT_ONCE = WindDistribution(10.0), 100


class Population:
    """Each case's damage in many runs at each wind speed. The long-run life is that of them all."""

    def __init__(self, rotor, cases, wind_speeds, seeds=600):
        self.bins = tuple(map(Bin, bin_shares(WIND, wind_speeds, 3.0, 25.0), wind_speeds))
        self.runs, damage = [], []
        for index, speed in enumerate(wind_speeds):
            for first in range(1, seeds, AT_ONCE):
                conditions = EstimateConditions((speed,), tuple(range(first, first + AT_ONCE)), 0.14, 0.14)
                loads = estimate_load_set(rotor, conditions, WIND)
                self.rows, found = zip(
                    *(damage_by_block(RatedDesign.of(case, loads), BASIC) for case in cases), strict=True
                )
                self.runs += [replace(run, bin=index) for run in loads.runs]
                damage.append(found)
        self.damage = [np.concatenate(own)[..., 0] for own in zip(*damage, strict=True)]
        self.numbers = np.arange(len(self.runs)).reshape(len(wind_speeds), seeds)

    def _spreads(self, case, numbers):
        shard = Shard(np.empty(0), np.full(numbers.size, SAMPLES))
        loads = LoadSet((), self.bins, tuple(self.runs[number] for number in numbers.ravel()), [shard])
        bootstrap = Bootstrap(loads, self.damage[case][numbers.ravel()])
        return [
            bootstrap.spread(lambda yearly, own=own: bearing_life(self.rows[case], yearly, own))
            for own in range(2)
        ]

    def coverage(self, seeds, case=0):
        """Of MB1 and MB2, over all the sets of this many seeds a bin that the population holds."""
        lives = [spread.value for spread in self._spreads(case, self.numbers)]
        sets = np.split(self.numbers, self.numbers.shape[1] // seeds, axis=1)
        low, high = np.moveaxis(
            [[spread.interval() for spread in self._spreads(case, own)] for own in sets], -1, 0
        )
        return ((low <= lives) & (lives <= high)).mean(0)
