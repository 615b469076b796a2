"""A direct drive's nose on its curved bedplate, which together are one tubular cantilever from the tower's top."""

from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.nacelle import loads
from drivetrain_fatigue.physics.nacelle.loads import LOAD_FLOOR, FrameResponse
from drivetrain_fatigue.physics.shaft.geometry import Section

INPUTS = (
    *("overhang", "drive_height", "hub_diameter", "D_top", "L_generator"),
    *("nose_diameter", "nose_wall_thickness", "bedplate_wall_thickness", "bedplate_rho"),
    *("generator_stator_mass", "brake_mass", "other_mass"),
)
_ANGLES = np.linspace(0.0, 0.5 * np.pi, 12)
_CURVED = len(_ANGLES) - 1  # elements; the nose has four more
ELEMENTS = _CURVED + 4
_LOADED = _CURVED + np.array([1, 2, 4])  # the nodes of the stator, MB2 and MB1
_WALLS = np.array([np.interp(_ANGLES, np.linspace(0.0, 0.5 * np.pi, 4), unit) for unit in np.eye(4)]).T
_points, _weights = np.polynomial.legendre.leggauss(4)
_ARC_SINES = np.sin(_ANGLES[:-1, None] + 0.5 * _ANGLES[1] * (_points + 1.0)) ** 2
_ARC_WEIGHTS = 0.5 * _ANGLES[1] * _weights
_LEAST_HEIGHT = 0.01  # m, for a trial design that leaves none


def _middles(nodal: Array) -> Array:
    return 0.5 * (nodal[1:] + nodal[:-1])


class Nose:
    """From `INPUTS`, `tilt`, the shaft's lengths and the bearings' masses; for a response also the ultimate loads."""

    def __init__(self, arrangement: Arrangement, values: Values) -> None:
        self.arrangement, self.values = arrangement, values
        cos, sin = loads.tilt_of(values)
        span, radius = values["L_12"] if arrangement.has_span else 0.0, 0.5 * values["D_top"]
        root = dual.maximum(values["L_generator"] - 0.5 * values["L_h1"] - span, 1e-3)  # to the stator
        along = dual.stack([0.0, root, 2.0 * root, 2.0 * root + 0.5 * span, 2.0 * root + span])
        to_apex = along[-1] + values["L_h1"] + 0.5 * values["hub_diameter"]
        self.reach = values["overhang"] - to_apex * cos - radius  # WISDEM's `constr_length`
        self.length, self.height = (
            radius + dual.maximum(self.reach, 0.0),
            values["drive_height"] - to_apex * sin,
        )
        rise = dual.maximum(self.height, _LEAST_HEIGHT)
        self.x = dual.concatenate([self.length * (np.cos(_ANGLES) - 1.0), -self.length - along[1:] * cos])
        self.z = dual.concatenate([rise * np.sin(_ANGLES), rise + along[1:] * sin])

        share, (diameter, wall) = along / along[-1], (values["nose_diameter"], values["nose_wall_thickness"])
        curved = Section(
            dual.norm(values["D_top"] * np.cos(_ANGLES), diameter[0] * np.sin(_ANGLES), 1e-9),
            _WALLS @ values["bedplate_wall_thickness"],
        )
        nose = Section(*(ends[0] + share * (ends[1] - ends[0]) for ends in (diameter, wall)))
        self.sections = Section(
            *(
                dual.concatenate([_middles(getattr(part, size)) for part in (curved, nose)])[:, None]
                for size in ("diameter", "wall")
            )
        )
        volumes = [_middles(curved.area) * self._arcs(rise), _middles(nose.area) * (along[1:] - along[:-1])]
        self.masses = values["bedplate_rho"] * dual.concatenate(volumes)
        chords = [(nodal[1 : _CURVED + 1] - nodal[:_CURVED]) for nodal in (self.x, self.z)]
        chord = dual.norm(chords[0], chords[1], 1e-9)
        self.directions = [
            dual.concatenate([own / chord, straight * np.ones(4)])[:, None]
            for own, straight in zip(chords, (-cos, sin), strict=True)
        ]

    def _arcs(self, rise: Array) -> Array:
        """As WISDEM has them, with the eccentricity where the elliptic integral takes its square."""
        major, minor = dual.maximum(self.length, rise), dual.minimum(self.length, rise)
        eccentricity = (1.0 + 1e-6 - (minor / major) ** 2) ** 0.5
        return major * ((1.0 - dual.minimum(eccentricity, 1.0) * _ARC_SINES) ** 0.5 * _ARC_WEIGHTS).sum(1)

    @property
    def mass(self) -> Array:
        return self.masses.sum(0)

    @cached_property
    def nodal_loads(self) -> Array:
        """At the `_LOADED` nodes."""
        arrangement, values = self.arrangement, self.values
        torque, (first, *second) = (
            loads.torque_load(arrangement, values),
            loads.support_loads(arrangement, values),
        )
        carried = [torque, second[0] if second else np.zeros(torque.shape), first]
        masses = [
            values["generator_stator_mass"] + values["brake_mass"],
            values["mb2_mass"] if second else 0.0,
            values["mb1_mass"],
        ]
        return dual.stack(
            [
                loads.levelled(load, values) + loads.weight(mass, torque.shape[1])
                for load, mass in zip(carried, masses, strict=True)
            ]
        )

    @cached_property
    def response(self) -> FrameResponse:
        """The elements run from the tower to MB1. Each has its worse end."""
        columns, elements = self.nodal_loads.shape[2], np.arange(ELEMENTS)
        applied = loads.moved(self.nodal_loads, self.x[_LOADED], self.z[_LOADED]).reshape(len(_LOADED), -1)
        weights = loads.weight(self.masses[:, None, None], columns)
        weights = loads.moved(weights, _middles(self.x), _middles(self.z)).reshape(ELEMENTS, -1)
        carried = (1.0 * (elements[:, None] < _LOADED)) @ applied
        about_top = [
            (carried + np.triu(np.ones((ELEMENTS, ELEMENTS)), end) @ weights).reshape(ELEMENTS, 6, -1)
            for end in range(2)
        ]
        stresses = [
            self._stresses(loads.moved(own, -self.x[elements + end], -self.z[elements + end]))
            for end, own in enumerate(about_top)
        ]
        axial, shear = (dual.stack([own[kind].reshape(-1) for own in stresses]) for kind in range(2))
        worst = (dual.real(axial) ** 2 + 3.0 * dual.real(shear) ** 2).argmax(0), np.arange(axial.shape[1])
        top = about_top[0][0] + loads.weight(self.values["other_mass"], columns)
        return FrameResponse(
            axial[worst].reshape(-1, columns),
            shear[worst].reshape(-1, columns),
            loads.downwind_signs(self.arrangement) * top,
        )

    def _stresses(self, section_loads: Array) -> tuple[Array, Array]:
        (ex, ez), section = self.directions, self.sections
        fx, fy, fz, mx, my, mz = (section_loads[:, row] for row in range(6))
        force, moment = (
            dual.norm(y, z * ex - x * ez, LOAD_FLOOR) for x, y, z in ((fx, fy, fz), (mx, my, mz))
        )
        return (
            dual.magnitude(fx * ex + fz * ez) / section.area + moment / section.bending_modulus,
            2.0 * force / section.shear_area
            + 0.5 * dual.magnitude(mx * ex + mz * ez) / section.bending_modulus,
        )
