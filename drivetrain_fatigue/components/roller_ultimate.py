"""Shaft and roller bearings solved together under the ultimate loads."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.roller_variables import (
    DIRECTIONS,
    SHAFT_STIFFNESS,
    harmless_stiffness,
    roller_variable,
)
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.rollers.equilibrium import RollerSupports
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of
from drivetrain_fatigue.physics.bearings.rollers.layout import contact_inputs

NO_EQUILIBRIUM_PRESSURE = 1e11  # Pa


class RollerUltimate(PureComponent):
    """The roller bearings' displacements, loads and contact pressures, at each end of the play.

    Parameters
    ----------
    arrangement : Arrangement
        With rollers in at least one bearing.
    n_dlcs : int
        The number of ultimate cases.

    Notes
    -----
    Takes `ultimate_shaft_stiffness` (n, n) and `ultimate_shaft_load` (n, cases), with n = 5 for each roller bearing,
    the rollers' dimensions, and each bearing's `mb1_pitch_diameter`, `mb1_width` and `mb1_count`. Gives
    `roller_displacement` and `roller_load` (n, ends * cases), of the shaft against and on the bearings in SI and
    shaft axes, and `mb1_pressure` (rows, ends * cases) in Pa. The columns run through the cases at the least
    play first. A case with no equilibrium gets `NO_EQUILIBRIUM_PRESSURE`, so that an optimiser can step back.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("n_dlcs", types=int, lower=1)

    def setup(self) -> None:
        arrangement, cases = self.options["arrangement"], self.options["n_dlcs"]
        size, columns = 5 * len(arrangement.roller_bearings), arrangement.play_ends * cases
        self._unread = {name: 1.0 for name in contact_inputs(arrangement) if name.endswith(("_C", "_Cu"))}
        inputs = [name for name in contact_inputs(arrangement) if name not in self._unread]
        for name in inputs:
            units, desc, val = roller_variable(arrangement, name)
            self.takes_array(name, np.array(val), units, desc)
        self.takes_array("ultimate_shaft_stiffness", harmless_stiffness(arrangement), None, SHAFT_STIFFNESS)
        applied = f"Ultimate loads on the roller bearings while those are held still: {DIRECTIONS}"
        self.takes_array("ultimate_shaft_load", np.full((size, cases), 1e6), None, applied, by_case=True)
        outputs: dict[str, tuple[int, str | None, str]] = {
            "roller_displacement": (size, None, f"The shaft's motion against the housings: {DIRECTIONS}"),
            "roller_load": (size, None, f"The shaft's load on the roller bearings: {DIRECTIONS}"),
        }
        for bearing in arrangement.roller_bearings:
            described = f"Highest contact pressure in each row of {bearing.name.upper()}"
            outputs[f"{bearing.name}_pressure"] = (family_of(bearing.type).rows, "Pa", described)
        for name, (lines, units, desc) in outputs.items():
            self.gives_array(name, (lines, columns), units, desc, [*inputs, "ultimate_shaft_stiffness"])
            self.depends_case_by_case(name, "ultimate_shaft_load")

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement, applied = self.options["arrangement"], values["ultimate_shaft_load"]
        named = {**values, **self._unread, "shaft_stiffness": values["ultimate_shaft_stiffness"]}
        supports, by_end = RollerSupports.of(arrangement, named), []
        # Further steps keep a complex step independent of the compiled stiffness.
        steps = 3 if self.under_complex_step else 1
        for end, plays in enumerate(supports.plays):
            u, solution = supports.solve_smoothly(applied, end, steps)
            results = {"roller_displacement": u, "roller_load": supports.balancing_loads(applied, u)}
            for index, bearing in enumerate(arrangement.roller_bearings):
                pressure = supports.contacts[index].peak_pressure(
                    supports.coordinates(index, u), plays[index]
                )
                results[f"{bearing.name}_pressure"] = dual.where(
                    solution.solved, pressure, NO_EQUILIBRIUM_PRESSURE
                )
            by_end.append(results)
        return {name: dual.concatenate([results[name] for results in by_end], 1) for name in by_end[0]}
