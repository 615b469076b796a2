"""Where a bearing's damage comes from: wind bin, row, and thrust against radial load."""

import numpy as np

from drivetrain_fatigue.physics.bearings.rows import ROW_THRUST
from drivetrain_fatigue.physics.life.rating import row_damage, weibull_slope
from drivetrain_fatigue.results.design import BearingDamage
from drivetrain_fatigue.studies.rating.rated import RatedDesign


def damage_breakdown(rated: RatedDesign) -> dict[str, BearingDamage]:
    """For each bearing, shares of its basic damage. It reuses the last pass over the loads."""
    bearings, loads, rows = rated.case.arrangement.bearings, rated.loads, rated.rows
    influence, sums = rated["row_influence"], rated.sums
    by_bin = loads.sum_by_bin(rated.repeats[:, None] * sums.by_run)
    yearly = np.maximum(by_bin.sum(0), np.finfo(float).tiny)
    # P is of first degree in the forces, so by Euler's theorem the gradient splits the damage between them.
    by_line = (sums.gradient * influence).sum(axis=(1, 3))
    thrust_share = by_line[:, ROW_THRUST] / (np.array([row.exponent for row in rows]) * yearly)

    equivalent = rated["equivalent_load"]
    ratings = np.array([rated.number(f"{bearing.name}_C") for bearing in bearings])
    damage = row_damage(rows, equivalent, ratings, loads.revolutions_per_year(rated.case.life_rpm))
    breakdown: dict[str, BearingDamage] = {}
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
