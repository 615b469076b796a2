"""Rollers in the proportions that real bearings have, and with room in their rings and their cage."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from drivetrain_fatigue.checks.base import Check, Constraint, Price, Priority, Setting
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing

# Each constraint's words, and its entries among `PROPORTION_LIMITS`.
_PROPORTIONS = {
    "short_rollers": ("shortest roller", (0,)),
    "long_rollers": ("longest roller", (1,)),
    "thin_section": ("thinnest section", (2,)),
}
_ROOM = {"roller_room": ("room for the rollers", (3, 4))}
Limits = Mapping[str, tuple[str, tuple[int, ...]]]


def _constraints(whole: Constraint, bearing: Bearing, limits: Limits) -> Iterator[Constraint]:
    for key, (words, entries) in limits.items():
        yield replace(
            whole,
            name=f"{bearing.name}_{key}",
            output=f"{bearing.name}_proportions",
            indices=entries,
            price=Price(f"leeway on {bearing.name.upper()}'s {words}", "%", 0.01),
            bearing=bearing.name,
        )


def _usual(whole: Constraint, _: Values, setting: Setting) -> Iterator[Constraint]:
    """A maker's bearing exists, whatever its proportions."""
    for bearing in setting.arrangement.roller_bearings:
        if not bearing.has_fixed_rollers:
            yield from _constraints(whole, bearing, _PROPORTIONS)


def _with_room(whole: Constraint, _: Values, setting: Setting) -> Iterator[Constraint]:
    """Only a stated count or pitch circle can leave the rollers without it."""
    for bearing in setting.arrangement.roller_bearings:
        rollers = bearing.roller_model.rollers
        if (rollers.count or rollers.pitch_diameter) and bearing.datasheet.bore is None:
            yield from _constraints(whole, bearing, _ROOM)


def _labels(limits: Limits) -> dict[str, str]:
    return {
        f"{name}_{key}": f"{name.upper()} {words}"
        for name in BEARING_NODES
        for key, (words, _) in limits.items()
    }


def _has_rollers(setting: Setting) -> bool:
    return bool(setting.arrangement.roller_bearings)


ROLLER_PROPORTIONS = Check(
    "roller_proportions",
    "Roller proportions",
    applies=_has_rollers,
    split=_usual,
    labels=_labels(_PROPORTIONS),
)
ROLLER_ROOM = Check(
    "roller_room",
    "Room for the rollers",
    priority=Priority.BUILDABLE,
    applies=_has_rollers,
    split=_with_room,
    labels=_labels(_ROOM),
)
