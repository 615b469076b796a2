"""One design's lives for any shares of the year, from a single pass over the loads."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.life.rating import LONGEST_LIFE, bearing_life, system_life
from drivetrain_fatigue.studies.rating.modified import RunDamage, run_damage
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.site.grid import RunGrid

BASIC, MODIFIED = "L10_years", "L10m_years"


@dataclass(frozen=True, eq=False)
class Lives:
    """`probabilities` are shares of the year for the bins of a `RunGrid`, along the last axis."""

    case: Case
    by_run: RunDamage
    yearly: dict[
        str, np.ndarray
    ]  # for BASIC and any MODIFIED: bins by rows, the damage of a whole year in each

    @classmethod
    def of(cls, rated: RatedDesign, runs: RunGrid) -> "Lives":
        """The design has been rated on these runs, in any bins."""
        case = rated.case
        damage, whole_years = run_damage(rated), runs.with_probabilities(np.ones(len(runs.fixed)))
        repeats = whole_years.repeats_per_year(case.life_rpm)[:, None]
        kinds = {BASIC: damage.basic, MODIFIED: damage.modified}
        yearly = {
            key: whole_years.sum_by_bin(repeats * each) for key, each in kinds.items() if each is not None
        }
        return cls(case, damage, yearly)

    @property
    def names(self) -> list[str]:
        return [bearing.name for bearing in self.case.arrangement.bearings]

    def years(self, probabilities: np.ndarray, name: str, kind: str = BASIC) -> np.ndarray:
        """Of a bearing, or of "system". Rows are combined after their damage is summed."""
        damage = np.moveaxis(probabilities @ self.yearly[kind] + 1.0 / LONGEST_LIFE, -1, 0)
        if name == "system":
            return system_life(self.by_run.rows, damage)
        return bearing_life(self.by_run.rows, damage, self.names.index(name))

    def by_bearing(self, probabilities: np.ndarray) -> dict[str, dict[str, Any]]:
        return {
            name: {kind: self.years(probabilities, name, kind).tolist() for kind in self.yearly}
            for name in self.names
        }

    def margin(self, probabilities: np.ndarray) -> np.ndarray:
        """The least of life over design life, among the life constraints that are on, or else among all."""
        rules = [each for each in self.case.requirements if each.enabled] or self.case.requirements
        lives = [
            each.a1 * self.years(probabilities, each.name, MODIFIED if each.modified else BASIC)
            for each in rules
        ]
        return np.min(lives, axis=0) / self.case.values["design_life"]
