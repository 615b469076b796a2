"""The bearings' static loads under the ultimate cases."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.roller_variables import roller_variable
from drivetrain_fatigue.components.variables import by_load_case
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.layout import start_values
from drivetrain_fatigue.physics.bearings.rows import rolling_rows, row_inputs
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating, static_loads, static_rating


def _rating_name(bearing: Bearing) -> str:
    return f"{bearing.name}_{bearing.model.static_basis}"


class StaticSafety(PureComponent):
    """Required safety times P0 over C0, for each bearing that has a static rating. It passes at or under 1.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.
    n_dlcs : int
        The number of ultimate load cases. With rollers, each has a column for each end of the play.

    Notes
    -----
    Takes `ultimate_reactions` (supports, 5, cases) in N and N m, and each `mbN_C` (N), or with rollers `mbN_C0`
    and their dimensions. Gives `constr_mbN_static` (candidates, cases).
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("n_dlcs", 1, types=int, lower=1, desc="Number of ultimate load cases")

    def setup(self) -> None:
        arrangement, cases = self.options["arrangement"], self.options["n_dlcs"]
        shared = [*row_inputs(arrangement), "static_safety_required"]
        self.takes(*shared)
        for name in start_values(arrangement.bearings):
            self._takes_own(name)
            shared.append(name)
        self.takes_cases("ultimate_reactions", by_load_case(arrangement, cases)["ultimate_reactions"])
        for index, bearing in enumerate(arrangement.bearings):
            if has_static_rating(bearing):
                name, rating = f"constr_{bearing.name}_static", _rating_name(bearing)
                candidates = 2 * sum(row.bearing == index for row in rolling_rows(arrangement))
                self._takes_own(rating)
                self.gives_array(
                    name,
                    (candidates, cases * arrangement.play_ends),
                    None,
                    "Static utilisation; at most 1",
                    [*shared, rating],
                )
                self.depends_case_by_case(name, "ultimate_reactions")

    def _takes_own(self, name: str) -> None:
        units, desc, val = roller_variable(self.options["arrangement"], name)
        self.takes_array(name, np.array(val), units, desc)

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement = self.options["arrangement"]
        loads = static_loads(arrangement, values["ultimate_reactions"], values)
        return {
            f"constr_{bearing.name}_static": load
            * (values["static_safety_required"] / static_rating(bearing, values[_rating_name(bearing)]))
            for bearing, load in zip(arrangement.bearings, loads, strict=True)
            if has_static_rating(bearing)
        }
