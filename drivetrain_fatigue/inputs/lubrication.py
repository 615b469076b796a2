"""The `lubrication` section."""

from typing import Any

from drivetrain_fatigue.checks.static_safety import MISSING_STATIC_RATING
from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.inputs.documents import SECTION, Documents
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating
from drivetrain_fatigue.physics.bearings.types import Rows
from drivetrain_fatigue.physics.life.lubrication import KELVIN, Lubricant
from drivetrain_fatigue.physics.life.operation import Operation

_TEMPERATURE_KEYS = ("temperature", "temperature_channel")
_HEAT_KEYS = ("ambient_temperature", "f0", "f1", "heat_transfer", "thermal_resistance")
_ALTERNATIVES = (("cleanliness", "e_C"), _TEMPERATURE_KEYS, ("heat_transfer", "thermal_resistance"))


def read_operations(documents: Documents, arrangement: Arrangement) -> tuple[Operation, ...]:
    """One for each bearing, or none without the section."""
    section, place = (
        documents.modeling.checked[SECTION].get("lubrication"),
        documents.modeling.place / SECTION,
    )
    if section is None:
        return ()
    for bearing in arrangement.bearings:
        if bearing.datasheet.Cu is None and bearing.type.rows is Rows.BALL:
            (place / "bearings" / bearing.name / "Cu").refuse(
                "is missing. A ball bearing's modified life needs it (N)."
            )
        if bearing.datasheet.Cu is None and not has_static_rating(bearing):
            (place / "bearings" / bearing.name / "C0").refuse(
                f"{MISSING_STATIC_RATING}, or Cu, for modified life."
            )
    return tuple(_operation(bearing, section, place / "lubrication") for bearing in arrangement.bearings)


def _operation(bearing: Bearing, section: dict[str, Any], place: Place) -> Operation:
    keys: dict[str, Any] = {}
    for layer, at in ((section, place), (section.get(bearing.name, {}), place / bearing.name)):
        for first, second in _ALTERNATIVES:
            if first in layer and second in layer:
                at.refuse(f"has both {first} and {second}. Keep one.")
            if first in layer or second in layer:
                keys = {key: value for key, value in keys.items() if key not in (first, second)}
        if layer.keys() & set(_TEMPERATURE_KEYS) and (unused := [key for key in _HEAT_KEYS if key in layer]):
            (at / unused[0]).refuse("has no effect where the temperature is given. Remove one of them.")
        keys |= layer
    for key in ("viscosity_40", "viscosity_100"):
        if key not in keys:
            (place / key).refuse(
                "is missing. Add the base oil's viscosity from the grease's data sheet (mm2/s)."
            )
    if keys["viscosity_100"] >= keys["viscosity_40"]:
        (place / "viscosity_100").refuse("must be under viscosity_40: oil thins as it warms.")
    if "cleanliness" not in keys and "e_C" not in keys:
        (place / "cleanliness").refuse(
            "is missing. Give a class, such as normal or slight_to_typical, or e_C."
        )
    optional = {
        "heat_transfer": keys.get("heat_transfer"),
        "thermal_resistance": keys.get("thermal_resistance"),
        "largest_a_iso": keys.get("max_a_iso"),
        "channel": keys.get("temperature_channel"),
        **{
            name: keys[key] + KELVIN
            for name, key in (("temperature",) * 2, ("ambient", _HEAT_KEYS[0]))
            if key in keys
        },
    }
    return Operation(
        Lubricant(keys["viscosity_40"], keys["viscosity_100"]),
        keys.get("cleanliness") or keys["e_C"],
        keys.get("f0", bearing.type.friction[0]),
        keys.get("f1", bearing.type.friction[1]),
        **{name: value for name, value in optional.items() if value is not None},
    )
