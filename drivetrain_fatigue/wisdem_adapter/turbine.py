"""WISDEM's whole turbine with our drivetrain in it."""

import contextlib
import threading
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, cast

import numpy as np
import openmdao.api as om
from wisdem.glue_code import glue_code
from wisdem.glue_code.gc_PoseOptimization import PoseOptimization
from wisdem.glue_code.gc_WT_InitModel import yaml2openmdao

from drivetrain_fatigue.components.nacelle import NACELLE_VARIABLES
from drivetrain_fatigue.components.shaft_fatigue import ShaftFatigue
from drivetrain_fatigue.design_variables import variable_named
from drivetrain_fatigue.design_variables.rollers import RollerDimension
from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.values import Origin, Sourced
from drivetrain_fatigue.physics.nacelle.frame import tower_shares
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.results.design import (
    CheckOutcome,
)
from drivetrain_fatigue.results.turbine import TurbineFigures
from drivetrain_fatigue.wisdem_adapter.capture import Printout, failures_named
from drivetrain_fatigue.wisdem_adapter.checks import Collector, limits_of
from drivetrain_fatigue.wisdem_adapter.compatibility import refuse_structure
from drivetrain_fatigue.wisdem_adapter.drivetrain import (
    SUPPLIED,
    FatigueDrivetrainSE,
    has_true_loads,
    promoted_name,
    tower_height,
)
from drivetrain_fatigue.wisdem_adapter.inputs import TAKEN_OVER, read_ontology
from drivetrain_fatigue.wisdem_adapter.reuse import Memory, efficiency_mismatch, reuse_results

_SOURCES = {
    "hub_offset": "half the hub's diameter",
    "carrier_mass": "gearbox",
    "gearbox_mass": "gearbox",
    "generator_rotor_mass": "generator",
    "generator_rotor_inertia": "generator",
}
# The result's key for each figure, its variable and its unit.
_FIGURES = {
    "nacelle_mass": ("drivese.nacelle_mass", "kg"),
    "nacelle_cm": ("drivese.nacelle_cm", "m"),
    "bedplate_mass": ("drivese.total_bedplate_mass", "kg"),
    "generator_mass": ("drivese.generator_mass", "kg"),
    "rotor_mass": ("drivese.rotor_mass", "kg"),
    "rna_mass": ("drivese.rna_mass", "kg"),
}
_COSTS = {
    "nacelle_cost": ("tcc.nacelle_cost", "USD"),
    "turbine_cost": ("tcc.turbine_cost", "USD"),
    "lcoe": ("financese.lcoe", "USD/(MW*h)"),
}
_CONVERGED_EFFICIENCY = 1e-4
_WHOLE_TOWER_LOAD = 0.95
_set_up_lock = threading.Lock()


def _source_of(name: str) -> str:
    """Where WISDEM's model keeps one of our design variables, or one of the nacelle's."""
    if name == "L_generator":
        return "generator.L_generator"
    if name in NACELLE_VARIABLES:
        return f"drivetrain.{name}"
    variable = variable_named(name)
    return f"drivese.{name}" if isinstance(variable, RollerDimension) else f"drivetrain.{variable.key}"


@contextlib.contextmanager
def _in_place_of_drivetrainse(case: Case, loads: LoadSet) -> Iterator[None]:
    """WindPark names DrivetrainSE directly, so that name is ours while the model is set up, and no longer."""
    with _set_up_lock:
        stock = glue_code.DrivetrainSE
        glue_code.DrivetrainSE = lambda **options: FatigueDrivetrainSE(case=case, loads=loads, **options)
        try:
            yield
        finally:
            glue_code.DrivetrainSE = stock


class _GroupValues:
    def __init__(self, turbine: "Turbine") -> None:
        self._turbine = turbine

    def __getitem__(self, name: str) -> np.ndarray:
        return self._turbine.value(name)


class Turbine:
    """Make it, add any optimisation to `problem`, then `set_up` and `run`. WISDEM writes only into `folder`."""

    def __init__(self, case: Case, loads: LoadSet, folder: Path, memory: Memory | None = None) -> None:
        self.memory = {} if memory is None else memory
        self.case, self.loads, self.folder, self.analyses = case, loads, folder, 0
        self.printout = Printout(folder / "wisdem.log")
        with self.attempting("read this turbine with its modeling and analysis files"):
            self.ontology = read_ontology(case)
        self.geometry, self.modeling, self.analysis = self.ontology.get_input_data()
        self.analysis["general"]["folder_output"] = str(folder)
        for name in TAKEN_OVER:
            self.analysis["constraints"]["drivetrain"][name]["flag"] = False
        self.pose = PoseOptimization(self.geometry, self.modeling, self.analysis)
        model = glue_code.WindPark(modeling_options=self.modeling, opt_options=self.analysis)
        self.problem = om.Problem(model, reports=False, work_dir=str(folder))
        with self.attempting("pose its constraints", "analysis"):
            self.limits = limits_of(case, self.pose.set_constraints(Collector()))

    @contextlib.contextmanager
    def attempting(self, task: str, role: str = "geometry") -> Iterator[None]:
        path = getattr(self.case.documents, role).path
        last_words = f"error: {path}: the process ended while WISDEM tried to {task}."
        with self.printout.collecting(last_words), failures_named(path, task):
            yield

    @property
    def simulates_maintenance(self) -> bool:
        return self.modeling["flags"]["opex"] and self.modeling["flags"]["bos"]

    def set_up(self, derivatives: bool = True) -> None:
        """Only a driver needs `derivatives`, whose matrices take over 100 MB."""
        with self.attempting("set up this turbine"):
            with _in_place_of_drivetrainse(self.case, self.loads):
                self.problem.setup(derivatives=derivatives)
            if not any(self.problem.model.system_iter(typ=FatigueDrivetrainSE)):
                refuse_structure("WindPark does not build its drivetrain from glue_code.DrivetrainSE")
            self.problem.set_solver_print(level=-1)
            yaml2openmdao(self.problem, self.modeling, self.geometry, self.analysis)
            self.pose.set_initial(self.problem, self.geometry)
        with self.attempting("find every variable that this file names", "analysis"):
            self.problem.final_setup()
            for limit in self.limits:
                limit.check(self.problem)
        reuse_results(self.problem.model, self.memory)

    def run(self, design: Mapping[str, Any] | None = None) -> None:
        """One whole-turbine analysis. `design` is by our Group's input names."""
        for name, value in (design or {}).items():
            self.problem.set_val(_source_of(name), value)
        with self.attempting("analyse this turbine"):
            self.problem.run_model()
        self.analyses += 1
        self._refuse_non_finite()

    def _refuse_non_finite(self) -> None:
        watched = ["drivese.F_aero_hub", "drivese.M_aero_hub", "drivese.rated_rpm"]
        watched += [name for name, _ in self._figures.values()] + [limit.output for limit in self.limits]
        for name in watched:
            if not np.isfinite(self.problem.get_val(name)).all():
                raise InputError(
                    f"{self.case.documents.geometry.path}: WISDEM's analysis gave no finite value for {name}. "
                    "Check that part's keys, and that the turbine runs in WISDEM alone."
                )

    def value(self, name: str) -> np.ndarray:
        """Of one of our Group's variables."""
        return self.problem.get_val(f"drivese.{promoted_name(name)}").copy()

    def freeze_cycles(self) -> None:
        """Count the shaft's cycles anew where the model stands."""
        for part in self.problem.model.system_iter(typ=ShaftFatigue):
            part.freeze_at(_GroupValues(self))

    def bearing_mass(self, name: str) -> float:
        return float(self.problem.get_val(f"drivese.{name}_mass")[0])

    def of_the_nacelle(self, name: str) -> np.ndarray:
        """One of DrivetrainSE's own variables, in SI."""
        return self.problem.get_val(f"drivese.{name}").copy()

    def known(self) -> dict[str, Sourced]:
        """What WISDEM has computed of our inputs, whether or not the case gives its own."""
        known = {
            "rated_rpm": Sourced(float(self.value("rated_rpm")[0]), "WISDEM: power curve", Origin.WISDEM)
        }
        known["rotor_mass"] = Sourced(
            float(self.of_the_nacelle("rotor_mass")[0]), "WISDEM: rotor", Origin.WISDEM
        )
        for name, (output, index) in SUPPLIED.items():
            if name in self.case.arrangement.beam_inputs:
                value = float(self.problem.get_val(f"drivese.{output}")[index])
                known[name] = Sourced(value, f"WISDEM: {_SOURCES[name]}", Origin.WISDEM)
        return known

    def rotor_loads(self) -> np.ndarray:
        """Cases by loads at the apex, with the rotor's weight."""
        return np.vstack([self.value("F_hub"), self.value("M_hub")]).T[self.case.ultimate_case_count :]

    def checks(self) -> list[CheckOutcome]:
        return [limit.check(self.problem) for limit in self.limits]

    @property
    def _figures(self) -> dict[str, tuple[str, str]]:
        return _FIGURES | (_COSTS if self.modeling["flags"]["costs"] else {})

    def figures(self) -> TurbineFigures:
        values = {
            key: self.problem.get_val(name, units).squeeze().tolist()
            for key, (name, units) in self._figures.items()
        }
        return cast(TurbineFigures, values)

    def warnings(self) -> list[Caution]:
        printed = (line.strip() for line in self.printout.text.splitlines())
        texts = [
            Caution("wisdem_says", f"WISDEM says: {line}")
            for line in dict.fromkeys(printed)
            if line.lower().startswith("warning")
        ][:5]
        mismatch = efficiency_mismatch(self.problem.model, self.value("generator_efficiency"))
        if mismatch > _CONVERGED_EFFICIENCY:
            texts.append(
                Caution(
                    "wisdem_loop",
                    "WISDEM's loop between rotor and generator has not converged: their efficiencies differ by "
                    f"{mismatch:.1e}. Raise General.solver_maxiter.",
                )
            )
        return [*texts, *self._nacelle_warnings()]

    def _nacelle_warnings(self) -> Iterator[Caution]:
        for name, key in (
            ("above_yaw_mass_user", "elastic_properties.mass"),
            ("bedplate_mass_user", "bedplate.mass_user"),
        ):
            if self.of_the_nacelle(name)[0] > 0:
                yield Caution(
                    "stated_nacelle_mass",
                    f"components.drivetrain.{key} states a mass, so WISDEM's nacelle does not follow all of "
                    f"this design. Remove it.",
                )
        if has_true_loads(self.case):
            shares = tower_shares(self.of_the_nacelle("tower_top_loads"), tower_height(self.case))
            top, foot = shares[:, shares.min(0).argmax()]
            if min(top, foot) < _WHOLE_TOWER_LOAD:
                yield Caution(
                    "one_tower_case",
                    f"WISDEM's tower takes one ultimate case. The one that governs gives {top:.0%} of the "
                    f"largest moment at its top, and "
                    f"{foot:.0%} of that at its foot. Do not size the tower on it alone.",
                )

    def assumptions(self) -> list[str]:
        notes = [
            "The bedplate is checked for stress under every ultimate case, and not for fatigue or buckling."
            if has_true_loads(self.case)
            else "WISDEM's bedplate and tower carry its rotor's load case only, and not the listed ones."
        ]
        costs = self.modeling["WISDEM"]["LCOE"]
        if self.modeling["flags"]["costs"] and not (self.modeling["flags"]["bos"] or costs["bos_per_kW"]):
            notes.append("The cost of energy is the turbine's alone: it holds no balance of system.")
        if self.case.arrangement.direct_drive:
            notes.append(
                f"WISDEM's brake of {self.value('brake_mass')[0] / 1e3:.1f} t does not load the bearings. "
                "Add it to generator_rotor.mass if the shaft carries it."
            )
        return notes
