"""A case as an OpenMDAO Problem, and reading designs and checks out of it."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import openmdao.api as om

from drivetrain_fatigue.components.assembly import MainShaftAssembly
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.constraints import Constraint
from drivetrain_fatigue.physics.samples import LoadSet

Design = dict[str, np.ndarray]  # by the model's input names
GEOMETRIC_TOLERANCE = 1e-6  # m or deg; ratios get none


def assembly_problem(case: Case, loads: LoadSet, constants: Iterable[str] = ()) -> om.Problem:
    """Not yet set up, so that design variables can still be added. No derivative by `constants` can be had."""
    problem = om.Problem(reports=False)
    problem.model.add_subsystem(
        "assembly", MainShaftAssembly(case=case, loads=loads, constants=tuple(constants)), promotes=["*"]
    )
    return problem


def set_design(problem: om.Problem, design: Mapping[str, Any]) -> None:
    for name, value in design.items():
        problem.set_val(name, value)


def run_with_frame3dd(problem: om.Problem) -> None:
    """Run the model once with Frame3DD's stress and deflection in place of the beam equations'."""
    stress = getattr(problem.model.assembly, "stress", None)
    options = stress.options if stress else {}
    options["solver"] = "frame3dd"
    try:
        problem.run_model()
    finally:
        options["solver"] = "beam"


def constrained_values(problem: om.Problem, constraint: Constraint) -> np.ndarray:
    values = np.ravel(problem.get_val(constraint.output))
    return values if constraint.indices is None else values[list(constraint.indices)]


def worst_values(problem: om.Problem, constraints: Iterable[Constraint]) -> dict[str, float]:
    return {
        each.name: float(each.sign * (each.sign * constrained_values(problem, each)).max())
        for each in constraints
    }


def excess(constraint: Constraint, value: Any) -> Any:
    """How far past its limit a value is; negative inside it."""
    return constraint.sign * (value - constraint.limit)


def holds(constraint: Constraint, value: float) -> bool:
    """False for NaN too."""
    return bool(excess(constraint, value) <= (GEOMETRIC_TOLERANCE if constraint.unit else 0.0))
