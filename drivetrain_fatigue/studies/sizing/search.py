"""SLSQP on the scaled problem."""

import contextlib
import io
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import openmdao.api as om

from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE, Analysis, DesignVariable
from drivetrain_fatigue.inputs.constraints import Constraint
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating.model import Design, constrained_values, set_design, worst_values

# The optimiser aims this far inside each ratio's limit, so that its last rounding error stays inside too.
MARGIN = 2e-5
LOOSEST_TOLERANCE = 1e-6  # a looser one would stop outside the limits, or well short of the optimum
_ITERATION_LIMIT = 9  # SLSQP's exit mode


@dataclass(frozen=True)
class Iterate:
    design: Design
    mass: float
    worst: dict[str, float]


class _Driver(om.ScipyOptimizeDriver):
    """SLSQP asks for gradients once for each accepted step, which is the only sign it gives of one."""

    on_iteration: Callable[[], None]

    def _gradfunc(self, x_new: np.ndarray) -> np.ndarray:
        self.on_iteration()
        return super()._gradfunc(x_new)


def scale_of(variable: DesignVariable) -> float:
    """A step in the variable that changes the mass about as much as the other variables' steps do."""
    return 0.1 if "wall" in variable.name else 1.0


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
    ) -> None:
        self.problem, self.variables, self.progress = problem, analysis.variables, progress
        self.constraints = [each for each in constraints if each.enabled]
        self.shifts = dict.fromkeys((each.name for each in self.constraints), 0.0)
        self.history: list[Iterate] = []
        self.evaluations, self.seconds, self.message = 0, 0.0, ""
        self.hit_iteration_limit = False

        driver = problem.driver = _Driver(optimizer="SLSQP", maxiter=analysis.max_iterations, disp=False)
        driver.options.update(
            {"tol": min(analysis.tolerance, LOOSEST_TOLERANCE), "singular_jac_behavior": "ignore"}
        )
        driver.on_iteration = self.record
        problem.model.add_objective(MERIT_FIGURE, ref=1.0)
        for variable in self.variables:
            problem.model.add_design_var(
                variable.name, variable.lower, variable.upper, ref=scale_of(variable)
            )
        for (output, indices), bounds in self._bounds().items():
            alias = _alias(output, indices)
            problem.model.add_constraint(
                output, alias=alias, indices=indices, flat_indices=bool(indices), **bounds
            )

    def target(self, constraint: Constraint) -> float:
        margin = 0.0 if constraint.unit else MARGIN
        return constraint.limit - constraint.sign * (margin + self.shifts[constraint.name])

    def _bounds(self) -> dict[tuple[str, tuple[int, ...] | None], dict[str, Any]]:
        """OpenMDAO wants the upper and the lower limit on one output together."""
        bounds: dict[tuple[str, tuple[int, ...] | None], dict[str, Any]] = {}
        for each in self.constraints:
            bounds.setdefault((each.output, each.indices), {})["upper" if each.at_most else "lower"] = (
                self.target(each)
            )
        return bounds

    @property
    def design(self) -> Design:
        return {each.name: self.problem.get_val(each.name).copy() for each in self.variables}

    @property
    def mass(self) -> float:
        return float(self.problem.get_val(MERIT_FIGURE)[0])

    def move_to(self, design: Design) -> None:
        """Run the model at the nearest design inside the bounds."""
        set_design(self.problem, {v.name: np.clip(design[v.name], v.lower, v.upper) for v in self.variables})
        with np.errstate(all="ignore"):
            self.problem.run_model()

    def start_from(self, design: Design) -> None:
        """As `move_to`, with a wall that the bounds have left thicker than the radius thinned, if it may vary."""
        self.move_to(design)
        if "lss_wall_thickness" in design and self.problem.get_val("constr_wall").min() < 0:
            radius = 0.5 * self.problem.get_val("lss_diameter")
            self.move_to(
                self.design | {"lss_wall_thickness": np.minimum(self.design["lss_wall_thickness"], radius)}
            )

    def excesses(self) -> list[np.ndarray]:
        """For each constraint, how far each of its values is past the target."""
        return [
            each.sign * (constrained_values(self.problem, each) - self.target(each))
            for each in self.constraints
        ]

    @property
    def violation(self) -> float:
        worst = np.max([each.max() for each in self.excesses()], initial=0.0)
        return float(worst) if np.isfinite(worst + self.mass) else np.inf

    def gradients(self) -> tuple[np.ndarray, list[np.ndarray]]:
        """Of the mass and of `excesses`, by the design variables in their own units."""
        outputs = list(dict.fromkeys([MERIT_FIGURE, *(each.output for each in self.constraints)]))
        totals = self.problem.compute_totals(
            outputs, [each.name for each in self.variables], return_format="dict"
        )
        rows = {name: np.hstack(list(totals[name].values())) for name in outputs}
        return rows[MERIT_FIGURE][0], [
            each.sign * rows[each.output][slice(None) if each.indices is None else list(each.indices)]
            for each in self.constraints
        ]

    def record(self) -> None:
        design, mass = self.design, self.mass
        if self.history and all(
            np.array_equal(design[name], self.history[-1].design[name]) for name in design
        ):
            return
        worst = worst_values(self.problem, self.constraints)
        if np.isfinite([mass, *worst.values()]).all():
            self.history.append(Iterate(design, mass, worst))
            if self.progress and len(self.history) % 5 == 1:
                step = len(self.history) - 1
                self.progress(
                    f"  iteration {step:3d}: {mass / 1e3:9.2f} t, worst violation {self.violation:.1e}"
                )

    def descend(self) -> bool:
        """Run SLSQP from the current design. True if it claims success, which still needs checking."""
        model, driver = self.problem.model, self.problem.driver
        model.set_objective_options(MERIT_FIGURE, ref=self.mass, ref0=0.0)
        for limited, bounds in self._bounds().items():
            model.set_constraint_options(_alias(*limited), **bounds)
        try:
            with self.timed(), contextlib.redirect_stdout(io.StringIO()):  # the driver prints its failures
                self.problem.run_driver()
        except (np.linalg.LinAlgError, om.AnalysisError) as error:
            self.message, self.hit_iteration_limit = f"The model could not be solved: {error}", False
            self.move_to(self.history[-1].design)
            return False
        result = driver._scipy_optimize_result
        self.evaluations += result.nfev
        self.message, self.hit_iteration_limit = result.message, result.status == _ITERATION_LIMIT
        self.move_to(self.design)  # the driver runs only what the optimiser needs
        if not np.isfinite(self.violation):
            self.move_to(self.history[-1].design)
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


def _alias(output: str, indices: tuple[int, ...] | None) -> str:
    return f"limit_on_{output.replace('.', '_')}_{indices[0] if indices else 'all'}"
