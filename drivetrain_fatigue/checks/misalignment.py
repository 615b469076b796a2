"""Factored shaft slope at each self-aligning bearing."""

from collections.abc import Iterator
from dataclasses import replace

from drivetrain_fatigue.checks.base import Check, Constraint, Kind, Price, Setting
from drivetrain_fatigue.physics.arrangement import Values


def _for_each_bearing(whole: Constraint, _: Values, setting: Setting) -> Iterator[Constraint]:
    cases = setting.ultimate_columns
    for index, bearing in enumerate(setting.arrangement.bearings):
        if bearing.type.self_aligning:
            yield replace(
                whole,
                name=f"{bearing.name}_misalignment",
                indices=tuple(range(index * cases, (index + 1) * cases)),
                price=Price(f"allowed {bearing.name.upper()} misalignment", "deg", 1.0),
                bearing=bearing.name,
            )


MISALIGNMENT = Check(
    "misalignment",
    "Misalignment",
    Kind.ANGLE,
    limit="upper_bound",
    output="misalignment",
    applies=lambda setting: any(bearing.type.self_aligning for bearing in setting.arrangement.bearings),
    split=_for_each_bearing,
    needs_ultimate_loads=True,
)
