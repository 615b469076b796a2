"""The shaft as bearings with rollers feel it: a stiffness and a load at their middles.

Vectors hold five directions for each such bearing, in shaft axes. A direction that a bearing does not hold has
zeros. `u` is the shaft's motion against the outer ring, which itself yields on the housing's springs.
"""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Arrangement, Values
from drivetrain_fatigue.physics.samples import BEARING_FEATURES
from drivetrain_fatigue.physics.shaft.beam import solve_beam
from drivetrain_fatigue.physics.shaft.influence import (
    mirror_signs,
    unit_loads_of_features,
    with_support_loads,
)
from drivetrain_fatigue.physics.shaft.springs import Springs


@dataclass(frozen=True)
class Condensed:
    """The shaft's load on its rollers is `load @ [features, 1] - stiffness @ u`."""

    stiffness: Array  # (n, n)
    load: Array  # (n, features + 1)
    on_supports: Array  # (supports, 5, features + 1 + n): the shaft's load on each, from [features, 1, u]


def held_directions(arrangement: Arrangement) -> np.ndarray:
    return np.concatenate([bearing.springs.holds for bearing in arrangement.roller_bearings])


def _block_diagonal(blocks: list[np.ndarray]) -> np.ndarray:
    return np.sum(
        [np.kron(np.diag(own), block) for own, block in zip(np.eye(len(blocks)), blocks, strict=True)], 0
    )


def _compliance(housing: Springs | None) -> np.ndarray:
    """A housing is rigid wherever it has no finite spring."""
    compliance = np.zeros((5, 5))
    if housing is not None:
        sprung = np.ix_(*2 * [housing.holds & ~housing.rigid])
        compliance[sprung] = np.linalg.inv(housing.matrix[sprung])
    return compliance


def _housings(arrangement: Arrangement) -> np.ndarray:
    return _block_diagonal([_compliance(bearing.housing) for bearing in arrangement.roller_bearings])


def condense(arrangement: Arrangement, values: Values, features: tuple[str, ...]) -> Condensed:
    """In SI, from the arrangement's `beam_inputs` and `tilt` in degrees."""
    own = [index for index, support in enumerate(arrangement.supports()) if support.loaded]
    size, columns = 5 * len(own), len(features) + 1
    held = np.eye(size)[:, held_directions(arrangement)]
    if features == BEARING_FEATURES:  # given forces do not wait on the shaft
        given = np.eye(len(features), columns + size).reshape(2, 5, -1)[: len(arrangement.support_names)]
        return Condensed(
            np.zeros((size, size)), held @ held.T @ given[own].reshape(size, -1)[:, :columns], given
        )

    cases = with_support_loads(arrangement, unit_loads_of_features(arrangement, features, values["tilt"]))
    response, signs = (
        solve_beam(arrangement.beam(values), np.empty(0), cases),
        mirror_signs(arrangement)[:, None],
    )
    on_supports = -signs * response.reactions
    nodes = [BEARING_NODES[bearing.name] for bearing in arrangement.roller_bearings]
    on_rollers = on_supports[own].reshape(size, -1)
    motion = held.T @ (
        (signs * response.displacements[nodes]).reshape(size, -1) - _housings(arrangement) @ on_rollers
    )
    # The support loads that give any u, as a map from [features, 1, u].
    needed = held @ dual.solve(
        motion[:, columns:] @ held, dual.concatenate([-motion[:, :columns], held.T], 1)
    )
    on_supports = on_supports @ dual.concatenate([np.eye(columns, columns + size), needed])
    on_rollers = on_supports[own].reshape(size, -1)
    stiffness = -on_rollers[:, columns:]
    return Condensed(0.5 * (stiffness + stiffness.mT), on_rollers[:, :columns], on_supports)


def support_loads(arrangement: Arrangement, displacement: Array, load: Array) -> Array:
    """What the beam needs beside its nominal springs, (n, cases), from the solved `u` and load on the rollers."""
    nominal = _block_diagonal([bearing.springs.elastic for bearing in arrangement.roller_bearings])
    return held_directions(arrangement)[:, None] * (
        nominal @ (displacement + _housings(arrangement) @ load) - load
    )
