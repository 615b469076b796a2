"""Factored deflection and slope where the torque leaves the shaft."""

from drivetrain_fatigue.checks.base import Check, Price

DEFLECTION = Check(
    "shaft_deflection",
    "Shaft deflection",
    inputs=lambda rule: {"shaft_deflection_allowable": rule["upper_bound"]},
    price=lambda values, _: Price("allowed deflection", "mm", 1e-3 / values["shaft_deflection_allowable"]),
    needs_ultimate_loads=True,
    by_frame3dd=True,
)
ANGLE = Check(
    "shaft_angle",
    "Shaft angle",
    inputs=lambda rule: {"shaft_angle_allowable": rule["upper_bound"]},
    price=lambda values, _: Price("allowed angle", "deg", 1.0 / values["shaft_angle_allowable"]),
    needs_ultimate_loads=True,
    by_frame3dd=True,
)
