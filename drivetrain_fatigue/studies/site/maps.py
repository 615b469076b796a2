"""Life against wind speed and turbulence, and against a site's mean wind and reference turbulence."""

from typing import cast

import numpy as np

from drivetrain_fatigue.physics.climate.life_map import IEC_MEAN_WINDS, IEC_TURBULENCE, Exposure
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.results.site import (
    BearingLives,
    ClassLives,
    Extrapolated,
    LifeMap,
    MapPoint,
    PointLives,
    SiteTables,
)
from drivetrain_fatigue.studies.site.grid import RunGrid
from drivetrain_fatigue.studies.site.lives import MODIFIED, Lives

MEAN_WINDS = np.arange(20, 49) / 4  # 5 to 12 m/s
REFERENCE_TURBULENCE = np.arange(16, 41) / 200  # 0.08 to 0.2


def extrapolated(runs: RunGrid, exposure: Exposure) -> Extrapolated:
    turbulence = exposure.beyond_turbulence if runs.grid.spans_turbulence else None
    return {"wind": exposure.beyond_wind, "turbulence": turbulence}


def life_map(runs: RunGrid, lives: Lives) -> LifeMap:
    return {
        "turbulence_from": runs.source,
        "spans_turbulence": runs.grid.spans_turbulence,
        "points": _points(runs, lives),
        "sites": _sites(runs, lives),
        "classes": [
            _in_class(runs, lives, wind + level, mean, turbulence)
            for wind, mean in IEC_MEAN_WINDS.items()
            for level, turbulence in IEC_TURBULENCE.items()
        ],
    }


def _points(runs: RunGrid, lives: Lives) -> list[MapPoint]:
    """The life if the bearing spent the whole year at the point."""
    grid, loads, ran_in = runs.grid, runs.loads, lives.conditions
    seconds = np.array([run.seconds for run in loads.runs])
    conditions = (
        {"temperature": ran_in.celsius, "viscosity": ran_in.viscosity, "kappa": ran_in.kappa}
        if ran_in
        else {}
    )
    means = {
        key: runs.mix @ (loads.sum_by_bin(seconds[:, None] * each) / loads.sum_by_bin(seconds)[:, None])
        for key, each in conditions.items()
    }
    points: list[MapPoint] = []
    for point, (index, level) in enumerate(zip(grid.speed_index, grid.turbulence.tolist(), strict=True)):
        bearings = lives.by_bearing(runs.mix[point])
        for number, own in enumerate(bearings.values() if means else ()):
            own["a_iso"] = own[MODIFIED] / own[lives.unmodified]
            own |= {key: float(each[point, number]) for key, each in means.items()}
        points.append(
            {
                "wind_speed": float(grid.speeds[index]),
                "I_ref": None if runs.source == "unknown" else level,
                "runs": int(np.count_nonzero(runs.mix[point, loads.run_bins])),
                "bearings": cast(dict[str, PointLives], bearings),
            }
        )
    return points


def _in_class(runs: RunGrid, lives: Lives, name: str, mean: float, turbulence: float) -> ClassLives:
    exposure = runs.grid.at_site(WindDistribution(mean), turbulence)
    return {
        "name": name,
        "V_ave": mean,
        "I_ref": turbulence,
        "bearings": cast(dict[str, BearingLives], lives.by_bearing(runs.probabilities(exposure.shares))),
        "extrapolated": extrapolated(runs, exposure),
    }


def _sites(runs: RunGrid, lives: Lives) -> SiteTables:
    """For Rayleigh winds. Each table has a row for each I_ref and a column for each V_ave."""
    exposures = [
        [runs.grid.at_site(WindDistribution(mean), turbulence) for mean in MEAN_WINDS]
        for turbulence in REFERENCE_TURBULENCE
    ]
    shares = np.array([[each.shares for each in row] for row in exposures])
    beyond = [[extrapolated(runs, exposure) for exposure in row] for row in exposures]
    return {
        "V_ave": MEAN_WINDS.tolist(),
        "I_ref": REFERENCE_TURBULENCE.tolist(),
        "bearings": lives.by_bearing(runs.probabilities(shares)),
        "extrapolated": {
            "wind": [[cell["wind"] for cell in row] for row in beyond],
            "turbulence": [[cell["turbulence"] for cell in row] for row in beyond],
        },
    }
