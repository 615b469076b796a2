"""A case as an OpenMDAO Problem, and reading designs and checks out of it."""

from collections.abc import Iterable, Mapping
from typing import Any

import openmdao.api as om

from drivetrain_fatigue.checks.base import Constraint
from drivetrain_fatigue.components.assembly import MainShaftAssembly
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet


def assembly_problem(case: Case, loads: LoadSet, constants: Iterable[str] = ()) -> om.Problem:
    """Not yet set up, so that design variables can still be added. No derivative by `constants` can be had."""
    problem = om.Problem(reports=False)
    problem.model.add_subsystem(
        "assembly", MainShaftAssembly(case=case, loads=loads, constants=tuple(constants)), promotes=["*"]
    )
    for name, part in case.surroundings.parts(case).items():
        if isinstance(part, PureComponent):
            part.start_values, part.constants = case.values, frozenset(constants)
        problem.model.add_subsystem(name, part, promotes=["*"])
    return problem


def set_design(problem: om.Problem, design: Mapping[str, Any]) -> None:
    for name, value in design.items():
        problem.set_val(name, value)


def worst_values(problem: om.Problem, constraints: Iterable[Constraint]) -> dict[str, float]:
    return {
        constraint.name: constraint.worst(problem.get_val(constraint.output)) for constraint in constraints
    }
