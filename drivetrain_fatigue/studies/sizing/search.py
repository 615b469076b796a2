"""SLSQP on the scaled problem."""

import contextlib
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy.optimize import minimize

from drivetrain_fatigue.checks.base import ACTIVE, Constraint, Kind
from drivetrain_fatigue.components.chain import Chain
from drivetrain_fatigue.design_variables.base import Design, DesignVariable
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE, Analysis
from drivetrain_fatigue.parallel.stopping import stop_requested
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating.model import worst_values
from drivetrain_fatigue.studies.sizing.account import Bounds, History, Iterate
from drivetrain_fatigue.studies.sizing.space import DesignSpace

MARGIN = Kind.RATIO.margin
BINDING = 0.1 * ACTIVE  # tighter than for display, as a near neighbour would take a share of a price
LOOSEST_TOLERANCE = 1e-6  # a looser one would stop outside the limits, or well short of the optimum
_LONG = 5.0  # s; a search that has run this long shows its design as it goes
_STALLED_STEP = 1e-6  # of the scaled variables
_PATIENCE = 5  # such steps in a row, outside the limits
_WITHIN = 0.25 * MARGIN
_ITERATION_LIMIT = 9  # SLSQP's exit mode


class Stopped(Exception):
    """A signal has asked the search to end."""


class _Stalled(Exception):
    """SLSQP's steps have shrunk to nothing: it chases the rounding of single precision, or needs a fresh start."""


class _Inputs(dict[str, np.ndarray]):
    """A design, and behind it the chain's other values."""

    def __init__(self, design: Design, model: Chain) -> None:
        super().__init__(design)
        self._model = model

    def __missing__(self, name: str) -> np.ndarray:
        return self._model[name]


class Search:
    """Minimises one of a chain's outputs, from any design.

    `shifts` tightens a limit, where a more exact model than the chain has been found to differ from it.
    """

    def __init__(
        self,
        model: Chain,
        analysis: Analysis,
        constraints: Sequence[Constraint],
        progress: Progress = None,
        objective: str = MERIT_FIGURE,
    ) -> None:
        self.model, self.variables, self.progress = model, analysis.variables, progress
        self.objective, self.max_iterations = objective, analysis.max_iterations
        self.constraints = [constraint for constraint in constraints if constraint.enabled]
        self.shifts = dict.fromkeys((constraint.name for constraint in self.constraints), 0.0)
        self.history, self._made = History(), time.perf_counter()
        self.space = DesignSpace(self.variables, self.design)
        self.bounds = [
            Bounds(free.name, free.key, free.lower, free.upper, BINDING * free.variable.scale, free.held)
            for free in self.variables
        ]
        self.evaluations, self.seconds, self.message = 0, 0.0, ""
        self.hit_iteration_limit, self.tolerance = False, min(analysis.tolerance, LOOSEST_TOLERANCE)

    def target(self, constraint: Constraint) -> float:
        return constraint.limit - constraint.sign * (constraint.kind.margin + self.shifts[constraint.name])

    @property
    def design(self) -> Design:
        return {free.name: self.model[free.name].copy() for free in self.variables}

    @property
    def mass(self) -> float:
        return float(self.model[self.objective][0])

    def move_to(self, design: Design) -> None:
        """To the nearest design inside the bounds."""
        self.model.set(self.space.inside(self.space.entries(design)))

    def visit(self, vector: np.ndarray) -> None:
        """One of an optimiser's steps."""
        if stop_requested():
            raise Stopped
        self.evaluations += self.model.set(self.space.design(vector))

    def start_from(self, design: Design) -> None:
        """As `move_to`, with each variable held to what can be built, such as a wall to the radius."""
        self.move_to(design)
        self.move_to(self.held_to(self.design, lambda variable: variable.most))

    def held_to(self, design: Design, most: Callable[[DesignVariable], Callable[[Values], Any]]) -> Design:
        """The design with no variable over what one of its own functions allows."""
        values = _Inputs(design, self.model)
        return {
            free.name: np.minimum(design[free.name], most(free.variable)(values)) for free in self.variables
        }

    def worst_values(self) -> dict[str, float]:
        return worst_values(self.model, self.constraints)

    def excesses(self) -> list[np.ndarray]:
        """For each constraint, how far each of its values is past the target."""
        return [
            constraint.sign * (constraint.select(self.model[constraint.output]) - self.target(constraint))
            for constraint in self.constraints
        ]

    @property
    def violation(self) -> float:
        try:
            worst = np.max([excess.max() for excess in self.excesses()], initial=0.0)
        except np.linalg.LinAlgError:
            return np.inf
        return float(worst) if np.isfinite(worst + self.mass) else np.inf

    def gradients(self, inputs: Sequence[str] | None = None) -> tuple[np.ndarray, list[np.ndarray]]:
        """Of the mass and of `excesses`, by these inputs or else the design variables, in their own units."""
        outputs = dict.fromkeys([self.objective, *(constraint.output for constraint in self.constraints)])
        rows = self.model.totals(outputs, inputs or self.space.names)
        return rows[self.objective][0], [
            own.sign * rows[own.output][slice(None) if own.indices is None else list(own.indices)]
            for own in self.constraints
        ]

    def record(self) -> None:
        design = self.design
        if not self.history.is_new(design):
            return
        is_added = self.history.add(
            Iterate(
                design, float(self.model[MERIT_FIGURE][0]), self.worst_values(), self.mass, self.violation
            )
        )
        step = len(self.history.steps) - 1
        if is_added and self.progress and step % 5 == 0:
            shown = " ".join(
                f"{free.key}={','.join(f'{entry:.3g}' for entry in design[free.name])}"
                for free in self.variables
            )
            self.progress(
                f"  iteration {step:3d}: {self.mass / 1e3:9.2f} t, worst violation {self.violation:.1e}"
                + (
                    f"\n      {shown}"
                    if self.objective != MERIT_FIGURE or time.perf_counter() - self._made > _LONG
                    else ""
                )
            )

    def descend(self) -> bool:
        """Run SLSQP from the current design. True if it claims success, which still needs checking."""
        try:
            with self.timed():
                scaled = _Scaled(self)
                limits = {"type": "ineq", "fun": scaled.margins, "jac": scaled.margin_gradients}
                result = minimize(
                    scaled.mass,
                    self.space.vector(self.design),
                    jac=scaled.mass_gradient,
                    bounds=self.space.bounds,
                    constraints=limits if self.constraints else (),
                    method="SLSQP",
                    options={"maxiter": self.max_iterations, "ftol": self.tolerance},
                )
        except _Stalled:
            self.message, self.hit_iteration_limit = "The design no longer moves", False
            return self.violation < _WITHIN
        except np.linalg.LinAlgError as error:
            self.message, self.hit_iteration_limit = f"The model could not be solved: {error}", False
            self.move_to(self.history.steps[-1].design)
            return False
        self.message = result.message
        self.hit_iteration_limit = result.get("status") == _ITERATION_LIMIT
        self.move_to(self.space.design(result.x))
        if not np.isfinite(self.violation):
            self.move_to(self.history.steps[-1].design)
            return False
        self.record()
        return bool(result.success)

    @contextlib.contextmanager
    def timed(self) -> Iterator[None]:
        started, before = time.perf_counter(), self.seconds
        try:
            # A trial step may be absurd. Its overflows are not the user's concern: the end is checked.
            with np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Values in x were outside bounds")
                yield
        finally:
            self.seconds = before + time.perf_counter() - started


class _Scaled:
    """The functions of one SLSQP run. The mass is a share of that at its start."""

    def __init__(self, search: Search) -> None:
        self._search, self._start_mass, self._stalls = search, search.mass, 0
        self._last: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None

    def mass(self, vector: np.ndarray) -> float:
        self._search.visit(vector)
        return self._search.mass / self._start_mass

    def margins(self, vector: np.ndarray) -> np.ndarray:
        self._search.visit(vector)
        return -np.concatenate(self._search.excesses())

    def mass_gradient(self, vector: np.ndarray) -> np.ndarray:
        return self._gradients(vector)[0] / self._start_mass

    def margin_gradients(self, vector: np.ndarray) -> np.ndarray:
        return -self._gradients(vector)[1]

    def _gradients(self, vector: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """SLSQP asks for them once for each accepted step, which is the only sign it gives of one."""
        search = self._search
        step = np.inf if self._last is None else np.abs(vector - self._last[0]).max()
        if self._last is None or step != 0.0:
            search.visit(vector)
            search.record()
            self._stalls = self._stalls + 1 if step < _STALLED_STEP else 0
            if self._stalls >= (1 if search.violation < _WITHIN else _PATIENCE):
                raise _Stalled
            of_mass, of_excesses = search.gradients()
            rows = search.space.by_vector(np.vstack([of_mass, *of_excesses]))
            self._last = vector.copy(), rows[0], rows[1:]
        return self._last[1:]
