"""Each bearing's yearly damage, with shaft and roller bearings solved together at every load."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from drivetrain_fatigue.components.chained import ChainedComponent
from drivetrain_fatigue.components.roller_variables import (
    DIRECTIONS,
    SHAFT_STIFFNESS,
    harmless_stiffness,
    roller_variable,
)
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.bearings.rollers.exact import RollerRating, rate_samples
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem, linear_inputs, size_inputs
from drivetrain_fatigue.physics.bearings.rollers.yearly import FEW_SAMPLES, YearlyDamage, bearing_totals
from drivetrain_fatigue.physics.samples import LoadSet

NO_EQUILIBRIUM_DAMAGE = 1e9  # in a year


class RollerDamage(ChainedComponent):
    """One over each bearing's life in years: its reference life with rollers, and ISO 281's with curves.

    Parameters
    ----------
    arrangement : Arrangement
        With rollers in at least one bearing.
    loads : LoadSet
        Every sample is solved. An optimiser should get `cluster_loads` of a set.
    operations : tuple of Operation
        One for each bearing, for the modified lives; or none.

    Notes
    -----
    Takes the matrices that `RollerSystem` describes, the rollers' dimensions, and the bearings' sizes and
    ratings. Gives `mb1_damage` and, with `operations`, `mb1_modified_damage`, with an entry for each end of the
    play. Partials come from the adjoint of the equilibrium. Where a load has no equilibrium, a set of up to
    `FEW_SAMPLES` gives `NO_EQUILIBRIUM_DAMAGE` so that an optimiser can step back, and a larger one raises
    `NoEquilibrium`, as `rating` always does.
    """

    keeps_solutions = False  # a study that goes on to count the shaft's cycles turns it on

    def initialize(self) -> None:
        self.options.declare("arrangement", types=Arrangement, recordable=False)
        self.options.declare("loads", types=LoadSet, recordable=False)
        self.options.declare("operations", (), types=tuple, recordable=False, desc="Each bearing's Operation")

    def setup(self) -> None:
        arrangement, loads, operations = (
            self.options[name] for name in ("arrangement", "loads", "operations")
        )
        self._few = YearlyDamage.of(loads, operations) if loads.sample_count <= FEW_SAMPLES else None
        self._last_rating: tuple[bytes, RollerRating] | None = None
        self._last_sums: tuple[bytes, RollerSystem, np.ndarray] | None = None

        self._names = size_inputs(arrangement, bool(operations))
        for name in self._names:
            units, desc, val = roller_variable(arrangement, name)
            self.add_input(name, np.array(val, ndmin=1), units=units, desc=desc)
        centres = [f"{bearing.name}_load_centre" for bearing in arrangement.roller_bearings]
        for name in centres:  # for ISO 281's life in `rating`
            units, desc, val = roller_variable(arrangement, name)
            self.add_input(name, val, units=units, desc=desc)
        size, columns = 5 * len(arrangement.roller_bearings), len(loads.features) + 1
        matrices = {
            "shaft_stiffness": (harmless_stiffness(arrangement), SHAFT_STIFFNESS),
            "shaft_load": (
                np.ones((size, columns)),
                f"Load on the held bearings for each feature and 1: {DIRECTIONS}",
            ),
        }
        if not all(bearing.rollers for bearing in arrangement.bearings):
            described = (
                "Load on the bearing with curves for each feature, 1 and each displacement, in shaft axes"
            )
            matrices["curve_load"] = (np.ones((5, columns + size)), described)
        for name, (val, desc) in matrices.items():
            self.add_input(name, val, desc=desc)
        self._read = [*self._names, *centres, *matrices]

        kinds = {"damage": "life", **({"modified_damage": "modified life"} if operations else {})}
        self._damages = [[f"{bearing.name}_{kind}" for kind in kinds] for bearing in arrangement.bearings]
        for bearing, outputs in zip(arrangement.bearings, self._damages, strict=True):
            for output, life in zip(outputs, kinds.values(), strict=True):
                desc = f"Share of {bearing.name.upper()}'s {life} that a year uses, at each end of the play"
                self.add_output(output, shape=arrangement.play_ends, desc=desc)
                self.declare_partials(output, [*self._names, *matrices])

    def system(self, values: Any) -> RollerSystem:
        """At these inputs, or at a Problem's."""
        return RollerSystem.of(self.options["arrangement"], {name: values[name] for name in self._read})

    def rating(self, values: Any) -> RollerRating:
        """The pass over all samples at these inputs, or at a Problem's, made only if it was not the last one."""
        point = self._point(values)
        if self._last_rating is None or self._last_rating[0] != point:
            self._last_rating = None  # or two would be in memory at once
            rating = rate_samples(
                self.system(values), self.options["loads"], self.options["operations"], self.keeps_solutions
            )
            self._last_rating = point, rating
        return self._last_rating[1]

    def _point(self, values: Any) -> bytes:
        return b"".join(np.asarray(values[name]).tobytes() for name in self._read)

    def _parts(self) -> Iterable[YearlyDamage]:
        return (
            [self._few]
            if self._few
            else YearlyDamage.in_parts(self.options["loads"], self.options["operations"])
        )

    def _sums(self, inputs: Any) -> tuple[RollerSystem, np.ndarray]:
        """The rows' damage in a year, ends by kinds by rows."""
        point = self._point(inputs)
        if self._last_sums is None or self._last_sums[0] != point:
            system = self.system(inputs)
            if self._few or self.under_complex_step:
                sums = np.sum(
                    [[part.sums(system, end) for end in range(system.ends)] for part in self._parts()], 0
                )
            else:
                rating = self.rating(inputs)
                kinds = [rating.damage] if rating.modified is None else [rating.damage, rating.modified]
                sums = np.einsum("r,kerbi->eki", rating.repeats, kinds)
            self._last_sums = point, system, sums
        return self._last_sums[1:]

    def compute(self, inputs: Any, outputs: Any) -> None:
        totals = bearing_totals(*self._sums(inputs))
        totals = np.where(np.isfinite(totals), totals, NO_EQUILIBRIUM_DAMAGE)
        for names, by_end in zip(self._damages, totals, strict=True):
            for name, damage in zip(names, by_end.T, strict=True):
                outputs[name] = damage

    def compute_partials(self, inputs: Any, partials: Any) -> None:
        system, sums = self._sums(inputs)
        gradients: dict[str, Any] = {}
        for part in self._parts() if np.isfinite(sums).all() else ():
            gradients = {
                name: gradients.get(name, 0.0) + own for name, own in part.gradients(system, sums).items()
            }
        for bearing, names in enumerate(self._damages):
            for kind, output in enumerate(names):
                for name in (*self._names, *linear_inputs(system.arrangement)):
                    by_name = gradients[name][:, bearing, kind].reshape(system.ends, -1) if gradients else 0.0
                    partials[output, name] = by_name
