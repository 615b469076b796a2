"""Room along the shaft for the bearings' widths."""

from drivetrain_fatigue.checks.base import Check, Kind, Price, Priority

BEARING_SPACING = Check(
    "bearing_spacing",
    "Gap beside the bearings",
    Kind.LENGTH,
    Priority.BUILDABLE,
    limit=0.0,
    at_most=False,
    price=lambda *_: Price("gap beside a bearing", "m", 1.0),
)
