"""The shaft's mass, and the seats that it or the nose offers the bearings."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Arrangement, Values
from drivetrain_fatigue.physics.shaft.geometry import mass_properties, nose_bores


class ShaftGeometry(PureComponent):
    """Sections at the bearings, bores, and the shaft's length, mass, centre of mass and inertia.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.

    Notes
    -----
    Takes the lengths, `lss_diameter` (2,) and `lss_wall_thickness` (2,), in m, and `lss_rho` (kg/m3). Gives `lss_mass`
    (kg), `lss_I` (3,) in kg m2, and `L_lss`, `lss_cm_from_flange`, `constr_wall` (2,) and each `mbN_bore`, in m.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)

    def setup(self) -> None:
        arrangement = self.options["arrangement"]
        shape = arrangement.shaft_inputs
        *lengths, diameter, wall = shape
        self.takes(*shape, "lss_rho")
        self.gives("lss_mass", [*shape, "lss_rho"])
        self.gives_array("L_lss", (), "m", "Shaft's length", lengths)
        self.gives_array("lss_cm_from_flange", (), "m", "Shaft's centre of mass from the flange", shape)
        self.gives_array("lss_I", (3,), "kg*m**2", "Shaft's inertia about its centre", [*shape, "lss_rho"])
        self.gives_array("constr_wall", (2,), "m", "Radius less wall at each end; at least 0")
        self.depends("constr_wall", [diameter, wall], np.eye(2, dtype=bool))
        if arrangement.direct_drive:
            self.takes("nose_diameter", "L_generator")
        for bearing in arrangement.bearings:
            if arrangement.direct_drive:
                self.gives(f"{bearing.name}_bore", [*lengths, "nose_diameter", "L_generator"])
                self.gives(f"{bearing.name}_inner_diameter", shape)
            else:
                self.gives(f"{bearing.name}_bore", [*lengths, diameter])

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement = self.options["arrangement"]
        shaft = arrangement.shaft(values)
        body = mass_properties(shaft, values["lss_rho"], trapezoid=arrangement.formulation.trapezoid_mass)
        results = {
            "lss_mass": body.mass,
            "L_lss": shaft.length,
            "lss_cm_from_flange": body.centre,
            "lss_I": body.inertia,
            "constr_wall": 0.5 * shaft.diameter - shaft.wall,
        }
        seats = shaft.section_at(shaft.nodes[list(BEARING_NODES.values())])
        bores = seats.diameter
        if arrangement.direct_drive:
            bores = nose_bores(values["nose_diameter"], shaft.L_h1, shaft.L_12, values["L_generator"])
        for index, bearing in enumerate(arrangement.bearings):
            results[f"{bearing.name}_bore"] = bores[index]
            if arrangement.direct_drive:
                results[f"{bearing.name}_inner_diameter"] = seats.inner_diameter[index]
        return results
