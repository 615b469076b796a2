"""The smooth damage-equivalent load over every sample and wind bin."""

from typing import Any

import numpy as np

from drivetrain_fatigue.components.chained import ChainedComponent
from drivetrain_fatigue.components.row_loads import ROW_INFLUENCE
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.rows import rolling_rows
from drivetrain_fatigue.physics.life.life_pass import (
    LoadSums,
    damage_equivalent_load,
    gradient_pattern,
    life_pass,
    load_by_sum,
    numpy_sums,
)
from drivetrain_fatigue.physics.samples import LoadSet

EQUIVALENT_LOAD = "Damage-equivalent load of each rolling row"


class DamageEquivalentLoad(ChainedComponent):
    """Holds the load set as an option, and gets value and partials from one compiled pass over it.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.
    loads : LoadSet
        The samples, in fixed shaft axes at the rotor apex.
    rated_rpm : float, optional
        The speed at which every bin is counted, as the published formulation has it.
    single : bool
        Work in single precision: twice as fast, and good to about 1e-7. Finite differences need the default.

    Notes
    -----
    Takes `row_influence` (rows, 3, features + 1). Gives `equivalent_load` (rows,) in N.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("loads", types=LoadSet, recordable=False)
        self.options.declare("rated_rpm", None, desc="Count every bin at this speed, as the paper does")
        self.options.declare("single", False, types=bool, desc="Work in single precision, for speed")

    def setup(self) -> None:
        loads, rated_rpm = self.options["loads"], self.options["rated_rpm"]
        self.rows = rolling_rows(self.options["arrangement"])
        self.repeats = loads.repeats_per_year(rated_rpm)
        self.revolutions = loads.revolutions_per_year(rated_rpm)
        self._last_pass: tuple[np.ndarray, LoadSums] | None = None

        shape = (len(self.rows), 3, len(loads.features) + 1)
        self.add_input("row_influence", np.ones(shape), desc=ROW_INFLUENCE)
        self.add_output("equivalent_load", shape=len(self.rows), units="N", desc=EQUIVALENT_LOAD)
        self._linked = gradient_pattern(self.rows, loads.features)
        rows, columns = np.nonzero(self._linked.reshape(len(self.rows), -1))
        self.declare_partials("equivalent_load", "row_influence", rows=rows, cols=columns)

    def sums(self, influence: np.ndarray) -> LoadSums:
        """The pass at these coefficients, made only if it was not the last one."""
        if self._last_pass is None or not np.array_equal(self._last_pass[0], influence):
            self._last_pass = (
                influence.copy(),
                life_pass(self.options["loads"], self.rows, influence, self.repeats, self.options["single"]),
            )
        return self._last_pass[1]

    def _load(self, by_run: np.ndarray) -> np.ndarray:
        return damage_equivalent_load(self.rows, (self.repeats[:, None] * by_run).sum(0), self.revolutions)

    def compute(self, inputs: Any, outputs: Any) -> None:
        influence = inputs["row_influence"]
        if self.under_complex_step:
            outputs["equivalent_load"] = self._load(numpy_sums(self.options["loads"], self.rows, influence))
        else:
            outputs["equivalent_load"] = self._load(self.sums(influence).by_run)

    def compute_partials(self, inputs: Any, partials: Any) -> None:
        sums = self.sums(inputs["row_influence"].real)
        by_sum = load_by_sum(self.rows, self._load(sums.by_run), self.revolutions)
        partials["equivalent_load", "row_influence"] = (by_sum[:, None, None, None] * sums.gradient)[
            self._linked
        ]
