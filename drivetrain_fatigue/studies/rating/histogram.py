"""Each bearing's load-revolution histogram over the design life, as CSV for its supplier."""

import numpy as np

from drivetrain_fatigue.files.csv_out import to_csv
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.rows import rolling_rows
from drivetrain_fatigue.physics.life.histogram import Histogram, bearing_series, histograms, row_series
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y
from drivetrain_fatigue.studies.rating.rated import RatedDesign

CLASSES = 30
_LOADS = (("radial", "kN"), ("axial", "kN"), ("moment", "kNm"))


def load_histograms(case: Case, loads: LoadSet, classes: int = CLASSES) -> dict[str, Histogram]:
    """For a year at the case's design, by the name of each bearing and of each row of a TRB2.

    A bearing that reacts a moment gets the shaft's loads on it as a whole, with that moment.
    """
    rated = RatedDesign.of(case, loads)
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


def histogram_files(case: Case, loads: LoadSet) -> dict[str, str | bytes]:
    """By the end of the file's name."""
    return {
        f"_histogram_{name.replace(' ', '_')}.csv": _table(each, float(case.values["design_life"]))
        for name, each in load_histograms(case, loads).items()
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
