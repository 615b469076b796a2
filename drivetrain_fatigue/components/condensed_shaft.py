"""The shaft as bearings with rollers feel it."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.roller_variables import DIRECTIONS, SHAFT_STIFFNESS
from drivetrain_fatigue.components.variables import by_load_case
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, HUB_FEATURES
from drivetrain_fatigue.physics.shaft.condensed import condense


class CondensedShaft(PureComponent):
    """A stiffness between the roller bearings, and the loads on them while they are held still.

    Parameters
    ----------
    arrangement : Arrangement
        With rollers in at least one bearing.
    features : tuple of str
        A load set's `features`.
    n_dlcs : int
        The number of ultimate load cases; it may be 0.

    Notes
    -----
    Takes the beam's inputs, and `F_hub` (N) and `M_hub` (N m). With n = 5 for each roller bearing, it gives
    `shaft_stiffness` (n, n), `shaft_load` (n, features + 1) and, if one bearing has curves, `curve_load`
    (5, features + 1 + n); and `ultimate_shaft_stiffness` (n, n) and `ultimate_shaft_load` (n, cases). All are in SI
    and fixed shaft axes.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("features", HUB_FEATURES, types=tuple, desc="The load set's features")
        self.options.declare("n_dlcs", 0, types=int, lower=0, desc="Number of ultimate load cases")

    def setup(self) -> None:
        arrangement, features, cases = (self.options[name] for name in ("arrangement", "features", "n_dlcs"))
        beam, size = [*arrangement.beam_inputs, "tilt"], 5 * len(arrangement.roller_bearings)
        self.takes(*beam)
        wrt, held = [] if features == BEARING_FEATURES else beam, "Load on the held roller bearings"
        self.gives_array("shaft_stiffness", (size, size), None, SHAFT_STIFFNESS, wrt)
        self.gives_array(
            "shaft_load", (size, len(features) + 1), None, f"{held}, by feature: {DIRECTIONS}", wrt
        )
        self._on_curves = [index for index, bearing in enumerate(arrangement.bearings) if not bearing.rollers]
        if self._on_curves:
            described = (
                "Load on the bearing with curves for each feature, 1 and each displacement, in shaft axes"
            )
            self.gives_array("curve_load", (5, len(features) + 1 + size), None, described, wrt)
        if cases:
            self.gives_array("ultimate_shaft_stiffness", (size, size), None, SHAFT_STIFFNESS, beam)
            self.gives_array(
                "ultimate_shaft_load", (size, cases), None, f"{held}, by case: {DIRECTIONS}", beam
            )
            for name in ("F_hub", "M_hub"):
                self.takes_cases(name, by_load_case(arrangement, cases)[name])
                self.depends_case_by_case("ultimate_shaft_load", name)

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement, features, cases = (self.options[name] for name in ("arrangement", "features", "n_dlcs"))
        shaft = condense(arrangement, values, features)
        results = {"shaft_stiffness": shaft.stiffness, "shaft_load": shaft.load}
        if self._on_curves:
            results["curve_load"] = shaft.on_supports[self._on_curves[0]]
        if cases:
            if features == BEARING_FEATURES:
                features, shaft = HUB_FEATURES, condense(arrangement, values, HUB_FEATURES)
            columns = [*(features.index(name) for name in HUB_FEATURES), len(features)]
            loads = dual.concatenate([values["F_hub"], values["M_hub"][1:], np.ones((1, cases))])
            results["ultimate_shaft_stiffness"] = shaft.stiffness
            results["ultimate_shaft_load"] = shaft.load[:, columns] @ loads
        return results
