"""The tapered beam on any number of supports, solved by the force method.

Loads and displacements are vectors in the five directions of `springs`, with x running from the flange to
the shaft's end. They are all referred to the flange, where they simply add. The answer is linear in the
loads, so the beam is solved once for each of the unit loads below.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.shaft.geometry import END, FLANGE, SEGMENTS, Material, Shaft
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, Springs, X, Y, Z

# The hub's loads; gravity less the nacelle's acceleration; the nacelle's angular acceleration.
UNIT_LOADS = ("Fx", "Fy", "Fz", "My", "Mz", "gx", "gy", "gz", "alpha_y", "alpha_z")
EACH_UNIT_LOAD = np.eye(len(UNIT_LOADS))
_IDENTITY = np.eye(5)
HUB_LOADS = np.eye(5, len(UNIT_LOADS))
BODY_FORCE = np.diag([1.0, 1.0, 1.0, 0.0, 0.0]) @ np.eye(5, len(UNIT_LOADS), 5)
_ANGULAR_ACCELERATION = np.eye(5, len(UNIT_LOADS), 5) - BODY_FORCE

# Moving loads a distance h along x: My += h Fz and Mz -= h Fy.
_LEVER = np.zeros((5, 5))
_LEVER[ABOUT_Y, Z], _LEVER[ABOUT_Z, Y] = 1.0, -1.0
_AXIAL, _SHEAR, _BENDING = (
    np.diag(np.isin(np.arange(5), directions).astype(float))
    for directions in ([X], [Y, Z], [ABOUT_Y, ABOUT_Z])
)
# What multiplies each integral that `_flexibility` takes along the shaft.
_FLEXIBILITY_TERMS = np.array([_AXIAL, _SHEAR, _BENDING, _LEVER + _LEVER.T, _SHEAR]).reshape(5, -1)
_SAG_TERMS = (np.array([_AXIAL, _SHEAR, _LEVER, _SHEAR]) @ BODY_FORCE).reshape(4, -1)
_SEGMENTS_BEYOND_NODE = np.triu(np.ones((END + 1, SEGMENTS)))

# Enough points for a wall that tapers a hundredfold, where 1/EI nearly has a pole.
_gauss_points, _gauss_weights = np.polynomial.legendre.leggauss(20)
_GAUSS_POINTS, _GAUSS_WEIGHTS = 0.5 * (_gauss_points + 1.0), 0.5 * _gauss_weights
_FORCE_SCALE = 1e10  # brings reactions to the size of displacements in the linear system


@dataclass(frozen=True)
class Support:
    """Holds the shaft at a node. It acts at `offset` from there, as a tapered bearing does.

    A `loaded` support is not linear. Its springs are nominal, and it takes five more unit loads, after
    `UNIT_LOADS`, which make up the difference between their reaction and the true one.
    """

    node: int
    springs: Springs
    offset: Array = 0.0
    loaded: bool = False


@dataclass(frozen=True)
class LumpedMass:
    """A rigid body fixed to a node, with its centre of mass at `offset` from there."""

    node: int
    mass: Array
    offset: Array = 0.0
    inertia: Array = 0.0  # about a diameter through its centre


@dataclass(frozen=True)
class Beam:
    """The shaft on its supports, in the beam's axes: x runs from the flange to the shaft's end.

    Parameters
    ----------
    shaft : Shaft
        Its lengths, diameters and walls, in m.
    material : Material
        Moduli in Pa, and density in kg/m3.
    supports : sequence of Support
        Together they must hold every direction.
    masses : sequence of LumpedMass
        Bodies that the shaft carries.
    hub_offset : Array
        From the rotor apex, where the hub's loads act, to the flange, in m.
    shear : bool
        Timoshenko's beam if true, else Euler and Bernoulli's.
    """

    shaft: Shaft
    material: Material
    supports: Sequence[Support]
    masses: Sequence[LumpedMass] = ()
    hub_offset: Array = 0.0
    shear: bool = True


@dataclass(frozen=True)
class Response:
    """A solved beam. The last two axes of each array are directions by load cases."""

    reactions: Array  # of each support on the shaft, where it acts
    displacements: Array  # at each node
    section_loads: Array  # segments by stations: all that acts between the hub and the section


def lever(distance: Array) -> Array:
    """The matrix that moves loads a distance along x. An array of distances gives an array of them."""
    return _IDENTITY + dual.as_array(distance)[..., None, None] * _LEVER


def applied_loads(beam: Beam) -> Array:
    """The hub's and the lumped masses' loads on each node, referred to the flange."""
    at_node = np.eye(END + 1)[:, :, None, None]
    loads = at_node[FLANGE] * (lever(beam.hub_offset) @ HUB_LOADS)
    for body in beam.masses:
        own = body.mass * BODY_FORCE - body.inertia * _ANGULAR_ACCELERATION
        loads = loads + at_node[body.node] * (lever(-beam.shaft.nodes[body.node] - body.offset) @ own)
    return loads


def support_loads(beam: Beam, cases: Array) -> Array:
    """Supports by directions by cases: what the cases put on the shaft at each loaded support."""
    loaded = np.flatnonzero([support.loaded for support in beam.supports])
    if len(cases) == len(UNIT_LOADS):
        return np.zeros((len(beam.supports), 5, cases.shape[1]))
    spread = np.kron(np.eye(len(beam.supports))[:, loaded], _IDENTITY)
    return (spread @ cases[len(UNIT_LOADS) :]).reshape(len(beam.supports), 5, -1)


class _Solution:
    """The reactions, and what is needed to go on from them."""

    def __init__(self, beam: Beam, stations: np.ndarray, cases: Array) -> None:
        self.at_supports, cases = support_loads(beam, cases), cases[: len(UNIT_LOADS)]
        fractions, gauss = np.concatenate([_GAUSS_POINTS, stations, [1.0]]), len(_GAUSS_POINTS)
        mass, moment = (beam.material.rho * each for each in beam.shaft.volume_moments(fractions))
        self.flexibility, sag = _flexibility(beam, mass[:, :gauss], moment[:, :gauss])
        self.sag, self.applied = sag @ cases, applied_loads(beam).cumsum(0) @ cases
        # The shaft's weight up to each station, and last up to the segment's end.
        body_force = BODY_FORCE @ cases
        self.weight = mass[:, gauss:, None, None] * body_force - moment[:, gauss:, None, None] * (
            _LEVER @ body_force
        )
        self.nodes = nodes = np.array([support.node for support in beam.supports])
        self.to_flange = lever(-beam.shaft.nodes[nodes] - dual.stack([each.offset for each in beam.supports]))
        self.passed = (np.arange(END + 1)[:, None] >= nodes)[:, :, None, None]
        if any(support.loaded for support in beam.supports):
            self.applied = self.applied + self.carried_from(self.at_supports)
        self.reactions, self.end_motion = _solve_supports(
            beam.supports,
            self.to_flange,
            _sum_beyond_nodes(self.flexibility)[np.maximum.outer(nodes, nodes)],
            self.as_cantilever(self.applied)[nodes],
            self.applied[END] + self.weight[-1, -1],
        )

    def carried_from(self, at_supports: Array) -> Array:
        """What loads at the supports add to all that acts up to each node."""
        return (self.passed * (self.to_flange @ at_supports)).sum(1)

    def as_cantilever(self, carried: Array) -> Array:
        """Each node's displacement with the shaft's end clamped, given what each segment carries."""
        return _sum_beyond_nodes(self.flexibility @ carried[:SEGMENTS] + self.sag)


def solve_reactions(beam: Beam, cases: Array = EACH_UNIT_LOAD) -> Array:
    """`Response.reactions` alone."""
    solved = _Solution(beam, np.empty(0), cases)
    return solved.reactions + solved.at_supports


def solve_beam(beam: Beam, stations: np.ndarray, cases: Array = EACH_UNIT_LOAD) -> Response:
    """Solve the beam for its reactions, displacements and section loads.

    Parameters
    ----------
    beam : Beam
    stations : ndarray, shape (stations,)
        Fractions of each segment, at which section loads are wanted.
    cases : Array, shape (len(UNIT_LOADS), cases)
        Mixes of the unit loads in the beam's axes, in N, N m, m/s2 and rad/s2.

    Returns
    -------
    Response
        In the beam's axes, in N, N m, m and rad.
    """
    shaft, solved = beam.shaft, _Solution(beam, stations, cases)
    carried = solved.applied + solved.carried_from(solved.reactions)
    motion, loads = (
        solved.as_cantilever(carried) + solved.end_motion,
        carried[:SEGMENTS, None] + solved.weight[:, :-1],
    )
    return Response(
        solved.reactions + solved.at_supports,
        motion - shaft.nodes[:, None, None] * (_LEVER.T @ motion),
        loads + shaft.positions(stations)[..., None, None] * (_LEVER @ loads),
    )


def _sum_beyond_nodes(per_segment: Array) -> Array:
    return (_SEGMENTS_BEYOND_NODE @ per_segment.reshape(SEGMENTS, -1)).reshape(-1, *per_segment.shape[1:])


def _flexibility(beam: Beam, mass: Array, moment: Array) -> tuple[Array, Array]:
    """Each segment's flexibility, and its deformation under the shaft's own weight, by virtual work."""
    shaft, material = beam.shaft, beam.material
    x, section = shaft.positions(_GAUSS_POINTS), shaft.sections(_GAUSS_POINTS)
    dx = shaft.segment_lengths[:, None] * _GAUSS_WEIGHTS
    axial = dx / (material.E * section.area)
    shear = dx / (material.G * section.shear_area) * float(beam.shear)
    bending = dx / (material.E * section.second_moment)
    bending_by_weight = bending * (x * mass - moment)
    flexibility = dual.stack([axial, shear, bending, bending * x, bending * x * x], 1).sum(2)
    sag = dual.stack([axial * mass, shear * mass, bending_by_weight, bending_by_weight * x], 1).sum(2)
    return (flexibility @ _FLEXIBILITY_TERMS).reshape(-1, 5, 5), (sag @ _SAG_TERMS).reshape(SEGMENTS, 5, -1)


def _solve_supports(
    supports: Sequence[Support], to_flange: Array, flexibility: Array, free_motion: Array, total_load: Array
) -> tuple[Array, Array]:
    """Reactions, and the motion of the shaft's end, from each support's law and from equilibrium."""
    size = 5 * len(supports)
    # Each law is `on_motion @ displacement + on_force * reaction = 0`, which covers rigid, free and sprung.
    on_motion = np.array([np.diag(s.springs.rigid) + s.springs.elastic / _FORCE_SCALE for s in supports])
    on_force = np.diag(np.concatenate([~support.springs.rigid for support in supports]).astype(float))
    law = on_motion @ to_flange.mT
    yielding = (law[:, None] @ flexibility @ to_flange[None]).swapaxes(1, 2).reshape(size, size)
    compatibility = dual.concatenate([_FORCE_SCALE * yielding + on_force, law.reshape(size, 5)], 1)
    equilibrium = dual.concatenate([to_flange.swapaxes(0, 1).reshape(5, size), np.zeros((5, 5))], 1)
    unknowns = dual.solve(
        dual.concatenate([compatibility, equilibrium]),
        -dual.concatenate([(law @ free_motion).reshape(size, -1), total_load / _FORCE_SCALE]),
    )
    holds = np.array([support.springs.holds for support in supports])[:, :, None]
    return unknowns[:size].reshape(len(supports), 5, -1) * (_FORCE_SCALE * holds), unknowns[size:]


def free_motions(supports: Sequence[Support]) -> list[int]:
    """The directions that the supports leave unheld, wherever along the shaft they stand."""
    arms = lever(-np.array([float(support.node) for support in supports]))
    stiffness = (arms @ np.array([support.springs.normalised for support in supports]) @ arms.mT).sum(0)
    values, modes = np.linalg.eigh(stiffness)
    return [int(d) for d in np.flatnonzero((modes[:, values < 1e-9] ** 2).sum(1) > 1e-6)]
