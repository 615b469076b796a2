"""Room along the shaft for the bearings' widths, and for a gap beside them."""

from drivetrain_fatigue.checks.base import Check, Kind, Price, Priority

BEARING_SPACING = Check(
    "bearing_spacing",
    "Gap beside the bearings",
    Kind.LENGTH,
    Priority.BUILDABLE,
    limit="lower_bound",
    at_most=False,
    price=lambda *_: Price("gap beside a bearing", "m", 1.0),
)
