"""What a windIO turbine says of its direct-drive generator, for a study that does not run WISDEM."""

from collections.abc import Mapping
from math import pi
from typing import Any

from drivetrain_fatigue.inputs.documents import SECTION, Documents

_KG_PER_NEWTON_METRE = 0.03768  # WISDEM's simple generator, whose rotor is half of it
_OUTER_ROTOR = ("rad_ag", "len_s", "h_m", "h_yr", "h_sr", "t_r", "ratio_mw2pp", "rho_Fe", "rho_Fes", "rho_PM")


def generator_rotor_mass(geometry: Mapping[str, Any]) -> tuple[float, str] | None:
    """In kg, and where it came from, as WISDEM would find it in this checked geometry file. None if it cannot."""
    drivetrain = geometry["components"]["drivetrain"]
    generator = drivetrain["generator"]
    if generator.get("mass"):
        return generator["mass"] / 2, "half of components.drivetrain.generator.mass"
    if str(generator.get("type")).lower() == "pmsg_outer" and all(
        _is_size(generator.get(key)) for key in _OUTER_ROTOR
    ):
        mass = _outer_rotor_mass(generator, drivetrain["lss"]["diameter"][0])
        return mass, "the yoke, magnets and disc of components.drivetrain.generator"
    power, rpm = geometry["assembly"].get("rated_power"), geometry.get("control", {}).get("rated_rotor_speed")
    if _is_size(power) and _is_size(rpm):
        torque = power / (rpm * pi / 30.0) / _rated_efficiency(generator)
        return 0.5 * _KG_PER_NEWTON_METRE * torque, "WISDEM's formula on the rated torque"
    return None


def _is_size(value: Any) -> bool:
    return isinstance(value, int | float) and value > 0


def _rated_efficiency(generator: Mapping[str, Any]) -> float:
    table = generator.get("rpm_efficiency")
    stated = table.get("values") if isinstance(table, Mapping) else None
    return stated[-1] if isinstance(stated, list) and stated and _is_size(stated[-1]) else 0.901  # WISDEM's


def _outer_rotor_mass(generator: Mapping[str, Any], shaft_diameter: float) -> float:
    """Rings of magnets, yoke and rim from the air gap outwards, on a disc from the shaft."""
    gap, length, magnets, yoke, rim, disc, cover, iron, steel, magnet = (
        generator[key] for key in _OUTER_ROTOR
    )
    inner = gap + magnets
    middle = inner + yoke
    outer = middle + rim
    return pi * (
        magnet * 2.0 * inner * magnets * cover * length
        + iron * (middle**2 - inner**2) * length
        + steel * ((outer**2 - middle**2) * length + max(outer**2 - shaft_diameter**2 / 4.0, 0.0) * disc)
    )


def must_fit_generator(documents: Documents, is_direct: bool) -> bool:
    """Whether `nose_length` is on. WISDEM's layout needs it, and a whole turbine's generator asks for it."""
    if documents.modeling.checked[SECTION]["scope"] == "turbine":
        return is_direct
    parts = documents.geometry.content["components"]
    rule = documents.analysis.checked["constraints"]["drivetrain"]["nose_length"]
    return rule.get(
        "flag", is_direct and "blade" in parts and "length" in (parts["drivetrain"].get("generator") or {})
    )
