"""Rating lives and their constraints."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.equivalent_load import EQUIVALENT_LOAD
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.rows import rolling_rows
from drivetrain_fatigue.physics.life.rating import bearing_life, life_ratio, row_damage, system_life


class BearingLife(PureComponent):
    """L10 of each bearing and of all together, and the constraint (a1 L10 / design life)^(1/p).

    With `modified` it reads `modified_load` in place of `equivalent_load`, and its lives are named L10m.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.
    revolutions_per_year : float
        From the load set.
    modified : bool
    a1 : dict, optional
        The reliability factor of each of mb1, mb2 and system that gets a constraint.

    Notes
    -----
    Takes `equivalent_load` (rows,) and each `mbN_C`, in N, and `design_life`. Lives are in years of 8766 h.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("revolutions_per_year", types=float, lower=0.0)
        self.options.declare("modified", False, types=bool)
        self.options.declare(
            "a1",
            None,
            desc="The factor for each of mb1, mb2 and system that gets a constraint; 1 for all if None",
        )

    def setup(self) -> None:
        arrangement, modified = self.options["arrangement"], self.options["modified"]
        self.rows, names = rolling_rows(arrangement), [bearing.name for bearing in arrangement.bearings]
        self._load, self._life = ("modified_load", "L10m") if modified else ("equivalent_load", "L10")
        self._a1 = (
            dict.fromkeys([*names, "system"], 1.0) if self.options["a1"] is None else self.options["a1"]
        )
        self.takes(*(f"{name}_C" for name in names), "design_life")
        self.takes_array(self._load, np.full(len(self.rows), 1.0e6), "N", EQUIVALENT_LOAD)
        for name in (*names, "system"):
            members = names if name == "system" else [name]
            ratings, outputs = [f"{member}_C" for member in members], [f"{name}_{self._life}"]
            self.gives_array(outputs[0], (), None, f"Rating life of {name}; in years of 8766 h", ratings)
            if name in self._a1:
                outputs.append(f"constr_{name}_life")
                self.gives_array(outputs[1], (), None, "Life ratio; at least 1", [*ratings, "design_life"])
            for output in outputs:
                self.depends(output, [self._load], [names[row.bearing] in members for row in self.rows])

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement = self.options["arrangement"]
        ratings = dual.stack([values[f"{bearing.name}_C"] for bearing in arrangement.bearings])
        damage = row_damage(self.rows, values[self._load], ratings, self.options["revolutions_per_year"])
        years = {
            each.name: bearing_life(self.rows, damage, index)
            for index, each in enumerate(arrangement.bearings)
        }
        years["system"] = system_life(self.rows, damage)
        return {f"{name}_{self._life}": life for name, life in years.items()} | {
            f"constr_{name}_life": life_ratio(
                a1 * years[name], values["design_life"], arrangement.life_exponents[name]
            )
            for name, a1 in self._a1.items()
        }
