"""One design, rated on all the samples. Every study reads this, and none reaches into the Group."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

import numpy as np

from drivetrain_fatigue.checks import CHECKS
from drivetrain_fatigue.checks.base import Constraint
from drivetrain_fatigue.components.roller_ultimate import NO_EQUILIBRIUM_PRESSURE
from drivetrain_fatigue.design_variables.base import Design
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.inputs.rollers import refuse_misfit
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.rollers.exact import NoEquilibrium, RollerRating
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.bearings.rows import RollingRow, rolling_rows
from drivetrain_fatigue.physics.life.life_pass import LoadSums
from drivetrain_fatigue.physics.life.modified_life import ModifiedSums
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.studies.rating.clusters import clusters_of
from drivetrain_fatigue.studies.rating.exact import EXACT
from drivetrain_fatigue.studies.rating.intervals import held_share
from drivetrain_fatigue.studies.rating.model import assembly_chain, worst_values
from drivetrain_fatigue.studies.refusals import refuse_implausible_temperatures

Found = TypeVar("Found")
_LARGEST_DISAGREEMENT = 0.1  # a smaller one is reported with the result


class RatedDesign:
    """A case's Group on its load set. `run` or `check` rates a design, and the rest reads that rating."""

    def __init__(self, case: Case, loads: LoadSet) -> None:
        refuse_implausible_temperatures(loads)
        self.case, self.loads = case, loads
        self.model = assembly_chain(case, loads)
        if case.arrangement.roller_bearings:
            self.part("roller_fatigue").keeps_solutions = True
        self.comparison: dict[str, dict[str, float]] = {}  # Frame3DD against the beam equations
        self._found: dict[Callable[..., Any], Any] = {}
        self.constraints = [
            constraint
            for constraint in case.constraints
            if constraint.check not in EXACT or EXACT[constraint.check].can_rate(case, loads)
        ]
        # Those that every design along the way is rated by.
        self.routine = [
            constraint
            for constraint in self.constraints
            if constraint.enabled or not (constraint.check in EXACT and EXACT[constraint.check].is_costly)
        ]
        self._in_the_group = [constraint for constraint in self.routine if constraint.check not in EXACT]

    @classmethod
    def of(cls, case: Case, loads: LoadSet) -> "RatedDesign":
        """The design as the case gives it, with the beam equations' stress."""
        rated = cls(case, loads)
        rated.refuse_misfits()
        rated.run({})
        return rated

    def run(self, design: Design) -> None:
        """With the beam equations' stress."""
        if self.model.set(design):
            self._found.clear()
        self._take_stress_from("beam")
        try:
            is_sound = all(map(np.isfinite, self._of_the_group().values()))
        except np.linalg.LinAlgError:
            is_sound = False
        if is_sound and self.case.arrangement.roller_bearings:
            self._refuse_no_equilibrium()
        if not is_sound:
            raise InputError(
                f"{self.case.documents.geometry.path}: this shaft cannot be solved on its supports. "
                "Check its lengths, and the size and unit of each stiffness and load."
            )

    def refuse_misfits(self) -> None:
        """For the design as it is given, whose seats are known only now."""
        place = self.case.documents.modeling.place / SECTION / "bearings"
        for bearing in self.case.arrangement.roller_bearings:
            refuse_misfit(bearing, self.number(f"{bearing.name}_bore"), place / bearing.name)

    def _refuse_no_equilibrium(self) -> None:
        """The components give a large number there, so that a search can step back. It is no result."""
        _ = self.roller_rating
        for bearing in self.case.arrangement.roller_bearings if self.case.ultimate_case_count else ():
            for column in np.flatnonzero(self[f"{bearing.name}_pressure"].max(0) >= NO_EQUILIBRIUM_PRESSURE):
                raise NoEquilibrium(
                    f"{self.case.documents.modeling.path}: the bearings find no equilibrium under ultimate case "
                    f"{column % self.case.ultimate_case_count + 1}. Check its units, and the rollers and their play."
                )

    def check(self, design: Design) -> dict[str, float]:
        """With Frame3DD's stress. Gives the worst value of each routine constraint."""
        self.run(design)
        by_beam = self._of_the_group()
        if self["constr_wall"].min() < -1e-5:
            self.comparison = {}  # no such shaft exists, which its own constraint reports
            return self.worst_values(self.routine)
        self._take_stress_from("frame3dd")
        exact = self._of_the_group()
        self.comparison = {
            check.key: {"frame3dd": exact[check.key], "beam": by_beam[check.key]}
            for check in CHECKS
            if check.by_frame3dd and check.key in exact
        }
        for name, pair in self.comparison.items():
            if not abs(pair["frame3dd"] - pair["beam"]) <= _LARGEST_DISAGREEMENT * max(pair["beam"], 1.0):
                raise InputError(
                    f"{self.case.documents.modeling.path}: Frame3DD gives {name} = {pair['frame3dd']:.4g} and the beam "
                    f"equations {pair['beam']:.4g}, so neither can be trusted. The shaft may be nearly a mechanism: "
                    "check the size and unit of each stiffness."
                )
        return self.worst_values(self.routine)

    def _take_stress_from(self, solver: str) -> None:
        if self.case.ultimate_case_count and self.part("stress").options["solver"] != solver:
            self.part("stress").options["solver"] = solver
            self.model.forget("stress")

    def __getitem__(self, name: str) -> np.ndarray:
        """One of the Group's variables, in its own unit."""
        return self.model[name]

    def number(self, name: str) -> float:
        return float(self[name][0])

    def once(self, find: Callable[["RatedDesign"], Found]) -> Found:
        """What the function finds of this design. It is called again only for another design."""
        if find not in self._found:
            self._found[find] = find(self)
        return self._found[find]

    def worst_values(self, constraints: Iterable[Constraint]) -> dict[str, float]:
        return {constraint.name: self._worst(constraint) for constraint in constraints}

    def _worst(self, constraint: Constraint) -> float:
        exact = EXACT[constraint.check].value(self, constraint) if constraint.check in EXACT else None
        if exact is not None:
            return exact
        return constraint.worst(self[constraint.output]) * held_share(self, constraint)

    def _of_the_group(self) -> dict[str, float]:
        return worst_values(self.model, self._in_the_group)

    @property
    def beam_values(self) -> Values:
        """What the physics of the shaft reads."""
        return {name: self[name].squeeze()[()] for name in (*self.case.arrangement.beam_inputs, "tilt")}

    def part(self, label: str) -> Any:
        """One of the components, for what it keeps beside its outputs."""
        return self.model.parts[label]

    @property
    def roller_system(self) -> RollerSystem:
        """Of an arrangement with rollers."""
        return self.part("roller_fatigue").system(self.model)

    @property
    def roller_rating(self) -> RollerRating | None:
        """The last pass over the loads, in an arrangement with rollers. It is not made again."""
        return (
            self.part("roller_fatigue").rating(self.model) if self.case.arrangement.roller_bearings else None
        )

    @property
    def clusters(self) -> LoadSet:
        """A few load points that do nearly the same damage to bearings with rollers."""
        return clusters_of(self.case, self.loads)

    @property
    def rows(self) -> tuple[RollingRow, ...]:
        """Those whose lives count. A bearing with rollers is one."""
        return (
            self.roller_system.rows
            if self.case.arrangement.roller_bearings
            else rolling_rows(self.case.arrangement)
        )

    @property
    def repeats(self) -> np.ndarray:
        """How often each run happens in a year, as the formulation counts life."""
        return self.loads.repeats_per_year(self.case.life_rpm)

    @property
    def sums(self) -> LoadSums:
        """The last pass over the loads for basic life, in an arrangement without rollers. It is not made again."""
        if self.case.operations:
            return cast(LoadSums, self.modified_sums.basic)
        return self.part("fatigue").sums(self["row_influence"])

    @property
    def modified_sums(self) -> ModifiedSums:
        """The same for modified life, in a case with `lubrication`."""
        return self.part("modified_fatigue").sums(self.model)
