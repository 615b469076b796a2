"""One optimisation of the whole turbine, posed by WISDEM, with our constraints added."""

from collections.abc import Callable
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.recorders.case_recorder import CaseRecorder

from drivetrain_fatigue.components.limits import DriverLimits
from drivetrain_fatigue.design_variables.rollers import RollerDimension
from drivetrain_fatigue.design_variables.sections import WALL
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE
from drivetrain_fatigue.parallel.stopping import STOPPED, stop_requested
from drivetrain_fatigue.wisdem_adapter.capture import describe_failure
from drivetrain_fatigue.wisdem_adapter.drivetrain import promoted_name
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

Point = dict[str, np.ndarray]  # by WISDEM's names for the design variables
_ITERATION_LIMIT = 9  # SLSQP's exit mode
_FLAT, _LEAST_SLOPE = 1e-6, 0.1  # of the scaled objective
_MASS_SCALE = 1e5  # kg


def variable_key(name: str) -> str:
    """A drivetrain variable's key in the analysis file, and any other's name in WISDEM."""
    return (
        "generator_length"
        if name == "generator.L_generator"
        else name.removeprefix("drivetrain.").removeprefix("drivese.")
    )


class _Stop(Exception):
    """Ends the driver's run from inside it."""


class _Observer(CaseRecorder):
    """Calls back after each design that the driver tries, whichever driver it is."""

    def __init__(self, on_design: Callable[[], None]) -> None:
        super().__init__(record_viewer_data=False)
        self._on_design = on_design

    def record_iteration_driver(self, *_: Any) -> None:
        self._on_design()

    def _ignore(self, *_: Any, **__: Any) -> None:
        pass

    record_metadata_system = record_metadata_solver = record_viewer_data = record_derivatives_driver = _ignore


class JointDriver:
    """Adds the optimisation to a turbine that is not yet set up."""

    def __init__(self, turbine: Turbine, on_design: Callable[[], None]) -> None:
        self.turbine, self.problem, self.message = turbine, turbine.problem, ""
        self.gave_up = False  # whether it stopped before it could tell if any design passes
        case = turbine.case
        self.constraints = [each for each in case.constraints if each.enabled]
        self._refuse_bad_objective()
        with turbine.attempting("pose this optimisation", "analysis"):
            self._pose()

        def observe() -> None:
            with turbine.printout.paused():
                on_design()
            if stop_requested():
                raise _Stop

        self.problem.driver.add_recorder(_Observer(observe))
        if not turbine.analysis["recorder"]["flag"]:
            self.problem.driver.recording_options["includes"] = []

    def _refuse_bad_objective(self) -> None:
        analysis, place = self.turbine.case.analysis, self.turbine.case.documents.analysis.place
        if set(analysis.merit_figures) <= {"none"} and "merit_figure_user" not in analysis.wisdem_flags:
            (place / "merit_figure").refuse(
                f"names nothing to minimise. Write {MERIT_FIGURE}, or one of WISDEM's."
            )

    def _pose(self) -> None:
        turbine, model, pose = self.turbine, self.problem.model, self.turbine.pose
        options, variables = turbine.analysis, turbine.analysis["design_variables"]["drivetrain"]
        options["opt_flag"] = options["driver"]["optimization"]["flag"] = True
        options["recorder"]["file_name"] = options["recorder"]["file_name"].replace("\\", "/").split("/")[-1]
        # WISDEM gives the generator's length a name that its model lacks.
        own = {"generator_length": ("generator.L_generator", 1.0)}
        own[WALL.key] = (
            f"drivetrain.{WALL.key}",
            WALL.scale,
        )  # on WISDEM's scale, SLSQP takes many more steps
        for key, (name, scale) in own.items():
            if variables[key]["flag"]:
                model.add_design_var(
                    name, variables[key]["lower_bound"], variables[key]["upper_bound"], ref=scale
                )
            variables[key] = variables[key] | {"flag": False}
        for free in turbine.case.analysis.variables:
            if isinstance(free.variable, RollerDimension):
                moving = [
                    index
                    for index in range(np.size(turbine.case.values[free.name]))
                    if index not in free.held
                ]
                model.add_design_var(
                    f"drivese.{free.name}", free.lower, free.upper, ref=free.variable.scale, indices=moving
                )
        if not turbine.case.arrangement.direct_drive:
            variables["nose_diameter"] = variables["nose_diameter"] | {
                "flag": False
            }  # the result warns of it

        pose.set_driver(self.problem)
        pose.set_objective(self.problem)
        pose.set_design_variables(self.problem, turbine.geometry)
        pose.set_constraints(self.problem)
        pose.set_recorders(self.problem)
        if MERIT_FIGURE in turbine.case.analysis.merit_figures:
            model.add_objective(f"drivese.{MERIT_FIGURE}", ref=_MASS_SCALE)
        self._limits = DriverLimits(model, self.constraints, lambda name: f"drivese.{promoted_name(name)}")

    @property
    def point(self) -> Point:
        values = self.problem.driver.get_design_var_values(driver_scaling=False)
        return {name: np.array(value).ravel() for name, value in values.items()}

    def move_to(self, point: Point) -> None:
        for name, meta in self.problem.model.get_design_vars().items():
            indices = meta["indices"].as_array() if meta["indices"] is not None else slice(None)
            values = self.problem.get_val(name).copy()
            values.reshape(-1)[indices] = point[name]
            self.problem.set_val(name, values)

    def bounds(self) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """In each variable's own unit."""
        variables = self.problem.model.get_design_vars()
        return {
            name: (np.broadcast_to(meta["lower"], meta["size"]), np.broadcast_to(meta["upper"], meta["size"]))
            for name, meta in variables.items()
        }

    def objectives(self) -> dict[str, float]:
        values = self.problem.driver.get_objective_values(driver_scaling=False)
        return {name: float(np.ravel(value)[0]) for name, value in values.items()}

    def scaled_objective(self) -> float:
        """Less is better, also for a figure that is maximised."""
        return float(sum(np.sum(value) for value in self.problem.driver.get_objective_values().values()))

    def scale_objective(self) -> None:
        """A drivetrain hardly moves a figure such as LCOE, and SLSQP would take that for convergence."""
        objectives = self.problem.model.get_objectives()
        if self.turbine.case.analysis.solver != "SLSQP" or len(objectives) != 1:
            return
        with self.turbine.attempting("run this optimisation", "analysis"):
            totals = self.problem.compute_totals(driver_scaling=True, return_format="dict")
        ((name, meta),) = objectives.items()
        slope = np.linalg.norm(np.hstack(list(totals[name].values())))
        if _FLAT < slope < _LEAST_SLOPE:
            self.problem.model.set_objective_options(
                name, ref=(meta["ref"] or 1.0) * slope / _LEAST_SLOPE, ref0=0.0
            )

    def descend(self, margins: dict[str, float]) -> bool:
        """Run the driver, aiming this far inside each of our limits. True if it claims success."""
        self._limits.aim_at(lambda constraint: constraint.limit - constraint.sign * margins[constraint.name])
        with self.turbine.attempting("run this optimisation", "analysis"):
            try:
                result = self.problem.run_driver()
            except _Stop:
                self.message, self.gave_up = STOPPED, True
                return False
            except (om.AnalysisError, np.linalg.LinAlgError) as error:
                self.message = f"A trial design could not be analysed. {describe_failure(error)}"
                self.gave_up = True
                return False
        scipy_result = getattr(self.problem.driver, "_scipy_optimize_result", None)
        self.message = str(scipy_result.message if scipy_result else result.exit_status)
        self.gave_up = (
            self.turbine.case.analysis.solver == "SLSQP"
            and getattr(scipy_result, "status", None) == _ITERATION_LIMIT
        )
        return bool(result.success)
