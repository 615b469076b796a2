"""A wall no thicker than the shaft's radius."""

from drivetrain_fatigue.checks.base import Check, Kind, Price, Priority

INNER_RADIUS = Check(
    "inner_radius",
    "Shaft's inner radius",
    Kind.LENGTH,
    Priority.BUILDABLE,
    limit=0.0,
    at_most=False,
    output="constr_wall",
    price=lambda *_: Price("least inner radius", "m", 1.0),
)
