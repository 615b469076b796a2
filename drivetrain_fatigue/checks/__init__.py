"""Every check on a design, one module for each. Whatever needs a list of them reads `CHECKS`."""

from drivetrain_fatigue.checks import (
    bearing_clearance,
    bearing_spacing,
    bore_range,
    contact_pressure,
    inner_radius,
    life,
    misalignment,
    mountable,
    nose_length,
    roller_proportions,
    seat_stress,
    shaft_buckling,
    shaft_fatigue,
    shaft_length,
    shaft_motion,
    shaft_stress,
    static_safety,
)
from drivetrain_fatigue.checks.base import Check

# In the order in which a result lists them.
CHECKS: list[Check] = [
    shaft_stress.STRESS,
    shaft_motion.DEFLECTION,
    shaft_motion.ANGLE,
    *life.LIVES,
    bearing_spacing.BEARING_SPACING,
    inner_radius.INNER_RADIUS,
    bearing_clearance.BEARING_CLEARANCE,
    bore_range.BORE_RANGE,
    misalignment.MISALIGNMENT,
    static_safety.STATIC_SAFETY,
    contact_pressure.CONTACT_PRESSURE,
    roller_proportions.ROLLER_PROPORTIONS,
    roller_proportions.ROLLER_ROOM,
    nose_length.NOSE_LENGTH,
    shaft_fatigue.SHAFT_FATIGUE,
    shaft_buckling.SHAFT_BUCKLING,
    seat_stress.SEAT_STRESS,
    mountable.MOUNTABLE,
    shaft_length.SHAFT_LENGTH,
]


def label_of(name: str) -> str | None:
    """A report's name for a constraint, or None for one that no check here gives."""
    for check in CHECKS:
        if label := check.labels.get(name, check.label if name == check.key else None):
            return label
    return None
