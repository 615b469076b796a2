"""Our bearings in WISDEM's place for them."""

from typing import Any

import numpy as np
from wisdem.drivetrainse import drive_components

from drivetrain_fatigue.components.assembly import MainShaftAssembly
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.bearing_fit import BearingFit
from drivetrain_fatigue.components.roller_fit import RollerFit
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing


class MainBearing(drive_components.MainBearing):
    """WISDEM's inertia and slope limit, for our type, mass and width. Its own fits reach no output."""

    def initialize(self) -> None:
        self.options.declare("bearing", types=Bearing, recordable=False)
        self.options.declare(
            "is_absent", False, types=bool, desc="It stands in for a bearing that there is not"
        )

    def setup(self) -> None:
        super().setup()
        self.add_input("mass", 1e-9, units="kg")
        self.add_input("width", 1.0, units="m")

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        # D_bearing is the gap between nose and shaft, and is 0 when geared.
        section = inputs["D_bearing"] if inputs["D_bearing"][0] > 0 else inputs["width"]
        ours = {"D_shaft": inputs["D_shaft"], "D_bearing": section, "mb_mass_user": inputs["mass"]}
        super().compute(
            ours, outputs, {"bearing_type": self.options["bearing"].type.wisdem_type}, discrete_outputs
        )
        outputs["mb_mass"] = 0.0 if self.options["is_absent"] else inputs["mass"]

    def add_input(self, name: str, *args: Any, **keywords: Any) -> None:
        if (
            name != "mb_mass_user" or self.options["is_absent"]
        ):  # the fit takes it, so that the objective sees it
            super().add_input(name, *args, **keywords)


class _WithMassOverride(PureComponent):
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


class _OverriddenFit(_WithMassOverride, BearingFit):
    pass


class _OverriddenRollerFit(_WithMassOverride, RollerFit):
    pass


class Assembly(MainShaftAssembly):
    def add_subsystem(self, name: str, subsys: Any, **keywords: Any) -> Any:
        fit = subsys
        if isinstance(fit, RollerFit):
            subsys = _OverriddenRollerFit(
                bearing=fit.options["bearing"], arrangement=fit.options["arrangement"]
            )
        elif isinstance(fit, BearingFit):
            subsys = _OverriddenFit(bearing=fit.options["bearing"])
        if subsys is not fit:
            subsys.start_values = fit.start_values
        return super().add_subsystem(name, subsys, **keywords)
