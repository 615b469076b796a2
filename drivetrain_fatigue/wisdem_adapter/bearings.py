"""Our bearings in WISDEM's place for them."""

from typing import Any

import numpy as np
from wisdem.drivetrainse import drive_components

from drivetrain_fatigue.components.assembly import MainShaftAssembly
from drivetrain_fatigue.components.bearing_fit import BearingFit
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing


class MainBearing(drive_components.MainBearing):
    """WISDEM's inertia and slope limit, for our type, mass and width. Its own fits reach no output."""

    def initialize(self) -> None:
        self.options.declare("bearing", types=Bearing, recordable=False)

    def setup(self) -> None:
        super().setup()
        self.add_input("mass", 1.0, units="kg")
        self.add_input("width", 1.0, units="m")

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        # D_bearing is the gap between nose and shaft, and is 0 when geared.
        section = inputs["D_bearing"] if inputs["D_bearing"][0] > 0 else inputs["width"]
        ours = {"D_shaft": inputs["D_shaft"], "D_bearing": section, "mb_mass_user": inputs["mass"]}
        super().compute(
            ours, outputs, {"bearing_type": self.options["bearing"].type.wisdem_type}, discrete_outputs
        )
        outputs["mb_mass"] = inputs["mass"]

    def add_input(self, name: str, *args: Any, **keywords: Any) -> None:
        if name != "mb_mass_user":  # `_OverriddenFit` takes it, so that the objective sees it too
            super().add_input(name, *args, **keywords)


class _OverriddenFit(BearingFit):
    """With WISDEM's override of the mass, where 0 is not set."""

    def setup(self) -> None:
        super().setup()
        name = self.options["bearing"].name
        self.takes_array(f"{name}_mass_user", np.array(0.0), "kg", "Mass with housing; 0 is not set")
        self.depends(f"{name}_mass", [f"{name}_mass_user"])

    def evaluate(self, values: Values) -> dict[str, Array]:
        results, name = super().evaluate(values), self.options["bearing"].name
        if dual.real(values[f"{name}_mass_user"]) > 0:
            results[f"{name}_mass"] = values[f"{name}_mass_user"]
        return results


class Assembly(MainShaftAssembly):
    def add_subsystem(self, name: str, subsys: Any, **keywords: Any) -> Any:
        if isinstance(subsys, BearingFit):
            start_values, subsys = subsys.start_values, _OverriddenFit(bearing=subsys.options["bearing"])
            subsys.start_values = start_values
        return super().add_subsystem(name, subsys, **keywords)
