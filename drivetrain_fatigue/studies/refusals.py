"""Requests that a study cannot serve. They are refused by name, never ignored."""

import numpy as np

from drivetrain_fatigue.checks import CHECKS
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.physics.life.lubrication import KELVIN
from drivetrain_fatigue.physics.samples import LoadSet

_CELSIUS_RANGE = (-40, 200)
_NEEDS_WISDEM = "needs WISDEM's whole turbine. Set `scope: turbine` in the modeling file"


def refuse_to_rate(case: Case, will_add_ultimate_loads: bool = False) -> None:
    place = case.documents.analysis.place
    for key in case.analysis.wisdem_flags if case.scope == "assembly" else ():
        (place / key).refuse(f"is on, but it {_NEEDS_WISDEM}, or turn it off.")
    for check in () if case.ultimate_case_count or will_add_ultimate_loads else CHECKS:
        if check.needs_ultimate_loads and check.is_on(case.setting):
            (case.documents.modeling.place / SECTION / "ultimate_loads").refuse(
                f"is missing, but the constraint {check.key} is on. List some, or add fatigue_loads.ultimate."
            )


def refuse_unrated_bearings(case: Case) -> None:
    given = case.section["fatigue_loads"].get("bearing_forces")
    for bearing in case.arrangement.bearings if given else ():
        if bearing.name not in given:
            place = case.documents.modeling.place / SECTION / "fatigue_loads.bearing_forces" / bearing.name
            place.refuse("is missing. Map the force channels of every bearing.")


def refuse_implausible_temperatures(loads: LoadSet) -> None:
    for channel in loads.extras:
        for run, block in zip(loads.runs, loads.blocks(), strict=True):
            celsius = block[loads.rows.index(channel)] - KELVIN
            if celsius.min() < _CELSIUS_RANGE[0] or celsius.max() > _CELSIUS_RANGE[1]:
                raise InputError(
                    f"{run.name}: as a temperature, {channel} runs from {celsius.min():.0f} to {celsius.max():.0f} C, "
                    f"outside {_CELSIUS_RANGE[0]} to {_CELSIUS_RANGE[1]} C. Check temperature_channel and its unit."
                )


def refuse_to_optimize(case: Case, will_add_ultimate_loads: bool = False) -> None:
    analysis, place = case.analysis, case.documents.analysis.place
    if case.section["fatigue_loads"].get("bearing_forces"):
        (case.documents.modeling.place / SECTION / "fatigue_loads.bearing_forces").refuse(
            "holds forces that were simulated for one geometry, and they cannot follow a new one. "
            "Use `evaluate` to rate them, or give hub loads to optimise."
        )
    refuse_to_rate(case, will_add_ultimate_loads)
    if not analysis.optimize:
        (place / "driver.optimization.flag").refuse("is false. Set it to true, or use `evaluate`.")
    _refuse_bounds_without_a_shaft(case)
    if case.scope != "assembly":
        return
    if analysis.merit_figures != (MERIT_FIGURE,):
        (place / "merit_figure").refuse(f"must be {MERIT_FIGURE}. Any other {_NEEDS_WISDEM} for that.")
    if analysis.solver != "SLSQP":
        (place / "driver.optimization.solver").refuse(
            f"is {analysis.solver}, but assembly scope has only SLSQP."
        )
    if not analysis.variables:
        (place / "design_variables.drivetrain").refuse(
            "turns no variable on. Turn one on, or use `evaluate`."
        )


def _refuse_bounds_without_a_shaft(case: Case) -> None:
    bounds = {each.name: each for each in case.analysis.variables}
    wall, diameter = bounds.get("lss_wall_thickness"), bounds.get("lss_diameter")
    thinnest = wall.lower if wall else case.values["lss_wall_thickness"]
    widest = diameter.upper if diameter else case.values["lss_diameter"]
    if np.any(thinnest > 0.5 * widest + 1e-6):
        (case.documents.analysis.place / "design_variables.drivetrain").refuse(
            "allows no wall that is thinner than the shaft's radius. "
            "Lower the lower_bound of lss_wall_thickness, or raise the upper_bound of lss_diameter."
        )
