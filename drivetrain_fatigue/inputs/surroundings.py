"""Parts around the assembly that are sized with it, such as a bedplate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from drivetrain_fatigue.checks.base import Constraint
from drivetrain_fatigue.design_variables.base import FreeVariable
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE

if TYPE_CHECKING:
    from drivetrain_fatigue.inputs.case import Case


def _no_parts(case: "Case") -> Mapping[str, Any]:
    return {}


@dataclass(frozen=True, eq=False)
class Surroundings:
    """What a study adds to a case. Every search and rating of that case then includes it.

    Parameters
    ----------
    parts : function of the Case
        Gives components by name. They run after the assembly's, with every variable promoted.
    values : mapping
        The starting values of their own inputs. `Case.with_design` writes the optimum's here.
    constraints : tuple of Constraint
        On their outputs.
    variables : tuple of FreeVariable
        Among `values`.
    objective : str
        The output to minimise, in kg.
    choices : mapping
        The key and unit of those inputs that an engineer could change, where no design passes.
    other_starts : tuple of mapping
        Shares of their ranges for some variables. The search descends from each too, and goes on from the best.
    """

    parts: Callable[["Case"], Mapping[str, Any]] = _no_parts
    values: Mapping[str, Any] = field(default_factory=dict)
    constraints: tuple[Constraint, ...] = ()
    variables: tuple[FreeVariable, ...] = ()
    objective: str = MERIT_FIGURE
    choices: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    other_starts: tuple[Mapping[str, float], ...] = ()
