"""The bearings' static loads under the ultimate cases."""

import numpy as np

from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.shaft_stress import ULTIMATE_REACTIONS
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.rows import rolling_rows, row_inputs
from drivetrain_fatigue.physics.bearings.static_load import has_static_rating, static_loads, static_rating


class StaticSafety(PureComponent):
    """Required safety times P0 over C0, for each bearing that has a static rating. It passes at or under 1."""

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("n_dlcs", 1, types=int, lower=1, desc="Number of ultimate load cases")

    def setup(self) -> None:
        arrangement, cases = self.options["arrangement"], self.options["n_dlcs"]
        shape, shared = (
            (len(arrangement.support_names), 5),
            [*row_inputs(arrangement), "static_safety_required"],
        )
        self.takes(*shared)
        self.takes_array(
            "ultimate_reactions", np.full((*shape, cases), 1.0e6), None, ULTIMATE_REACTIONS, by_case=True
        )
        for index, bearing in enumerate(arrangement.bearings):
            if has_static_rating(bearing):
                name, rating = f"constr_{bearing.name}_static", f"{bearing.name}_C"
                candidates = 2 * sum(row.bearing == index for row in rolling_rows(arrangement))
                self.takes(rating)
                self.gives_array(
                    name, (candidates, cases), None, "Static utilisation; at most 1", [*shared, rating]
                )
                self.depends_case_by_case(name, "ultimate_reactions")

    def evaluate(self, values: Values) -> dict[str, Array]:
        arrangement = self.options["arrangement"]
        loads = static_loads(arrangement, values["ultimate_reactions"], values)
        return {
            f"constr_{bearing.name}_static": load
            * (values["static_safety_required"] / static_rating(bearing, values[f"{bearing.name}_C"]))
            for bearing, load in zip(arrangement.bearings, loads, strict=True)
            if has_static_rating(bearing)
        }
