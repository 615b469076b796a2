"""One optimisation of the assembly together with WISDEM's own variables, constraints and merit figures."""

import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from drivetrain_fatigue.files.yaml_io import dump_yaml
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.constraints import Constraint
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating.model import excess
from drivetrain_fatigue.studies.sizing.optimize import Outcome, evaluate_design
from drivetrain_fatigue.studies.sizing.search import MARGIN
from drivetrain_fatigue.studies.turbine.analysis import analysed_turbine, resolved
from drivetrain_fatigue.studies.turbine.result import with_turbine
from drivetrain_fatigue.wisdem_adapter.driver import JointDriver, Point, variable_key
from drivetrain_fatigue.wisdem_adapter.outputs import final_geometry
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

_MAX_RUNS = 3
_SUMMARY = ("mass", "design", "shaft_length", "bearings", "system_L10_years", "constraints")
_WIDEST_MARGIN = 2e-4  # under the tolerance on a given bore
_AT_BOUND = 1e-5


@dataclass(frozen=True)
class _Trial:
    point: Point
    mass: float
    objective: float  # less is better
    worst: dict[str, float]
    violation: float


class _JointSearch:
    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.trials: list[_Trial] = []

    def pose(self, turbine: Turbine) -> None:
        self.turbine, self.driver = turbine, JointDriver(turbine, self.record)

    def worst(self, constraint: Constraint) -> float:
        values = self.turbine.value(constraint.output).ravel()
        values = values if constraint.indices is None else values[list(constraint.indices)]
        return float(constraint.sign * (constraint.sign * values).max())

    def record(self) -> None:
        point = self.driver.point
        if self.trials and all(np.array_equal(point[name], self.trials[-1].point[name]) for name in point):
            return
        checks = [check for check in self.turbine.checks() if check["enabled"]]
        worst = {each.name: self.worst(each) for each in self.driver.constraints}
        excesses = [excess(each, worst[each.name]) for each in self.driver.constraints]
        excesses += [abs(check["value"] - check["limit"]) for check in checks if not check["passes"]]
        worst |= {check["name"]: check["value"] for check in checks}
        # The driver skips the sum unless that is its merit figure.
        mass = float(sum(self.turbine.value(f"{part}_mass")[0] for part in ("lss", "mb1", "mb2")))
        objective = self.driver.scaled_objective()
        if not np.isfinite([mass, objective, *worst.values()]).all():
            return
        self.trials.append(_Trial(point, mass, objective, worst, max([0.0, *excesses])))
        if self.progress:
            figures = ", ".join(f"{name} {value:.6g}" for name, value in self.driver.objectives().items())
            violation = self.trials[-1].violation
            self.progress(f"  design {len(self.trials) - 1:3d}: {figures}, worst violation {violation:.1e}")

    def rate(self) -> Outcome:
        """After a whole-turbine analysis where the model stands, with Frame3DD's stress."""
        self.turbine.run()
        documents = self.turbine.case.documents
        geometry = replace(documents.geometry, content=final_geometry(self.turbine, self.driver.point))
        return evaluate_design(
            resolved(self.turbine, replace(documents, geometry=geometry)), self.turbine.loads
        )

    def converge(self) -> tuple[Outcome, bool]:
        """The driver meets limits only to its tolerance, so it aims inside them, and further if that was not enough."""
        margin = MARGIN + min(self.turbine.case.analysis.tolerance, _WIDEST_MARGIN)
        margins = dict.fromkeys((each.name for each in self.driver.constraints), margin)
        self.driver.scale_objective()
        for _ in range(_MAX_RUNS):
            succeeded = self.driver.descend(margins)
            if not succeeded:
                self.driver.move_to(min(self.trials, key=lambda each: (each.violation, each.objective)).point)
            outcome = self.rate()
            self.record()
            if not succeeded or not outcome.result["broken"]:
                return outcome, succeeded
            for check in outcome.result["checks"]:
                if check["name"] in outcome.result["broken"]:
                    margins[check["name"]] += 2.0 * abs(check["value"] - check["limit"])
        return outcome, False


def optimize_jointly(case: Case, loads: LoadSet, folder: Path, progress: Progress) -> Outcome:
    if case.catalogue and case.section["catalogue"]["use"] == "select":
        (case.documents.modeling.place / SECTION / "catalogue.use").refuse(
            "is select, but WISDEM's driver cannot pick rows. Set it to fit, or optimise the assembly alone."
        )
    search = _JointSearch(progress)
    turbine = analysed_turbine(case, loads, folder, progress, search.pose)
    driver, rated = search.driver, evaluate_design(resolved(turbine), loads).result
    if not driver.point:
        (case.documents.analysis.place / "design_variables").refuse(
            "turns no variable on. Turn one on, or use `evaluate`."
        )
    start = {key: rated[key] for key in _SUMMARY} | {"turbine": turbine.figures() | _posed(driver)}
    start["constraints"] |= {check["name"]: check["value"] for check in turbine.checks()}
    outside = _move_inside_bounds(driver)
    turbine.run()
    search.record()
    if progress:
        progress(f"Optimising {sum(map(len, driver.point.values()))} variables with WISDEM's driver")

    started = time.perf_counter()
    outcome, succeeded = search.converge()
    result = outcome.result
    result["timing"]["optimize_s"] = time.perf_counter() - started
    result["warnings"] += [
        f"The start's {key} is outside its bounds, and was moved inside." for key in outside
    ]
    result |= {"start": start, "turbine": _posed(driver), **_account(search)}
    files: dict[str, str | bytes] = {"_geometry.yaml": dump_yaml(outcome.case.documents.geometry.content)}
    outcome = with_turbine(Outcome(outcome.case, result, files), turbine)
    gave_up = any(words in driver.message for words in ("Iteration limit", "could not be analysed"))
    if result["broken"]:
        result["status"] = "not_converged" if gave_up else "infeasible"
    else:
        result["status"] = "optimal" if succeeded else "not_converged"
    return outcome


def _move_inside_bounds(driver: JointDriver) -> list[str]:
    given, bounds = driver.point, driver.bounds()
    inside = {name: np.clip(values, *bounds[name]) for name, values in given.items()}
    driver.move_to(inside)
    return [variable_key(name) for name in given if not np.array_equal(given[name], inside[name])]


def _written(point: Point) -> dict[str, Any]:
    return {variable_key(name): values.squeeze().tolist() for name, values in point.items()}


def _posed(driver: JointDriver) -> dict[str, Any]:
    return {"merit_figures": driver.objectives(), "design_variables": _written(driver.point)}


def _account(search: _JointSearch) -> dict[str, Any]:
    driver, point = search.driver, search.driver.point
    return {
        "active_bounds": [
            {
                "name": variable_key(name) + (f"[{index}]" if len(bound) > 1 else ""),
                "side": side,
                "value": value,
            }
            for name, bounds in driver.bounds().items()
            for side, bound in zip(("lower", "upper"), bounds, strict=True)
            for index, value in enumerate(bound.tolist())
            if abs(point[name][index] - value) <= _AT_BOUND
        ],
        "prices": [],
        "optimizer": {
            "iterations": len(search.trials) - 1,
            "evaluations": len(search.trials),
            "message": driver.message,
        },
        "history": [
            {"mass": each.mass, "design": _written(each.point), "constraints": each.worst}
            for each in search.trials
        ],
    }
