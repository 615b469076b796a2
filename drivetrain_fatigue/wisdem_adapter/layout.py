"""WISDEM's two layouts, with our shaft in them."""

from typing import Any

import numpy as np
import openmdao.api as om
from wisdem.drivetrainse import layout

from drivetrain_fatigue.physics.arrangement import Arrangement

STOCK_GEARBOX_OFFSET = 0.1  # m, fixed in WISDEM's geared layout
SHORTEST_ELEMENT = 0.01  # m; Frame3DD ends the process on an element of no length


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
    """A span or a tail that the arrangement lacks is a shortest element, taken from the other."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("arrangement", types=Arrangement, recordable=False)

    def setup(self) -> None:
        super().setup()
        _add_shaft_inputs(self)
        self.add_input("gearbox_offset", STOCK_GEARBOX_OFFSET, units="m")

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        # A gearbox longer by our extra offset puts everything else where it belongs.
        arrangement, span, tail = self.options["arrangement"], inputs["L_12"][0], inputs["gearbox_offset"][0]
        if not arrangement.has_span:
            span, tail = SHORTEST_ELEMENT / 2, tail - SHORTEST_ELEMENT / 2
        elif not arrangement.has_carrier:
            span, tail = span - SHORTEST_ELEMENT, SHORTEST_ELEMENT
        extra = tail - STOCK_GEARBOX_OFFSET
        stretched = dict(inputs.items()) | {
            "L_gearbox": inputs["L_gearbox"] + extra,
            "L_12": np.array([span]),
        }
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
    def initialize(self) -> None:
        super().initialize()
        self.options.declare("arrangement", types=Arrangement, recordable=False)

    def setup(self) -> None:
        super().setup()
        _add_shaft_inputs(self)

    def compute(self, inputs: Any, outputs: Any, discrete_inputs: Any, discrete_outputs: Any) -> None:
        # This layout alone counts the shaft's ends from MB2. We count from the flange, as WISDEM's frame does.
        changed = {name: inputs[name][::-1] for name in ("lss_diameter", "lss_wall_thickness")}
        changed["L_12"] = (
            inputs["L_12"] if self.options["arrangement"].has_span else np.array([SHORTEST_ELEMENT])
        )
        # A shorter generator would turn the nose inside out. `nose_length` reports such a design as broken.
        shortest = 0.5 * inputs["L_h1"] + changed["L_12"] + SHORTEST_ELEMENT
        changed["L_generator"] = np.maximum(inputs["L_generator"], shortest)
        super().compute(dict(inputs.items()) | changed, outputs, discrete_inputs, discrete_outputs)
        _place_shaft(inputs, outputs)
        _refuse_thick_wall(inputs, "nose")
        _refuse_unless(outputs["H_bedplate"] > 0, _TOO_LOW)
        _refuse_unless(
            outputs["t_bedplate"] < 0.9 * outputs["D_bedplate"],
            "components.drivetrain.bedplate.wall_thickness is far over the radius. Thin the wall, or bound it",
        )
