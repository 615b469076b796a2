"""The values that pass between components: unit, description and a harmless starting value.

Where DrivetrainSE has the same quantity, the name and unit are its own.
"""

from typing import NamedTuple

import numpy as np

from drivetrain_fatigue.checks.base import ultimate_columns
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of
from drivetrain_fatigue.physics.shaft.geometry import SEGMENTS


class Variable(NamedTuple):
    units: str | None
    desc: str
    val: float | tuple[float, ...] | np.ndarray


_OF_EACH_BEARING = {
    "bore": Variable("m", "Diameter of the seat under {}", 2.0),
    "width": Variable("m", "Face width of {}", 0.5),
    "mass": Variable("kg", "Mass of {} with its housing", 2.0e4),
    "C": Variable("N", "Basic dynamic load rating of {}", 2.0e7),
    "outer_diameter": Variable("m", "Outer diameter of {}", 2.5),
    "pitch_diameter": Variable("m", "Pitch diameter of {}", 2.25),
    "load_centre": Variable("m", "Distance from the middle of {} to a tapered row's load centre", 0.3),
    "inner_diameter": Variable("m", "Inner diameter of a direct-drive shaft around {}", 2.8),
    "Cu": Variable("N", "Fatigue load limit of {}", 2.0e6),
}

VARIABLES = {
    "L_h1": Variable("m", "Distance from the hub flange to MB1", 1.0),
    "L_12": Variable("m", "Distance from MB1 to MB2, or to a three-point gearbox's mounts", 2.0),
    "lss_diameter": Variable("m", "Shaft's outer diameter at the flange and at the end", (2.0, 2.0)),
    "lss_wall_thickness": Variable("m", "Shaft's wall at the flange and at the end", (0.2, 0.2)),
    "nose_diameter": Variable("m", "Direct-drive nose's diameter at its root and under MB1", (1.2, 1.2)),
    "L_generator": Variable("m", "Direct-drive generator's length, which sets the nose's", 2.0),
    "hub_offset": Variable("m", "Distance from the rotor apex to the hub flange", 0.0),
    "gearbox_offset": Variable("m", "Distance from the last bearing to the shaft's end", 0.5),
    "tilt": Variable("deg", "Shaft tilt, positive when it raises the rotor", 0.0),
    "carrier_mass": Variable("kg", "Mass of the planet carrier on the shaft's end", 0.0),
    "gearbox_mass": Variable("kg", "Mass of a three-point suspension's gearbox", 0.0),
    "gearbox_cm_offset": Variable("m", "Gearbox's centre of mass beyond its mounts", 0.0),
    "generator_rotor_mass": Variable("kg", "Mass of a direct-drive generator's rotor", 0.0),
    "generator_rotor_inertia": Variable("kg*m**2", "Generator rotor's inertia about a diameter", 0.0),
    "generator_rotor_offset": Variable("m", "Generator rotor's centre of mass beyond MB1", 0.0),
    "lss_E": Variable("Pa", "Shaft's Young's modulus", 205.0e9),
    "lss_G": Variable("Pa", "Shaft's shear modulus", 80.0e9),
    "lss_rho": Variable("kg/m**3", "Shaft's density", 7850.0),
    "lss_Xy": Variable("Pa", "Shaft's yield strength", 485.0e6),
    "shaft_deflection_allowable": Variable("m", "Limit on factored deflection where torque leaves", 1.0e-4),
    "shaft_angle_allowable": Variable("deg", "Limit on factored slope where torque leaves", 1.0e-3),
    "design_life": Variable(None, "Required life; in years of 8766 h, which OpenMDAO's year is not", 25.0),
    "static_safety_required": Variable(None, "Required C0 over P0", 1.0),
    "lss_mass": Variable("kg", "Shaft's mass", 2.0e4),
    "msa_mass": Variable("kg", "Mass of the shaft, the bearings and their housings", 6.0e4),
    **{
        f"{bearing}_{name}": variable._replace(desc=variable.desc.format(bearing.upper()))
        for bearing in ("mb1", "mb2")
        for name, variable in _OF_EACH_BEARING.items()
    },
}


def by_load_case(arrangement: Arrangement, cases: int) -> dict[str, Variable]:
    """The variables whose last axis holds the ultimate load cases. All are unfactored and in fixed shaft axes."""
    columns = ultimate_columns(arrangement, cases)
    rotor = "of the rotor on the shaft at its apex, its weight included: (x, y, z) in fixed shaft axes by load cases"
    return {
        "F_hub": Variable("N", f"Forces {rotor}", np.full((3, cases), 1.0e6)),
        "M_hub": Variable("N*m", f"Moments {rotor}", np.full((3, cases), 1.0e6)),
        "ultimate_reactions": Variable(
            None,
            "Reactions on the shaft in fixed shaft axes: supports by (Fx, Fy, Fz, My, Mz) by load cases; in N and N m",
            np.full((len(arrangement.support_names), 5, columns), 1.0e6),
        ),
        **{
            f"{bearing.name}_pressure": Variable(
                "Pa",
                f"Highest contact pressure in {bearing.name.upper()}: rows by load cases",
                np.full((family_of(bearing.type).rows, columns), 1.0e9),
            )
            for bearing in arrangement.roller_bearings
        },
    }


def along_shaft(arrangement: Arrangement, cases: int) -> dict[str, Variable]:
    """The section loads under the ultimate cases, unfactored. Stations run segment by segment from the flange."""
    shape = (SEGMENTS * arrangement.formulation.stations, ultimate_columns(arrangement, cases))
    return {
        f"lss_{name}": Variable(units, f"{desc}: stations by load cases", np.full(shape, 1.0e6))
        for name, units, desc in (
            ("axial_force", "N", "Force along the shaft, positive in compression"),
            ("shear_force", "N", "Size of the force across the shaft"),
            ("torque", "N*m", "Torque in the shaft"),
            ("bending_moment", "N*m", "Size of the bending moment in the shaft"),
        )
    }
