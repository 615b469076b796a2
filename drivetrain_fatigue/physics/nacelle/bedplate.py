"""A geared drivetrain's bedplate: two I-beams, joined by a rigid cross member at each of WISDEM's twelve nodes.

It is clamped on the tower's axis, wherever that falls among the nodes, so each side is a cantilever. Between two cross
members the beams share the load in closed form.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.constants import GRAVITY
from drivetrain_fatigue.physics.nacelle import loads
from drivetrain_fatigue.physics.nacelle.loads import MOTION_FLOOR, FrameResponse

ELEMENTS = 11
GENERATOR, HIGH_SPEED_SHAFT, GEARBOX, MB2, MB1 = 1, 3, 5, 7, 9  # nodes, from the rear
INPUTS = (
    *("overhang", "drive_height", "hub_diameter", "D_top", "L_gearbox", "L_hss", "L_generator"),
    *("bedplate_flange_width", "bedplate_flange_thickness", "bedplate_web_thickness"),
    *("bedplate_E", "bedplate_G", "bedplate_rho"),
    *("gearbox_mass", "hss_mass", "brake_mass", "generator_mass", "other_mass"),
)
SPREAD = 0.05  # of the tower's diameter: a load this near its axis is shared between the two sides
_CLEARANCE = 0.05  # m, that WISDEM leaves over the beams
_LEAST_WEB = 0.01  # m, for a trial design that leaves none
_LOADED = np.array([GENERATOR, HIGH_SPEED_SHAFT, GEARBOX, MB2, MB1])
_BEAMS = np.array([1.0, -1.0])[:, None, None]  # at positive and at negative y


def _ramp(ratio: Array) -> Array:
    """Smoothly from 0 at -1 to 1 at 1."""
    share = 0.5 + 0.5 * dual.minimum(dual.maximum(ratio, -1.0), 1.0)
    return share * share * (3.0 - 2.0 * share)


@dataclass(frozen=True)
class IBeam:
    """Lengths in m. The strong axis is y."""

    width: Array
    flange: Array
    web_height: Array
    web: Array

    @cached_property
    def height(self) -> Array:
        return self.web_height + 2.0 * self.flange

    @cached_property
    def area(self) -> Array:
        return 2.0 * self.width * self.flange + self.web_height * self.web

    @cached_property
    def Iy(self) -> Array:
        return (self.width * self.height**3 - (self.width - self.web) * self.web_height**3) / 12.0

    @cached_property
    def Iz(self) -> Array:
        return (2.0 * self.flange * self.width**3 + self.web_height * self.web**3) / 12.0

    @cached_property
    def J(self) -> Array:
        return (2.0 * self.width * self.flange**3 + self.height * self.web**3) / 3.0

    @cached_property
    def shear_areas(self) -> tuple[Array, Array]:
        """Along y and along z."""
        return 1.64 * self.width * self.flange, self.web * self.height


class Bedplate:
    """From `INPUTS`, `tilt`, the shaft's lengths and the bearings' masses; for a response also the ultimate loads."""

    def __init__(self, arrangement: Arrangement, values: Values) -> None:
        self.arrangement, self.values = arrangement, values
        cos, sin = loads.tilt_of(values)
        span, tail = (
            values["L_12"] if arrangement.has_span else 0.0,
            values["gearbox_offset"] if arrangement.has_carrier else 0.0,
        )
        halves = [
            0.5 * length
            for length in (values["L_generator"], values["L_hss"], values["L_gearbox"], span, values["L_h1"])
            for _ in range(2)
        ]
        steps = dual.stack([*halves[:6], tail, *halves[6:]])
        behind_apex = np.triu(np.ones((ELEMENTS + 1, ELEMENTS))) @ steps + 0.5 * values["hub_diameter"]
        self.ahead = values["overhang"] - behind_apex * cos  # of the tower's axis
        self.shaft_height = values["drive_height"] - behind_apex * sin
        self.length, self.height = behind_apex[0] * cos, self.shaft_height[0]
        flange = values["bedplate_flange_thickness"]
        self.web_height = self.height - 2.0 * flange - _CLEARANCE
        self.beam = IBeam(
            values["bedplate_flange_width"],
            flange,
            dual.maximum(self.web_height, _LEAST_WEB),
            values["bedplate_web_thickness"],
        )

    @property
    def mass(self) -> Array:
        return 2.0 * self.beam.area * self.length * self.values["bedplate_rho"]

    @property
    def reach(self) -> Array:
        """How far it ends behind the tower, in m: WISDEM's `constr_length`."""
        return self.length - self.values["overhang"] - 0.5 * self.values["D_top"]

    @cached_property
    def nodal_loads(self) -> Array:
        """At the `_LOADED` nodes, on the beams' middle line."""
        arrangement, values = self.arrangement, self.values
        torque, (first, *second) = (
            loads.torque_load(arrangement, values),
            loads.support_loads(arrangement, values),
        )
        columns = torque.shape[1]
        gearbox = (
            values["gearbox_mass"] - values["carrier_mass"] if arrangement.has_carrier else 0.0
        )  # or on the shaft
        masses = [values["generator_mass"], values["hss_mass"] + values["brake_mass"], gearbox]
        masses += [values["mb2_mass"] if len(arrangement.bearings) > 1 else 0.0, values["mb1_mass"]]
        nothing = np.zeros((6, columns))
        carried = [nothing, nothing, torque, second[0] if second else nothing, first]
        on_shaft = dual.stack(
            [
                loads.levelled(load, values) + loads.weight(mass, columns)
                for load, mass in zip(carried, masses, strict=True)
            ]
        )
        return loads.moved(on_shaft, np.zeros(len(_LOADED)), self.shaft_height[_LOADED] - 0.5 * self.height)

    @cached_property
    def _sides(self) -> tuple["_Cantilever", "_Cantilever"]:
        return _Cantilever(self, 1.0), _Cantilever(self, -1.0)

    @cached_property
    def response(self) -> FrameResponse:
        """The elements run from the rear, for one beam and then for the other. Each has its worse end."""
        columns = self.nodal_loads.shape[2]
        stresses = [side.stresses(place) for side in self._sides for place in (side.inner, side.outer)]
        axial, shear = (dual.stack([own[kind].reshape(-1) for own in stresses]) for kind in range(2))
        worst = (dual.real(axial) ** 2 + 3.0 * dual.real(shear) ** 2).argmax(0), np.arange(axial.shape[1])
        own_weight = loads.weight(
            2.0 * self.beam.area * self.values["bedplate_rho"] * (self.ahead[-1] - self.ahead[0]), columns
        )
        top = (
            loads.moved(
                self.nodal_loads, -self.ahead[_LOADED], 0.5 * self.height * np.ones(len(_LOADED))
            ).sum(0)
            + loads.moved(own_weight, -0.5 * (self.ahead[0] + self.ahead[-1]), 0.0)
            + loads.weight(self.values["other_mass"], columns)
        )
        return FrameResponse(
            axial[worst].reshape(-1, columns),
            shear[worst].reshape(-1, columns),
            loads.downwind_signs(self.arrangement) * top,
        )

    def motion(self, node: int) -> tuple[Array, Array]:
        """A node's deflection in m and its tilt in rad, by load case."""
        ux, uy, uz, about_y, about_z = (
            front + rear for front, rear in zip(*(side.motion(node) for side in self._sides), strict=True)
        )
        return dual.norm(dual.norm(ux, uy, MOTION_FLOOR), uz, MOTION_FLOOR), dual.norm(
            about_y, about_z, MOTION_FLOOR
        )


class _Cantilever:
    """The part ahead of the tower (`side` 1) or behind it (-1). Elements of the other part shrink to its root."""

    def __init__(self, plate: Bedplate, side: float) -> None:
        values, beam = plate.values, plate.beam
        self.plate, self.side, self.half_gap = plate, side, 0.25 * values["D_top"]
        distance, spread = side * plate.ahead, SPREAD * values["D_top"]
        self.distance = dual.maximum(distance, 0.0)
        first, second = (slice(None, -1), slice(1, None))[:: int(side)]
        self.inner, self.outer = self.distance[first][:, None], self.distance[second][:, None]
        self.middle, self.length = 0.5 * (self.inner + self.outer), self.outer - self.inner
        self.tip = self.distance[-1 if side > 0 else 0]
        self.presence = _ramp(distance[second] / spread + 1.0)[:, None]  # so that no element's stress jumps

        is_beyond = (np.arange(ELEMENTS)[:, None] < _LOADED) == (side > 0)
        shares = is_beyond * _ramp(distance[_LOADED] / spread)
        at_root = loads.moved(plate.nodal_loads, -plate.ahead[_LOADED], np.zeros(len(_LOADED)))
        self.carried = (shares @ at_root.reshape(len(_LOADED), -1)).reshape(ELEMENTS, 6, -1)
        self.line_load = 2.0 * beam.area * values["bedplate_rho"] * GRAVITY
        E, G = values["bedplate_E"], values["bedplate_G"]
        # One beam's force for a unit of slope between two cross members, along y and along z.
        self.racking = [
            1.0 / (self.length**2 / (12.0 * E * inertia) + 1.0 / (G * area))
            for inertia, area in zip((beam.Iz, beam.Iy), beam.shear_areas, strict=True)
        ]
        self.plan_inertia = 2.0 * (beam.Iz + beam.area * self.half_gap**2)

    def section(self, place: Array) -> tuple[Array, ...]:
        """All that acts beyond a place in each element, about that place."""
        fx, fy, fz, mx, my, mz = (self.carried[:, row] for row in range(6))
        beyond, x = self.tip - place, -self.side * place
        sag = self.line_load * beyond
        return fx, fy, fz - sag, mx, my + x * fz - 0.5 * self.side * sag * beyond, mz - x * fy

    def stresses(self, place: Array) -> tuple[Array, Array]:
        """Normal and shear stress, beams by elements by cases. As in WISDEM, all peaks are taken to meet."""
        beam, G = self.plate.beam, self.plate.values["bedplate_G"]
        fx, fy, fz, mx, my, mz = self.section(place)
        in_plan = self.section(self.middle)[5]
        twist = 0.5 * mx / (G * beam.J + self.half_gap**2 * self.racking[1])
        couple = _BEAMS * (self.half_gap * self.racking[1] * twist)
        axial = 0.5 * fx - _BEAMS * (in_plan * (beam.area * self.half_gap / self.plan_inertia))
        about_y = 0.5 * my + self.side * (self.middle - place) * couple
        about_z = in_plan * (beam.Iz / self.plan_inertia) + 0.5 * (mz - in_plan)
        size, (across, upright) = dual.magnitude, beam.shear_areas
        normal = (
            size(axial) / beam.area
            + size(about_y) * (0.5 * beam.height / beam.Iy)
            + size(about_z) * (0.5 * beam.width / beam.Iz)
        )
        shear = (
            size(fy) / across
            + 2.0 * size(0.5 * fz + couple) / upright
            + size(twist) * (1.28 * G * beam.flange)
        )
        return self.presence * normal, self.presence * shear

    def motion(self, node: int) -> tuple[Array, ...]:
        beam, E = self.plate.beam, self.plate.values["bedplate_E"]
        fx, fy, fz, _, my, mz = self.section(self.middle)
        length = self.length * ((np.arange(ELEMENTS) < node) == (self.side > 0))[:, None]
        about_y, about_z = my * length / (2.0 * E * beam.Iy), mz * length / (E * self.plan_inertia)
        arm = self.side * (self.distance[node] - self.middle)
        parts = (
            fx * length / (2.0 * E * beam.area),
            0.5 * fy * length / self.racking[0] - arm * about_z,
            0.5 * fz * length / self.racking[1] + arm * about_y,
            about_y,
            about_z,
        )
        return tuple(part.sum(0) for part in parts)
