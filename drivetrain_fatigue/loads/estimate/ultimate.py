"""Estimated ultimate cases: production in extreme turbulence, and idling in the 50-year wind."""

import numpy as np

from drivetrain_fatigue.loads.estimate.conditions import EstimateConditions
from drivetrain_fatigue.loads.ultimate import UltimateCase
from drivetrain_fatigue.physics.rotor.field import KaimalField
from drivetrain_fatigue.physics.rotor.response import Rotor, idle_in_storm, run_in_turbulence
from drivetrain_fatigue.physics.rotor.schedule import regulate

# These runs are the same whichever wind speeds and seeds the fatigue loads ask for.
SHARES_OF_CUT_OUT = (0.5, 0.75, 1.0)
SEEDS = range(1, 7)
GUST_FACTOR = 1.4  # the steady 50-year wind over the class's reference wind
NORMAL_YAWS, ANY_YAW = np.radians([-15.0, 0.0, 15.0]), np.radians(np.arange(-180.0, 180.0, 10.0))
# The checks apply gamma_f for a normal situation. The standard asks less for an abnormal one.
ABNORMAL_FACTOR = 1.1 / 1.35

_SCORES = {
    "max Fx": lambda loads: loads[0],
    "max Mx": lambda loads: loads[3],
    "max My": lambda loads: loads[4],
    "min My": lambda loads: -loads[4],
    "max Mz": lambda loads: loads[5],
    "min Mz": lambda loads: -loads[5],
    "max Myz": lambda loads: np.hypot(loads[4], loads[5]),
    "max Fyz": lambda loads: np.hypot(loads[1], loads[2]),
}
_RUNNING, _IDLING = tuple(_SCORES)[:-1], ("max Fyz", "max Myz")


def estimate_ultimate(rotor: Rotor, conditions: EstimateConditions) -> list[UltimateCase]:
    """The simultaneous loads at each extreme, unfactored but for `ultimate_factor`. Their number never varies."""
    if not conditions.ultimate_factor:
        return []
    rotor, storm = rotor.weighing(conditions.rotor_mass), GUST_FACTOR * conditions.reference_wind
    weight = rotor.weight[:, None]  # which no factor may lighten
    situations = (
        ("DLC 1.3", _in_extreme_turbulence(rotor, conditions), _RUNNING),
        ("DLC 6.1", idle_in_storm(rotor, storm, NORMAL_YAWS), _IDLING),
        ("DLC 6.2", weight + ABNORMAL_FACTOR * (idle_in_storm(rotor, storm, ANY_YAW) - weight), _IDLING),
    )
    return [
        UltimateCase(
            (extreme,),
            "",
            tuple((conditions.ultimate_factor * loads[:, _SCORES[extreme](loads).argmax()]).tolist()),
            f"estimated {name}",
        )
        for name, loads, extremes in situations
        for extreme in extremes
    ]


def _in_extreme_turbulence(rotor: Rotor, conditions: EstimateConditions) -> np.ndarray:
    """Loads of shape (6, samples). The torque is the aerodynamic one, with no relief by the rotor's inertia."""
    shear = conditions.shear_exponent
    schedule, runs = regulate(rotor.blades, rotor.regulation, shear), []
    for wind in conditions.cut_out * np.array(SHARES_OF_CUT_OUT):
        field, sigma = (
            KaimalField(rotor.blades.radius, wind, rotor.blades.hub_height),
            conditions.extreme_sigma(wind),
        )
        runs += [
            run_in_turbulence(rotor, schedule, field.draw(seed), wind, sigma, shear).loads for seed in SEEDS
        ]
    return np.hstack(runs)
