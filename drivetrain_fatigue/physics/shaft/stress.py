"""Stress, deflection and angle of the shaft under ultimate loads."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Arrangement, Layout, Values
from drivetrain_fatigue.physics.bearings.rows import radial_and_axial, rolling_rows, row_forces
from drivetrain_fatigue.physics.samples import HUB_FEATURES
from drivetrain_fatigue.physics.shaft.beam import Beam, Response, solve_beam
from drivetrain_fatigue.physics.shaft.geometry import MB1, MB2, SEGMENTS, Section
from drivetrain_fatigue.physics.shaft.influence import (
    mirror_signs,
    unit_loads_of_features,
    with_support_loads,
)
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X, Y, Z

Solver = Callable[[Beam, np.ndarray, Array], Response]
_TORQUE, _NOT_TORQUE = 3, [0, 1, 2, 4, 5]
_LOAD_FLOOR, _MOTION_FLOOR = 1e-3, 1e-15


@dataclass(frozen=True)
class UltimateResponse:
    """Unfactored, with the load cases on the last axis. Stations run segment by segment from the flange."""

    von_mises: Array  # stations
    axial_force: Array  # stations; compression is positive
    shear_force: Array  # stations
    torque: Array  # stations
    bending_moment: Array  # stations
    deflection: Array
    angle: Array
    misalignment: Array  # bearings
    reactions: Array  # supports by directions, in shaft axes


def stations(arrangement: Arrangement) -> np.ndarray:
    """Fractions of each segment at which stress is checked. Both ends count, so both sides of a bearing do."""
    return np.linspace(0.0, 1.0, arrangement.formulation.stations)


def von_mises(section: Section, axial: Array, shear: Array, torque: Array, moment: Array) -> Array:
    """Gupta & Nejad's Eq. C1 to C3, which add each peak as if all met at one fibre.

    Parameters
    ----------
    section : Section
    axial, shear : Array
        The force along the shaft, and the size of the force across it, in N.
    torque, moment : Array
        About the shaft's axis, and the size of the bending moment, in N m.

    Returns
    -------
    Array
        The equivalent stress in Pa. The arguments broadcast.
    """
    normal = dual.magnitude(axial) / section.area + moment / section.bending_modulus
    tangential = 2.0 * shear / section.shear_area + 0.5 * dual.magnitude(torque) / section.bending_modulus
    return (normal**2 + 3.0 * tangential**2) ** 0.5


def ultimate_response(
    arrangement: Arrangement,
    values: Values,
    hub_loads: Array,
    solver: Solver = solve_beam,
    support_loads: Array = None,
) -> UltimateResponse:
    """The shaft's stress, motion and reactions under each ultimate case, without safety factors.

    Parameters
    ----------
    arrangement : Arrangement
    values : Values
        The arrangement's `beam_inputs`, and `tilt` in degrees.
    hub_loads : Array, shape (6, cases)
        Fx, Fy, Fz in N and Mx, My, Mz in N m, at the rotor apex in shaft axes.
    solver : callable
        `solve_beam`, or Frame3DD in the same form.
    support_loads : Array, shape (5 for each bearing with rollers, cases)
        From `condensed.support_loads`, where there are such bearings.

    Returns
    -------
    UltimateResponse
        In Pa, N, N m, m and rad.
    """
    beam, fractions = arrangement.stress_beam(values), stations(arrangement)
    features = dual.concatenate([hub_loads[_NOT_TORQUE], np.ones((1, hub_loads.shape[1]))])
    if support_loads is not None:
        features = dual.concatenate([features, support_loads])
    cases = with_support_loads(arrangement, unit_loads_of_features(arrangement, HUB_FEATURES, values["tilt"]))
    response = solver(beam, fractions, cases @ features)
    reactions = mirror_signs(arrangement)[:, None] * response.reactions
    motion, loads = response.displacements, response.section_loads

    segment = np.arange(SEGMENTS)[:, None, None]
    axial = loads[:, :, X]
    if arrangement.layout is Layout.TAPERED_PAIR and support_loads is None:
        axial = axial + ((segment >= MB1) & (segment < MB2)) * clamping_force(arrangement, reactions, values)
    shear = dual.norm(loads[:, :, Y], loads[:, :, Z], _LOAD_FLOOR)
    moment = dual.norm(loads[:, :, ABOUT_Y], loads[:, :, ABOUT_Z], _LOAD_FLOOR)
    torque = (segment < arrangement.drive_node) * hub_loads[_TORQUE]
    sections = beam.shaft.sections(fractions)
    stress = von_mises(
        Section(sections.diameter[..., None], sections.wall[..., None]), axial, shear, torque, moment
    )

    slopes = dual.norm(motion[:, ABOUT_Y], motion[:, ABOUT_Z], _MOTION_FLOOR)
    drive = arrangement.drive_node
    return UltimateResponse(
        von_mises=stress.reshape(-1, hub_loads.shape[1]),
        axial_force=axial.reshape(-1, hub_loads.shape[1]),
        shear_force=shear.reshape(-1, hub_loads.shape[1]),
        torque=(torque * np.ones((len(fractions), 1))).reshape(-1, hub_loads.shape[1]),
        bending_moment=moment.reshape(-1, hub_loads.shape[1]),
        deflection=dual.norm(motion[drive, Y], motion[drive, Z], _MOTION_FLOOR),
        angle=slopes[drive],
        misalignment=slopes[[BEARING_NODES[bearing.name] for bearing in arrangement.bearings]],
        reactions=reactions,
    )


def clamping_force(arrangement: Arrangement, reactions: Array, values: Values) -> Array:
    """The compression that a tapered pair's induced forces and preload add to the shaft between them.

    The beam passes the thrust to the bearing that faces the rotor. The other one's axial force is all extra.
    """
    _, axial = radial_and_axial(rolling_rows(arrangement), row_forces(arrangement, reactions, values))
    return -axial[1] if arrangement.back_to_back else axial[0]
