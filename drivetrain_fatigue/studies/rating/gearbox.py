"""What a three-point suspension passes into its gearbox."""

from functools import partial
from typing import cast

import numpy as np

from drivetrain_fatigue.physics.bearings.rows import at_samples
from drivetrain_fatigue.physics.samples import HUB_FEATURES, Shard
from drivetrain_fatigue.physics.shaft.condensed import support_loads
from drivetrain_fatigue.physics.shaft.fatigue.nonlinear import NonlinearLoads, RollerLoads, ZeroLoads
from drivetrain_fatigue.physics.shaft.gearbox import gearbox_influence
from drivetrain_fatigue.physics.shaft.springs import Y, Z
from drivetrain_fatigue.results.design import GearboxLoads
from drivetrain_fatigue.studies.rating.describe import DIRECTIONS, hub_loads
from drivetrain_fatigue.studies.rating.rated import RatedDesign


def gearbox_loads(rated: RatedDesign) -> GearboxLoads:
    """With rollers: the extremes over both ends of the play, their mean, and each ultimate case at its worse end."""
    case, loads = rated.case, rated.loads
    arrangement, values = case.arrangement, rated.beam_values
    ends: list[NonlinearLoads] = [ZeroLoads()]
    if rating := rated.roller_rating:
        ends = [RollerLoads.of(rated.roller_system, end, rating) for end in range(arrangement.play_ends)]
    summing = partial(
        _run_sums, gearbox_influence(arrangement, values, loads.features), ends, len(loads.features)
    )
    totals, lowest, highest = np.concatenate(loads.map_shards(summing, np.arange(len(loads.runs))), 1)
    repeats = loads.repeats_per_year()
    seconds = repeats @ [run.seconds for run in loads.runs]
    statistics = {"mean": repeats @ totals / (seconds or 1.0), "min": lowest.min(0), "max": highest.max(0)}
    result = {name: dict(zip(DIRECTIONS, each.tolist(), strict=True)) for name, each in statistics.items()}
    if case.ultimate_case_count:
        result["ultimate"] = _ultimate(rated)
    return cast(GearboxLoads, result)


def _run_sums(
    influence: np.ndarray, ends: list[NonlinearLoads], features: int, shard: Shard, runs: np.ndarray
) -> np.ndarray:
    """(integral over time, least, greatest) by runs by directions."""
    linear, solved, found = influence[:, : features + 1], influence[:, features + 1 :], []
    for run, block in zip(runs.tolist(), shard.blocks(), strict=True):
        series = at_samples(linear, block) + np.array([solved @ end(run, block) for end in ends])
        found.append(
            [series.mean(0) @ block[features + 1].astype(float), series.min((0, 2)), series.max((0, 2))]
        )
    return np.swapaxes(found, 0, 1)


def _ultimate(rated: RatedDesign) -> dict[str, list[float]]:
    arrangement, hub = rated.case.arrangement, hub_loads(rated)
    influence, columns = (
        gearbox_influence(arrangement, rated.beam_values, HUB_FEATURES),
        len(HUB_FEATURES) + 1,
    )
    passed = at_samples(influence[:, :columns], np.delete(hub, 3, axis=0))
    if arrangement.roller_bearings:
        solved = support_loads(arrangement, rated["roller_displacement"], rated["roller_load"])
        by_end = passed[:, None] + (influence[:, columns:] @ solved).reshape(len(passed), -1, passed.shape[1])
        passed = by_end[:, np.hypot(by_end[Y], by_end[Z]).argmax(0), np.arange(passed.shape[1])]
    return dict(zip(DIRECTIONS, passed.tolist(), strict=True)) | {"Mx": hub[3].tolist()}
