"""A case's constraints as an OpenMDAO driver wants them."""

from collections.abc import Callable, Sequence

import openmdao.api as om

from drivetrain_fatigue.checks.base import Constraint

Target = Callable[[Constraint], float]  # where the driver is to aim, at or inside the limit


class DriverLimits:
    """Adds the constraints to a model that is not yet set up. `path` finds one of the Group's outputs in it."""

    def __init__(
        self, model: om.Group, constraints: Sequence[Constraint], path: Callable[[str], str] = str
    ) -> None:
        self._model = model
        # OpenMDAO wants the upper and the lower limit on one output together.
        self._by_alias: dict[str, list[Constraint]] = {}
        for constraint in constraints:
            entries = constraint.indices[0] if constraint.indices else "all"
            self._by_alias.setdefault(f"limit_on_{constraint.output}_{entries}", []).append(constraint)
        for alias, (first, *_) in self._by_alias.items():
            model.add_constraint(
                path(first.output),
                alias=alias,
                indices=first.indices,
                flat_indices=bool(first.indices),
                **self._sides(alias, lambda constraint: constraint.limit),
            )

    def aim_at(self, target: Target) -> None:
        for alias in self._by_alias:
            self._model.set_constraint_options(alias, **self._sides(alias, target))

    def _sides(self, alias: str, target: Target) -> dict[str, float]:
        return {"upper" if side.at_most else "lower": target(side) for side in self._by_alias[alias]}
