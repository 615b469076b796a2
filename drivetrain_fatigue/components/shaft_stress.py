"""Ultimate-load checks on the shaft."""

from typing import Any

import numpy as np
from openmdao.core.analysis_error import AnalysisError

from drivetrain_fatigue.checks.base import ultimate_columns
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.roller_variables import DIRECTIONS
from drivetrain_fatigue.components.variables import along_shaft, by_load_case
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.shaft.beam import solve_beam
from drivetrain_fatigue.physics.shaft.condensed import support_loads
from drivetrain_fatigue.physics.shaft.frame3dd import UnsoundShaft, solve_frame3dd
from drivetrain_fatigue.physics.shaft.geometry import SEGMENTS
from drivetrain_fatigue.physics.shaft.influence import support_load_count
from drivetrain_fatigue.physics.shaft.stress import Solver, stations, ultimate_response

DEFAULT_GAMMA = 1.35 * 1.3 * 1.0


class ShaftStress(PureComponent):
    """Stress, deflection and angle for any number of load cases, which run along each output's last axis.

    Frame3DD's output is too noisy to difference and takes no complex step, so partials always come from the
    same beam's equations. With `solver="beam"` the values do too, which is what an optimiser wants.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.
    n_dlcs : int
        The number of ultimate load cases.
    gamma : float
        The product of the safety factors.
    solver : {'frame3dd', 'beam'}

    Notes
    -----
    Takes the beam's inputs, and `F_hub` (N) and `M_hub` (N m), each (3, cases), unfactored, at the apex in fixed shaft
    axes. Gives `constr_lss_vonmises` (stations, cases), `constr_shaft_deflection` and `constr_shaft_angle` (cases,) as
    shares of their limits, and `ultimate_reactions` (supports, 5, cases) in N and N m. With rollers it also takes
    `roller_displacement` and `roller_load`, and each output has every case at each end of the play.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("n_dlcs", 1, types=int, lower=1, desc="Number of ultimate load cases")
        self.options.declare("gamma", DEFAULT_GAMMA, types=float, desc="Product of the safety factors")
        self.options.declare("solver", "frame3dd", values=("frame3dd", "beam"), desc="Source of the values")

    def setup(self) -> None:
        arrangement, cases = self.options["arrangement"], self.options["n_dlcs"]
        beam = [*arrangement.beam_inputs, "tilt"]
        self.takes(*beam, "lss_Xy", "shaft_deflection_allowable", "shaft_angle_allowable")
        by_case = by_load_case(arrangement, cases)
        for name in ("F_hub", "M_hub"):
            self.takes_cases(name, by_case[name])
        self._solved = ("roller_displacement", "roller_load") if arrangement.roller_bearings else ()
        for name in self._solved:
            start = np.zeros((support_load_count(arrangement), ultimate_columns(arrangement, cases)))
            self.takes_array(name, start, None, f"From RollerUltimate: {DIRECTIONS}", by_case=True)

        def gives(name: str, shape: tuple[int, ...], units: str | None, desc: str, *limit: str) -> None:
            self.gives_array(
                name, (*shape, ultimate_columns(arrangement, cases)), units, desc, [*beam, *limit]
            )
            for load in ("F_hub", "M_hub", *self._solved):
                self.depends_case_by_case(name, load)

        along, supports = SEGMENTS * len(stations(arrangement)), len(arrangement.support_names)
        gives(
            "constr_lss_vonmises", (along,), None, "Stress utilisation along the shaft; at most 1", "lss_Xy"
        )
        gives("constr_shaft_deflection", (), None, "Deflection over its limit", "shaft_deflection_allowable")
        gives("constr_shaft_angle", (), None, "Slope over its limit", "shaft_angle_allowable")
        for name, (units, desc, _) in along_shaft(arrangement, cases).items():
            gives(name, (along,), units, desc)
        gives("misalignment", (len(arrangement.bearings),), "deg", "Factored shaft slope at each bearing")
        gives("ultimate_reactions", (supports, 5), None, by_case["ultimate_reactions"].desc)

    def compute(self, inputs: Any, outputs: Any) -> None:
        by_frame3dd = self.options["solver"] == "frame3dd" and not self.under_complex_step
        try:
            results = self.evaluate(self.values_of(inputs), solve_frame3dd if by_frame3dd else solve_beam)
        except UnsoundShaft as error:
            raise AnalysisError(f"{self.msginfo}: {error}") from None
        for name, value in results.items():
            outputs[name] = value

    def evaluate(self, values: Values, solver: Solver = solve_beam) -> dict[str, Array]:
        loads, gamma = dual.concatenate([values["F_hub"], values["M_hub"]]), self.options["gamma"]
        arrangement, at_supports = self.options["arrangement"], None
        if self._solved:
            loads = dual.concatenate([loads] * arrangement.play_ends, 1)
            at_supports = support_loads(arrangement, values["roller_displacement"], values["roller_load"])
        response = ultimate_response(arrangement, values, loads, solver, at_supports)
        gamma_in_degrees = gamma * 180.0 / np.pi
        return {
            "constr_lss_vonmises": response.von_mises * (gamma / values["lss_Xy"]),
            "constr_shaft_deflection": response.deflection * (gamma / values["shaft_deflection_allowable"]),
            "constr_shaft_angle": response.angle * (gamma_in_degrees / values["shaft_angle_allowable"]),
            "lss_axial_force": response.axial_force,
            "lss_shear_force": response.shear_force,
            "lss_torque": response.torque,
            "lss_bending_moment": response.bending_moment,
            "misalignment": response.misalignment * gamma_in_degrees,
            "ultimate_reactions": response.reactions,
        }
