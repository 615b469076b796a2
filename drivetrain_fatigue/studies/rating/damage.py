"""Where a bearing's damage comes from: wind bin, row, and thrust against radial load."""

from typing import Any

import numpy as np
import openmdao.api as om

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.rows import ROW_THRUST
from drivetrain_fatigue.physics.life.rating import row_damage, weibull_slope


def damage_breakdown(case: Case, problem: om.Problem) -> dict[str, dict[str, Any]]:
    """For each bearing, shares of its basic damage. It reuses the model's last pass over the loads."""
    fatigue, bearings = problem.model.assembly.fatigue, case.arrangement.bearings
    loads, rows, influence = fatigue.options["loads"], fatigue.rows, problem.get_val("row_influence")
    sums = fatigue.sums(influence)
    by_bin = loads.sum_by_bin(fatigue.repeats[:, None] * sums.by_run)
    yearly = np.maximum(by_bin.sum(0), np.finfo(float).tiny)
    # P is of first degree in the forces, so by Euler's theorem the gradient splits the damage between them.
    by_line = (sums.gradient * influence).sum(axis=(1, 3))
    thrust_share = by_line[:, ROW_THRUST] / (np.array([row.exponent for row in rows]) * yearly)

    equivalent = problem.get_val("equivalent_load")
    ratings = np.array([problem.get_val(f"{bearing.name}_C")[0] for bearing in bearings])
    damage = row_damage(rows, equivalent, ratings, fatigue.revolutions)
    breakdown = {}
    for index, bearing in enumerate(bearings):
        own = [number for number, row in enumerate(rows) if row.bearing == index]
        shares = damage[own] ** weibull_slope(bearing.type.exponent)
        shares /= shares.sum()
        breakdown[bearing.name] = {
            "by_bin": ((by_bin[:, own] / yearly[own]) @ shares).tolist(),
            "thrust_share": float(thrust_share[own] @ shares),
            "rows": [
                {
                    "name": rows[row].name,
                    "equivalent_load": float(equivalent[row]),
                    "L10_years": float(1.0 / damage[row]),
                    "share": float(share),
                }
                for row, share in zip(own, shares, strict=True)
            ],
        }
    return breakdown
