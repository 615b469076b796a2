"""The life pass, the driver and the whole command, each against its yardstick: python speed.py

The loads are the 15 MW example's with six copies of each run: 720,060 samples. Every figure is a ratio of
medians whose runs alternate, so it holds when the machine's speed drifts.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from drivetrain_fatigue import Case, LoadSet, read_case, read_loads
from drivetrain_fatigue.physics.bearings.rows import rolling_rows, row_forces
from drivetrain_fatigue.physics.life.life_pass import damage_equivalent_load, life_pass
from drivetrain_fatigue.physics.life.modified_kernel import DAMAGE
from drivetrain_fatigue.physics.life.modified_life import SIZES, ModifiedPass
from drivetrain_fatigue.physics.life.rating import bearing_life, life_ratio, row_damage
from drivetrain_fatigue.physics.samples import Shard
from drivetrain_fatigue.physics.shaft.geometry import MB1, MB2, mass_properties
from drivetrain_fatigue.physics.shaft.influence import influence
from drivetrain_fatigue.physics.shaft.room import gaps
from drivetrain_fatigue.physics.shaft.stress import ultimate_response
from drivetrain_fatigue.studies.rating.model import assembly_problem
from drivetrain_fatigue.studies.sizing.optimize import optimize_design

ARRANGEMENTS = Path(__file__).resolve().parents[1] / "examples" / "arrangements"
COPIES = 6
GREASE = {"viscosity_40": 460.0, "viscosity_100": 40.0, "cleanliness": "normal"}


def six_copies(case: Case) -> LoadSet:
    loads = read_loads(case)
    return replace(loads, runs=loads.runs * COPIES, shards=[Shard.of(list(loads.blocks()) * COPIES)])


def seconds(job: Callable[[], object]) -> float:
    started = time.perf_counter()
    job()
    return time.perf_counter() - started


def medians(repeats: int, *jobs: Callable[[], object]) -> list[float]:
    timed = [[seconds(job) for job in jobs] for _ in range(repeats + 1)]
    return [statistics.median(column) for column in zip(*timed[1:], strict=True)]


class PlainNumPy:
    """The first arrangement, a CRB and a TRB2, as one would write it: runs by samples, in double precision."""

    def __init__(self, case: Case, loads: LoadSet) -> None:
        rows = np.stack(list(loads.blocks()), 1).astype(float)
        self.features, (rpm, dt) = rows[:5], rows[5:7]
        self.rpm, self.turns, self.seconds = np.abs(rpm), np.abs(rpm) * dt / 60.0, dt.sum(1, keepdims=True)
        self.weights = (loads.repeats_per_year()[:, None] * self.turns).ravel()
        self.y = case.arrangement.bearings[1].row_factors.Y2

    def forces(self, c: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
        """Each row's radial load, and the TRB2's thrust: the influence matrix applied to the time series."""
        lines = np.tensordot(c[..., :5], self.features, 1) + c[..., 5, None, None]
        return [np.hypot(y, z) for y, z, _ in lines], lines[1, 2]

    def row_loads(self, c: np.ndarray) -> list[np.ndarray]:
        (floating, upwind, downwind), thrust = self.forces(c)
        axial = np.maximum(0.5 / self.y * upwind, 0.5 / self.y * downwind + thrust)
        return [
            floating,
            np.maximum(upwind, 0.4 * upwind + self.y * axial),
            np.maximum(downwind, 0.4 * downwind + self.y * (axial - thrust)),
        ]

    def basic(self, c: np.ndarray) -> np.ndarray:
        return np.array([(load.ravel() ** (10 / 3) * self.weights).sum() for load in self.row_loads(c)])

    def modified(self, c: np.ndarray, sizes: np.ndarray, case: Case) -> np.ndarray:
        floating, *two_rows = self.row_loads(c)
        mean_rpm, sums = 60.0 * self.turns.sum(1) / self.seconds[:, 0], []
        for rows, (pitch, width, limit), operation in zip(
            ([floating], two_rows), sizes, case.operations, strict=True
        ):
            load_speed = sum((load * self.turns).sum(1) for load in rows) * 2.0 * np.pi / self.seconds[:, 0]
            viscosity = operation.lubricant.viscosity(operation.kelvin(pitch, width, mean_rpm, load_speed))
            kappa = np.clip(viscosity[:, None] * self.rpm**0.83 * (1e3 * pitch) ** 0.5 / 45000.0, 0.1, 4.0)
            clean = np.minimum(1.0, 0.0432 * (1e3 * pitch) ** 0.55 * kappa**0.68) * (
                1 - 1.141 / (1e3 * pitch) ** (1 / 3)
            )
            exponent = np.where(kappa < 0.4, 0.054381, np.where(kappa < 1.0, 0.19087, 0.071739))
            film = 1.5859 - np.where(kappa < 0.4, 1.3993, 1.2348) / kappa**exponent
            for load in rows:
                bracket = np.maximum(
                    1.0 - film * (clean * (limit / len(rows)) / load) ** 0.4, 500 ** (-1 / 9.185)
                )
                sums.append(((load ** (10 / 3) * 10.0 * bracket**9.185).ravel() * self.weights).sum())
        return np.array(sums)


class TunedNumPy(PlainNumPy):
    """A harder yardstick: it skips the coefficients that are zero, and avoids NumPy's slow `hypot`."""

    def forces(self, c: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
        fx, fy, fz, my, mz = self.features
        radial = [
            np.sqrt((y[1] * fy + y[4] * mz) ** 2 + (z[2] * fz + z[3] * my + z[5]) ** 2) for y, z, _ in c
        ]
        return radial, c[1, 2, 0] * fx + c[1, 2, 5]


YARDSTICKS = {"plain NumPy": PlainNumPy, "tuned NumPy": TunedNumPy}


def speed_ups(
    name: str, ours: Callable[[], np.ndarray], theirs: dict[str, Callable[[], np.ndarray]]
) -> dict[str, float]:
    for job in theirs.values():
        np.testing.assert_allclose(ours(), job(), rtol=1e-8)
    fast, *slow = medians(30, ours, *theirs.values())
    return {f"{name}, ms": 1e3 * fast} | {
        f"{name}, speed-up over {label}": each / fast for label, each in zip(theirs, slow, strict=True)
    }


def fused_pass(case: Case, loads: LoadSet) -> tuple[Callable[[], np.ndarray], np.ndarray]:
    problem = assembly_problem(case, loads).setup()
    problem.run_model()
    rows, coefficients, repeats = (
        rolling_rows(case.arrangement),
        problem["row_influence"],
        loads.repeats_per_year(),
    )
    return lambda: repeats @ life_pass(loads, rows, coefficients, repeats).by_run, coefficients


def life_passes() -> dict[str, float]:
    case = read_case()
    loads = six_copies(case)
    fused, coefficients = fused_pass(case, loads)
    theirs = {label: partial(kind(case, loads).basic, coefficients) for label, kind in YARDSTICKS.items()}
    figures = speed_ups("life pass", fused, theirs)
    read = [block[: len(loads.features) + 2] for block in loads.blocks()]
    data = np.concatenate(read, axis=None).view(np.uint32)
    searching = partial(
        life_pass, loads, rolling_rows(case.arrangement), coefficients, loads.repeats_per_year(), single=True
    )
    double, single, floor = medians(100, fused, searching, data.max)
    figures |= {"reading its arrays once, ms": 1e3 * floor, "life pass, over that floor": double / floor}
    figures["the search's pass, in single precision, over that floor"] = single / floor

    others = {path.name: read_case(path) for path in sorted(ARRANGEMENTS.iterdir()) if path.is_dir()}
    others["stiffness_matrix with motion"] = others["stiffness_matrix"].with_changes(
        {"platform_motion": True}
    )
    others["TRB2 with motion"] = case.with_changes({"platform_motion": True})
    for name, other in others.items():
        theirs, first = medians(30, fused_pass(other, six_copies(other))[0], fused)
        figures[f"life pass of {name}, over the first one's"] = theirs / first
    return figures


def modified_pass() -> dict[str, float]:
    case = read_case(changes={"lubrication": GREASE, "mb1.C0_over_C": 2.0, "mb2.C0_over_C": 2.0})
    loads = six_copies(case)
    problem, repeats = assembly_problem(case, loads).setup(), loads.repeats_per_year()
    problem.run_model()
    coefficients = problem["row_influence"]
    sizes = np.array([[problem[f"{name}_{size}"][0] for size in SIZES] for name in ("mb1", "mb2")])
    fused = ModifiedPass(loads, rolling_rows(case.arrangement), case.operations)
    theirs = {
        label: partial(kind(case, loads).modified, coefficients, sizes, case)
        for label, kind in YARDSTICKS.items()
    }
    return speed_ups(
        "modified pass", lambda: repeats @ fused(coefficients, sizes, repeats).by_run[..., DAMAGE], theirs
    )


def papers_approach(case: Case, loads: LoadSet, plain: PlainNumPy) -> float:
    """NumPy time series under finite-difference SLSQP, with our start, scaling and tolerance.

    It is spared the paper's Frame3DD calls and OpenMDAO, and evaluates each design once for all its outputs.
    """
    arrangement, rows = case.arrangement, rolling_rows(case.arrangement)
    revolutions, scale, seen = loads.revolutions_per_year(), np.array([1, 1, 1, 1, 0.1, 0.1]), {}

    def model(scaled: np.ndarray) -> tuple[float, np.ndarray]:
        if scaled.tobytes() not in seen:
            x = scaled * scale
            v = case.values | {
                "L_h1": x[0],
                "L_12": x[1],
                "lss_diameter": x[2:4],
                "lss_wall_thickness": x[4:],
            }
            shaft = arrangement.shaft(v)
            for bearing, bore in zip(
                arrangement.bearings, shaft.section_at(shaft.nodes[[MB1, MB2]]).diameter, strict=True
            ):
                v |= {f"{bearing.name}_{name}": value for name, value in vars(bearing.size(bore)).items()}
            sums = plain.basic(row_forces(arrangement, influence(arrangement, v, loads.features), v))
            ratings = np.array([v["mb1_C"], v["mb2_C"]])
            damage = row_damage(rows, damage_equivalent_load(rows, sums, revolutions), ratings, revolutions)
            response = ultimate_response(arrangement, v, case.ultimate_loads.T)
            margins = [
                [
                    life_ratio(bearing_life(rows, damage, index), v["design_life"], 10 / 3) - 1.0
                    for index in (0, 1)
                ],
                1.0 - case.gamma * response.von_mises.ravel() / v["lss_Xy"],
                1.0 - case.gamma * response.deflection / v["shaft_deflection_allowable"],
                1.0 - case.gamma * np.degrees(response.angle) / v["shaft_angle_allowable"],
                gaps(arrangement, v),
            ]
            mass = mass_properties(shaft, v["lss_rho"]).mass + v["mb1_mass"] + v["mb2_mass"]
            seen[scaled.tobytes()] = mass, np.concatenate(margins)
        return seen[scaled.tobytes()]

    variables = case.analysis.variables
    start = np.hstack([case.values[each.name] for each in variables]) / scale
    bounds = (
        np.repeat([(each.lower, each.upper) for each in variables], [1, 1, 2, 2], axis=0) / scale[:, None]
    )
    start_mass, constraints = model(start)[0], {"type": "ineq", "fun": lambda x: model(x)[1]}
    found = minimize(
        lambda x: model(x)[0] / start_mass,
        start,
        method="SLSQP",
        bounds=bounds,
        constraints=constraints,
        tol=1e-6,
    )
    return found.fun * start_mass


def driver() -> dict[str, float]:
    case = read_case()
    loads = six_copies(case)
    ours, theirs = [], {label: [] for label in YARDSTICKS}
    for _ in range(5):
        result = optimize_design(case, loads).result
        ours.append(result["timing"]["optimize_s"])
        for label, kind in YARDSTICKS.items():
            series, started = kind(case, loads), time.perf_counter()
            np.testing.assert_allclose(
                papers_approach(case, loads, series), result["mass"]["total"], rtol=1e-3
            )
            theirs[label].append(time.perf_counter() - started)
    fast = statistics.median(ours)
    return {"driver, s": fast} | {
        f"driver, speed-up over differences of {label}": statistics.median(each) / fast
        for label, each in theirs.items()
    }


def peak_megabytes(*arguments: str) -> float:
    """Of one Python process. It is started from a small one, as a child inherits its parent's peak."""
    watcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", watcher, sys.executable, *arguments]))
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def whole_command() -> dict[str, float]:
    def python(*arguments: str) -> Callable[[], object]:
        return lambda: subprocess.run([sys.executable, *arguments], capture_output=True, check=True)

    with tempfile.TemporaryDirectory() as folder:
        command = ("-m", "drivetrain_fatigue", "optimize", "--out", folder)
        jobs = python("-c", "import openmdao.api"), python(*command, "--no-report"), python(*command)
        importing, bare, full, helping = medians(7, *jobs, python("-m", "drivetrain_fatigue", "--help"))
        memory = {"default command, MB": peak_megabytes(*command)} if os.name == "posix" else {}
    return {
        "import openmdao.api, s": importing,
        "command without its report, over the import": bare / importing,
        "default command, over the import": full / importing,
        "--help, over the import": helping / importing,
        **memory,
    }


PARTS = {"passes": life_passes, "modified": modified_pass, "driver": driver, "command": whole_command}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        for label, figure in PARTS[part]().items():
            print(f"{label:<62}{figure:8.2f}", flush=True)
