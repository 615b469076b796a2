"""Lives, ratings and damage as a result reports them, in an arrangement with rollers.

Each life and pressure is the worse of the two ends of the play.
"""

from typing import Any

import numpy as np

from drivetrain_fatigue.components.roller_damage import RollerDamage
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.exact import RollerRating
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of
from drivetrain_fatigue.physics.bearings.rollers.layout import at_values
from drivetrain_fatigue.physics.bearings.rollers.system import linear_inputs
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating, static_rating
from drivetrain_fatigue.physics.bearings.types import Rows
from drivetrain_fatigue.physics.life.rating import LONGEST_LIFE, combined_life, weibull_slope
from drivetrain_fatigue.physics.shaft.springs import X
from drivetrain_fatigue.results.design import BearingDamage, ModifiedLife, RollerGeometry
from drivetrain_fatigue.studies.rating.modified import run_conditions
from drivetrain_fatigue.studies.rating.rated import RatedDesign

_SLACK = 1e-7  # of a stiffness matrix's largest term; what is under it is rounding


def _rating(rated: RatedDesign) -> RollerRating:
    rating = rated.roller_rating
    assert rating is not None
    return rating


def worst_end(rated: RatedDesign, bearing: int, kind: str = "damage") -> int:
    """The end of the play at which this bearing's life of this kind is shortest."""
    return int(_rating(rated).years(kind)[:, bearing].argmin())


def system_lives(rated: RatedDesign) -> dict[str, float]:
    rating, slope = _rating(rated), weibull_slope(rated.case.arrangement.life_exponents["system"])
    kinds = {"system_L10_years": "iso", "system_L10r_years": "damage"}
    kinds |= {"system_L10m_years": "modified"} if rated.case.operations else {}
    return {key: float(combined_life(1.0 / rating.years(kind).T, slope).min()) for key, kind in kinds.items()}


def bearing_ratings(rated: RatedDesign) -> dict[str, dict[str, Any]]:
    """Each bearing's keys that follow from the solved loads."""
    case, rating, found = rated.case, _rating(rated), {}
    stiffnesses = iter(rated.roller_system.stiffness_at_mean(rated.clusters).swapaxes(0, 1))
    for index, bearing in enumerate(case.arrangement.bearings):
        name = bearing.name
        own: dict[str, Any] = {"L10_years": float(rating.years("iso")[:, index].min())}
        if has_static_rating(bearing):
            own["C0"] = float(static_rating(bearing, rated.number(f"{name}_{bearing.model.static_basis}")))
            if case.ultimate_case_count:
                required = rated.number("static_safety_required")
                own["static_safety"] = float(required / rated[f"constr_{name}_static"].max())
        if bearing.rollers or case.operations:
            own["Cu"] = rated.number(f"{name}_Cu")
        if case.operations:
            own["modified"] = _modified(rated, index)
        if bearing.rollers:
            own |= _of_the_rollers(rated, index, next(stiffnesses))
        found[name] = own
    return found


def _of_the_rollers(rated: RatedDesign, index: int, stiffnesses: np.ndarray) -> dict[str, Any]:
    case, rating = rated.case, _rating(rated)
    bearing, ends = case.arrangement.bearings[index], case.arrangement.play_ends
    by_play = {
        "play": np.broadcast_to(bearing.play, ends),
        "L10r_years": rating.years()[:, index],
        "L10_years": rating.years("iso")[:, index],
    }
    if case.operations:
        by_play["L10mr_years"] = rating.years("modified")[:, index]
    worst: dict[str, float] = {
        key: float(by_play[key].min()) for key in ("L10r_years", "L10mr_years") if key in by_play
    }
    if case.ultimate_case_count:
        by_play["pressure"] = rated[f"{bearing.name}_pressure"].max(0).reshape(ends, -1).max(1)
        worst["pressure"] = float(by_play["pressure"].max())
    by_play["stiffness"] = np.array([_readable(matrix, bearing) for matrix in stiffnesses])
    return {
        **worst,
        "bare_mass": rated.number(f"{bearing.name}_bare_mass"),
        "rollers": _geometry(rated, bearing),
        "play": list(bearing.play),
        "stiffness": by_play["stiffness"][worst_end(rated, index)].tolist(),
        "by_play": [{key: own[end].tolist() for key, own in by_play.items()} for end in range(ends)],
    }


def _readable(matrix: np.ndarray, bearing: Bearing) -> np.ndarray:
    """As the `stiffness` key takes it: symmetric, and exactly zero in a direction that is free.

    Where the bearing floats in a direction that its rollers resist, that freedom is condensed out.
    """
    held = bearing.springs.holds
    floating = ~held & (matrix.diagonal() > _SLACK * matrix.diagonal()[:3].max())
    matrix = matrix - matrix[:, floating] @ np.linalg.solve(
        matrix[np.ix_(floating, floating)], matrix[floating]
    )
    return 0.5 * (matrix + matrix.T) * np.outer(held, held) + 0.0


def _geometry(rated: RatedDesign, bearing: Bearing) -> RollerGeometry:
    model = at_values(rated.case.arrangement.bearings, bearing, rated.roller_system.values).roller_model
    geometry: RollerGeometry = {
        "diameter": float(model.rollers.diameter),
        "length": float(model.rollers.length),
        "contact_angle": float(model.rollers.contact_angle),
        "count": rated.number(f"{bearing.name}_count"),
        "rows": family_of(bearing.type).rows,
        "pitch_diameter": rated.number(f"{bearing.name}_pitch_diameter"),
        "inferred": model.rollers.inferred,
    }
    if bearing.type.rows is Rows.TWO_TAPERED:
        geometry["row_spacing"] = float(model.row_spacing(rated.number(f"{bearing.name}_width")))
    return geometry


def _modified(rated: RatedDesign, index: int) -> ModifiedLife:
    loads, rating, end = rated.loads, _rating(rated), worst_end(rated, index, "modified")
    assert rating.modified is not None
    conditions, run_seconds = rated.once(run_conditions), np.array([run.seconds for run in loads.runs])
    celsius, kappa = conditions.celsius[:, index], conditions.kappa[:, index]
    seconds, years = rating.repeats * run_seconds, float(rating.years("modified")[end, index])
    damage = rating.repeats @ rating.modified[end][..., [row.bearing == index for row in rating.rows]].sum(
        (1, 2)
    )

    def share(part: float, whole: float) -> float:
        return float(part / whole) if whole > 0 else 0.0

    return {
        "L10m_years": years,
        "a_iso_mean": years / float(rating.years()[end, index]),
        "mean_temperature": share(seconds @ celsius, seconds.sum()),
        "max_temperature": float(celsius.max()),
        "mean_kappa": share(seconds @ kappa, seconds.sum()),
        "time_below_range": share(rating.repeats @ rating.seconds_below_range[end, :, index], seconds.sum()),
        "damage_below_range": share(rating.repeats @ rating.damage_below_range[end, :, index], damage),
    }


def roller_damage_breakdown(rated: RatedDesign) -> dict[str, BearingDamage]:
    """The bins share the damage that counts. The rows are ISO 281's, under the solved loads."""
    rating, loads, breakdown = _rating(rated), rated.loads, {}
    thrust_shares, revolutions = _thrust_shares(rated), loads.revolutions_per_year()
    for index, bearing in enumerate(rated.case.arrangement.bearings):
        end, slope = worst_end(rated, index), weibull_slope(bearing.type.exponent)
        by_run = rating.damage[end].sum(1)[:, [row.bearing == index for row in rating.rows]]
        by_bin = loads.sum_by_bin(rating.repeats[:, None] * by_run)
        yearly = by_bin.sum(0) + 1.0 / LONGEST_LIFE
        iso = rating.repeats @ rating.iso[worst_end(rated, index, "iso")].sum(1)
        rows = [
            (row, damage) for row, damage in zip(rating.iso_rows, iso, strict=True) if row.bearing == index
        ]
        shares = np.array([(damage + 1.0 / LONGEST_LIFE) ** slope for _, damage in rows])
        capacity = rated.number(f"{bearing.name}_C")
        breakdown[bearing.name] = BearingDamage(
            by_bin=((by_bin / yearly) @ yearly**slope / (yearly**slope).sum()).tolist(),
            thrust_share=float(thrust_shares[bearing.name][end]),
            rows=[
                {
                    "name": row.name,
                    "equivalent_load": float(
                        row.rating_share
                        * capacity
                        * (1e6 * damage / (revolutions or 1.0)) ** (1.0 / row.exponent)
                    ),
                    "L10_years": float(1.0 / (damage + 1.0 / LONGEST_LIFE)),
                    "share": float(share / shares.sum()),
                }
                for (row, damage), share in zip(rows, shares, strict=True)
            ],
        )
    return breakdown


def _thrust_shares(rated: RatedDesign) -> dict[str, np.ndarray]:
    """How fast the damage grows with the loads along the shaft, over how fast with all loads; on the clusters."""
    arrangement = rated.case.arrangement
    part = RollerDamage(arrangement=arrangement, loads=rated.clusters)
    part.set_up_alone()
    inputs, tangents = {name: rated[name] for name in part.declared_inputs}, {}
    for name in linear_inputs(arrangement)[1:]:
        whole = inputs[name] * (np.arange(inputs[name].shape[1]) <= len(rated.loads.features))
        axial = whole * (np.arange(len(whole)) % 5 == X)[:, None]
        tangents[name] = np.column_stack([axial.ravel(), whole.ravel()])
    slopes = part.tangents_at(inputs, tangents)
    shares = {}
    for bearing in arrangement.bearings:
        by_thrust, by_all = slopes[f"{bearing.name}_damage"].T
        shares[bearing.name] = np.divide(by_thrust, by_all, out=np.zeros_like(by_all), where=by_all > 0)
    return shares
