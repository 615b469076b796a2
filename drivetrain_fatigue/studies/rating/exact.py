"""Checks whose true value needs all the samples in a way that the Group only approximates."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from drivetrain_fatigue.checks.base import Constraint
from drivetrain_fatigue.checks.shaft_fatigue import SHAFT_FATIGUE
from drivetrain_fatigue.components.chain import Chain
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.fatigue.count import why_uncountable
from drivetrain_fatigue.studies.rating.shaft_count import fatigue_utilisation, refreeze

if TYPE_CHECKING:
    from drivetrain_fatigue.studies.rating.rated import RatedDesign


@dataclass(frozen=True)
class ExactRating:
    """How a study finds a check's value. The search shifts its limit by the difference from the Group's.

    Parameters
    ----------
    value : function of (RatedDesign, Constraint)
        The constraint's worst value, or None where the Group's stands. `RatedDesign.once` keeps costly work.
    can_rate : function of (Case, LoadSet)
        Where it is false, the result has no such constraint.
    refresh : function of (RatedDesign, the search's chain)
        Renews the Group's approximation at the design that was just rated. Only a check that is on gets it.
    is_costly : bool
        Where the check is off, only the final design is rated, and the Group need not have its output.
    """

    value: Callable[["RatedDesign", Constraint], float | None]
    can_rate: Callable[[Case, LoadSet], bool] = lambda case, loads: True
    refresh: Callable[["RatedDesign", Chain], None] | None = None
    is_costly: bool = False


# By the check's key.
EXACT: dict[str, ExactRating] = {
    SHAFT_FATIGUE.key: ExactRating(
        lambda rated, _: fatigue_utilisation(rated),
        lambda _, loads: why_uncountable(loads) is None,
        refreeze,
        is_costly=True,
    )
}
