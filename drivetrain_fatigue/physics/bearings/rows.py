"""From reactions to the ISO 281 equivalent load of each row of rolling elements.

A bearing is rated as one row, but for a TRB2, whose two rows share its force and its moment.
"""

from dataclasses import dataclass, replace

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Layout, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing, LoadFactors
from drivetrain_fatigue.physics.bearings.types import Rows
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X, Y, Z

RADIAL_FLOOR = 1e-3  # N; keeps derivatives finite at zero radial load
ROW_Y, ROW_Z, ROW_THRUST = range(3)
_LOADS_OF_LINE = (
    ("Fy", "Mz", "ay", "alpha_z"),
    ("Fz", "My", "az", "alpha_y", "sin_pitch", "cos_pitch_less_1", "weight"),
    ("Fx", "ax", "sin_pitch", "cos_pitch_less_1", "weight"),
)
_ROW_SHARE_OF_RATING = 2.0 ** (-7.0 / 9.0)


@dataclass(frozen=True)
class RollingRow:
    name: str
    bearing: int  # index into Arrangement.bearings
    factors: LoadFactors
    exponent: float
    carries_thrust: bool
    rating_share: float = 1.0
    partner: int | None = None  # the opposed tapered row
    preload: float = 0.0
    coupled: bool = False  # whether a stiffness matrix lets every load reach every direction


def splits_into_rows(arrangement: Arrangement, bearing: Bearing) -> bool:
    """The paper leaves a TRB2's moment out of its life, and so rates it whole."""
    return bearing.type.rows is Rows.TWO_TAPERED and arrangement.formulation.rates_rows


def rolling_rows(arrangement: Arrangement) -> tuple[RollingRow, ...]:
    """The rows that ISO 281 rates, bearing by bearing. A TRB2's upwind row comes first."""
    rows: list[RollingRow] = []
    for index, bearing in enumerate(arrangement.bearings):
        name, exponent = bearing.name, bearing.type.exponent
        if arrangement.layout is Layout.TAPERED_PAIR:
            rows.append(
                RollingRow(name, index, bearing.factors, exponent, True, 1.0, 1 - index, arrangement.preload)
            )
        elif splits_into_rows(arrangement, bearing):
            rows += [
                RollingRow(
                    f"{name} {side} row",
                    index,
                    bearing.row_factors,
                    exponent,
                    True,
                    _ROW_SHARE_OF_RATING,
                    other,
                )
                for side, other in (("upwind", len(rows) + 1), ("downwind", len(rows)))
            ]
        else:
            rows.append(RollingRow(name, index, bearing.factors, exponent, bool(bearing.springs.holds[X])))
    coupled = any(support.springs.coupling.any() for support in arrangement.supports())
    return tuple(replace(row, coupled=coupled) for row in rows)


def feature_reach(rows: tuple[RollingRow, ...], features: tuple[str, ...]) -> np.ndarray:
    """(y, z, thrust) by features and the constant: the row influence's entries that can differ from zero."""
    names = [feature.removeprefix("mb1_").removeprefix("mb2_") for feature in features]
    return np.array(
        [[rows[0].coupled or name in own for name in (*names, "weight")] for own in _LOADS_OF_LINE]
    )


def row_inputs(arrangement: Arrangement) -> list[str]:
    """The values that `row_forces` reads."""
    return [
        f"{each.name}_load_centre" for each in arrangement.bearings if splits_into_rows(arrangement, each)
    ]


def row_forces(arrangement: Arrangement, reactions: Array, values: Values) -> Array:
    """The force on each row of rolling elements.

    An opposed row's thrust is the outside force that presses it into its seat; its partner has the negative.

    Parameters
    ----------
    arrangement : Arrangement
    reactions : Array, shape (supports, 5, columns)
        Loads of the supports on the shaft, in shaft axes, in N and N m. The map is linear, so the columns may be
        influence coefficients, load cases or samples.
    values : Values
        Those that `row_inputs` names.

    Returns
    -------
    Array, shape (rows, 3, columns)
        Along y, along z, and the thrust, in N.
    """
    forces = []
    for index, bearing in enumerate(arrangement.bearings):
        reaction = reactions[index]
        if arrangement.layout is Layout.TAPERED_PAIR:
            is_upwind = (index == 0) == arrangement.upwind
            takes_downwind_thrust = 1.0 if is_upwind == arrangement.back_to_back else -1.0
            thrust = -(reactions[0, X] + reactions[1, X])
            forces.append(dual.stack([reaction[Y], reaction[Z], takes_downwind_thrust * thrust]))
        elif splits_into_rows(arrangement, bearing):
            spread = 2.0 * values[f"{bearing.name}_load_centre"]
            shared = 0.5 * reaction[[Y, Z, X]] * np.array([[1.0], [1.0], [0.0]])
            opposed = dual.stack([reaction[ABOUT_Z] / spread, -reaction[ABOUT_Y] / spread, reaction[X]])
            forces += [shared - opposed, shared + opposed]
        else:
            forces.append(dual.stack([reaction[Y], reaction[Z], -reaction[X]]))
    return dual.stack(forces)


def radial_and_axial(rows: tuple[RollingRow, ...], forces: Array) -> tuple[Array, Array]:
    """Fr and Fa, each rows by columns, with the axial force that opposed rows induce in each other."""
    radial = dual.norm(forces[:, ROW_Y], forces[:, ROW_Z], RADIAL_FLOOR)
    axial = []
    for index, row in enumerate(rows):
        thrust = forces[index, ROW_THRUST]
        if row.partner is None:
            axial.append(dual.magnitude(thrust) * float(row.carries_thrust))
            continue
        own, other = (0.5 * radial[each] / rows[each].factors.Y2 for each in (index, row.partner))
        # Equally stiff rows share the thrust until it has used up the preload.
        axial.append(dual.maximum(dual.maximum(own, other + thrust), row.preload + 0.5 * thrust))
    return radial, dual.stack(axial)


def equivalent_loads(rows: tuple[RollingRow, ...], radial: Array, axial: Array) -> Array:
    """ISO 281's P from Fr and Fa. All are in N, with the shape (rows, columns)."""
    e, x1, y1, x2, y2 = (
        np.array([[getattr(row.factors, name)] for row in rows]) for name in ("e", "X1", "Y1", "X2", "Y2")
    )
    heavy = dual.real(axial) > e * dual.real(radial)
    return np.where(heavy, x2, x1) * radial + np.where(heavy, y2, y1) * axial


def at_samples(coefficients: Array, block: np.ndarray) -> Array:
    """Influence coefficients applied to a run's block: the last axis becomes its samples."""
    features = coefficients.shape[-1] - 1
    return coefficients[..., :features] @ block[:features].astype(float) + coefficients[..., features:]
