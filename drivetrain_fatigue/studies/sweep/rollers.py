"""What a bearing keeps of its rollers when a sweep changes its type."""

from typing import Any

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES, Rows


def suited_keys(base: Case, name: str, new_type: str) -> dict[str, Any]:
    """The keys of a bearing of the new type, by their paths from its section. None if it is to have curves.

    The rollers' size is a fair start for any type. A contact angle suits only the same shape of roller. Diametral
    play means the same in each type that has it, but a pair's axial play includes the shaft's stretch, and would
    crush a TRB2. A bearing that the case lacks is modelled as MB1 is.
    """
    bearings, kind = {bearing.name: bearing for bearing in base.arrangement.bearings}, BEARING_TYPES[new_type]
    old = bearings.get(name, bearings["mb1"])
    if old.rollers is None or kind.rows is Rows.BALL:
        return {}
    stated = base.section["bearings"].get(name, {})
    was_tapered, is_tapered = family_of(old.type).tapered, family_of(kind).tapered
    keys: dict[str, Any] = {
        "rollers.diameter": float(old.rollers.diameter),
        "rollers.length": float(old.rollers.length),
    }
    if was_tapered and is_tapered:
        keys["rollers.contact_angle"] = float(old.rollers.contact_angle)
    if "play" in stated and not (was_tapered or is_tapered):
        keys["play"] = stated["play"]
    if "housing_stiffness" in stated:
        keys["housing_stiffness"] = stated["housing_stiffness"]
    return keys
