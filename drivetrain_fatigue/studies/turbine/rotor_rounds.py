"""Estimated loads that follow a rotor which the optimiser changes."""

from collections.abc import Callable

import numpy as np

from drivetrain_fatigue.inputs.case import Case, build_case
from drivetrain_fatigue.parallel.stopping import STOPPED
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.estimate.rotor import rotor_of_case
from drivetrain_fatigue.studies.rating.result import Outcome

_MAX_ROUNDS = 4
_SETTLED = 1e-3  # relative change in the rotor's tables


def following_the_rotor(case: Case, size: Callable[[Case], Outcome], progress: Progress) -> Outcome:
    """Size again from each optimum, on loads from its rotor and the same seeds, until that rotor stays."""
    outcome = first = size(case)
    if "estimate" not in case.section["fatigue_loads"]:
        return outcome
    for rounds in range(1, _MAX_ROUNDS + 1):
        reached = build_case(outcome.case.documents, None, case.catalogue)
        if outcome.result["optimizer"]["message"] == STOPPED or _is_same_rotor(case, reached, progress):
            break
        if rounds == _MAX_ROUNDS:
            outcome.result["status"] = "not_converged"
            outcome.result["optimizer"]["message"] = (
                f"The rotor still moved after {rounds} estimates of its loads"
            )
            break
        if progress:
            progress("The rotor has changed: estimating its loads again")
        case, history, outcome = reached, outcome.result["history"], size(reached)
        outcome.result["start"], outcome.result["history"] = (
            first.result["start"],
            history + outcome.result["history"],
        )
        outcome.result["optimizer"] |= {
            "iterations": len(outcome.result["history"]) - 1,
            "rounds": rounds + 1,
        }
    return outcome


def _is_same_rotor(before: Case, after: Case, progress: Progress) -> bool:
    def figures(case: Case) -> list[np.ndarray]:
        rotor = rotor_of_case(case, progress)
        blades, rules = rotor.blades, rotor.regulation
        sizes = (
            rotor.mass,
            rules.tip_speed_ratio,
            rules.thrust_shaving,
            blades.tilt,
            blades.radius,
            blades.turning,
        )
        return [np.asarray(size) for size in sizes]

    return all(
        np.abs(old - new).mean() <= _SETTLED * np.abs(old).mean()
        for old, new in zip(figures(before), figures(after), strict=True)
    )
