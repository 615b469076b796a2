"""The damage-equivalent load with a_ISO in it."""

from typing import Any

import numpy as np

from drivetrain_fatigue.components.chained import ChainedComponent
from drivetrain_fatigue.components.equivalent_load import EQUIVALENT_LOAD
from drivetrain_fatigue.components.row_loads import ROW_INFLUENCE
from drivetrain_fatigue.components.variables import VARIABLES
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.rows import rolling_rows
from drivetrain_fatigue.physics.life.life_pass import (
    damage_equivalent_load,
    gradient_pattern,
    load_by_sum,
    numpy_sums,
)
from drivetrain_fatigue.physics.life.modified_kernel import DAMAGE
from drivetrain_fatigue.physics.life.modified_life import SIZES, ModifiedPass, ModifiedSums
from drivetrain_fatigue.physics.samples import LoadSet


class ModifiedEquivalentLoad(ChainedComponent):
    """The steady load whose basic life equals each row's modified life.

    Parameters
    ----------
    arrangement : Arrangement
        A case's `arrangement`.
    loads : LoadSet
        The samples, in fixed shaft axes at the rotor apex.
    operations : tuple of Operation
        A case's `operations`.
    rated_rpm : float, optional
        The speed at which every bin is counted, as the published formulation has it.
    with_basic : bool
        Also give `equivalent_load`, from the same pass, in place of a `DamageEquivalentLoad`.

    Notes
    -----
    Takes `row_influence` (rows, 3, features + 1), and each bearing's `Cu` (N), pitch diameter and width (m).
    Gives `modified_load` (rows,) in N.
    """

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("loads", types=LoadSet, recordable=False)
        self.options.declare("operations", types=tuple, recordable=False, desc="Each bearing's Operation")
        self.options.declare("rated_rpm", None, desc="Count every bin at this speed, as the paper does")
        self.options.declare("with_basic", False, types=bool, desc="Also give equivalent_load")

    def setup(self) -> None:
        arrangement, loads, rated_rpm = (self.options[name] for name in ("arrangement", "loads", "rated_rpm"))
        self.rows = rolling_rows(arrangement)
        self.repeats, self.revolutions = (
            loads.repeats_per_year(rated_rpm),
            loads.revolutions_per_year(rated_rpm),
        )
        self._pass = ModifiedPass(loads, self.rows, self.options["operations"], self.options["with_basic"])
        self._sizes = [[f"{bearing.name}_{size}" for size in SIZES] for bearing in arrangement.bearings]
        self._last_pass: tuple[np.ndarray, ModifiedSums] | None = None

        self._owner = np.array([row.bearing for row in self.rows])
        # Through the temperature, a row feels the load on its bearing's other row.
        pattern = gradient_pattern(self.rows, loads.features)
        self._linked = np.array([pattern[self._owner == owner].any(0) for owner in self._owner])
        self.add_input("row_influence", np.ones(pattern.shape[1:]), desc=ROW_INFLUENCE)
        self.add_output(
            "modified_load", shape=len(self.rows), units="N", desc="Each row's load for modified life"
        )
        rows, columns = np.nonzero(self._linked.reshape(len(self.rows), -1))
        self.declare_partials("modified_load", "row_influence", rows=rows, cols=columns)
        for bearing, names in enumerate(self._sizes):
            own = np.flatnonzero(self._owner == bearing)
            for name in names:
                self.add_input(
                    name, VARIABLES[name].val, units=VARIABLES[name].units, desc=VARIABLES[name].desc
                )
                self.declare_partials("modified_load", name, rows=own, cols=np.zeros_like(own))
        if self.options["with_basic"]:
            self.add_output("equivalent_load", shape=len(self.rows), units="N", desc=EQUIVALENT_LOAD)
            self._basic_linked = pattern
            rows, columns = np.nonzero(pattern.reshape(len(self.rows), -1))
            self.declare_partials("equivalent_load", "row_influence", rows=rows, cols=columns)

    def _sizes_of(self, values: Any) -> np.ndarray:
        return np.array([[values[name][0] for name in names] for names in self._sizes])

    def sums(self, values: Any) -> ModifiedSums:
        """The pass at these inputs, or at a Problem's, made only if it was not the last one."""
        influence, sizes = values["row_influence"].real, self._sizes_of(values).real
        point = np.append(influence, sizes)
        if self._last_pass is None or not np.array_equal(self._last_pass[0], point):
            self._last_pass = point, self._pass(influence, sizes, self.repeats)
        return self._last_pass[1]

    def _load(self, by_run: np.ndarray) -> np.ndarray:
        return damage_equivalent_load(self.rows, (self.repeats[:, None] * by_run).sum(0), self.revolutions)

    def compute(self, inputs: Any, outputs: Any) -> None:
        if self.under_complex_step:
            by_run = self._pass.numpy_sums(inputs["row_influence"], self._sizes_of(inputs))
        else:
            by_run = self.sums(inputs).by_run[..., DAMAGE]
        outputs["modified_load"] = self._load(by_run)
        if self.options["with_basic"] and self.under_complex_step:
            by_run = numpy_sums(self.options["loads"], self.rows, inputs["row_influence"])
            outputs["equivalent_load"] = self._load(by_run)
        elif basic := self.options["with_basic"] and self.sums(inputs).basic:
            outputs["equivalent_load"] = self._load(basic.by_run)

    def compute_partials(self, inputs: Any, partials: Any) -> None:
        sums = self.sums(inputs)
        by_sum = load_by_sum(self.rows, self._load(sums.by_run[..., DAMAGE]), self.revolutions)
        partials["modified_load", "row_influence"] = (by_sum[:, None, None, None] * sums.gradient)[
            self._linked
        ]
        for bearing, names in enumerate(self._sizes):
            for name, by_size in zip(names, sums.by_size.T, strict=True):
                partials["modified_load", name] = (by_sum * by_size)[self._owner == bearing]
        if sums.basic:
            by_sum = load_by_sum(self.rows, self._load(sums.basic.by_run), self.revolutions)
            gradient = by_sum[:, None, None, None] * sums.basic.gradient
            partials["equivalent_load", "row_influence"] = gradient[self._basic_linked]
