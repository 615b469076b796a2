"""Warnings and assumptions: whatever a reader must know before trusting a result."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from drivetrain_fatigue.checks import CHECKS
from drivetrain_fatigue.checks.life import LIVES
from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.schema import look_up
from drivetrain_fatigue.inputs.values import SECTION_KEYS, Origin
from drivetrain_fatigue.inputs.weis import requests_of_weis
from drivetrain_fatigue.loads.ownership import weight_warnings
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.bearings.bearing import DEFAULT_E, Bearing
from drivetrain_fatigue.physics.bearings.rows import rolling_rows, splits_into_rows
from drivetrain_fatigue.physics.bearings.types import Rows
from drivetrain_fatigue.physics.life.rating import LONGEST_LIFE
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, LoadSet
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, X
from drivetrain_fatigue.results.design import (
    CheckOutcome,
    DesignResult,
)
from drivetrain_fatigue.studies.rating.modified import modified_assumptions, modified_warnings
from drivetrain_fatigue.studies.rating.roller_cautions import roller_assumptions

FRAME3DD_AGREEMENT = 1e-3
_RUNS_TO_SCAN = 100


def describe_check(check: CheckOutcome) -> str:
    unit = f" {check['unit']}" if check["unit"] else ""
    return f"{check['name']} is {check['value']:.6g}{unit}, and must be {check['sense']} {check['limit']:g}{unit}"


def warnings_of(case: Case, loads: LoadSet, result: DesignResult) -> list[str]:
    return [
        *case.reading_warnings,
        *(case.catalogue.warnings if case.catalogue else ()),
        *loads.warnings,
        *weight_warnings(
            [run.weight for run in loads.runs if run.weight is not None and run.state == "production"],
            case.rotor_mass,
            case.load_request.rated_power,
        ),
        *_unenforced_failures(case, result),
        *(text for each in case.arrangement.bearings for text in _bearing_warnings(case, each, result)),
        *_shaft_warnings(case, loads, result),
        *modified_warnings(case, result),
        *_idle_keys(case),
    ]


def _unenforced_failures(case: Case, result: DesignResult) -> Iterator[Caution]:
    lives = {check.key for check in LIVES}
    meanings = {check.key: check.if_broken for check in CHECKS}
    constraints = {constraint.name: constraint for constraint in case.constraints}
    for check in result["checks"]:
        constraint = constraints[check["name"]]
        if check["enabled"] or check["passes"]:
            continue
        if constraint.check in lives and constraint.bearing:
            bearing = result["bearings"][constraint.bearing]
            life, years = (
                ("L10r", bearing["L10r_years"]) if "rollers" in bearing else ("L10", bearing["L10_years"])
            )
            yield Caution(
                "life_off_fails",
                f"{check['name']} is turned off, and the design fails it: {life} is {years:.3g} years "
                f"against a design life of {case.values['design_life']:g}.",
            )
        else:
            meaning = f" {meanings[constraint.check]}" if meanings.get(constraint.check) else ""
            yield Caution(
                "off_fails", f"A constraint that is turned off fails: {describe_check(check)}.{meaning}"
            )


def _bearing_warnings(case: Case, bearing: Bearing, result: DesignResult) -> Iterator[Caution]:
    arrangement, sheet, curves = case.arrangement, bearing.datasheet, bearing.curves
    keys, rated = case.section["bearings"].get(bearing.name, {}), result["bearings"][bearing.name]
    label, bore = f"{bearing.name.upper()} ({bearing.type.name})", rated["bore"]
    has_own_mass = sheet.mass is not None or sheet.bare_mass is not None
    if (
        curves
        and not (sheet.C and has_own_mass)
        and not curves.bore_range[0] - 1e-5 <= bore <= curves.bore_range[1] + 1e-5
    ):
        span = f"{curves.bore_range[0]:g} to" if curves.bore_range[0] else "up to"
        yield Caution(
            "bore_extrapolated",
            f"{label} has a bore of {bore:.2f} m, past the range of its fit ({span} {curves.bore_range[1]:g} m): "
            "its mass and rating are extrapolated.",
        )
    if (
        not bearing.rollers
        and bearing.type.tilt_stiffness
        and not keys.keys() & {"tilt_stiffness", "stiffness"}
    ):
        yield Caution(
            "assumed_tilt_stiffness",
            f"{label} has an assumed tilt stiffness of {bearing.type.tilt_stiffness:.0e} N m/rad, which suits a 3 m "
            "bearing and has no published source. Give tilt_stiffness: lives and stress depend on it.",
        )
    takes_moment = bearing.springs.holds[ABOUT_Y:].any() and not (
        bearing.rollers or (bearing.springs.at_middle and bearing.type.rows is Rows.TAPERED)
    )
    if takes_moment and not splits_into_rows(arrangement, bearing):
        yield Caution(
            "moment_not_rated", f"{label} reacts a moment that its life leaves out, so that life is too long."
        )
    if splits_into_rows(arrangement, bearing) and (sheet.X1 or sheet.X2):
        yield Caution(
            "unused_factors",
            f"{label} is rated as two single rows with X = 0.4, so its X1 and X2 are not used.",
        )
    if bearing.type.rows is Rows.TAPERED and arrangement.layout is not Layout.TAPERED_PAIR:
        yield Caution(
            "lone_tapered_row",
            f"{label} is a single tapered row with no opposed one: nothing holds reversed or induced thrust.",
        )
    if sheet.bore is None and (sheet.C or has_own_mass):
        yield Caution(
            "rating_without_bore",
            f"{label} keeps its given rating or mass at any bore. Give `bore` too, to tie the seat to it.",
        )
    if sheet.bore is not None and sheet.mass is not None:
        yield Caution(
            "mass_with_housing",
            f"{label}: `mass` is taken to include the housing. Give a catalogue's mass as `bare_mass`.",
        )
    if case.catalogue and sheet.bore is None and not bearing.rollers and not case.catalogue.fit(bearing.type):
        yield Caution(
            "no_catalogue_fit",
            f"{label}: the catalogue has fewer than two bores of this type, so no curves were fitted to it.",
        )
    rows = rolling_rows(arrangement)
    share = next(row.rating_share for row in rows if arrangement.bearings[row.bearing] is bearing)
    load = max(row["equivalent_load"] for row in result["damage"][bearing.name]["rows"])
    if load > 0.5 * share * rated["C"]:
        yield Caution(
            "heavy_load",
            f"{label}'s equivalent load is {load / (share * rated['C']):.2f} of its C"
            f"{' in the worse row' if share < 1 else ''}. Past half its C the rating life may not hold, and makers "
            "ask to be consulted.",
        )
    if rated["L10_years"] > 0.1 * LONGEST_LIFE:
        yield Caution(
            "no_damage",
            f"{label} takes no damage from these loads. Its life stands at the cap of about {LONGEST_LIFE:.0e} years.",
        )


def _shaft_warnings(case: Case, loads: LoadSet, result: DesignResult) -> Iterator[Caution]:
    arrangement = case.arrangement
    if arrangement.formulation.caution:
        yield Caution("formulation", arrangement.formulation.caution)
    able = [each.name for each in arrangement.bearings if each.type.carries_thrust]
    holding = [each.name for each in arrangement.bearings if each.springs.holds[X]]
    is_chosen = "locating" in case.section["bearings"] or any(
        each.springs.elastic[X, X] for each in arrangement.bearings if not each.rollers
    )
    if arrangement.layout is Layout.TWO_BEARING and len(able) > len(holding) and not is_chosen:
        yield Caution(
            "locating_assumed",
            f"Both bearings could carry thrust, and {holding[0].upper()} was taken. Set bearings.locating to choose.",
        )
    if not case.ultimate_case_count:
        yield Caution(
            "no_ultimate_loads",
            "There are no ultimate loads, so the shaft's stress, deflection, buckling and seats were not checked.",
        )
        return
    for name, pair in result["frame3dd"].items():
        if abs(pair["frame3dd"] - pair["beam"]) > FRAME3DD_AGREEMENT * max(pair["frame3dd"], 0.01):
            yield Caution(
                "frame3dd_differs",
                f"Frame3DD gives {name} = {pair['frame3dd']:.5g}, which is reported, "
                f"but the beam equations give {pair['beam']:.5g}.",
            )
    if loads.features != BEARING_FEATURES:
        every = max(len(loads.runs) // _RUNS_TO_SCAN, 1)
        in_runs = max(np.hypot(block[3], block[4]).max() for block in islice(loads.blocks(), 0, None, every))
        ultimate = max(np.hypot(each[4], each[5]) for each in result["ultimate"]["loads"])
        if ultimate < 0.999 * in_runs:
            yield Caution(
                "small_ultimate_loads",
                f"The largest ultimate bending moment, {ultimate / 1e6:.3g} MN m, is under the "
                f"{in_runs / 1e6:.3g} MN m in the fatigue runs. Check its unit, or add fatigue_loads.ultimate.",
            )


def _idle_keys(case: Case) -> Iterator[Caution]:
    """Keys that are set but that this arrangement has no use for."""
    flags, modeling = case.documents.analysis.checked, case.documents.modeling
    idle = [
        f"design_variables.drivetrain.{variable.key}"
        for variable in DESIGN_VARIABLES
        if flags["design_variables"]["drivetrain"][variable.key]["flag"] and variable.name not in case.sourced
    ]
    idle += [
        f"constraints.drivetrain.{check.key}"
        for check in CHECKS
        if check.key in case.constraint_flags
        and check.is_on(case.setting)
        and not check.applies(case.setting)
    ]
    idle += [
        key
        for name, key in SECTION_KEYS.items()
        if name not in case.sourced and look_up(modeling.content["DrivetrainFatigue"], key) is not None
    ]
    if of_weis := list(requests_of_weis(case.documents.analysis.content)):
        yield Caution("idle_keys", f"These belong to WEIS, and were passed over: {', '.join(of_weis)}.")
    if idle:
        yield Caution("idle_keys", f"This arrangement has no use for {', '.join(idle)}.")
    if look_up(case.documents.geometry.checked, "components.drivetrain.lss.mass_user"):
        yield Caution("idle_keys", "lss.mass_user is not used: the shaft's mass comes from its geometry.")
    if case.section["platform_motion"] and case.values.get("generator_rotor_inertia") == 0:
        yield Caution(
            "idle_keys", "generator_rotor.inertia is 0, so the nacelle's angular acceleration loads nothing."
        )


def assumptions_of(case: Case) -> list[str]:
    notes = [
        f"{name} is the default, {np.asarray(each.value).tolist()}."
        for name, each in {**case.sourced, **case.safety_factors}.items()
        if each.origin is Origin.DEFAULT
    ]
    for bearing in case.arrangement.bearings:
        sheet, label = bearing.datasheet, bearing.name.upper()
        if bearing.type.carries_thrust and not (bearing.rollers or sheet.e or sheet.Y1 or sheet.Y2):
            notes.append(f"{label} has e = {DEFAULT_E}, and ISO 281's load factors for that contact angle.")
        if sheet.outer_diameter is None and not bearing.rollers:
            notes.append(f"{label}'s outer diameter is estimated as its bore plus its width.")
        if sheet.mass is None:
            notes.append(f"{label}'s housing multiplies its mass by {bearing.housing_factor:.3g}.")
    if (factored := case.section["fatigue_loads"].get("ultimate", {}).get("factored")) is not None:
        notes.append(
            "The tabulated extremes already hold their safety factors, so they were divided by gamma_f, "
            "which the checks apply."
            if factored
            else "The tabulated extremes hold no safety factor. Each gets its own row's, in place of gamma_f."
        )
    if case.arrangement.direct_drive:
        notes.append("The nose is taken as rigid, and its mass is not part of the assembly's.")
    return [
        *notes,
        *modified_assumptions(case),
        *roller_assumptions(case),
        "Rating life covers rolling contact fatigue only. Main bearings often fail sooner from other causes.",
        "The hub loads do not follow the design.",
    ]
