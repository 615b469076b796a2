"""The shaft's S-N curves, from `shaft.fatigue` and the shaft's material."""

from dataclasses import replace
from typing import Any

from drivetrain_fatigue.inputs.documents import SECTION, Documents
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.shaft.fatigue import curves
from drivetrain_fatigue.physics.shaft.fatigue.curves import FatigueCurve
from drivetrain_fatigue.physics.shaft.fatigue.stations import FatigueModel

STEEL, IRON = "forged_steel", "ductile_iron"
_TENSILE_STRENGTH = {STEEL: 737e6, IRON: 360e6}  # Pa: 42CrMo4 past 300 mm, and EN-GJS-400-18-LT
_ROUGHNESS = {STEEL: {"seat": 1.0, "plain": 25.0}, IRON: {"seat": 12.5, "plain": 125.0}}  # Rz, um
_DENSEST_IRON = 7500.0  # kg/m3


def _keys(documents: Documents) -> dict[str, Any]:
    return documents.modeling.checked[SECTION]["shaft"].get("fatigue", {})


def _material_entry(documents: Documents) -> dict[str, Any]:
    geometry = documents.geometry.checked
    name = geometry["components"]["drivetrain"]["lss"]["material"]
    return next(entry for entry in geometry["materials"] if entry["name"] == name)


def material_by_density(documents: Documents) -> str:
    return IRON if float(_material_entry(documents)["rho"]) < _DENSEST_IRON else STEEL


def fatigue_material(documents: Documents) -> str:
    return _keys(documents).get("material") or material_by_density(documents)


def read_fatigue_model(documents: Documents, arrangement: Arrangement) -> FatigueModel:
    keys, material = _keys(documents), fatigue_material(documents)
    stated = _material_entry(documents).get("Xt")
    known = [stated] if isinstance(stated, int | float) and stated >= 1e8 else []
    strength = keys.get("tensile_strength", min([_TENSILE_STRENGTH[material], *known]))
    factor, roughness = (
        keys.get("partial_factor", curves.PARTIAL_FACTOR),
        _ROUGHNESS[material] | keys.get("roughness", {}),
    )
    notches = dict.fromkeys(("flange", "seat"), curves.press_fit_notch(strength)) | {"plain": 1.0}

    def curve(place: str, notch: float) -> FatigueCurve:
        surface = roughness["plain" if place == "plain" else "seat"]
        if material == STEEL:
            own = curves.steel_curve(strength, notch, surface, factor)
        else:
            own = curves.iron_curve(
                strength, notch, surface, factor, keys.get("casting_quality", curves.CASTING_QUALITY)
            )
        return _users(own, keys["curve"], factor) if "curve" in keys else own

    by_place = {
        place: curve(place, notch) for place, notch in (notches | keys.get("notch_factors", {})).items()
    }
    return FatigueModel(arrangement, by_place, keys.get("miner_limit", 1.0))


def _users(default: FatigueCurve, keys: dict[str, float], partial_factor: float) -> FatigueCurve:
    derived = {"cycles": 1e6, "second_slope": 2.0 * keys["slope"] - 1.0}
    return replace(
        default, **derived | keys | {"strength": keys["strength"] / (default.notch_factor * partial_factor)}
    )
