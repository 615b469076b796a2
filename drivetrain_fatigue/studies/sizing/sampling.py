"""The loads that the optimiser iterates on."""

from weakref import WeakKeyDictionary

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.cache.cluster_set import ClusterLoadSet
from drivetrain_fatigue.physics.life.subsample import subsample
from drivetrain_fatigue.physics.samples import LoadSet

SAMPLE_SIZE = 250_000
SMALL_SET = 1_000_000  # samples; a pass over these costs no more than the rest of an iteration

# A sample suits every design, so catalogue trials and sweeps share it.
_drawn: WeakKeyDictionary[LoadSet, dict[float | None, LoadSet]] = WeakKeyDictionary()


def search_loads(case: Case, loads: LoadSet) -> LoadSet:
    """A small set itself, or a weighted sample of a large one. Reported lives come from `loads` either way."""
    if loads.sample_count <= SMALL_SET:
        return loads.here() if isinstance(loads, ClusterLoadSet) else loads
    samples = _drawn.setdefault(loads, {})
    if case.life_rpm not in samples:
        samples[case.life_rpm] = subsample(loads, loads.repeats_per_year(case.life_rpm), SAMPLE_SIZE)
    return samples[case.life_rpm]
