"""Static ratings and equivalent loads (ISO 76)."""

from dataclasses import replace

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.layout import each_alone
from drivetrain_fatigue.physics.bearings.rows import (
    RollingRow,
    radial_and_axial,
    rolling_rows,
    row_forces,
    splits_into_rows,
)
from drivetrain_fatigue.physics.bearings.types import Rows
from drivetrain_fatigue.physics.life.lubrication import roller_fatigue_limit

_SINGLE_ROW, _DOUBLE_ROW, _BALL = (
    (0.5, 0.22),
    (1.0, 0.44),
    (0.6, 0.5),
)  # X0, and Y0 over cot(alpha) for rollers


def has_static_rating(bearing: Bearing) -> bool:
    return bearing.model.static_basis is not None


def static_rating(bearing: Bearing, basis: Array) -> Array:
    """C0 in N, from the rating that the model's `static_basis` names: C, for a bearing on curves."""
    return bearing.model.static_rating(basis)


def fatigue_limit(bearing: Bearing, basis: Array, pitch_diameter: Array) -> Array:
    """Cu in N: as given, or else from C0 and the pitch diameter in m. `basis` is as in `static_rating`."""
    return bearing.datasheet.Cu or roller_fatigue_limit(static_rating(bearing, basis), 1e3 * pitch_diameter)


def _static_factors(bearing: Bearing, is_split: bool) -> tuple[float, float]:
    if bearing.type.rows is Rows.BALL:
        return _BALL[0], bearing.datasheet.Y0 or _BALL[1]
    x0, y0 = _SINGLE_ROW if is_split or bearing.type.rows is Rows.TAPERED else _DOUBLE_ROW
    if bearing.datasheet.Y0:
        return x0, bearing.datasheet.Y0 * (0.5 if is_split else 1.0)
    return x0, y0 / bearing.tan_alpha


def static_loads(arrangement: Arrangement, reactions: Array, values: Values) -> list[Array]:
    """For each bearing, candidates by cases: the largest is the P0 that its C0 must cover.

    They are Fr and X0 Fr + Y0 Fa, kept apart so that each is smooth. A TRB2's rows have half its C0 each.

    Parameters
    ----------
    arrangement, reactions, values
        As in `row_forces`, with a column for each ultimate case. With rollers, `values` also holds their
        dimensions.

    Returns
    -------
    list of Array, shape (candidates, cases)
        In N.
    """
    if not arrangement.roller_bearings:
        return _static_loads(arrangement, rolling_rows(arrangement), reactions, values)
    return [
        _static_loads(alone, tuple(replace(row, bearing=0) for row in rows), reactions[[index]], values)[0]
        for index, (alone, rows) in enumerate(each_alone(arrangement, values))
    ]


def _static_loads(
    arrangement: Arrangement, rows: tuple[RollingRow, ...], reactions: Array, values: Values
) -> list[Array]:
    radial, axial = radial_and_axial(rows, row_forces(arrangement, reactions, values))
    loads = []
    for index, bearing in enumerate(arrangement.bearings):
        own = np.flatnonzero([row.bearing == index for row in rows])
        x0, y0 = _static_factors(bearing, splits_into_rows(arrangement, bearing))
        loads.append(len(own) * dual.concatenate([radial[own], x0 * radial[own] + y0 * axial[own]]))
    return loads
