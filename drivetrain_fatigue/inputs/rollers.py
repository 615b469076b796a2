"""A bearing's `rollers`, `play` and `housing_stiffness`, refused where they cannot be built."""

import math
from dataclasses import replace
from typing import Any

from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.factors import implied_tan_alpha
from drivetrain_fatigue.physics.bearings.rollers.geometry import LARGEST_ANGLE, Rollers, family_of
from drivetrain_fatigue.physics.bearings.rollers.inference import infer_rollers
from drivetrain_fatigue.physics.bearings.types import Rows
from drivetrain_fatigue.physics.shaft.springs import RIGID, Springs

_SMALLEST_ANGLE = 1.0  # deg; anything under it is in radians
_STIFFNESS_KEYS = ("stiffness", "radial_stiffness", "tilt_stiffness", "axial_stiffness")
_AS_STATED = ("count", "pitch_diameter", "row_spacing", "crown", "osculation")


def refuse_keys_of_rollers(section: dict[str, Any], place: Place) -> None:
    """For a bearing on curves."""
    for key in ("play", "housing_stiffness"):
        if key in section:
            (place / key).refuse("applies only to a bearing with `rollers`. Add those, or remove it.")


def with_rollers(bearing: Bearing, section: dict[str, Any], place: Place) -> Bearing:
    """The bearing with what its section says of rollers, play and housing."""
    keys, at = section["rollers"], place / "rollers"
    _refuse_foreign_keys(bearing, section, place)
    stated = {key: keys[key] for key in _AS_STATED if key in keys}
    rollers = Rollers(
        keys.get("diameter"),
        keys.get("length"),
        _contact_angle(bearing, keys, at / "contact_angle"),
        replace(family_of(bearing.type).proportions, **keys.get("proportions", {})),
        **stated,
    )
    springs = section.get("housing_stiffness")
    housing = (
        Springs.uncoupled(*(springs.get(key, RIGID) for key in ("axial", "radial", "tilt")))
        if springs
        else None
    )
    bearing = replace(
        bearing, rollers=rollers, play=read_play(section.get("play", 0.0), place / "play"), housing=housing
    )
    if rollers.diameter is None and rollers.length is None:
        bearing = replace(bearing, rollers=_inferred(bearing, at))
    elif rollers.diameter is None or rollers.length is None:
        missing = "diameter" if rollers.diameter is None else "length"
        (at / missing).refuse(
            "is missing. Give both diameter and length (m), or neither to infer them from C and C0."
        )
    if bearing.datasheet.bore is not None:
        refuse_misfit(bearing, bearing.datasheet.bore, place)
    return bearing


def read_play(stated: float | list[float], place: Place) -> tuple[float, ...]:
    """One value, or the two ends of a band, in m."""
    least, most = stated if isinstance(stated, list) else (stated, stated)
    if least > most:
        place.refuse(
            f"runs from {least:g} down to {most:g} m. Write it as [least, most]; preload is negative."
        )
    return (float(least),) if least == most else (float(least), float(most))


def refuse_misfit(bearing: Bearing, seat: float, place: Place) -> None:
    """Refuse rollers that have no room in their bearing, on a seat of this diameter in m."""
    model, at = bearing.roller_model, place / "rollers"
    rollers, size, bore = model.rollers, model.size(seat), bearing.datasheet.bore or seat
    pitch_diameter, height = float(size.pitch_diameter), float(rollers.diameter * rollers.cos_alpha)
    if not bore + height < pitch_diameter < size.outer_diameter - height:
        at.refuse(
            f"do not fit between the rings: rollers of {rollers.diameter:g} m on a pitch circle of "
            f"{pitch_diameter:.4g} m cut into the bore of {bore:.4g} m or the outside. Change a diameter."
        )
    room = math.pi / math.asin(min(rollers.diameter / pitch_diameter, 1.0))
    if size.count > room:
        at.refuse(
            f"do not fit their pitch circle: {size.count:.4g} rollers of {rollers.diameter:g} m, where one of "
            f"{pitch_diameter:.4g} m holds {math.floor(room)} at most. Lower the count, the fill or the diameter."
        )
    length, rows = float(rollers.length * rollers.cos_alpha), family_of(bearing.type).rows
    if rollers.row_spacing is not None and abs(rollers.row_spacing) < length:
        (at / "row_spacing").refuse(f"lets the rows overlap. They need {length:.4g} m between their middles.")
    if size.width < length + (rows - 1) * abs(rollers.row_spacing or length):
        cure = "Check C, C0 and the width" if rollers.inferred else "Shorten them, or correct the width"
        at.refuse(
            f"do not fit the bearing's width of {size.width:.4g} m, at {rollers.length:.4g} m long. {cure}."
        )


def _refuse_foreign_keys(bearing: Bearing, section: dict[str, Any], place: Place) -> None:
    kind, keys = bearing.type, section["rollers"]
    if kind.rows is Rows.BALL:
        (place / "rollers").refuse(f"cannot describe a {kind.name} bearing. Remove them, or change the type.")
    for key in _STIFFNESS_KEYS:
        if section.get(key):  # an axial stiffness of 0 says that the bearing floats
            (place / key).refuse(
                "cannot stand beside `rollers`, which give the stiffness. Remove it, or use `housing_stiffness`."
            )
    spherical = family_of(kind).spherical
    for key, applies in (
        ("row_spacing", kind.rows is Rows.TWO_TAPERED),
        ("crown", not spherical),
        ("osculation", spherical),
    ):
        if key in keys and not applies:
            (place / "rollers" / key).refuse(f"does not apply to a {kind.name}. Remove it.")
    stated = bearing.datasheet.pitch_diameter
    if stated is not None and keys.get("pitch_diameter", stated) != stated:
        (place / "rollers" / "pitch_diameter").refuse(
            f"differs from the bearing's own, {stated:g} m. Keep one."
        )


def _contact_angle(bearing: Bearing, keys: dict[str, Any], place: Place) -> float:
    kind, angle = bearing.type, keys.get("contact_angle")
    if not kind.carries_thrust:
        if angle:
            place.refuse(f"is {angle:g} degrees, but a {kind.name} has none. Remove it, or change the type.")
        return 0.0
    if angle is None:
        angle = math.degrees(math.atan(implied_tan_alpha(kind.rows, bearing.datasheet)))
    if angle > LARGEST_ANGLE:
        place.refuse(
            f"is {angle:.4g} degrees. Over {LARGEST_ANGLE:g} it is a thrust bearing, whose ratings are not "
            "covered. Lower it."
        )
    if angle < _SMALLEST_ANGLE:
        place.refuse(f"is {angle:g}, at which a {kind.name} carries no thrust. Give it in degrees.")
    return float(angle)


def _inferred(bearing: Bearing, place: Place) -> Rollers:
    missing = [key for key in ("bore", "C", "C0") if getattr(bearing.datasheet, key) is None]
    if missing:
        place.refuse(
            f"needs a `diameter` and a `length` (m). To infer them instead, give the bearing's {' and '.join(missing)}."
        )
    rollers = infer_rollers(bearing.roller_model)
    if rollers is None:
        place.refuse(
            "cannot be inferred: no roller gives this bearing both its C and its C0. Check that they are in N, "
            "or give the rollers' diameter and length."
        )
    return rollers
