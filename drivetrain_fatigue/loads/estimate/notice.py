"""What every result from estimated loads says of them."""

from drivetrain_fatigue.errors import Caution

MARK = "Estimated by drivetrain_fatigue"  # opens the description in each run's file
NOTICE = Caution(
    "estimated_loads",
    "The loads are estimated from a rigid, quasi-steady rotor, and are for a first sizing. They leave out blade and "
    "tower flexibility, the controller's dynamics, tower shadow, yaw error in production, imbalance, wakes, "
    "platform motion, starts, stops and faults. Confirm the design with aeroelastic runs: see docs/estimate.md.",
)
