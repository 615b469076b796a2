"""Lives and their constraints, in an arrangement with rollers."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.life.rating import combined_life, life_ratio, weibull_slope


class ReferenceLife(PureComponent):
    """Each bearing's life and that of all together, and the constraint (a1 life / design life)^(1/p).

    A bearing with rollers has its reference life, `mb1_L10r`, and one on curves ISO 281's, `mb1_L10`. With
    `modified` they are `mb1_L10mr` and `mb1_L10m`. Every output has an entry for each end of the play.

    Parameters
    ----------
    arrangement : Arrangement
        With rollers in at least one bearing.
    modified : bool
    a1 : dict
        The reliability factor of each of mb1, mb2 and system that gets a constraint.

    Notes
    -----
    Takes each `mbN_damage` or `mbN_modified_damage`, the share of a life that a year uses, and `design_life`. Lives
    are in years of 8766 h.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("modified", False, types=bool)
        self.options.declare("a1", {}, types=dict, desc="The factor for each life that gets a constraint")

    def setup(self) -> None:
        arrangement, modified = self.options["arrangement"], self.options["modified"]
        ends, kind = arrangement.play_ends, "L10m" if modified else "L10"
        self._damages = {
            bearing.name: f"{bearing.name}_{'modified_' * modified}damage" for bearing in arrangement.bearings
        }
        self._lives = {
            bearing.name: f"{bearing.name}_{kind}{'r' if bearing.rollers else ''}"
            for bearing in arrangement.bearings
        } | {"system": f"system_{kind}r"}
        self.takes("design_life")
        for name in self._damages.values():
            self.takes_array(name, np.full(ends, 0.04), None, "Share of the life that a year uses")
        for name, life in self._lives.items():
            outputs = [life]
            self.gives_array(
                life, (ends,), None, f"Life of {name} at each end of the play; in years of 8766 h"
            )
            if name in self.options["a1"]:
                outputs.append(f"constr_{name}_life")
                self.gives_array(outputs[1], (ends,), None, "Life ratio; at least 1", ["design_life"])
            for output in outputs:
                members = self._damages.values() if name == "system" else [self._damages[name]]
                self.depends(output, members, np.eye(ends, dtype=bool))

    def evaluate(self, values: Values) -> dict[str, Array]:
        exponents = self.options["arrangement"].life_exponents
        damage = {name: values[key] for name, key in self._damages.items()}
        years = {name: own**-1.0 for name, own in damage.items()}
        years["system"] = combined_life(dual.stack(list(damage.values())), weibull_slope(exponents["system"]))
        return {self._lives[name]: life for name, life in years.items()} | {
            f"constr_{name}_life": life_ratio(a1 * years[name], values["design_life"], exponents[name])
            for name, a1 in self.options["a1"].items()
        }
