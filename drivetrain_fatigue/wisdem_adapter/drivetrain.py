"""The Group that stands where WISDEM's DrivetrainSE stands."""

from dataclasses import replace
from typing import Any

import numpy as np
import openmdao.api as om
from wisdem.drivetrainse.drivetrain import DrivetrainSE

from drivetrain_fatigue.components.nacelle import NACELLE_VARIABLES
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.inputs.values import is_given
from drivetrain_fatigue.physics.nacelle.frame import frame_inputs
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.wisdem_adapter.bearings import Assembly, MainBearing
from drivetrain_fatigue.wisdem_adapter.compatibility import refuse_structure, require
from drivetrain_fatigue.wisdem_adapter.frames import LoadPath, NoseFrame
from drivetrain_fatigue.wisdem_adapter.layout import SHORTEST_ELEMENT, DirectLayout, GearedLayout
from drivetrain_fatigue.wisdem_adapter.reuse import wisdem_components
from drivetrain_fatigue.wisdem_adapter.rotor_loads import RotorLoads
from drivetrain_fatigue.wisdem_adapter.shaft_summary import SHAFT_CHECKS, ShaftSummary
from drivetrain_fatigue.wisdem_adapter.true_loads import SUPPORT_LOADS, TrueLoads, columns_of

# Outputs of our Group whose names DrivetrainSE uses too.
_SHARED_NAMES = (
    *("lss_mass", "lss_I", "L_lss", "mb1_mass", "mb2_mass"),
    *("constr_lss_vonmises", "constr_shaft_deflection", "constr_shaft_angle"),
)
# Our inputs that WISDEM supplies unless the case gives them: its output, and the index into that.
SUPPLIED = {
    "hub_offset": ("hub_radius", 0),
    "carrier_mass": ("carrier_mass", 0),
    "gearbox_mass": ("gearbox_mass", 0),
    "generator_rotor_mass": ("generator_rotor_mass", 0),
    "generator_rotor_inertia": ("generator_rotor_I", 1),
}
# Inputs that WISDEM's layout and our frame both take.
_FROM_THE_TURBINE = (
    *(
        "overhang",
        "drive_height",
        "hub_diameter",
        "D_top",
        "L_hss",
        "nose_wall_thickness",
        "bedplate_wall_thickness",
    ),
    *("bedplate_flange_width", "bedplate_flange_thickness", "bedplate_web_thickness"),
)
_USUAL_HUB_HEIGHT = 100.0  # m
_OF_THE_NOSE = (
    "base_F",
    "base_M",
    "bedplate_nose_axial_stress",
    "bedplate_nose_shear_stress",
    "constr_bedplate_vonmises",
)
_BEFORE_SHAFT = ("mat", "hub", "gear", "rpm", "generator", "gensimp")
_REPLACED = ("layout", "bear1", "bear2", "lss")
_KEPT = ("brake", "elec", "yaw", "misc", "nac", "rna", "nose", "hss", "bed", "dyn", "converter")


def promoted_name(name: str) -> str:
    """Of one of our Group's variables, inside `FatigueDrivetrainSE`."""
    return f"assembly_{name}" if name in _SHARED_NAMES or name in SUPPLIED else name


def has_true_loads(case: Case) -> bool:
    return case.section["nacelle_loads"] != "stock"


def tower_height(case: Case) -> float:
    stated = case.documents.geometry.checked["assembly"].get("hub_height")
    return float(stated) if isinstance(stated, int | float) and stated > 0 else _USUAL_HUB_HEIGHT


def _inputs_of_ours(case: Case) -> list[Any]:
    return ["*", *((name, promoted_name(name)) for name in SUPPLIED if name in case.arrangement.beam_inputs)]


def refuse_unfit_arrangement(case: Case) -> None:
    place = case.documents.modeling.place / SECTION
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
        placeholders = np.zeros((options["n_dlc"], 6))
        with_rotor = replace(case, added_ultimate_loads=np.vstack([case.added_ultimate_loads, placeholders]))
        self._add_shaft(case, with_rotor, options["n_dlc"])
        replacements = self._replacements(with_rotor, options)
        for name in (name for name in stock if name not in _BEFORE_SHAFT):
            if name == "lss" and has_true_loads(case):
                self._add_true_loads(with_rotor, options["n_dlc"])
            if name != "bed" or not has_true_loads(case):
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

    def _add_shaft(self, given: Case, case: Case, n_dlcs: int) -> None:
        """`case` has a place for each of the rotor's load cases."""
        arrangement, bearings = given.arrangement, range(1, len(given.arrangement.bearings) + 1)
        rotor = RotorLoads(listed=given.ultimate_loads, n_dlcs=n_dlcs, upwind=arrangement.upwind)
        self.add_subsystem("rotor_loads", rotor, promotes=["*"])

        overrides = [(f"mb{number}_mass_user", f"bear{number}.mb_mass_user") for number in bearings]
        shared = [name for name in _SHARED_NAMES if name != "mb2_mass" or 2 in bearings]
        self.add_subsystem(
            "assembly",
            Assembly(case=case, loads=self.options["loads"]),
            promotes=[*_inputs_of_ours(case), *overrides, *((name, promoted_name(name)) for name in shared)],
        )
        self.add_subsystem("shaft_summary", ShaftSummary(case=case, n_dlcs=n_dlcs), promotes=["*"])

        for name, (source, index) in SUPPLIED.items():
            if name in arrangement.beam_inputs and not is_given(case.sourced.get(name)):
                self.connect(source, promoted_name(name), src_indices=[index])
        for number in bearings:
            self.connect(f"assembly_mb{number}_mass", f"bear{number}.mass")
            self.connect(f"mb{number}_width", f"bear{number}.width")
        self._start_from(case)

    def _add_true_loads(self, case: Case, n_dlcs: int) -> None:
        part = TrueLoads(setting=case.setting, n_dlcs=n_dlcs, tower_height=tower_height(case))
        part.start_values = case.values
        carrier = [("carrier_mass", promoted_name("carrier_mass"))] * case.arrangement.has_carrier
        self.add_subsystem("true_loads", part, promotes=["*", *carrier])
        for name in frame_inputs(case.arrangement):
            if name in _FROM_THE_TURBINE:
                self.set_input_defaults(name, NACELLE_VARIABLES[name].val, units="m")

    def _start_from(self, case: Case) -> None:
        """Inputs that both WISDEM's parts and ours take need one default."""
        for name in ("L_h1", "L_12", "lss_diameter", "lss_wall_thickness", "nose_diameter", "L_generator"):
            if name in case.values:
                self.set_input_defaults(name, case.values[name], units="m")
        if "L_generator" not in case.values:
            self.set_input_defaults("L_generator", 2.0, units="m")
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
        is_true = has_true_loads(case)
        columns = columns_of(case.setting, options["n_dlc"]) if is_true else None
        return {
            "layout": (DirectLayout if arrangement.direct_drive else GearedLayout)(arrangement=arrangement),
            "bear1": MainBearing(bearing=arrangement.bearings[0]),
            "bear2": MainBearing(bearing=arrangement.bearings[-1], is_absent=len(arrangement.bearings) == 1),
            "lss": LoadPath(
                direct_drive=arrangement.direct_drive,
                upwind=arrangement.upwind,
                dropped=(*SHAFT_CHECKS, *(SUPPORT_LOADS if is_true else ())),
                **frame,
            ),
            "nose": NoseFrame(dropped=_OF_THE_NOSE if is_true else (), columns=columns, **frame),
        }
