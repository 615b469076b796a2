"""Runs only as much of WISDEM as it takes to know a rotor's shape, mass and regulation."""

import copy
import gc
import re
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import openmdao.api as om
from wisdem.glue_code import glue_code
from wisdem.glue_code.gc_PoseOptimization import PoseOptimization
from wisdem.glue_code.gc_WT_InitModel import yaml2openmdao

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.rotor.blade import Blades
from drivetrain_fatigue.physics.rotor.response import Rotor
from drivetrain_fatigue.physics.rotor.schedule import regulate
from drivetrain_fatigue.wisdem_adapter.capture import Printout, failures_named
from drivetrain_fatigue.wisdem_adapter.compatibility import refuse_structure
from drivetrain_fatigue.wisdem_adapter.inputs import read_ontology
from drivetrain_fatigue.wisdem_adapter.reuse import reuse_results
from drivetrain_fatigue.wisdem_adapter.rotor_table import blades_of, regulation_of, rotor_of

# The hub's mass follows the blade's root moment in a gust, and the torque follows the generator's efficiency.
_NEEDED = re.compile(
    r"\.wt_init\.|\.rotorse\.(ccblade|wt_class|re|rp\.gust|rs\.(aero_gust|curvature|tot_loads_gust|frame))(\.|$)"
    r"|\.drivese\.(mat|hub|gear|rpm|generator|gensimp)(\.|$)"
)
_POWER_CURVE = "compute_power_curve"
_FIRST_EFFICIENCY = 0.94  # the generator's own is known only after its rated torque
_LEFT_OUT = ("TowerSE", "FixedBottomSE", "FloatingSE", "BOS", "OpEx")


def tabulate_rotor(case: Case) -> Rotor:
    """The rotor of a case whose geometry file is a whole windIO turbine."""
    path, task = case.documents.geometry.path, "analyse this turbine's rotor"
    with tempfile.TemporaryDirectory() as folder:
        printout = Printout(Path(folder) / "wisdem.log")
        last_words = f"error: {path}: the process ended while WISDEM tried to {task}."
        with printout.collecting(last_words), failures_named(path, task):
            rotor = _analyse(_problem(_rotor_case(case), folder))
    gc.collect()  # a Problem's parts refer to each other, so its memory is not freed by itself
    figures = (rotor.mass, rotor.centre, rotor.inertia, rotor.regulation.shaft_power, rotor.blades.turning)
    if not all(np.isfinite(figure).all() for figure in figures) or rotor.regulation.shaft_power <= 0.0:
        raise InputError(
            f"{path}: WISDEM's analysis of the rotor gave no finite values. Check the blade, hub and generator, and "
            "that the turbine runs in WISDEM alone."
        )
    return rotor


def _rotor_case(case: Case) -> Case:
    """Without the analysis file, which may ask for parts that are left out here."""
    modeling = copy.deepcopy(case.documents.modeling.content)
    modules = modeling["WISDEM"] = modeling.get("WISDEM") or {}
    modules |= {name: {"flag": False} for name in _LEFT_OUT} | {"LCOE": {"flag": True}}  # WindPark needs it
    modules |= {name: (modules.get(name) or {}) | {"flag": True} for name in ("RotorSE", "DriveSE")}
    documents = replace(
        case.documents,
        modeling=replace(case.documents.modeling, content=modeling),
        analysis=replace(case.documents.analysis, content={}),
    )
    return replace(case, documents=documents)


def _problem(case: Case, folder: str) -> om.Problem:
    geometry, modeling, analysis = read_ontology(case).get_input_data()
    analysis["general"]["folder_output"] = folder
    model = glue_code.WindPark(modeling_options=modeling, opt_options=analysis)
    problem = om.Problem(model, reports=False, work_dir=folder)
    problem.setup(derivatives=False)
    for group in model.system_iter(typ=om.Group):
        group.nonlinear_solver = om.NonlinearRunOnce()
    yaml2openmdao(problem, modeling, geometry, analysis)
    PoseOptimization(geometry, modeling, analysis).set_initial(problem, geometry)
    problem.final_setup()
    reuse_results(model)
    return problem


def _analyse(problem: om.Problem) -> Rotor:
    tabulated: list[Blades] = []

    def rated_point(inputs: Any, outputs: Any, *_: Any) -> None:
        """In place of WISDEM's power curve, which takes a hundred times as long to find the same point."""
        tabulated.append(blades_of(problem))
        rules = regulation_of(problem, _FIRST_EFFICIENCY * float(inputs["gearbox_efficiency"][0]))
        schedule = regulate(tabulated[0], rules, float(inputs["shearExp"][0]))
        speed, pitch, torque = schedule.at(schedule.rated_wind)
        outputs["rated_V"], outputs["rated_Omega"] = schedule.rated_wind, speed * 30.0 / np.pi
        outputs["rated_pitch"], outputs["rated_Q"] = np.degrees(pitch), torque
        outputs["rated_mech"] = torque * speed

    for component in problem.model.system_iter(typ=om.ExplicitComponent):
        if component.name == _POWER_CURVE:
            component.compute = rated_point
        elif not _NEEDED.search(component.pathname):
            component.compute = lambda *_: None
    problem.run_model()
    if not tabulated:
        refuse_structure(f"RotorSE has no {_POWER_CURVE}")
    return rotor_of(problem, tabulated[0])
