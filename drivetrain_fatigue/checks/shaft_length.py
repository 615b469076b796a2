"""The shaft is no longer than the nacelle has room for."""

from drivetrain_fatigue.checks.base import Check, Kind, Price, Priority, Setting
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values


def _lengths(setting: Setting) -> list[str]:
    return [name for name in setting.arrangement.shaft_inputs if not name.startswith("lss_")]


def _has_bound(setting: Setting) -> bool:
    return "upper_bound" in setting.rules["shaft_length"]


def _refuse_unbounded(setting: Setting) -> None:
    if SHAFT_LENGTH.is_on(setting) and not _has_bound(setting):
        (setting.rules_place / "shaft_length" / "upper_bound").refuse(
            "is missing. Give the greatest length from the hub's flange to the shaft's end, in m."
        )


def _to_spare(values: Values, setting: Setting) -> Array:
    return setting.rules["shaft_length"]["upper_bound"] - sum(values[name] for name in _lengths(setting))


SHAFT_LENGTH = Check(
    "shaft_length",
    "Shaft length to spare",
    Kind.LENGTH,
    Priority.BUILDABLE,
    limit=0.0,
    at_most=False,
    reads=_lengths,
    measure=_to_spare,
    applies=_has_bound,
    price=lambda *_: Price("allowed shaft length", "m", -1.0),
    refuse=_refuse_unbounded,
)
