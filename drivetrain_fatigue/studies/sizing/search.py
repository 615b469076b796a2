"""SLSQP on the scaled problem."""

import contextlib
import io
import time
import warnings
from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import openmdao
import openmdao.api as om

from drivetrain_fatigue.checks.base import ACTIVE, Constraint, Kind
from drivetrain_fatigue.components.limits import DriverLimits
from drivetrain_fatigue.design_variables.base import Design, DesignVariable
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE, Analysis
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating.model import set_design, worst_values
from drivetrain_fatigue.studies.sizing.account import (
    Bounds,
    History,
    Iterate,
)

MARGIN = Kind.RATIO.margin
BINDING = 0.1 * ACTIVE  # tighter than for display, as a near neighbour would take a share of a price
LOOSEST_TOLERANCE = 1e-6  # a looser one would stop outside the limits, or well short of the optimum
_ITERATION_LIMIT = 9  # SLSQP's exit mode


class _Driver(om.ScipyOptimizeDriver):
    """SLSQP asks for gradients once for each accepted step, which is the only sign it gives of one."""

    on_iteration: Callable[[], None]

    def _gradfunc(self, x_new: np.ndarray) -> np.ndarray:
        self.on_iteration()
        return super()._gradfunc(x_new)


class _Inputs(dict[str, np.ndarray]):
    """A Problem's values, fetched as they are asked for."""

    def __init__(self, problem: om.Problem) -> None:
        self._problem = problem

    def __missing__(self, name: str) -> np.ndarray:
        return self._problem.get_val(name)


class Search:
    """Adds the optimisation to a Problem that is not yet set up, and runs it from any design.

    `shifts` tightens a limit, where a more exact model than the Problem's has been found to differ from it.
    """

    def __init__(
        self,
        problem: om.Problem,
        analysis: Analysis,
        constraints: Sequence[Constraint],
        progress: Progress = None,
        objective: str = MERIT_FIGURE,
    ) -> None:
        self.problem, self.variables, self.progress = problem, analysis.variables, progress
        self.objective = objective
        self.constraints = [each for each in constraints if each.enabled]
        self.shifts = dict.fromkeys((each.name for each in self.constraints), 0.0)
        self.history = History()
        self.bounds = [
            Bounds(free.name, free.key, free.lower, free.upper, BINDING * free.variable.scale)
            for free in self.variables
        ]
        self.evaluations, self.seconds, self.message = 0, 0.0, ""
        self.hit_iteration_limit, self.tolerance = False, min(analysis.tolerance, LOOSEST_TOLERANCE)

        driver = problem.driver = _Driver(optimizer="SLSQP", maxiter=analysis.max_iterations, disp=False)
        driver.options.update(
            {"tol": min(analysis.tolerance, LOOSEST_TOLERANCE), "singular_jac_behavior": "ignore"}
        )
        driver.on_iteration = self.record
        problem.model.add_objective(self.objective, ref=1.0)
        for variable in self.variables:
            problem.model.add_design_var(
                variable.name, variable.lower, variable.upper, ref=variable.variable.scale
            )
        self._limits = DriverLimits(problem.model, self.constraints)

    def target(self, constraint: Constraint) -> float:
        return constraint.limit - constraint.sign * (constraint.kind.margin + self.shifts[constraint.name])

    @property
    def design(self) -> Design:
        return {each.name: self.problem.get_val(each.name).copy() for each in self.variables}

    @property
    def mass(self) -> float:
        return float(self.problem.get_val(self.objective)[0])

    def move_to(self, design: Design) -> None:
        """Run the model at the nearest design inside the bounds."""
        set_design(self.problem, {v.name: np.clip(design[v.name], v.lower, v.upper) for v in self.variables})
        with np.errstate(all="ignore"):
            self.problem.run_model()

    def start_from(self, design: Design) -> None:
        """As `move_to`, with each variable held to what can be built, such as a wall to the radius."""
        self.move_to(design)
        held = self.held_to(self.design, lambda variable: variable.most)
        if any((held[name] < entries).any() for name, entries in self.design.items()):
            self.move_to(held)

    def held_to(self, design: Design, most: Callable[[DesignVariable], Callable[[Values], Any]]) -> Design:
        """The design with no variable over what one of its own functions allows."""
        values = ChainMap(design, _Inputs(self.problem))
        return {
            free.name: np.minimum(design[free.name], most(free.variable)(values)) for free in self.variables
        }

    def worst_values(self) -> dict[str, float]:
        return worst_values(self.problem, self.constraints)

    def excesses(self) -> list[np.ndarray]:
        """For each constraint, how far each of its values is past the target."""
        return [
            each.sign * (each.select(self.problem.get_val(each.output)) - self.target(each))
            for each in self.constraints
        ]

    @property
    def violation(self) -> float:
        worst = np.max([each.max() for each in self.excesses()], initial=0.0)
        return float(worst) if np.isfinite(worst + self.mass) else np.inf

    def gradients(self) -> tuple[np.ndarray, list[np.ndarray]]:
        """Of the mass and of `excesses`, by the design variables in their own units."""
        outputs = list(dict.fromkeys([self.objective, *(each.output for each in self.constraints)]))
        totals = self.problem.compute_totals(
            outputs, [each.name for each in self.variables], return_format="dict"
        )
        rows = {name: np.hstack(list(totals[name].values())) for name in outputs}
        return rows[self.objective][0], [
            each.sign * rows[each.output][slice(None) if each.indices is None else list(each.indices)]
            for each in self.constraints
        ]

    def record(self) -> None:
        design = self.design
        if not self.history.is_new(design):
            return
        is_added = self.history.add(Iterate(design, self.mass, worst_values(self.problem, self.constraints)))
        step = len(self.history.steps) - 1
        if is_added and self.progress and step % 5 == 0:
            self.progress(
                f"  iteration {step:3d}: {self.mass / 1e3:9.2f} t, worst violation {self.violation:.1e}"
            )

    def descend(self) -> bool:
        """Run SLSQP from the current design. True if it claims success, which still needs checking."""
        model, driver = self.problem.model, self.problem.driver
        model.set_objective_options(self.objective, ref=self.mass, ref0=0.0)
        driver.options["tol"] = self.tolerance
        self._limits.aim_at(self.target)
        try:
            with self.timed(), contextlib.redirect_stdout(io.StringIO()):  # the driver prints its failures
                self.problem.run_driver()
        except (np.linalg.LinAlgError, om.AnalysisError) as error:
            self.message, self.hit_iteration_limit = f"The model could not be solved: {error}", False
            self.move_to(self.history.steps[-1].design)
            return False
        result = getattr(driver, "_scipy_optimize_result", None)
        if result is None or not hasattr(om.ScipyOptimizeDriver, "_gradfunc"):
            raise InputError(
                f"OpenMDAO {openmdao.__version__} has a driver that we do not know. Install release 3.45."
            )
        self.evaluations += result.nfev
        self.message, self.hit_iteration_limit = result.message, result.status == _ITERATION_LIMIT
        self.move_to(self.design)  # the driver runs only what the optimiser needs
        if not np.isfinite(self.violation):
            self.move_to(self.history.steps[-1].design)
            return False
        self.record()
        return bool(result.success)

    @contextlib.contextmanager
    def timed(self) -> Iterator[None]:
        started = time.perf_counter()
        try:
            # A trial step may be absurd. Its overflows are not the user's concern: the end is checked.
            with np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Values in x were outside bounds")
                yield
        finally:
            self.seconds += time.perf_counter() - started
