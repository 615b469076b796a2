"""WISDEM's two layouts, with our shaft in them."""

from typing import Any

import numpy as np
import openmdao.api as om
from wisdem.drivetrainse import layout

from drivetrain_fatigue.checks.base import Constraint, Kind, Price, Priority
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values

STOCK_GEARBOX_OFFSET = 0.1  # m, fixed in WISDEM's geared layout
SHORTEST_ELEMENT = 0.01  # m; Frame3DD ends the process on an element of no length
NOSE_LENGTH = Constraint(
    "nose_length",
    "constr_nose_length",
    0.0,
    False,
    kind=Kind.LENGTH,
    priority=Priority.BUILDABLE,
    price=Price("nose behind MB2", "m", 1.0),
)


def _add_shaft_inputs(component: om.ExplicitComponent) -> None:
    component.add_input("assembly_lss_mass", 1.0, units="kg")
    component.add_input("assembly_lss_I", np.ones(3), units="kg*m**2")
    component.add_input("lss_cm_from_flange", 1.0, units="m")


def _place_shaft(inputs: Any, outputs: Any) -> None:
    """WISDEM's coordinate s grows towards the hub, and ends at the flange."""
    outputs["lss_mass"], outputs["lss_I"] = inputs["assembly_lss_mass"], inputs["assembly_lss_I"]
    outputs["lss_cm"] = outputs["s_lss"][-1] - inputs["lss_cm_from_flange"]


def _refuse_unless(is_sound: Any, problem: str) -> None:
    """Frame3DD would end the whole process on such a part."""
    if not np.all(is_sound):
        raise om.AnalysisError(problem)


def _refuse_thick_wall(inputs: Any, part: str) -> None:
    _refuse_unless(
        inputs[f"{part}_wall_thickness"] < 0.9 * inputs[f"{part}_diameter"],
        f"components.drivetrain.{part}.wall_thickness is far over the radius. Thin the wall, or bound it",
    )


_TOO_LOW = (
    "the drivetrain leaves the bedplate no height. Raise outer_shape.distance_tt_hub, shorten the shaft, "
    "or turn on constraints.drivetrain.height"
)


class GearedLayout(layout.GearedLayout):
    def setup(self) -> None:
        super().setup()
        _add_shaft_inputs(self)
        self.add_input("gearbox_offset", STOCK_GEARBOX_OFFSET, units="m")

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        # A gearbox longer by our extra offset puts everything else where it belongs.
        extra = inputs["gearbox_offset"][0] - STOCK_GEARBOX_OFFSET
        stretched = dict(inputs.items()) | {"L_gearbox": inputs["L_gearbox"] + extra}
        super().compute(stretched, outputs, discrete_inputs, discrete_outputs)
        outputs["s_drive"][5:7] -= [0.5 * extra, extra]  # the gearbox's middle and front
        outputs["s_gearbox"], outputs["s_lss"][0] = outputs["s_drive"][5:7]
        outputs["L_lss"] += extra
        for name in ("mb1", "mb2"):
            seat = np.interp(outputs[f"s_{name}"], outputs["s_lss"][[0, -1]], inputs["lss_diameter"][::-1])
            outputs[f"D_shaft_{name}"] = seat
        _place_shaft(inputs, outputs)
        _refuse_thick_wall(inputs, "hss")
        _refuse_unless(outputs["bedplate_web_height"] > 0, _TOO_LOW)
        _refuse_unless(inputs["D_top"] > 0, "the bedplate has no tower top to stand on. Turn TowerSE on")
        _refuse_unless(
            np.diff(outputs["s_drive"]) > 0, "the generator, high-speed shaft and gearbox each need a length"
        )


class DirectLayout(layout.DirectLayout):
    def setup(self) -> None:
        super().setup()
        _add_shaft_inputs(self)

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        # This layout alone counts the shaft's ends from MB2. We count from the flange, as WISDEM's frame does.
        changed = {name: inputs[name][::-1] for name in ("lss_diameter", "lss_wall_thickness")}
        # A shorter generator would turn the nose inside out. `NoseRoom` reports such a design as broken.
        shortest = 0.5 * inputs["L_h1"] + inputs["L_12"] + SHORTEST_ELEMENT
        changed["L_generator"] = np.maximum(inputs["L_generator"], shortest)
        super().compute(dict(inputs.items()) | changed, outputs, discrete_inputs, discrete_outputs)
        _place_shaft(inputs, outputs)
        _refuse_thick_wall(inputs, "nose")
        _refuse_unless(outputs["H_bedplate"] > 0, _TOO_LOW)
        _refuse_unless(
            outputs["t_bedplate"] < 0.9 * outputs["D_bedplate"],
            "components.drivetrain.bedplate.wall_thickness is far over the radius. Thin the wall, or bound it",
        )


class NoseRoom(PureComponent):
    """WISDEM's direct-drive nose is what the generator's length leaves. MB2 must sit wholly on it."""

    def setup(self) -> None:
        names = ("L_generator", "L_h1", "L_12", "mb2_width")
        self.takes(*names)
        self.gives_array(NOSE_LENGTH.output, (), "m", "Nose between its root and MB2; at least 0", names)

    def evaluate(self, values: Values) -> dict[str, Array]:
        root_to_mb2 = 2.0 * (values["L_generator"] - 0.5 * values["L_h1"] - values["L_12"])
        return {NOSE_LENGTH.output: root_to_mb2 - 0.5 * values["mb2_width"]}
