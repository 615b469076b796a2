"""What `confidence` on the life constraints costs."""

import copy

from drivetrain_fatigue.results.sampling import ConfidenceCost
from drivetrain_fatigue.studies.rating.intervals import held_share
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.sizing.account import History
from drivetrain_fatigue.studies.sizing.converge import descend_until_settled
from drivetrain_fatigue.studies.sizing.search import Search


def confidence_cost(search: Search, rated: RatedDesign) -> ConfidenceCost | None:
    """Search again from the optimum, holding the estimates. It rates no design on the whole set.

    None if no constraint that is on has `confidence`, or if that search does not settle.
    """
    if not any(life.enabled and life.confidence for life in rated.case.requirements):
        return None
    design, mass, relaxed = search.design, search.mass, copy.copy(search)
    relaxed.history, relaxed.progress = History(), None
    relaxed.shifts = {
        own.name: search.shifts[own.name] - search.target(own) * (1.0 - held_share(rated, own))
        for own in search.constraints
    }
    try:
        relaxed.record()
        has_settled, without = descend_until_settled(relaxed) == "optimal", min(relaxed.mass, mass)
    finally:
        search.move_to(design)
    return {"mass": mass - without, "mass_without": without} if has_settled else None
