"""The highest contact pressure in each bearing with rollers, under the unfactored ultimate loads."""

from collections.abc import Iterator
from dataclasses import replace

from drivetrain_fatigue.checks.base import Check, Constraint, Price, Setting
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.bearings.rollers.geometry import family_of

RATED_PRESSURE = 4.0e9  # Pa; what ISO 76's static rating stands for


def _pressures(setting: Setting) -> list[str]:
    return [f"{bearing.name}_pressure" for bearing in setting.arrangement.roller_bearings]


def _allowed(setting: Setting) -> float:
    return setting.rules["contact_pressure"].get("upper_bound", RATED_PRESSURE)


def _utilisation(values: Values, setting: Setting) -> Array:
    return dual.concatenate([values[name] for name in _pressures(setting)]) / _allowed(setting)


def _for_each_bearing(whole: Constraint, _: Values, setting: Setting) -> Iterator[Constraint]:
    first = 0
    for bearing in setting.arrangement.roller_bearings:
        entries = family_of(bearing.type).rows * setting.ultimate_columns
        yield replace(
            whole,
            name=f"{bearing.name}_pressure",
            indices=tuple(range(first, first + entries)),
            price=Price(f"allowed {bearing.name.upper()} contact pressure", "MPa", 1e6 / _allowed(setting)),
            bearing=bearing.name,
        )
        first += entries


def _refuse_without_a_limit(setting: Setting) -> None:
    if CONTACT_PRESSURE.is_on(setting) and "upper_bound" not in setting.rules["contact_pressure"]:
        CONTACT_PRESSURE.refuse_missing("upper_bound", setting)


CONTACT_PRESSURE = Check(
    "contact_pressure",
    "Contact pressure",
    reads=_pressures,
    measure=_utilisation,
    applies=lambda setting: bool(setting.arrangement.roller_bearings),
    split=_for_each_bearing,
    labels={"mb1_pressure": "MB1 contact pressure", "mb2_pressure": "MB2 contact pressure"},
    refuse=_refuse_without_a_limit,
    needs_ultimate_loads=True,
)
