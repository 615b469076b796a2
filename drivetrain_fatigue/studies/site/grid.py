"""Places a load set's runs by wind speed and turbulence, and weighs them anew."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError, has_code
from drivetrain_fatigue.loads.coverage import PARTIAL_YEAR
from drivetrain_fatigue.loads.discovery import find_runs
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.wind import group_by_speed
from drivetrain_fatigue.physics.climate.life_map import LifeGrid, reference_turbulence
from drivetrain_fatigue.physics.samples import LoadSet, Run

# Measured turbulence that varies by less than this, as standard deviation over mean, is taken for seeds of one
# level. Classes A, B and C together give 0.12.
SEED_SCATTER = 0.10
_AS_SPEED = 50.0  # levels 0.02 apart are then grouped as wind speeds 1 m/s apart are
_NO_POINT = -1


@dataclass(frozen=True, eq=False)
class RunGrid:
    """`loads` has the same shards as the case's set, in bins that each lie at one point or at none."""

    grid: LifeGrid
    loads: LoadSet
    mix: np.ndarray  # points by bins: how a point's time is shared among its bins
    fixed: np.ndarray  # each bin's share of the year at any site: idling and events keep theirs
    source: str  # of the turbulence: "input", "wind channel" or "unknown"
    pooled_scatter: float  # of measured turbulence that was taken for one level

    def probabilities(self, shares: np.ndarray) -> np.ndarray:
        return shares @ self.mix + self.fixed

    def with_probabilities(self, probabilities: np.ndarray) -> LoadSet:
        pairs = zip(self.loads.bins, probabilities.tolist(), strict=True)
        return replace(self.loads, bins=tuple(replace(each, probability=share) for each, share in pairs))


def place_runs(request: LoadRequest, loads: LoadSet) -> RunGrid:
    """`loads` is the set as `request` bins it."""
    producing = np.flatnonzero([loads.bins[run.bin].kind == "production" for run in loads.runs])
    if not producing.size:
        raise InputError(f"{request.origin} holds no power production to weigh for a site. Add such runs.")
    runs = [loads.runs[index] for index in producing]
    speeds = np.array([_wind_speed(request, loads, run) for run in runs])
    turbulence, source = _turbulence(request, runs)
    by_speed = group_by_speed(speeds.tolist())
    scatter = _scatter(turbulence, by_speed) if source == "wind channel" else 0.0
    is_pooled = source != "input" and scatter < SEED_SCATTER

    point_of, speed_index = np.full(len(loads.runs), _NO_POINT), []
    levels: list[float] = []
    for index, members in enumerate(by_speed):
        for level in [slice(None)] if is_pooled else _levels(turbulence[members], source):
            point_of[producing[members[level]]] = len(levels)
            speed_index.append(index)
            levels.append(turbulence[members[level]].mean())
    centres = np.array([speeds[members].mean() for members in by_speed])
    grid = LifeGrid(centres, np.array(speed_index), np.array(levels), request.cut_in, request.cut_out)
    return RunGrid(grid, *_split_bins(loads, grid, point_of), source, scatter if is_pooled else 0.0)


def _wind_speed(request: LoadRequest, loads: LoadSet, run: Run) -> float:
    given = request.section.get("bins")
    speed = given[run.bin].get("wind_speed", run.mean_wind) if given else loads.bins[run.bin].wind_speed
    if speed is None:
        raise InputError(
            f"{run.name} has no wind speed channel, so it cannot be weighed for a site. "
            f"Add {request.origin}.bins[{run.bin}].wind_speed, or map `channels.wind`."
        )
    return speed


def _turbulence(request: LoadRequest, runs: list[Run]) -> tuple[np.ndarray, str]:
    if "turbulence" in request.section:
        return _stated_turbulence(request, runs), "input"
    wind, std = np.array([(run.mean_wind, run.std_wind) for run in runs], dtype=float).T
    measured = reference_turbulence(np.abs(wind), std)
    return (
        (measured, "wind channel") if np.isfinite(measured).all() else (np.full(len(runs), np.nan), "unknown")
    )


def _stated_turbulence(request: LoadRequest, runs: list[Run]) -> np.ndarray:
    origin = f"{request.origin}.turbulence"
    stated: dict[Path, float] = {}
    for index, entry in enumerate(request.section["turbulence"]):
        for path in find_runs(entry["files"], f"{origin}[{index}].files", request.section.get("turbine")):
            if stated.setdefault(path.resolve(), entry["I_ref"]) != entry["I_ref"]:
                raise InputError(f"{origin} gives {path} two values of I_ref. Narrow the globs.")
    levels = [stated.get(Path(run.name).resolve()) for run in runs]
    if None in levels:
        raise InputError(
            f"{origin} gives no I_ref for {runs[levels.index(None)].name}. List every run of power production."
        )
    return np.array(levels, dtype=float)


def _scatter(turbulence: np.ndarray, by_speed: list[np.ndarray]) -> float:
    """At the typical wind speed that has several runs."""
    sets = [turbulence[members] for members in by_speed if len(members) > 1]
    return float(np.median([each.std() / (each.mean() or 1.0) for each in sets])) if sets else 0.0


def _levels(turbulence: np.ndarray, source: str) -> list:
    if source == "input":
        return [turbulence == level for level in np.unique(turbulence)]
    return group_by_speed((_AS_SPEED * turbulence).tolist())


def _split_bins(
    loads: LoadSet, grid: LifeGrid, point_of: np.ndarray
) -> tuple[LoadSet, np.ndarray, np.ndarray]:
    """Bins that meet at one point, such as yaw errors, keep the proportion of their probabilities."""
    order = np.where(point_of == _NO_POINT, len(grid.turbulence), point_of)
    pairs, new_bin = np.unique(np.column_stack([order, loads.run_bins]), axis=0, return_inverse=True)
    new_bin, run_seconds = new_bin.ravel(), np.array([run.seconds for run in loads.runs])
    old = [loads.bins[index] for index in pairs[:, 1]]
    seconds = np.bincount(new_bin, run_seconds)
    shares = [each.probability for each in old] * seconds / loads.sum_by_bin(run_seconds)[pairs[:, 1]]

    belongs = pairs[:, 0] == np.arange(len(grid.turbulence))[:, None]
    mix = belongs * np.where((belongs @ shares)[:, None] > 0, shares, seconds)
    speeds = dict(enumerate(grid.speeds[grid.speed_index].tolist()))
    split = replace(
        loads,
        bins=tuple(
            replace(each, probability=share, wind_speed=speeds.get(point, each.wind_speed))
            for each, share, point in zip(old, shares.tolist(), pairs[:, 0].tolist(), strict=True)
        ),
        runs=tuple(replace(run, bin=index) for run, index in zip(loads.runs, new_bin.tolist(), strict=True)),
        warnings=tuple(text for text in loads.warnings if not has_code(text, PARTIAL_YEAR)),
    )
    return split, mix / mix.sum(1, keepdims=True), shares * ~belongs.any(0)
