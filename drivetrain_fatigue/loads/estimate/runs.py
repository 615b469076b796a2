"""Seeded runs of normal power production, and the load set that they make."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from drivetrain_fatigue.loads.estimate.conditions import EstimateConditions
from drivetrain_fatigue.loads.estimate.notice import NOTICE
from drivetrain_fatigue.loads.quantities import HUB_LOADS
from drivetrain_fatigue.loads.wind import bin_shares
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.physics.rotor.field import TIME_STEP, KaimalField
from drivetrain_fatigue.physics.rotor.response import Rotor, run_in_turbulence
from drivetrain_fatigue.physics.rotor.schedule import regulate
from drivetrain_fatigue.physics.samples import Bin, LoadSet, wrapped


@dataclass(frozen=True, eq=False)
class EstimatedRun:
    """`series` holds the six hub loads, `rpm`, `azimuth` and `pitch` (rad) and `wind`, each of shape (samples,)."""

    wind_speed: float
    seed: int
    series: dict[str, np.ndarray]

    @property
    def name(self) -> str:
        return run_name(self.wind_speed, self.seed)


def run_name(wind_speed: float, seed: int) -> str:
    return f"estimate_u{wind_speed:05.2f}_s{seed:02d}".replace(".", "p")


def estimate_runs(rotor: Rotor, conditions: EstimateConditions) -> Iterator[EstimatedRun]:
    """Ten minutes for each wind speed and seed, in normal turbulence (DLC 1.2)."""
    rotor, shear = rotor.weighing(conditions.rotor_mass), conditions.shear_exponent
    schedule = regulate(rotor.blades, rotor.regulation, shear)
    for wind in conditions.wind_speeds:
        field = KaimalField(rotor.blades.radius, wind, rotor.blades.hub_height)
        for seed in conditions.seeds:
            run = run_in_turbulence(
                rotor, schedule, field.draw(seed), wind, conditions.normal_sigma(wind), shear
            )
            series = dict(zip(HUB_LOADS, run.loads, strict=True)) | {
                "Mx": run.shaft_torque,
                "rpm": run.speed * (30.0 / np.pi),
                "azimuth": wrapped(run.azimuth),
                "pitch": run.pitch,
                "wind": run.wind,
            }
            yield EstimatedRun(wind, seed, series)


def estimate_load_set(rotor: Rotor, conditions: EstimateConditions, wind: WindDistribution) -> LoadSet:
    """Estimate a year's fatigue loads in memory.

    Parameters
    ----------
    rotor : Rotor
    conditions : EstimateConditions
        Sets with different seeds are independent. On the same seeds the loads vary smoothly with the rotor.
    wind : WindDistribution
        It gives each wind speed its share of the year.

    Returns
    -------
    LoadSet
        One bin for each wind speed, with torque and azimuth.
    """
    made, speeds = list(estimate_runs(rotor, conditions)), conditions.wind_speeds
    loads = LoadSet.from_arrays([run.series | {"dt": np.array(TIME_STEP)} for run in made], [0.0] * len(made))
    runs = tuple(
        replace(
            described,
            name=run.name,
            bin=speeds.index(run.wind_speed),
            mean_wind=run.wind_speed,
            std_wind=conditions.normal_sigma(run.wind_speed),
            weight=-float(run.series["Fz"].mean()),
        )
        for described, run in zip(loads.runs, made, strict=True)
    )
    shares = bin_shares(wind, speeds, conditions.cut_in, conditions.cut_out)
    return replace(loads, bins=tuple(map(Bin, shares, speeds)), runs=runs, warnings=(NOTICE,))
