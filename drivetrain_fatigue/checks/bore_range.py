"""Each seat matches its bearing's given bore, or else lies in the range that its curves were fitted to."""

from collections.abc import Iterator
from dataclasses import replace

from drivetrain_fatigue.checks.base import Check, Constraint, Kind, Price, Setting
from drivetrain_fatigue.physics.arrangement import Values

SEAT_TOLERANCE = 5e-4  # m; how closely a seat must match a given bore


def _for_each_bearing(whole: Constraint, _: Values, setting: Setting) -> Iterator[Constraint]:
    for bearing in setting.arrangement.bearings:
        bore = bearing.datasheet.bore
        if bore is not None:
            limits = (bore - SEAT_TOLERANCE, bore + SEAT_TOLERANCE)
        elif bearing.curves is not None and whole.enabled:
            limits = bearing.curves.bore_range
        else:
            continue
        for side, limit, words in zip(("min", "max"), limits, ("smallest", "largest"), strict=True):
            if limit > 0:
                yield replace(
                    whole,
                    name=f"{bearing.name}_{side}_bore",
                    output=f"{bearing.name}_bore",
                    limit=limit,
                    at_most=side == "max",
                    enabled=True,
                    price=Price(f"{words} {bearing.name.upper()} bore", "m", 1.0),
                    bearing=bearing.name,
                )


BORE_RANGE = Check("bore_range", "Bore", Kind.LENGTH, split=_for_each_bearing)
