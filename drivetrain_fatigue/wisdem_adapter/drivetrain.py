"""The Group that stands where WISDEM's DrivetrainSE stands."""

from dataclasses import replace
from typing import Any

import numpy as np
import openmdao.api as om
from wisdem.drivetrainse.drivetrain import DrivetrainSE

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.inputs.values import is_given
from drivetrain_fatigue.physics.arrangement import Layout
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.wisdem_adapter.bearings import Assembly, MainBearing
from drivetrain_fatigue.wisdem_adapter.compatibility import refuse_structure, require
from drivetrain_fatigue.wisdem_adapter.frames import LoadPath, NoseFrame
from drivetrain_fatigue.wisdem_adapter.layout import SHORTEST_ELEMENT, DirectLayout, GearedLayout, NoseRoom
from drivetrain_fatigue.wisdem_adapter.reuse import wisdem_components
from drivetrain_fatigue.wisdem_adapter.rotor_loads import RotorLoads
from drivetrain_fatigue.wisdem_adapter.shaft_summary import ShaftSummary

# Outputs of our Group whose names DrivetrainSE uses too.
_SHARED_NAMES = (
    *("lss_mass", "lss_I", "L_lss", "mb1_mass", "mb2_mass"),
    *("constr_lss_vonmises", "constr_shaft_deflection", "constr_shaft_angle"),
)
# Our inputs that WISDEM supplies unless the case gives them: its output, and the index into that.
SUPPLIED = {
    "hub_offset": ("hub_radius", 0),
    "carrier_mass": ("carrier_mass", 0),
    "generator_rotor_mass": ("generator_rotor_mass", 0),
    "generator_rotor_inertia": ("generator_rotor_I", 1),
}
_BEFORE_SHAFT = ("mat", "hub", "gear", "rpm", "generator", "gensimp")
_REPLACED = ("layout", "bear1", "bear2", "lss")
_KEPT = ("brake", "elec", "yaw", "misc", "nac", "rna", "nose", "hss", "bed", "dyn", "converter")


def promoted_name(name: str) -> str:
    """Of one of our Group's variables, inside `FatigueDrivetrainSE`."""
    return f"assembly_{name}" if name in _SHARED_NAMES or name in SUPPLIED else name


def refuse_unfit_arrangement(case: Case) -> None:
    place, layout = case.documents.modeling.place / SECTION, case.arrangement.layout
    if layout not in (Layout.TWO_BEARING, Layout.TAPERED_PAIR):
        (place / "arrangement").refuse(
            f"is {layout}, but WISDEM's nacelle always has two main bearings. Use `scope: assembly` for it."
        )
    if case.values.get("gearbox_offset", np.inf) < SHORTEST_ELEMENT:
        (place / "shaft.gearbox_offset").refuse(
            f"must be at least {SHORTEST_ELEMENT} m in WISDEM's bedplate."
        )


class FatigueDrivetrainSE(DrivetrainSE):
    """DrivetrainSE's inputs and outputs with our shaft and bearings, and those of `MainShaftAssembly` besides.

    The case sets the bearings, the listed ultimate loads and the safety factors. The shaft's geometry, its material
    and the rotor come in through DrivetrainSE's inputs.

    Parameters
    ----------
    modeling_options : dict
        WISDEM's, as DrivetrainSE takes them.
    case : Case
        From `read_case` or `prepare`.
    loads : LoadSet
        The fatigue samples, in fixed shaft axes at the rotor apex.
    """

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("case", types=Case, recordable=False)
        self.options.declare("loads", types=LoadSet, recordable=False)
        self._stock_parts: dict[str, tuple[Any, dict[str, Any]]] = {}

    def add_subsystem(self, name: str, subsys: Any, **keywords: Any) -> Any:
        """During DrivetrainSE's set-up, collects its parts. Its connections hold for our replacements too."""
        if not self._is_collecting:
            return super().add_subsystem(name, subsys, **keywords)
        self._stock_parts[name] = subsys, keywords
        return subsys

    _is_collecting = False

    def setup(self) -> None:
        case, options = self.options["case"], self.options["modeling_options"]["WISDEM"]
        self._refuse_contradictions(case, options["DriveSE"])
        self._stock_parts, self._is_collecting = {}, True
        try:
            super().setup()
        finally:
            self._is_collecting = False
        stock = self._stock_parts
        require((*_REPLACED, "mat", "hub", "gear", "rpm", "nac"), stock, "DrivetrainSE")
        if unknown := stock.keys() - {*_BEFORE_SHAFT, *_REPLACED, *_KEPT}:
            refuse_structure(f"DrivetrainSE has the unknown part {', '.join(sorted(unknown))}")

        for name in (name for name in stock if name in _BEFORE_SHAFT):
            self.add_subsystem(name, stock[name][0], **stock[name][1])
        self._add_shaft(case, options["n_dlc"])
        replacements = self._replacements(case, options)
        for name in (name for name in stock if name not in _BEFORE_SHAFT):
            self.add_subsystem(name, replacements.get(name, stock[name][0]), **stock[name][1])

    def configure(self) -> None:
        """WISDEM's parts declare no partials, which OpenMDAO would take as zero."""
        for component in wisdem_components(self):
            if type(component).compute_partials is om.ExplicitComponent.compute_partials:
                component.declare_partials(
                    "*", "*", method="fd", form="central", step=1e-3, step_calc="rel_avg", minimum_step=1e-9
                )

    def _refuse_contradictions(self, case: Case, options: dict[str, Any]) -> None:
        refuse_unfit_arrangement(case)
        if options["direct"] != case.arrangement.direct_drive:
            (case.documents.geometry.place / "assembly.drivetrain").refuse(
                "contradicts DriveSE.direct in the modeling options that the Group was given."
            )
        for name, factor in case.safety_factors.items():
            if options[name] != factor.value:
                (case.documents.modeling.place / "WISDEM.DriveSE" / name).refuse(
                    f"is {factor.value:g}, but {options[name]:g} in the modeling options that the Group was given."
                )
        if case.arrangement.formulation.at_rated_speed and "rated_rpm" not in case.values:
            (case.documents.modeling.place / SECTION / "shaft.rated_rpm").refuse(
                "is missing. The published formulation counts life at that speed (rpm)."
            )

    def _add_shaft(self, given: Case, n_dlcs: int) -> None:
        arrangement = given.arrangement
        case = replace(
            given, added_ultimate_loads=np.vstack([given.added_ultimate_loads, np.zeros((n_dlcs, 6))])
        )
        rotor = RotorLoads(listed=given.ultimate_loads, n_dlcs=n_dlcs, upwind=arrangement.upwind)
        self.add_subsystem("rotor_loads", rotor, promotes=["*"])

        supplied = [name for name in SUPPLIED if name in arrangement.beam_inputs]
        inputs = ["*", *((name, promoted_name(name)) for name in supplied)]
        overrides = [(f"mb{number}_mass_user", f"bear{number}.mb_mass_user") for number in (1, 2)]
        self.add_subsystem(
            "assembly",
            Assembly(case=case, loads=self.options["loads"]),
            promotes=[*inputs, *overrides, *((name, promoted_name(name)) for name in _SHARED_NAMES)],
        )
        summary = ShaftSummary(case=case, n_dlcs=n_dlcs)
        self.add_subsystem("shaft_summary", summary, promotes_inputs=inputs, promotes_outputs=["*"])
        if arrangement.direct_drive:
            self.add_subsystem("nose_room", NoseRoom(), promotes=["*"])

        for name in supplied:
            if not is_given(case.sourced.get(name)):
                source, index = SUPPLIED[name]
                self.connect(source, promoted_name(name), src_indices=[index])
        for number in (1, 2):
            self.connect(f"assembly_mb{number}_mass", f"bear{number}.mass")
            self.connect(f"mb{number}_width", f"bear{number}.width")
        self._start_from(case)

    def _start_from(self, case: Case) -> None:
        """Inputs that both WISDEM's parts and ours take need one default."""
        for name in ("L_h1", "L_12", "lss_diameter", "lss_wall_thickness", "nose_diameter", "L_generator"):
            if name in case.values:
                self.set_input_defaults(name, case.values[name], units="m")
        if case.arrangement.has_carrier:
            self.set_input_defaults("gearbox_offset", case.values["gearbox_offset"], units="m")
        self.set_input_defaults("tilt", case.values["tilt"], units="deg")
        self.set_input_defaults(
            "shaft_deflection_allowable", case.values["shaft_deflection_allowable"], units="m"
        )
        self.set_input_defaults(
            "shaft_angle_allowable", np.radians(case.values["shaft_angle_allowable"]), "rad"
        )

    def _replacements(self, case: Case, options: dict[str, Any]) -> dict[str, om.ExplicitComponent]:
        arrangement = case.arrangement
        frame = {"n_dlcs": options["n_dlc"], "modeling_options": options["DriveSE"]}
        return {
            "layout": DirectLayout() if arrangement.direct_drive else GearedLayout(),
            "bear1": MainBearing(bearing=arrangement.bearings[0]),
            "bear2": MainBearing(bearing=arrangement.bearings[1]),
            "lss": LoadPath(direct_drive=arrangement.direct_drive, upwind=arrangement.upwind, **frame),
            "nose": NoseFrame(**frame),
        }
