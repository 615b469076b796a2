"""Modified life and static safety as a result reports them, and each run's lubrication for maps and sites."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating, static_rating
from drivetrain_fatigue.physics.life.lubrication import KAPPA_RANGE, KELVIN, SLOWEST_RPM, reference_viscosity
from drivetrain_fatigue.physics.life.modified_kernel import DAMAGE, DAMAGE_BELOW_RANGE, SECONDS_BELOW_RANGE
from drivetrain_fatigue.results.design import (
    DesignResult,
    ModifiedLife,
)
from drivetrain_fatigue.studies.rating.rated import RatedDesign

_HOT = 100.0  # deg C; ratings hold to about here, and viscosity is extrapolated past it
_RELIABILITY_RANGE = (90.0, 99.95)


@dataclass(frozen=True)
class RunConditions:
    """The lubrication that each run had: runs by bearings."""

    celsius: np.ndarray  # of a channel, its mean
    viscosity: np.ndarray  # mm2/s at that temperature
    kappa: np.ndarray  # at that temperature and the run's mean speed


def run_conditions(rated: RatedDesign) -> RunConditions:
    """In a case with `lubrication`. With rollers, at the end of the play that gives the shorter modified life."""
    case, loads = rated.case, rated.loads
    bearings = case.arrangement.bearings
    if rating := rated.roller_rating:
        kelvin = rating.kelvin[rating.years("modified").argmin(0), :, np.arange(len(bearings))].T
    else:
        kelvin = rated.modified_sums.kelvin.copy()
    viscosity = np.empty_like(kelvin)
    for index, operation in enumerate(case.operations):
        if operation.channel:
            channel, dt = loads.rows.index(operation.channel), loads.rows.index("dt")
            kelvin[:, index] = [
                np.average(block[channel].astype(float), weights=block[dt]) for block in loads.blocks()
            ]
        viscosity[:, index] = operation.lubricant.viscosity(kelvin[:, index])
    rpm = 60.0 * loads.run_revolutions / [run.seconds for run in loads.runs] + SLOWEST_RPM
    pitch_diameters = np.array([rated[f"{bearing.name}_pitch_diameter"][0] for bearing in bearings])
    kappa = viscosity / reference_viscosity(rpm[:, None], 1e3 * pitch_diameters)
    return RunConditions(kelvin - KELVIN, viscosity, kappa)


def further_ratings(rated: RatedDesign) -> dict[str, dict[str, Any]]:
    """The keys that each bearing gains where it has a static rating or a lubricant."""
    case = rated.case
    ratings: dict[str, dict[str, Any]] = {}
    for index, bearing in enumerate(case.arrangement.bearings):
        name, own = bearing.name, ratings.setdefault(bearing.name, {})
        if has_static_rating(bearing):
            own["C0"] = float(static_rating(bearing, rated[f"{name}_C"][0]))
            if case.ultimate_case_count:
                required = rated["static_safety_required"][0]
                own["static_safety"] = float(required / rated[f"constr_{name}_static"].max())
        if case.operations:
            own |= {"Cu": float(rated[f"{name}_Cu"][0]), "modified": _modified(rated, index)}
    return ratings


def _modified(rated: RatedDesign, index: int) -> ModifiedLife:
    name, loads, conditions = (
        rated.case.arrangement.bearings[index].name,
        rated.loads,
        rated.once(run_conditions),
    )
    own = [number for number, row in enumerate(rated.rows) if row.bearing == index]
    sums, real_repeats = rated.modified_sums.by_run[:, own], loads.repeats_per_year()
    seconds = real_repeats * [run.seconds for run in loads.runs]
    yearly = rated.repeats @ sums.sum(1)

    def share(part: float, whole: float) -> float:
        return float(part / whole) if whole > 0 else 0.0

    return {
        "L10m_years": float(rated[f"{name}_L10m"][0]),
        "a_iso_mean": float(rated[f"{name}_L10m"][0] / rated[f"{name}_L10"][0]),
        "mean_temperature": share(seconds @ conditions.celsius[:, index], seconds.sum()),
        "max_temperature": float(conditions.celsius[:, index].max()),
        "mean_kappa": share(seconds @ conditions.kappa[:, index], seconds.sum()),
        "time_below_range": share(real_repeats @ sums[:, 0, SECONDS_BELOW_RANGE], seconds.sum()),
        "damage_below_range": share(yearly[DAMAGE_BELOW_RANGE], yearly[DAMAGE]),
    }


def modified_warnings(case: Case, result: DesignResult) -> Iterator[Caution]:
    for each in case.requirements:
        if not _RELIABILITY_RANGE[0] <= each.reliability <= _RELIABILITY_RANGE[1]:
            yield Caution(
                "reliability_range",
                f"{each.name}_life asks for {each.reliability:g} % reliability. ISO 281's a1 covers 90 to 99.95 %.",
            )
    for bearing in case.arrangement.bearings if case.operations else ():
        figures, label = result["bearings"][bearing.name]["modified"], bearing.name.upper()
        if figures["time_below_range"] > 0:
            yield Caution(
                "thin_film",
                f"{label}'s viscosity ratio is under {KAPPA_RANGE[0]:g}, where ISO 281's method does not apply, for "
                f"{100 * figures['time_below_range']:.3g} % of the simulated time and "
                f"{100 * figures['damage_below_range']:.3g} % of its damage. There a_ISO is taken as 0.1.",
            )
        if figures["max_temperature"] > _HOT:
            yield Caution(
                "hot_bearing",
                f"{label} reaches {figures['max_temperature']:.0f} C, past the range of the viscosity's fit.",
            )


def modified_assumptions(case: Case) -> Iterator[str]:
    for bearing, operation in zip(case.arrangement.bearings, case.operations, strict=False):
        if operation.solves_temperature:
            cooling = (
                f"{operation.thermal_resistance:g} K/W"
                if operation.thermal_resistance
                else f"{operation.heat_transfer:g} W/(m2 K)"
            )
            yield (
                f"{bearing.name.upper()}'s temperature in each run balances friction (f0 = {operation.f0:g}, "
                f"f1 = {operation.f1:g}) against {cooling} to {operation.ambient - KELVIN:g} C. "
                "Calibrate it against a measured temperature."
            )
