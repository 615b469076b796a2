"""From the optimum's real number of rollers to a whole one."""

import math
from typing import cast

from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.results.design import WholeRollers
from drivetrain_fatigue.studies.rating.describe import summary
from drivetrain_fatigue.studies.rating.exact import EXACT
from drivetrain_fatigue.studies.rating.intervals import add_life_intervals
from drivetrain_fatigue.studies.rating.model import assembly_chain, worst_values
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.sizing.search import Search

_MAX_NUDGES = 3
_CAGE = 4  # among a bearing's proportions


def whole_rollers(search: Search, rated: RatedDesign, may_move: bool) -> WholeRollers:
    """Round each count, and rate the design again on all samples.

    One roller more shifts load between the bearings, which can break an active limit by a hair. With `may_move`,
    the search then aims that much further inside it, so call this when the optimum has been described.
    """
    counts = {
        f"bearings.{bearing.name}.rollers.count": _whole_count(rated, bearing)
        for bearing in rated.case.arrangement.roller_bearings
        if bearing.roller_model.rollers.count is None
    }
    whole = RatedDesign(rated.case.with_changes(counts), rated.loads) if counts else rated
    if counts and may_move:
        _nudge(search, _foreseen(search, rated, whole))
    for nudges_left in reversed(range(_MAX_NUDGES + 1)):
        worst = whole.check(search.design)
        broken = [own for own in whole.routine if own.enabled and not own.holds(worst[own.name])]
        if not (may_move and nudges_left and _nudge(search, worst)):
            break
    outcome = {"status": "infeasible" if broken else "feasible", "broken": [own.name for own in broken]}
    described = summary(whole, whole.routine)
    add_life_intervals(whole, described)
    return cast(WholeRollers, outcome | described)


def _foreseen(search: Search, rated: RatedDesign, whole: RatedDesign) -> dict[str, float]:
    """The constraints with whole rollers, from what rounding changes on the clusters. It saves a pass."""
    probe = assembly_chain(whole.case, whole.loads, rated.clusters)
    probe.set(search.design)
    on_clusters = [own for own in search.constraints if own.check not in EXACT]
    exact, before = rated.worst_values(search.constraints), search.worst_values()
    return exact | {
        name: exact[name] + after - before[name] for name, after in worst_values(probe, on_clusters).items()
    }


def _nudge(search: Search, worst: dict[str, float]) -> bool:
    """Aim further inside each limit that these values break. False if the design stays."""
    broken, design = [own for own in search.constraints if not own.holds(worst[own.name])], search.design
    for constraint in broken:
        search.shifts[constraint.name] += (
            1.1 * constraint.excess(worst[constraint.name]) + constraint.kind.margin
        )
    if broken and search.descend():
        return True
    search.move_to(design)
    return False


def _whole_count(rated: RatedDesign, bearing: Bearing) -> int:
    """Up, where the cage has room for one more."""
    count = rated.number(f"{bearing.name}_count")
    more = math.ceil(count - 1e-6)
    return more if rated[f"{bearing.name}_proportions"][_CAGE] * more <= count else math.floor(count)
