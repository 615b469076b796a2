"""Our shaft's stress and deflection under DrivetrainSE's names and in its shapes."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.variables import along_shaft
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.shaft.geometry import SEGMENTS
from drivetrain_fatigue.physics.shaft.stress import stations, von_mises
from drivetrain_fatigue.wisdem_adapter.true_loads import columns_of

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
_MOTIONS = {"deflection": 1.0, "angle": np.pi / 180.0}  # WISDEM's unit in that of the limit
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
        names = [
            *case.arrangement.shaft_inputs,
            "lss_Xy",
            "shaft_deflection_allowable",
            "shaft_angle_allowable",
        ]
        self.takes(*names)
        for name, (units, desc, val) in along_shaft(case.arrangement, case.ultimate_case_count).items():
            self.takes_array(name, np.array(val), units, desc)
            names.append(name)
        for name in _MOTIONS:
            self.takes_array(
                f"assembly_constr_shaft_{name}", np.ones(case.setting.ultimate_columns), None, "By case"
            )
            names.append(f"assembly_constr_shaft_{name}")
        for name, (unit, is_array) in SHAFT_CHECKS.items():
            shape = (len(_GEARED_ELEMENTS), self.options["n_dlcs"]) if is_array else ()
            self.gives_array(name, shape, unit, "The worst on the fatigue-sized shaft", names)

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement, gamma = self.options["case"].arrangement, self.options["case"].gamma
        shaft, nothing = arrangement.shaft(values), np.zeros(1)
        section = shaft.section_at(shaft.positions(stations(arrangement)).reshape(-1, 1))
        axial = von_mises(section, values["lss_axial_force"], nothing, nothing, values["lss_bending_moment"])
        shear = (
            von_mises(section, nothing, values["lss_shear_force"], values["lss_torque"], nothing) / 3.0**0.5
        )
        worst = self._worst_points(dual.real(axial) ** 2 + 3.0 * dual.real(shear) ** 2)
        axial, shear = axial.reshape(-1)[worst], shear.reshape(-1)[worst]
        results = {
            "constr_lss_vonmises": (axial**2 + 3.0 * shear**2) ** 0.5 * (gamma / values["lss_Xy"]),
            "lss_axial_stress": axial,
            "lss_shear_stress": shear,
        }
        for name, per_unit in _MOTIONS.items():
            ratios = values[f"assembly_constr_shaft_{name}"]
            most = results[f"constr_shaft_{name}"] = ratios[dual.real(ratios).argmax()]
            results[f"torq_{name}"] = most * values[f"shaft_{name}_allowable"] * (per_unit / gamma)
        return results

    def _worst_points(self, stress: np.ndarray) -> np.ndarray:
        """Elements by the rotor's cases: indices into the flattened stress."""
        case = self.options["case"]
        points = np.arange(stress.size).reshape(SEGMENTS, -1, stress.shape[1])

        def worst(segments: list[int], columns: np.ndarray) -> int:
            among = points[segments][:, :, columns].ravel()
            return among[stress.ravel()[among].argmax()]

        elements = _DIRECT_ELEMENTS if case.arrangement.direct_drive else _GEARED_ELEMENTS
        by_case = columns_of(case.setting, self.options["n_dlcs"])
        return np.array([[worst(segments, columns) for columns in by_case] for segments in elements])
