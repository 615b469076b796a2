"""A few hundred load points that do a load set's damage, whatever the design.

Samples are grouped by k-means in a space where distance stands for a difference in bearing load. Each counts
by its revolutions times a design-free proxy of its damage, and each group's mean gets the revolutions that
keep the proxy's sum. The points do not depend on the design, so the life on them is smooth.
"""

import heapq

import numpy as np

from drivetrain_fatigue.physics.constants import GRAVITY, SECONDS_PER_YEAR
from drivetrain_fatigue.physics.life.lubrication import SPEED_EXPONENT
from drivetrain_fatigue.physics.life.operation import Operation
from drivetrain_fatigue.physics.life.subsample import subsample
from drivetrain_fatigue.physics.samples import LoadSet

CLUSTERS = 256
_DRAWN = 16384  # samples that are clustered, of a larger set
_ROUNDS = 4
_PROXY_POWER = 10.0 / 3.0
_THRUST_WEIGHT = 2.0  # ISO 281's Y is about this
_FILM_WEIGHT = 0.4  # damage goes with kappa to about the power -1.3, and with load to 10/3
# The bodies on the shaft weigh about a third of the hub's force, by which the platform's motion loads it.
_MOTION_WEIGHTS = {"sin_pitch": 0.3, "cos_pitch_less_1": 0.3} | dict.fromkeys(
    ("ax", "ay", "az"), 0.3 / GRAVITY
)


def cluster_loads(loads: LoadSet, operations: tuple[Operation, ...] = (), count: int = CLUSTERS) -> LoadSet:
    """Stand in for a load set while optimising.

    Parameters
    ----------
    loads : LoadSet
        Of any size. A large one is read once.
    operations : tuple of Operation
        With any, samples of unlike speed or temperature are kept apart.
    count : int
        The most points wanted.

    Returns
    -------
    LoadSet
        The set itself if it is no larger. Otherwise one run and one bin for each point. Their revolutions keep
        the damage, and not the year's count of turns.
    """
    if loads.sample_count <= count:
        return loads
    drawn = loads if loads.sample_count <= _DRAWN else subsample(loads, loads.repeats_per_year(), _DRAWN)
    blocks, rpm = list(drawn.blocks()), len(loads.features)
    samples = np.hstack(blocks).astype(float)
    turns = drawn.revolutions_of(samples) * np.repeat(
        drawn.repeats_per_year(), [block.shape[1] for block in blocks]
    )
    if turns.any():
        samples, turns = samples[:, turns > 0], turns[turns > 0]
        samples[rpm] = np.abs(samples[rpm])
        points, point_turns = _cluster(_Space(loads, operations, samples, turns), samples, turns, count)
        seconds = 60.0 * point_turns / points[rpm]
    else:
        points, seconds = samples[:, :1].copy(), np.ones(1)
        points[rpm] = 0.0
    points[rpm + 1] = 1.0
    runs = [dict(zip(loads.rows, point, strict=True)) for point in points.T]
    return LoadSet.from_arrays(runs, list(seconds / SECONDS_PER_YEAR), loads.features, loads.extras)


class _Space:
    """Places samples by the loads that they put on a typical shaft, and by their lubrication."""

    def __init__(
        self, loads: LoadSet, operations: tuple[Operation, ...], samples: np.ndarray, turns: np.ndarray
    ) -> None:
        self.rows, self.operations = loads.rows, operations
        squares = dict(zip(loads.rows, samples**2 @ turns / turns.sum(), strict=True))
        force = np.sqrt(squares["Fx"] + squares["Fy"] + squares["Fz"])
        moment = np.sqrt(squares["My"] + squares["Mz"])
        # The shaft is not known yet, but its span is about half the loads' own lever.
        span = float(np.clip(0.5 * moment / (force or 1.0), 1.0, 6.0))
        self.size = float(np.hypot(force, moment / span)) or 1.0
        weights = {"Fx": _THRUST_WEIGHT, "Fy": 1.5, "Fz": 1.5, "My": 1.0 / span, "Mz": 1.0 / span}
        weights |= {name: weight * force for name, weight in _MOTION_WEIGHTS.items()}
        self.weights = np.array([weights.get(name, 0.0) / self.size for name in loads.features])

    def loads(self, samples: np.ndarray) -> np.ndarray:
        return (self.weights[:, None] * samples[: len(self.weights)])[self.weights > 0]

    def places(self, samples: np.ndarray) -> np.ndarray:
        films = [SPEED_EXPONENT * np.log(samples[self.rows.index("rpm")])] if self.operations else []
        films += [
            np.log(operation.lubricant.viscosity(samples[self.rows.index(operation.channel)]))
            for operation in self.operations
            if operation.channel
        ]
        return np.vstack([self.loads(samples), *(_FILM_WEIGHT * film for film in films)])

    def proxy(self, samples: np.ndarray) -> np.ndarray:
        return ((self.loads(samples) ** 2).sum(0) + 0.25) ** (0.5 * _PROXY_POWER)


def _cluster(
    space: _Space, samples: np.ndarray, turns: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """The points, as rows by points, and their revolutions in a year."""
    places, damage = space.places(samples), turns * space.proxy(samples)
    places -= places.mean(1, keepdims=True)
    groups = _split(places, damage, count)
    across = np.vstack([places, np.ones(len(turns))]).T.astype(np.float32)
    for _ in range(_ROUNDS):
        centres = _means(places, damage, groups)
        nearness = np.vstack([centres, -0.5 * (centres**2).sum(0)]).astype(np.float32)
        nearest = [(part @ nearness).argmax(1) for part in np.array_split(across, 16)]
        groups = np.unique(np.concatenate(nearest), return_inverse=True)[1]
    points = _means(samples, turns, groups)
    return points, np.bincount(groups, damage) / space.proxy(points)


def _means(values: np.ndarray, weights: np.ndarray, groups: np.ndarray) -> np.ndarray:
    return np.array([np.bincount(groups, row * weights) for row in values]) / np.bincount(groups, weights)


def _split(places: np.ndarray, weights: np.ndarray, count: int) -> np.ndarray:
    """A start for k-means that needs no seed: the widest group is cut across its longest axis, again and again."""

    def entry(members: np.ndarray) -> tuple[float, int, np.ndarray, np.ndarray]:
        own, weight = places[:, members], weights[members]
        offsets = own - (own @ weight / weight.sum())[:, None]
        spreads = offsets**2 @ weight
        beyond = offsets[spreads.argmax()] > 0
        can_part = 0 < np.count_nonzero(beyond) < len(members)
        return -spreads.max() * can_part, int(members[0]), members, beyond

    heap = [entry(np.arange(len(weights)))]
    while len(heap) < count and heap[0][0] < 0:
        _, _, members, beyond = heapq.heappop(heap)
        heapq.heappush(heap, entry(members[beyond]))
        heapq.heappush(heap, entry(members[~beyond]))
    groups = np.empty(len(weights), int)
    for number, (_, _, members, _) in enumerate(heap):
        groups[members] = number
    return groups
