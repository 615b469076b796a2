"""The few load points on which a design with rollers is searched for and explored."""

from weakref import WeakKeyDictionary

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.rollers.clusters import cluster_loads
from drivetrain_fatigue.physics.samples import LoadSet

# They suit every design, so catalogue trials and sweeps share them.
_drawn: WeakKeyDictionary[LoadSet, dict[str, LoadSet]] = WeakKeyDictionary()


def clusters_of(case: Case, loads: LoadSet) -> LoadSet:
    found, lubrication = _drawn.setdefault(loads, {}), repr(case.operations)
    if lubrication not in found:
        clusters = cluster_loads(loads, case.operations)
        if clusters is loads:
            return loads
        found[lubrication] = clusters
    return found[lubrication]
