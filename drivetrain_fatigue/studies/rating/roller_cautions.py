"""What a reader must know of a result that has rollers."""

from collections.abc import Iterator

import numpy as np

from drivetrain_fatigue.design_variables.rollers import CONTACT_ANGLE, DIAMETER, LENGTH
from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.distribution import life_against_play
from drivetrain_fatigue.physics.bearings.rollers.geometry import LARGEST_ROLLER_SEEN, LENGTH_RANGE, family_of
from drivetrain_fatigue.results.design import DesignResult, RatedBearing
from drivetrain_fatigue.studies.rating.rated import RatedDesign

_LARGEST_CALIBRATED_BORE = 2.0  # m


def roller_warnings(rated: RatedDesign, result: DesignResult) -> Iterator[Caution]:
    for bearing in rated.case.arrangement.roller_bearings:
        yield from _of_one_bearing(rated.case, bearing, result["bearings"][bearing.name])
    yield from _of_preload(rated)


def _of_one_bearing(case: Case, bearing: Bearing, figures: RatedBearing) -> Iterator[Caution]:
    label, sheet, rollers = (
        f"{bearing.name.upper()} ({bearing.type.name})",
        bearing.datasheet,
        figures["rollers"],
    )
    if rollers["inferred"]:
        yield Caution(
            "rollers_inferred",
            f"{label}'s rollers are inferred from its C and C0: {rollers['count']:.0f} a row, "
            f"{1e3 * rollers['diameter']:.0f} by {1e3 * rollers['length']:.0f} mm. Its reference life, pressure and "
            "stiffness rest on that, so ask the maker for the real ones.",
        )
    if figures["bore"] > _LARGEST_CALIBRATED_BORE and sheet.mass is None and sheet.bare_mass is None:
        yield Caution(
            "roller_mass_estimated",
            f"{label}'s mass of {figures['bare_mass'] / 1e3:.1f} t without its housing is an estimate. At equal C, "
            "the known double-row tapered bearings of 2 to 3.8 m weigh 1.0 to 2.2 times what our proportions give. "
            "Ask a maker, and give `bare_mass`.",
        )
    if rollers["diameter"] > LARGEST_ROLLER_SEEN + 1e-6:
        yield Caution(
            "large_rollers",
            f"{label}'s rollers are {1e3 * rollers['diameter']:.0f} mm thick. No catalogue row behind our "
            f"proportions has any over {1e3 * LARGEST_ROLLER_SEEN:.0f} mm.",
        )
    if rollers["length"] > 1.001 * LENGTH_RANGE[1] * rollers["diameter"] and sheet.C is None:
        yield Caution(
            "long_rollers",
            f"{label}'s rollers are over {LENGTH_RANGE[1]:g} diameters long, for which ISO 281 asks for a lower C "
            "than we give.",
        )
    flags = case.documents.analysis.checked["design_variables"]["drivetrain"]
    if bearing.has_fixed_rollers and any(flags[own.key]["flag"] for own in (DIAMETER, LENGTH, CONTACT_ANGLE)):
        yield Caution(
            "rollers_held", f"{label}'s rollers are not varied, as it has a stated rating, size or mass."
        )


def _of_preload(rated: RatedDesign) -> Iterator[Caution]:
    arrangement = rated.case.arrangement
    least = np.array([bearing.play[0] for bearing in arrangement.roller_bearings])
    if not (least < 0).any():
        return
    preloaded, free = life_against_play(
        rated.roller_system, rated.clusters, np.array([least, least.clip(0.0)])
    )[..., 0]
    for index, bearing in enumerate(arrangement.bearings):
        if bearing.rollers and bearing.play[0] < 0 and preloaded[index] < 0.5 * free[index]:
            key = "bearings.play" if arrangement.layout is Layout.TAPERED_PAIR else f"{bearing.name}.play"
            lost = 1.0 - preloaded[index] / free[index]
            yield Caution(
                "preload_takes_life",
                f"A preload of {-1e3 * bearing.play[0]:.2g} mm takes {100 * lost:.0f} % "
                f"of the reference life that {bearing.name.upper()} has with none. Life falls steeply there: make "
                f"sure that mounting and temperature keep {key} in its band.",
            )


def roller_assumptions(case: Case) -> Iterator[str]:
    for bearing in case.arrangement.roller_bearings:
        label = bearing.name.upper()
        around = (
            "its housing yields on linear springs"
            if bearing.housing
            else "so are its housing and the bedplate"
        )
        yield f"{label}'s rings are rigid, and {around}. Its stiffness is an upper bound."
        if bearing.play == (0.0,):
            yield f"{label} has neither play nor preload. Give the band that it will run in, as `play`."
        if family_of(bearing.type).spherical:
            yield f"{label}'s roller profile is our assumption, and its reference life depends strongly on it."
    if case.arrangement.roller_bearings:
        yield (
            "Reference life follows ISO/TS 16281:2008 as other implementations give it. Rib forces, friction and the "
            "rollers' weight are left out. A lighter bearing is taken to need a lighter housing, which may not hold."
        )
