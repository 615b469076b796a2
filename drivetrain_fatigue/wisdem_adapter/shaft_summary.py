"""Our shaft's stress and deflection under DrivetrainSE's names and in its shapes."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.samples import HUB_FEATURES
from drivetrain_fatigue.physics.shaft.beam import solve_beam
from drivetrain_fatigue.physics.shaft.geometry import SEGMENTS, Section
from drivetrain_fatigue.physics.shaft.influence import unit_loads_of_features
from drivetrain_fatigue.physics.shaft.springs import Y, Z
from drivetrain_fatigue.physics.shaft.stress import stations, ultimate_response, von_mises

# Units, and whether there is a value for each element and load case.
SHAFT_CHECKS = {
    "constr_lss_vonmises": (None, True),
    "lss_axial_stress": ("Pa", True),
    "lss_shear_stress": ("Pa", True),
    "torq_deflection": ("m", False),
    "torq_angle": ("rad", False),
    "constr_shaft_deflection": (None, False),
    "constr_shaft_angle": (None, False),
}
# Our segments in each of WISDEM's four elements, which run towards the hub.
_GEARED_ELEMENTS, _DIRECT_ELEMENTS = ([4], [3], [2], [0, 1]), ([3], [2], [1], [0])


class ShaftSummary(PureComponent):
    """Each value is the worst in its element, over that case of the rotor's and every listed one."""

    def initialize(self) -> None:
        self.options.declare("case", types=Case, recordable=False, desc="Its last load cases are the rotor's")
        self.options.declare("n_dlcs", types=int)

    def setup(self) -> None:
        case = self.options["case"]
        self.start_values = case.values
        names = [*case.arrangement.beam_inputs, "tilt", "lss_Xy"]
        names += ["shaft_deflection_allowable", "shaft_angle_allowable"]
        self.takes(*names)
        for name, units in (("F_hub", "N"), ("M_hub", "N*m")):
            self.takes_array(name, case.values[name], units, "Ultimate loads at the apex")
        for name, (unit, is_array) in SHAFT_CHECKS.items():
            shape = (len(_GEARED_ELEMENTS), self.options["n_dlcs"]) if is_array else ()
            self.gives_array(
                name, shape, unit, "The worst on the fatigue-sized shaft", [*names, "F_hub", "M_hub"]
            )

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement, gamma = self.options["case"].arrangement, self.options["case"].gamma
        hub_loads = dual.concatenate([values["F_hub"], values["M_hub"]])
        response = ultimate_response(arrangement, values, hub_loads)
        worst = self._worst_points(dual.real(response.von_mises))
        stress = response.von_mises.reshape(-1)[worst]
        shear = _shear_stress(arrangement, values, hub_loads).reshape(-1)[worst]
        deflection, angle = (each[dual.real(each).argmax()] for each in (response.deflection, response.angle))
        return {
            "constr_lss_vonmises": stress * (gamma / values["lss_Xy"]),
            "lss_axial_stress": dual.maximum(stress**2 - 3.0 * shear**2, 1.0) ** 0.5,
            "lss_shear_stress": shear,
            "torq_deflection": deflection,
            "torq_angle": angle,
            "constr_shaft_deflection": deflection * gamma / values["shaft_deflection_allowable"],
            "constr_shaft_angle": angle * (gamma * 180.0 / np.pi) / values["shaft_angle_allowable"],
        }

    def _worst_points(self, stress: np.ndarray) -> np.ndarray:
        """Elements by the rotor's cases: indices into the flattened stress."""
        count = stress.shape[1]
        listed = count - self.options["n_dlcs"]
        points = np.arange(stress.size).reshape(SEGMENTS, -1, count)

        def worst(segments: list[int], own_case: int) -> int:
            among = points[segments][:, :, [*range(listed), own_case]].ravel()
            return among[stress.ravel()[among].argmax()]

        elements = _DIRECT_ELEMENTS if self.options["case"].arrangement.direct_drive else _GEARED_ELEMENTS
        return np.array([[worst(segments, own) for own in range(listed, count)] for segments in elements])


def _shear_stress(arrangement: Arrangement, values: Values, hub_loads: Array) -> Array:
    """Segments by stations by cases."""
    beam, fractions = arrangement.stress_beam(values), stations(arrangement)
    features = dual.concatenate([hub_loads[[0, 1, 2, 4, 5]], np.ones((1, hub_loads.shape[1]))])
    cases = unit_loads_of_features(arrangement, HUB_FEATURES, values["tilt"]) @ features
    loads, rings = solve_beam(beam, fractions).section_loads @ cases, beam.shaft.sections(fractions)
    torque = (np.arange(SEGMENTS)[:, None, None] < arrangement.drive_node) * hub_loads[3]
    section = Section(rings.diameter[..., None], rings.wall[..., None])
    shear = dual.norm(loads[:, :, Y], loads[:, :, Z], 1e-3)
    return von_mises(section, np.zeros(1), shear, torque, 0.0) / np.sqrt(3.0)
