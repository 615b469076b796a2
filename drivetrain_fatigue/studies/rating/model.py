"""A case as a chain of components, or as an OpenMDAO Problem."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from drivetrain_fatigue.checks.base import Constraint
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.chain import Chain
from drivetrain_fatigue.components.parts import assembly_parts
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet

if TYPE_CHECKING:
    from openmdao.core.problem import Problem


def assembly_chain(case: Case, loads: LoadSet, stand_in: LoadSet | None = None) -> Chain:
    """The assembly and its surroundings. A search rates the bearings' lives on the `stand_in`."""
    return Chain(
        {
            **assembly_parts(case, loads, stand_in, fuses_passes=stand_in is None),
            **case.surroundings.parts(case),
        },
        case.values,
    )


def assembly_problem(case: Case, loads: LoadSet) -> "Problem":
    """The same model as a Problem that is not yet set up, for OpenMDAO's own drivers and checks."""
    from openmdao.core.problem import Problem

    from drivetrain_fatigue.components.assembly import MainShaftAssembly

    problem = Problem(reports=False)
    problem.model.add_subsystem("assembly", MainShaftAssembly(case=case, loads=loads), promotes=["*"])
    for name, part in case.surroundings.parts(case).items():
        if isinstance(part, PureComponent):
            part.start_values = case.values
        problem.model.add_subsystem(name, part, promotes=["*"])
    return problem


def worst_values(model: Chain, constraints: Iterable[Constraint]) -> dict[str, float]:
    return {constraint.name: constraint.worst(model[constraint.output]) for constraint in constraints}
