"""OpenMDAO components over the physics, and the Group that wires them."""

from drivetrain_fatigue.components.assembly import MainShaftAssembly
from drivetrain_fatigue.components.assembly_mass import AssemblyMass
from drivetrain_fatigue.components.beam import MomentReactingBeam
from drivetrain_fatigue.components.bearing_fit import BearingFit
from drivetrain_fatigue.components.bearing_life import BearingLife
from drivetrain_fatigue.components.bearing_room import BearingRoom
from drivetrain_fatigue.components.condensed_shaft import CondensedShaft
from drivetrain_fatigue.components.equivalent_load import DamageEquivalentLoad
from drivetrain_fatigue.components.fatigue_limit import FatigueLimit
from drivetrain_fatigue.components.modified_load import ModifiedEquivalentLoad
from drivetrain_fatigue.components.reference_life import ReferenceLife
from drivetrain_fatigue.components.roller_damage import RollerDamage
from drivetrain_fatigue.components.roller_fit import RollerFit
from drivetrain_fatigue.components.roller_ultimate import RollerUltimate
from drivetrain_fatigue.components.row_loads import RowLoads
from drivetrain_fatigue.components.shaft_geometry import ShaftGeometry
from drivetrain_fatigue.components.shaft_stress import ShaftStress
from drivetrain_fatigue.components.static_safety import StaticSafety

__all__ = [
    "AssemblyMass",
    "BearingFit",
    "BearingLife",
    "BearingRoom",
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
    "ShaftGeometry",
    "ShaftStress",
    "StaticSafety",
]
