"""The turning shaft lasts the design life."""

from drivetrain_fatigue.checks.base import Check, Price, Priority

SHAFT_FATIGUE = Check(
    "shaft_fatigue",
    "Shaft fatigue",
    priority=Priority.LASTING,
    price=lambda *_: Price("fatigue strength", "%", 0.01),
    if_broken="The shaft would not last the design life.",
)
