"""One bearing's keys, turned into its type, datasheet, and curves or rollers."""

from dataclasses import fields, replace
from typing import Any

from drivetrain_fatigue.errors import Place, suggestion
from drivetrain_fatigue.inputs.rollers import refuse_keys_of_rollers, with_rollers
from drivetrain_fatigue.physics.bearings.bearing import Bearing, Datasheet
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES, HOUSING_FACTOR, BearingType, Curves, Rows
from drivetrain_fatigue.physics.shaft.springs import Springs

DATASHEET_KEYS = tuple(field.name for field in fields(Datasheet))


def bearing_type(name: str, place: Place) -> BearingType:
    if name.strip().upper() not in BEARING_TYPES:
        place.refuse(f"cannot be '{name}'. {suggestion(name, BEARING_TYPES)}")
    return BEARING_TYPES[name.strip().upper()]


def read_bearing(
    name: str, kind: BearingType, section: dict[str, Any], springs: Springs, place: Place
) -> Bearing:
    sheet = Datasheet(**{key: section[key] for key in DATASHEET_KEYS if key in section})
    if sheet.mass is not None and sheet.bare_mass is not None:
        place.refuse("has both `mass` (with housing) and `bare_mass` (without). Keep one.")
    diameters = [
        each for each in (sheet.bore, sheet.pitch_diameter, sheet.outer_diameter) if each is not None
    ]
    if diameters != sorted(set(diameters)):
        place.refuse("needs bore < pitch_diameter < outer_diameter.")
    if sheet.bore is None and diameters:
        (place / "bore").refuse("is missing. A bearing with a given outer or pitch diameter needs one (m).")
    housing_factor = section.get("housing_factor", HOUSING_FACTOR)
    if "rollers" in section:
        return with_rollers(Bearing(name, kind, springs, sheet, None, housing_factor), section, place)
    refuse_keys_of_rollers(section, place)
    curves = _own_curves(kind, section.get("curves"), place / "curves")
    needed = ["e", "Y2"] if kind.rows is Rows.BALL else []
    if (curves or kind.curves) is None:
        needed += ["width", "C", "bare_mass" if sheet.mass is None else "mass"]
    for key in needed:
        if key not in section:
            (place / key).refuse(
                f"is missing. Type {kind.name} has no default for it: take it from a catalogue."
            )
    return Bearing(name, kind, springs, sheet, curves, housing_factor)


def _own_curves(kind: BearingType, section: dict[str, list[float]] | None, place: Place) -> Curves | None:
    if not section:
        return None
    given: dict[str, Any] = {key: tuple(pair) for key, pair in section.items()}
    if "C" in given and given["C"][0] < 1000:
        (place / "C").refuse(f"gives {given['C'][0]:g} N at a bore of 1 m. Give it in newtons.")
    if "bore_range" in given and given["bore_range"][0] >= given["bore_range"][1]:
        (place / "bore_range").refuse("must run from the smaller bore to the larger.")
    if kind.curves is not None:
        return replace(kind.curves, **given)
    for field in fields(Curves):
        if field.name not in given:
            (place / field.name).refuse(f"is missing. Type {kind.name} has no curves of its own.")
    return Curves(**given)
