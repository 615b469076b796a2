"""One optimisation of the assembly together with WISDEM's own variables, constraints and merit figures."""

import time
from dataclasses import replace
from pathlib import Path
from typing import cast

import numpy as np

from drivetrain_fatigue.design_variables.rollers import RollerDimension
from drivetrain_fatigue.files.yaml_io import dump_yaml
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.parallel.stopping import stoppable
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.design import (
    DesignSummary,
)
from drivetrain_fatigue.results.turbine import TurbineFigures
from drivetrain_fatigue.studies.rating.result import Outcome, evaluate_design
from drivetrain_fatigue.studies.sizing.account import (
    Bounds,
    History,
    Iterate,
    add_account,
    moved_start,
    written,
)
from drivetrain_fatigue.studies.sizing.search import MARGIN
from drivetrain_fatigue.studies.turbine.analysis import analysed_turbine, resolved
from drivetrain_fatigue.studies.turbine.result import with_turbine
from drivetrain_fatigue.wisdem_adapter.driver import JointDriver, variable_key
from drivetrain_fatigue.wisdem_adapter.outputs import final_geometry
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

_MAX_RUNS = 3
_SUMMARY = ("mass", "design", "shaft_length", "bearings", "system_L10_years", "constraints")
_WIDEST_MARGIN = 2e-4  # under the tolerance on a given bore
_AT_BOUND = 1e-5


class _JointSearch:
    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.history = History()

    def pose(self, turbine: Turbine) -> None:
        self.turbine, self.driver = turbine, JointDriver(turbine, self.record)

    @property
    def bounds(self) -> list[Bounds]:
        return [
            Bounds(name, variable_key(name), *sides, _AT_BOUND)
            for name, sides in self.driver.bounds().items()
        ]

    def record(self) -> None:
        point = self.driver.point
        if not self.history.is_new(point):
            return
        checks = [check for check in self.turbine.checks() if check["enabled"]]
        worst = {each.name: each.worst(self.turbine.value(each.output)) for each in self.driver.constraints}
        excesses = [each.excess(worst[each.name]) for each in self.driver.constraints]
        excesses += [abs(check["value"] - check["limit"]) for check in checks if not check["passes"]]
        worst |= {check["name"]: check["value"] for check in checks}
        # The driver skips the sum unless that is its merit figure.
        mass = float(self.turbine.value("lss_mass")[0]) + sum(map(self.turbine.bearing_mass, ("mb1", "mb2")))
        step = Iterate(point, mass, worst, self.driver.scaled_objective(), max([0.0, *excesses]))
        if self.history.add(step) and self.progress:
            figures = ", ".join(f"{name} {value:.6g}" for name, value in self.driver.objectives().items())
            shown = " ".join(
                f"{variable_key(name)}={','.join(f'{entry:.3g}' for entry in own[:4])}"
                for name, own in point.items()
            )
            self.progress(
                f"  design {len(self.history.steps) - 1:3d}: {figures}, worst violation "
                f"{step.violation:.1e}\n      {shown}"
            )

    def rate(self) -> Outcome:
        """After a whole-turbine analysis where the model stands, with Frame3DD's stress."""
        self.turbine.run()
        documents = self.turbine.case.documents
        geometry = replace(documents.geometry, content=final_geometry(self.turbine, self.driver.point))
        case = resolved(self.turbine, replace(documents, geometry=geometry))
        rollers = {
            free.name: self.turbine.value(free.name)
            for free in case.variables
            if isinstance(free.variable, RollerDimension)
        }
        return evaluate_design(case.with_design(rollers) if rollers else case, self.turbine.loads)

    def converge(self) -> tuple[Outcome, bool]:
        """The driver meets limits only to its tolerance, so it aims inside them, and further if that was not enough."""
        margin = MARGIN + min(self.turbine.case.analysis.tolerance, _WIDEST_MARGIN)
        margins = dict.fromkeys((each.name for each in self.driver.constraints), margin)
        self.driver.scale_objective()
        for _ in range(_MAX_RUNS):
            succeeded = self.driver.descend(margins)
            if not succeeded:
                self.driver.move_to(
                    min(self.history.steps, key=lambda each: (each.violation, each.objective)).design
                )
            outcome = self.rate()
            self.record()
            self.turbine.freeze_cycles()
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
    start = cast(DesignSummary, {key: value for key, value in rated.items() if key in _SUMMARY})
    start["turbine"] = turbine.figures() | _posed(search)
    start["constraints"] |= {check["name"]: check["value"] for check in turbine.checks()}
    given, bounds = driver.point, driver.bounds()
    inside = {name: np.clip(values, *bounds[name]) for name, values in given.items()}
    driver.move_to(inside)
    turbine.run()
    turbine.freeze_cycles()
    search.record()
    if progress:
        progress(f"Optimising {sum(map(len, driver.point.values()))} variables with WISDEM's driver")

    started = time.perf_counter()
    with stoppable():
        outcome, succeeded = search.converge()
    result = outcome.result
    result["timing"]["optimize_s"] = time.perf_counter() - started
    result["warnings"] += moved_start(given, inside, search.bounds)
    result["start"], result["turbine"] = start, _posed(search)
    add_account(
        result, search.history, driver.point, search.bounds, len(search.history.steps), driver.message
    )
    files: dict[str, str | bytes] = {"_geometry.yaml": dump_yaml(outcome.case.documents.geometry.content)}
    outcome = with_turbine(Outcome(outcome.case, result, files, outcome.rated), turbine)
    if result["broken"]:
        result["status"] = "not_converged" if driver.gave_up else "infeasible"
    else:
        result["status"] = "optimal" if succeeded else "not_converged"
    return outcome


def _posed(search: _JointSearch) -> TurbineFigures:
    driver = search.driver
    return {"merit_figures": driver.objectives(), "design_variables": written(driver.point, search.bounds)}
