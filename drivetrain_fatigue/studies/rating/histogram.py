"""Each bearing's load-revolution histogram over the design life, for its supplier."""

from functools import partial

import numpy as np

from drivetrain_fatigue.files.csv_out import to_csv
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.bearings.rows import rolling_rows
from drivetrain_fatigue.physics.life.histogram import (
    Histogram,
    bearing_series,
    histograms,
    resultants,
    row_series,
)
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, LoadSet, Shard
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.rollers import worst_end

CLASSES = 30
_LOADS = (("radial", "kN"), ("axial", "kN"), ("moment", "kNm"))


def load_histograms(rated: RatedDesign, classes: int = CLASSES) -> dict[str, Histogram]:
    """For a year, by the name of each bearing and, on curves, of each row of a TRB2.

    A bearing that reacts a moment gets the shaft's loads on it as a whole, with that moment. With rollers, each
    bearing's loads are the solved ones, at the end of the play at which its life is shorter.
    """
    case, loads = rated.case, rated.loads
    if case.arrangement.roller_bearings:
        return _solved_histograms(rated, classes)
    bearings, rows = case.arrangement.bearings, rolling_rows(case.arrangement)
    by_row = histograms(loads, row_series(rows, rated["row_influence"]), classes)
    found = {row.name: each for row, each in zip(rows, by_row, strict=True)}
    whole = [
        index
        for index, bearing in enumerate(bearings)
        if bearing.name not in found
        or (bearing.springs.holds[ABOUT_Y:].any() and not _is_opposed(case, index))
    ]
    if whole:
        series = bearing_series(rated["influence"][whole])
        found |= zip(
            (bearings[index].name for index in whole), histograms(loads, series, classes), strict=True
        )
    return dict(sorted(found.items()))


def _is_opposed(case: Case, bearing: int) -> bool:
    """One of a tapered pair, whose axial load is mostly induced and so is not among the shaft's loads."""
    return any(row.bearing == bearing and row.partner is not None for row in rolling_rows(case.arrangement))


def _solved_histograms(rated: RatedDesign, classes: int) -> dict[str, Histogram]:
    arrangement, rating = rated.case.arrangement, rated.roller_rating
    ends = [worst_end(rated, bearing) for bearing in range(len(arrangement.bearings))]
    if rating and rating.solutions:
        loads, series = _kept_loads(rated, rating.solutions, ends), partial(_as_stored, len(ends))
    else:
        loads, series = (
            rated.loads,
            partial(_solved, RollerSystem(arrangement, rated.roller_system.values), ends),
        )
    names = [bearing.name for bearing in arrangement.bearings]
    return dict(zip(names, histograms(loads, series, classes), strict=True))


def _solved(system: RollerSystem, ends: list[int], block: np.ndarray) -> np.ndarray:
    loads = {end: system.bearing_loads(block, *system.solve_block(block, end)) for end in set(ends)}
    return resultants(np.array([loads[end][bearing] for bearing, end in enumerate(ends)]))


def _kept_loads(rated: RatedDesign, kept: list[np.ndarray], ends: list[int]) -> LoadSet:
    """The loads on the bearings as a set of their own, from the solutions that the rating kept."""
    system, loads, blocks = rated.roller_system, rated.loads, []
    speed = loads.rows.index("rpm")
    for block, solutions in zip(loads.blocks(), kept, strict=True):
        own = [system.bearing_loads(block, *solutions[end])[bearing] for bearing, end in enumerate(ends)]
        blocks.append(np.vstack([*own, block[speed : speed + 2]]))
    return LoadSet(BEARING_FEATURES[: 5 * len(ends)], loads.bins, loads.runs, [Shard.of(blocks)])


def _as_stored(bearings: int, block: np.ndarray) -> np.ndarray:
    return resultants(block[: 5 * bearings].reshape(bearings, 5, -1).astype(float))


def histogram_files(rated: RatedDesign) -> dict[str, str | bytes]:
    """By the end of the file's name."""
    return {
        f"_histogram_{name.replace(' ', '_')}.csv": _table(each, float(rated.case.values["design_life"]))
        for name, each in load_histograms(rated).items()
    }


def _table(histogram: Histogram, years: float) -> str:
    columns: dict[str, np.ndarray] = {}
    for (name, unit), lower, upper in zip(_LOADS, histogram.lower, histogram.upper, strict=False):
        columns |= {f"{name}_from_{unit}": lower / 1e3, f"{name}_to_{unit}": upper / 1e3}
    columns |= {
        "revolutions": years * histogram.revolutions,
        "hours": years * histogram.seconds / 3600.0,
        "mean_rpm": 60.0 * histogram.revolutions / histogram.seconds,
    }
    rows = np.transpose(list(columns.values()))
    return to_csv(list(columns), ([f"{value:z.8g}" for value in row] for row in rows))
