"""The bedplate, the nose and the tower under every ultimate case, in DrivetrainSE's names and shapes.

Each of WISDEM's load cases stands for the listed cases and its own rotor's case together.
"""

from typing import Any

import numpy as np

from drivetrain_fatigue.checks.base import Setting
from drivetrain_fatigue.components.nacelle import FrameComponent
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.nacelle import bedplate, loads
from drivetrain_fatigue.physics.nacelle.frame import element_count, frame_of, tower_shares

_BEARING_NODES = {"mb1": bedplate.MB1, "mb2": bedplate.MB2}
SUPPORT_LOADS = {
    f"{kind}_{place}": units for kind, units in (("F", "N"), ("M", "N*m")) for place in ("mb1", "mb2", "torq")
}


def columns_of(setting: Setting, n_dlcs: int) -> np.ndarray:
    """WISDEM's load cases by the ultimate columns that each stands for."""
    cases, listed = setting.ultimate_cases, setting.ultimate_cases - n_dlcs
    ends = cases * np.arange(setting.arrangement.play_ends)[:, None]
    return np.array([(ends + np.array([*range(listed), own])).ravel() for own in range(listed, cases)])


def worst_of(values: Array, columns: np.ndarray, by: Array = None) -> Array:
    """From (..., columns) to (..., WISDEM's load cases), taking the column where `by`, or the value, is greatest."""
    scores = dual.real(values if by is None else by)[..., columns]
    chosen = columns[np.arange(len(columns)), scores.argmax(-1)]
    return values[chosen] if scores.ndim == 2 else values[np.arange(len(scores))[:, None], chosen]


class TrueLoads(FrameComponent):
    """Stress is the worst of all cases in each element. The tower's and the supports' loads are one governing case's.

    A geared bedplate's motions are here too. A nose's come from WISDEM's frame, under `support_loads`.
    """

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("n_dlcs", types=int)
        self.options.declare(
            "tower_height", types=float, desc="m; it chooses the case that governs the tower"
        )

    def setup(self) -> None:
        setting, count = self.options["setting"], self.options["n_dlcs"]
        is_direct, elements = setting.arrangement.direct_drive, (element_count(setting.arrangement), count)
        names = [*self.takes_frame(), "ultimate_reactions", "M_hub"]
        self._stress_prefix = "bedplate_nose" if is_direct else "bedplate"
        outputs: dict[str, tuple[tuple[int, ...], str | None]] = {
            **{
                name: ((3, count), units)
                for name, units in (SUPPORT_LOADS | {"base_F": "N", "base_M": "N*m"}).items()
            },
            **{f"{self._stress_prefix}_{kind}_stress": (elements, "Pa") for kind in ("axial", "shear")},
            "constr_bedplate_vonmises": (elements, None),
            "tower_top_loads": ((6, setting.ultimate_columns), None),
            "support_loads": ((2, 6, setting.ultimate_columns), None),
        }
        if not is_direct:
            limits = {
                "mb1_max_defl_ang": "rad",
                "mb2_max_defl_ang": "rad",
                "stator_deflection_allowable": "m",
                "stator_angle_allowable": "rad",
            }
            for name, units in limits.items():
                self.takes_array(name, np.array(1.0), units, "WISDEM's limit")
            names += limits
            for name in _BEARING_NODES:
                outputs |= {
                    f"{name}_deflection": ((count,), "m"),
                    f"{name}_angle": ((count,), "rad"),
                    f"constr_{name}_defl": ((count,), None),
                }
            outputs |= {
                "stator_deflection": ((), "m"),
                "stator_angle": ((), "rad"),
                "constr_stator_deflection": ((), None),
                "constr_stator_angle": ((), None),
            }
            self.add_output(
                "bedplate_bending_stress", np.zeros(elements), units="Pa", desc="Zero, as in WISDEM"
            )
        for name, (shape, unit) in outputs.items():
            self.gives_array(name, shape, unit, "Under the true reactions of every ultimate case", names)

    def evaluate(self, values: Values) -> dict[str, Array]:
        setting = self.options["setting"]
        arrangement, columns = setting.arrangement, columns_of(setting, self.options["n_dlcs"])
        frame = frame_of(arrangement, values)
        response, stress = frame.response, frame.response.von_mises
        top, signs = dual.real(response.tower_top), loads.downwind_signs(arrangement)
        governing = np.array(
            [own[tower_shares(top[:, own], self.options["tower_height"]).min(0).argmax()] for own in columns]
        )
        torque, (first, *second) = (
            loads.torque_load(arrangement, values),
            loads.support_loads(arrangement, values),
        )
        carried = {"mb1": first, "mb2": second[0] if second else np.zeros(torque.shape), "torq": torque}
        if arrangement.has_carrier:  # the rest of the gearbox's weight, in shaft axes
            weight = loads.weight(values["gearbox_mass"] - values["carrier_mass"], torque.shape[1])
            carried["torq"] = torque + loads.levelled(weight, {"tilt": -values["tilt"]})
        results = {
            "base_F": response.tower_top[:3][:, governing],
            "base_M": response.tower_top[3:][:, governing],
            f"{self._stress_prefix}_axial_stress": worst_of(response.axial_stress, columns, stress),
            f"{self._stress_prefix}_shear_stress": worst_of(response.shear_stress, columns, stress),
            "constr_bedplate_vonmises": worst_of(stress, columns) * (setting.gamma / values["bedplate_Xy"]),
            "tower_top_loads": response.tower_top,
            "support_loads": dual.stack([signs * first, signs * (carried["mb2"] + torque)]),
        }
        for place, load in carried.items():
            own = (signs * load)[:, governing]
            results |= {f"F_{place}": own[:3], f"M_{place}": own[3:]}
        return results | (
            self._motions(frame, values, columns) if isinstance(frame, bedplate.Bedplate) else {}
        )

    def _motions(self, frame: bedplate.Bedplate, values: Values, columns: np.ndarray) -> dict[str, Any]:
        results: dict[str, Array] = {}
        for name, node in _BEARING_NODES.items():
            deflection, angle = (worst_of(motion, columns) for motion in frame.motion(node))
            results |= {
                f"{name}_deflection": deflection,
                f"{name}_angle": angle,
                f"constr_{name}_defl": angle / values[f"{name}_max_defl_ang"],
            }
        for kind, *ends in zip(
            ("deflection", "angle"), frame.motion(0), frame.motion(bedplate.ELEMENTS), strict=True
        ):
            motions = dual.concatenate(ends)
            most = results[f"stator_{kind}"] = motions[dual.real(motions).argmax()]
            results[f"constr_stator_{kind}"] = (
                self.options["setting"].gamma * most / values[f"stator_{kind}_allowable"]
            )
        return results
