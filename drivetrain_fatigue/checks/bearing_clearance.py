"""A direct drive's bearings fit inside its shaft."""

from drivetrain_fatigue.checks.base import Check, Kind, Price, Priority

BEARING_CLEARANCE = Check(
    "bearing_clearance",
    "Gap around the bearings",
    Kind.LENGTH,
    Priority.BUILDABLE,
    limit=0.0,
    at_most=False,
    applies=lambda setting: setting.arrangement.direct_drive,
    price=lambda *_: Price("gap around a bearing", "m", 1.0),
)
