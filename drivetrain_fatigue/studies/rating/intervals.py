"""The scatter of a rated design's lives, from the sums that its passes have left."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from drivetrain_fatigue.checks.base import Constraint
from drivetrain_fatigue.checks.life import LifeRequirement
from drivetrain_fatigue.physics.bearings.rows import RollingRow
from drivetrain_fatigue.physics.life.bootstrap import LEVEL, Bootstrap, Figure, Spread
from drivetrain_fatigue.physics.life.rating import (
    LONGEST_LIFE,
    bearing_life,
    system_life,
)
from drivetrain_fatigue.physics.samples import LoadSet

if TYPE_CHECKING:
    from drivetrain_fatigue.studies.rating.rated import RatedDesign

BASIC, REFERENCE, MODIFIED = "L10", "L10r", "L10m"
KIND_OF_KEY = {"L10_years": BASIC, "L10r_years": REFERENCE, "L10m_years": MODIFIED, "L10mr_years": MODIFIED}


def spread_of(loads: LoadSet, by_block: np.ndarray, figure: Figure) -> Spread | None:
    """Of one figure, as `Bootstrap` takes its sums. None for a duration table."""
    bootstrap = Bootstrap(loads, by_block)
    return bootstrap.spread(figure) if bootstrap.has_scatter else None


def damage_by_block(rated: "RatedDesign", kind: str) -> tuple[tuple[RollingRow, ...], np.ndarray]:
    """The rows, and the share of their lives that each block uses: runs by blocks by rows by ends of the play."""
    if rating := rated.roller_rating:
        damage = {BASIC: rating.iso, REFERENCE: rating.damage, MODIFIED: rating.modified}[kind]
        return rating.iso_rows if kind == BASIC else rating.rows, np.moveaxis(np.asarray(damage), 0, -1)
    bearings = rated.case.arrangement.bearings
    capacity = [
        1e6 * (row.rating_share * rated.number(f"{bearings[row.bearing].name}_C")) ** row.exponent
        for row in rated.rows
    ]
    sums = rated.modified_sums if kind == MODIFIED else rated.sums
    return rated.rows, (sums.by_block / capacity)[..., None]


class LifeScatter:
    """Every life of one design. Get it by `rated.once(LifeScatter)`.

    Parameters
    ----------
    rated : RatedDesign
    loads : LoadSet, optional
        The same runs in other bins, or with other shares of the year.
    """

    def __init__(self, rated: "RatedDesign", loads: LoadSet | None = None) -> None:
        self._rated, self._loads = rated, loads or rated.loads
        self._names = [bearing.name for bearing in rated.case.arrangement.bearings]
        self._kinds: dict[str, tuple[tuple[RollingRow, ...], Bootstrap]] = {}
        self._spreads: dict[tuple[str, str, int | None], Spread] = {}

    def _of_kind(self, kind: str) -> tuple[tuple[RollingRow, ...], Bootstrap]:
        if kind not in self._kinds:
            rows, damage = damage_by_block(self._rated, kind)
            self._kinds[kind] = rows, Bootstrap(self._loads, damage, self._rated.case.life_rpm)
        return self._kinds[kind]

    @property
    def bootstrap(self) -> Bootstrap:
        """That of the basic lives, for what it resampled."""
        return self._of_kind(BASIC)[1]

    def spread(self, name: str, kind: str, end: int | None = None) -> Spread:
        """Of a bearing, of one of ISO 281's rows, or of "system"; at one end of the play, or at the worse."""
        if (name, kind, end) not in self._spreads:
            rows, bootstrap = self._of_kind(kind)
            life, ends = self._life(rows, name), slice(None) if end is None else slice(end, end + 1)
            self._spreads[name, kind, end] = bootstrap.spread(
                lambda yearly: life(yearly[:, ends] + 1.0 / LONGEST_LIFE).min(0)
            )
        return self._spreads[name, kind, end]

    def _life(self, rows: tuple[RollingRow, ...], name: str) -> Callable[[np.ndarray], np.ndarray]:
        if name in self._names:
            return lambda damage: bearing_life(rows, damage, self._names.index(name))
        if name == "system":
            return lambda damage: system_life(rows, damage)
        return lambda damage: 1.0 / damage[[row.name for row in rows].index(name)]

    def required(self, requirement: LifeRequirement) -> Spread:
        """Of the life that a constraint holds."""
        plain = REFERENCE if self._rated.case.arrangement.roller_bearings else BASIC
        return self.spread(requirement.name, MODIFIED if requirement.modified else plain)

    def add_intervals(self, lives: Any, name: str, prefix: str = "", end: int | None = None) -> None:
        """Give each of the dictionary's lives its interval. Keys such as `L10_years` may have a prefix."""
        for key, kind in KIND_OF_KEY.items() if self.bootstrap.has_scatter else ():
            if (years := lives.get(prefix + key)) is not None:
                spread = self.spread(name, kind, end)
                lives[prefix + key.replace("_years", "_interval_years")] = [
                    min(years * (bound / spread.value), max(years, LONGEST_LIFE))
                    for bound in spread.interval(LEVEL)
                ]


def add_life_intervals(rated: "RatedDesign", summary: Any) -> None:
    """To a `DesignSummary` of the rated design."""
    scatter = rated.once(LifeScatter)
    scatter.add_intervals(summary, "system", "system_")
    for name, bearing in summary["bearings"].items():
        scatter.add_intervals(bearing, name)
        scatter.add_intervals(bearing.get("modified", {}), name)
        for end, lives in enumerate(bearing.get("by_play", ())):
            scatter.add_intervals(lives, name, end=end)


def held_share(rated: "RatedDesign", constraint: Constraint) -> float:
    """The factor by which `confidence` lowers a life constraint's value. It is 1 for every other constraint."""
    case = rated.case
    requirement = next((life for life in case.requirements if f"{life.name}_life" == constraint.name), None)
    if requirement is None or requirement.confidence is None:
        return 1.0
    scatter = rated.once(LifeScatter)
    if not scatter.bootstrap.has_scatter:
        (case.setting.rules_place / constraint.name / "confidence").refuse(
            "needs time series, whose scatter gives the interval, but the fatigue loads are only load levels. "
            "Remove it, and ask for a longer design life in its place."
        )
    spread = scatter.required(requirement)
    low, _ = spread.interval(requirement.confidence)
    return (low / spread.value) ** (1.0 / case.arrangement.life_exponents[requirement.name])
