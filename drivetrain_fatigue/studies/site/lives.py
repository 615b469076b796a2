"""One design's lives for any shares of the year, from a single pass over the loads."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.bearings.rows import RollingRow
from drivetrain_fatigue.physics.life.rating import LONGEST_LIFE, bearing_life, system_life
from drivetrain_fatigue.studies.rating.intervals import KIND_OF_KEY, damage_by_block
from drivetrain_fatigue.studies.rating.modified import RunConditions, run_conditions
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.site.grid import RunGrid

BASIC, REFERENCE, MODIFIED = "L10_years", "L10r_years", "L10m_years"


@dataclass(frozen=True, eq=False)
class Lives:
    """`probabilities` are shares of the year for the bins of a `RunGrid`, along the last axis.

    `yearly` holds the damage of a whole year in each bin, as bins by rows by ends of the play: for `BASIC`, with
    rollers for `REFERENCE`, and with lubrication for `MODIFIED`.
    """

    case: Case
    conditions: RunConditions | None
    rows: dict[str, tuple[RollingRow, ...]]
    yearly: dict[str, np.ndarray]

    @classmethod
    def of(cls, rated: RatedDesign, runs: RunGrid) -> "Lives":
        """The design has been rated on these runs, in any bins."""
        case, whole_years = rated.case, runs.with_probabilities(np.ones(len(runs.fixed)))
        repeats, rows, yearly = whole_years.repeats_per_year(case.life_rpm)[:, None, None], {}, {}
        for kind in (
            BASIC,
            *[REFERENCE] * bool(case.arrangement.roller_bearings),
            *[MODIFIED] * bool(case.operations),
        ):
            rows[kind], damage = damage_by_block(rated, KIND_OF_KEY[kind])
            yearly[kind] = whole_years.sum_by_bin(repeats * damage.sum(1))
        return cls(case, rated.once(run_conditions) if case.operations else None, rows, yearly)

    @property
    def unmodified(self) -> str:
        """The kind of life that counts without lubrication."""
        return REFERENCE if REFERENCE in self.yearly else BASIC

    @property
    def names(self) -> list[str]:
        return [bearing.name for bearing in self.case.arrangement.bearings]

    def years(self, probabilities: np.ndarray, name: str, kind: str = BASIC) -> np.ndarray:
        """Of a bearing or of "system", at the worse end of the play. Rows combine after their damage is summed."""
        damage = np.einsum("...b,bre->re...", probabilities, self.yearly[kind]) + 1.0 / LONGEST_LIFE
        if name == "system":
            return system_life(self.rows[kind], damage).min(0)
        return bearing_life(self.rows[kind], damage, self.names.index(name)).min(0)

    def by_bearing(self, probabilities: np.ndarray) -> dict[str, dict[str, Any]]:
        return {
            name: {kind: self.years(probabilities, name, kind).tolist() for kind in self.yearly}
            for name in self.names
        }

    def margin(self, probabilities: np.ndarray) -> np.ndarray:
        """The least of life over design life, among the life constraints that are on, or else among all."""
        rules = [each for each in self.case.requirements if each.enabled] or self.case.requirements
        lives = [
            each.a1 * self.years(probabilities, each.name, MODIFIED if each.modified else self.unmodified)
            for each in rules
        ]
        return np.min(lives, axis=0) / self.case.values["design_life"]
