"""OpenMDAO components over the physics, and the Group that wires them. Each is imported on its first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from drivetrain_fatigue.components.assembly import MainShaftAssembly
    from drivetrain_fatigue.components.assembly_mass import AssemblyMass
    from drivetrain_fatigue.components.beam import MomentReactingBeam
    from drivetrain_fatigue.components.bearing_fit import BearingFit
    from drivetrain_fatigue.components.bearing_life import BearingLife
    from drivetrain_fatigue.components.bearing_room import BearingRoom
    from drivetrain_fatigue.components.check import CheckMeasure
    from drivetrain_fatigue.components.condensed_shaft import CondensedShaft
    from drivetrain_fatigue.components.equivalent_load import DamageEquivalentLoad
    from drivetrain_fatigue.components.fatigue_limit import FatigueLimit
    from drivetrain_fatigue.components.modified_load import ModifiedEquivalentLoad
    from drivetrain_fatigue.components.reference_life import ReferenceLife
    from drivetrain_fatigue.components.roller_damage import RollerDamage
    from drivetrain_fatigue.components.roller_fit import RollerFit
    from drivetrain_fatigue.components.roller_ultimate import RollerUltimate
    from drivetrain_fatigue.components.row_loads import RowLoads
    from drivetrain_fatigue.components.shaft_fatigue import ShaftFatigue
    from drivetrain_fatigue.components.shaft_geometry import ShaftGeometry
    from drivetrain_fatigue.components.shaft_stress import ShaftStress
    from drivetrain_fatigue.components.static_safety import StaticSafety

__all__ = [
    "AssemblyMass",
    "BearingFit",
    "BearingLife",
    "BearingRoom",
    "CheckMeasure",
    "CondensedShaft",
    "DamageEquivalentLoad",
    "FatigueLimit",
    "MainShaftAssembly",
    "ModifiedEquivalentLoad",
    "MomentReactingBeam",
    "ReferenceLife",
    "RollerDamage",
    "RollerFit",
    "RollerUltimate",
    "RowLoads",
    "ShaftFatigue",
    "ShaftGeometry",
    "ShaftStress",
    "StaticSafety",
]

_MODULES = {
    "AssemblyMass": "assembly_mass",
    "BearingFit": "bearing_fit",
    "BearingLife": "bearing_life",
    "BearingRoom": "bearing_room",
    "CheckMeasure": "check",
    "CondensedShaft": "condensed_shaft",
    "DamageEquivalentLoad": "equivalent_load",
    "FatigueLimit": "fatigue_limit",
    "MainShaftAssembly": "assembly",
    "ModifiedEquivalentLoad": "modified_load",
    "MomentReactingBeam": "beam",
    "ReferenceLife": "reference_life",
    "RollerDamage": "roller_damage",
    "RollerFit": "roller_fit",
    "RollerUltimate": "roller_ultimate",
    "RowLoads": "row_loads",
    "ShaftFatigue": "shaft_fatigue",
    "ShaftGeometry": "shaft_geometry",
    "ShaftStress": "shaft_stress",
    "StaticSafety": "static_safety",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
