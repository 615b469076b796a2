"""A direct drive's last bearing sits wholly on the nose, which is what its generator's length leaves."""

from drivetrain_fatigue.checks.base import Check, Kind, Price, Priority, Setting
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values


def _last_width(setting: Setting) -> str:
    return f"{setting.arrangement.bearings[-1].name}_width"


def _reads(setting: Setting) -> tuple[str, ...]:
    return "L_generator", "L_h1", *(["L_12"] if setting.arrangement.has_span else []), _last_width(setting)


def _spare_nose(values: Values, setting: Setting) -> Array:
    """WISDEM's generator runs from midway before MB1 to midway between the last bearing and the nose's root."""
    behind = 2.0 * (values["L_generator"] - 0.5 * values["L_h1"] - values.get("L_12", 0.0))
    return behind - 0.5 * values[_last_width(setting)]


NOSE_LENGTH = Check(
    "nose_length",
    "Nose behind the last bearing",
    Kind.LENGTH,
    Priority.BUILDABLE,
    limit=0.0,
    at_most=False,
    reads=_reads,
    measure=_spare_nose,
    applies=lambda setting: setting.arrangement.direct_drive,
    price=lambda *_: Price("nose behind the last bearing", "m", 1.0),
    if_broken="The bearings do not fit in the generator: WISDEM's layout needs a longer generator.length.",
)
