"""The fresh count of a rated design's shaft fatigue."""

from typing import TYPE_CHECKING, cast
from weakref import WeakKeyDictionary

from drivetrain_fatigue.checks.shaft_fatigue import SHAFT_FATIGUE
from drivetrain_fatigue.components.chain import Chain
from drivetrain_fatigue.components.shaft_fatigue import ShaftFatigue, count_at
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.fatigue.count import ShaftCount
from drivetrain_fatigue.physics.shaft.fatigue.share import RunShare

if TYPE_CHECKING:
    from drivetrain_fatigue.studies.rating.rated import RatedDesign

IN_PASSING = 250_000  # samples; of a larger set, a check that is off counts a share of the runs

_shares: WeakKeyDictionary[LoadSet, RunShare] = WeakKeyDictionary()


def share_in_passing(loads: LoadSet) -> RunShare:
    if loads.sample_count <= IN_PASSING:
        return RunShare.whole(loads)
    if loads not in _shares:
        share = RunShare.of(loads, IN_PASSING)
        if share.loads is loads:
            return share
        _shares[loads] = share
    return _shares[loads]


def shaft_count(rated: "RatedDesign") -> ShaftCount:
    """Get it by `rated.once`."""
    case, loads = rated.case, rated.loads
    share = RunShare.whole(loads) if SHAFT_FATIGUE.is_on(case.setting) else share_in_passing(loads)
    system = rated.roller_system if case.arrangement.roller_bearings else None
    return count_at(case.fatigue_model, share, rated.model, system, rated.roller_rating)


def fatigue_utilisation(rated: "RatedDesign") -> float:
    return float(rated.once(shaft_count).utilisation(rated.number("design_life")).max())


def refreeze(rated: "RatedDesign", search: Chain) -> None:
    cast(ShaftFatigue, search.parts[SHAFT_FATIGUE.key]).freeze(rated.once(shaft_count))
    search.forget(SHAFT_FATIGUE.key)
