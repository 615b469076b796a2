"""Each bearing can be brought to its seat, and sits wholly on the shaft."""

from drivetrain_fatigue.checks.base import Check, Kind, Price, Priority, Setting
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.shaft.mounting import mounting_inputs, mounting_room


def room_to_mount(values: Values, setting: Setting) -> dict[str, Array]:
    return mounting_room(setting.arrangement, values, setting.rules["mountable"]["from"] == "hub_end")


MOUNTABLE = Check(
    "mountable",
    "Room to mount the bearings",
    Kind.LENGTH,
    Priority.BUILDABLE,
    limit=0.0,
    at_most=False,
    reads=lambda setting: mounting_inputs(setting.arrangement),
    measure=lambda values, setting: dual.stack(list(room_to_mount(values, setting).values())),
    price=lambda *_: Price("room to mount a bearing", "m", 1.0),
    if_broken="A bearing cannot be brought to its seat.",
)
