"""The same beam solved by Frame3DD: the independent check on every final design."""

import contextlib
import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyframe3dd

from drivetrain_fatigue.physics.shaft.beam import (
    BODY_FORCE,
    EACH_UNIT_LOAD,
    UNIT_LOADS,
    Beam,
    Response,
    applied_loads,
    lever,
    support_loads,
)
from drivetrain_fatigue.physics.shaft.geometry import END, SEGMENTS, Section
from drivetrain_fatigue.physics.shaft.springs import Springs

_RIGID = 1e30
_SHORTEST_SEGMENT = 1e-4  # m; a shorter one gets no element, as it would ruin the stiffness matrix
_ARM_STIFFNESS = 1e5  # of the link from a bearing to its load centre, over the shaft's
_MIN_ELEMENTS = 12
_PLANE_OF_DIRECTION = np.array([0, 1, 2, 2, 1])
_output_lock = threading.Lock()


class UnsoundShaft(ValueError):
    """A shaft that cannot exist."""


@dataclass(frozen=True)
class _Mesh:
    x: np.ndarray
    ends: np.ndarray  # elements by 2, as node indices
    section: Section
    stiffening: np.ndarray  # 1 for the shaft's elements, which come first
    shaft_nodes: np.ndarray  # the mesh node of each of the shaft's six
    support_nodes: np.ndarray


def solve_frame3dd(beam: Beam, stations: np.ndarray, cases: np.ndarray = EACH_UNIT_LOAD) -> Response:
    """As `solve_beam`, for evenly spaced stations that include both ends of a segment.

    Frame3DD's elements are prismatic, so on a taper its error falls with the square of their length. Two
    meshes, one twice as fine, extrapolate that error away.
    """
    _check_geometry(beam)
    intervals, units = len(stations) - 1, np.eye(len(cases))
    if beam.shaft.stepped:
        return Response(
            **{name: each @ cases for name, each in vars(_solve(beam, units, intervals, intervals)).items()}
        )
    elements = intervals * -(-_MIN_ELEMENTS // intervals)
    coarse, fine = (vars(_solve(beam, units, count, intervals)) for count in (elements, 2 * elements))
    return Response(**{name: (4.0 * fine[name] - coarse[name]) / 3.0 @ cases for name in fine})


def _check_geometry(beam: Beam) -> None:
    """Frame3DD ends the whole process on a section that makes no sense."""
    shaft, material = beam.shaft, beam.material
    positive = np.concatenate([shaft.diameter, shaft.wall, [shaft.L_h1, material.E, material.G]])
    lengths = shaft.segment_lengths
    if not (np.isfinite([*positive, *lengths]).all() and positive.min() > 0 and lengths.min() >= 0):
        raise UnsoundShaft("the shaft's lengths, diameters, walls and moduli must be positive and finite")
    if np.any(shaft.wall > 0.5 * shaft.diameter * (1.0 + 1e-3)):
        raise UnsoundShaft(f"a wall of {shaft.wall} m is thicker than the radius of {0.5 * shaft.diameter} m")


def _mesh(beam: Beam, per_segment: int) -> _Mesh:
    shaft = beam.shaft
    meshed = shaft.segment_lengths > _SHORTEST_SEGMENT
    x = np.append(0.0, shaft.positions(np.arange(1, per_segment + 1) / per_segment)[meshed])
    middles = shaft.sections((np.arange(per_segment) + 0.5) / per_segment)
    diameter, wall = middles.diameter[meshed].ravel(), middles.wall[meshed].ravel()
    ends = np.arange(len(diameter))[:, None] + [0, 1]
    stiffening = np.ones(len(diameter))
    shaft_nodes = np.append(0, np.cumsum(meshed) * per_segment)
    support_nodes = shaft_nodes[[support.node for support in beam.supports]]
    for index, support in enumerate(beam.supports):
        if abs(support.offset) > _SHORTEST_SEGMENT:
            ends = np.vstack([ends, [support_nodes[index], len(x)]])
            support_nodes[index], x = len(x), np.append(x, shaft.nodes[support.node] + support.offset)
            diameter, wall = np.append(diameter, diameter.max()), np.append(wall, wall.max())
            stiffening = np.append(stiffening, _ARM_STIFFNESS)
    return _Mesh(x, ends, Section(diameter, wall), stiffening, shaft_nodes, support_nodes)


def _solve(beam: Beam, units: np.ndarray, per_segment: int, intervals: int) -> Response:
    mesh = _mesh(beam, per_segment)
    springs = [support.springs for support in beam.supports]
    coupled = [
        (index, int(axis))
        for index, each in enumerate(springs)
        for axis in np.flatnonzero(each.coupling.any(0))
    ]

    # One Frame3DD load case for each unit load, and one for each direction that a spring couples.
    nodal = np.zeros((len(mesh.x), 5, len(units) + len(coupled)))
    at_supports = support_loads(beam, units)
    np.add.at(nodal[:, :, : len(units)], mesh.support_nodes, at_supports)
    np.add.at(nodal[:, :, : len(UNIT_LOADS)], mesh.shaft_nodes, lever(beam.shaft.nodes) @ applied_loads(beam))
    for case, (index, axis) in enumerate(coupled, len(units)):
        nodal[mesh.support_nodes[index], axis, case] = 1.0
    gravity = np.pad(BODY_FORCE[:3], [(0, 0), (0, nodal.shape[2] - len(UNIT_LOADS))])
    motion, element_loads, fixed = _run_packed(beam, mesh, nodal, gravity)

    mix = _with_coupling(springs, coupled, motion[mesh.support_nodes])
    motion, element_loads, nodal = motion @ mix, element_loads @ mix, nodal @ mix
    # Frame3DD reports no reaction at a spring.
    sprung = -np.array([each.elastic for each in springs]) @ motion[mesh.support_nodes]
    reactions = (
        np.where(np.array([each.rigid for each in springs])[:, :, None], fixed @ mix, sprung) + at_supports
    )
    sections = _section_loads(beam, mesh, element_loads, reactions, per_segment // intervals, intervals)
    return Response(reactions, motion[mesh.shaft_nodes], sections)


def _with_coupling(springs: list[Springs], coupled: list[tuple[int, int]], motion: np.ndarray) -> np.ndarray:
    """How much of each Frame3DD case makes up each unit load.

    Frame3DD has only uncoupled springs. The off-diagonal terms act as further loads on its model.
    """
    units = motion.shape[-1] - len(coupled)
    if not coupled:
        return np.eye(units)
    pull = np.array([-springs[index].coupling[axis] @ motion[index] for index, axis in coupled])
    return np.vstack(
        [np.eye(units), np.linalg.solve(np.eye(len(coupled)) - pull[:, units:], pull[:, :units])]
    )


def _section_loads(
    beam: Beam, mesh: _Mesh, element_loads: np.ndarray, reactions: np.ndarray, stride: int, intervals: int
) -> np.ndarray:
    sections = np.zeros((SEGMENTS, intervals + 1, *reactions.shape[1:]))
    at_nodes = lever(beam.shaft.nodes) @ applied_loads(beam) @ np.eye(len(UNIT_LOADS), reactions.shape[-1])
    for support, reaction in zip(beam.supports, reactions, strict=True):
        at_nodes[support.node] += lever(-support.offset) @ reaction
    for segment in range(END):
        first, last = mesh.shaft_nodes[segment : segment + 2]
        if last > first:
            sections[segment, :-1] = element_loads[first:last:stride, 0]
            sections[segment, -1] = -element_loads[last - 1, 1]
        else:
            sections[segment] = at_nodes[segment] + (sections[segment - 1, -1] if segment else 0.0)
    return sections


def _run_packed(beam: Beam, mesh: _Mesh, nodal: np.ndarray, gravity: np.ndarray) -> list[np.ndarray]:
    """As `_run`, in a third of the time: stretching and the two planes of bending share each solve."""
    loaded = np.count_nonzero(nodal, axis=0) > 0
    loaded[:3] |= gravity != 0
    plane = _PLANE_OF_DIRECTION[loaded.argmax(0)]
    slot = np.array([np.count_nonzero(plane[:case] == plane[case]) for case in range(len(plane))])
    pack = slot[:, None] == np.arange(slot.max() + 1)
    own = (_PLANE_OF_DIRECTION[:, None] == plane) & loaded.any(0)
    return [result[..., slot] * own for result in _run(beam, mesh, nodal @ pack, gravity @ pack)]


def _run(beam: Beam, mesh: _Mesh, nodal: np.ndarray, gravity: np.ndarray) -> tuple[np.ndarray, ...]:
    """Node motions, element end loads and fixed reactions, each ending in directions by cases."""
    frame = _frame(beam, mesh)
    for case in range(nodal.shape[2]):
        load_case = pyframe3dd.StaticLoadCase(*gravity[:, case])
        loaded = np.union1d(mesh.shaft_nodes, mesh.support_nodes)
        fx, fy, fz, my, mz = np.ascontiguousarray(nodal[loaded, :, case].T)
        load_case.changePointLoads(loaded + 1, fx, fy, fz, np.zeros(len(loaded)), my, mz)
        frame.addLoadCase(load_case)
    with _silenced():
        motion, loads, fixed, *_ = frame.run()

    def directions_by_cases(result: Any, names: str) -> np.ndarray:
        return np.array([getattr(result, name) for name in names.split()]).transpose(2, 0, 1)

    return (
        directions_by_cases(motion, "dx dy dz dyrot dzrot"),
        directions_by_cases(loads, "Nx Vy Vz Myy Mzz").reshape(len(mesh.ends), 2, 5, -1),
        directions_by_cases(fixed, "Fx Fy Fz Myy Mzz"),
    )


def _frame(beam: Beam, mesh: _Mesh) -> Any:
    zeros, section, material = np.zeros(len(mesh.x)), mesh.section, beam.material
    nodes = pyframe3dd.NodeData(np.arange(len(mesh.x)) + 1, mesh.x, zeros, zeros, zeros)
    kx, ky, kz, about_y, about_z = np.minimum([each.springs.diagonal for each in beam.supports], _RIGID).T
    # No torque is applied, as statics gives it. The twist is held only to make the matrix regular.
    reactions = pyframe3dd.ReactionData(
        mesh.support_nodes + 1, kx, ky, kz, np.full(len(kx), _RIGID), about_y, about_z, rigid=_RIGID
    )
    elements = pyframe3dd.ElementData(
        np.arange(len(mesh.ends)) + 1,
        *(mesh.ends.T + 1),
        *(section.area, section.shear_area, section.shear_area),
        *(2.0 * section.second_moment, section.second_moment, section.second_moment),
        material.E * mesh.stiffening,
        material.G * mesh.stiffening,
        np.zeros(len(mesh.ends)),
        np.maximum(material.rho * (mesh.stiffening == 1.0), 1e-12),  # it refuses a density of zero
    )
    return pyframe3dd.Frame(nodes, reactions, elements, pyframe3dd.Options(beam.shear, False, -1))


@contextlib.contextmanager
def _silenced() -> Iterator[None]:
    """Frame3DD prints a colour code from C, which would spoil JSON on standard output."""
    c_library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    with _output_lock, open(os.devnull, "w") as nowhere:  # noqa: PTH123
        c_library.fflush(None)
        saved = {stream: os.dup(stream) for stream in (1, 2)}
        try:
            for stream in saved:
                os.dup2(nowhere.fileno(), stream)
            yield
        finally:
            c_library.fflush(None)
            for stream, original in saved.items():
                os.dup2(original, stream)
                os.close(original)
