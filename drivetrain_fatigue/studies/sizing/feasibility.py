"""The design that breaks the constraints least, for when SLSQP has found none that passes."""

import numpy as np
from scipy.optimize import minimize

from drivetrain_fatigue.studies.sizing.search import Search

_MASS_WEIGHT = 1e-3  # only to choose among designs that break them equally
_MAX_ITERATIONS = 100


def least_violation(search: Search) -> None:
    """Move to a minimum of the weighted sum of violations. A sum, unlike a maximum, blames few constraints."""
    space = search.space
    weights = np.array([each.priority.value for each in search.constraints])
    owner = np.repeat(np.eye(len(weights)), [len(each) for each in search.excesses()], axis=0)
    start, per_kg = space.vector(search.design), _MASS_WEIGHT / search.mass
    count, current, best, gradients = len(start), start, (np.inf, search.design), None

    def visit(x: np.ndarray) -> None:
        nonlocal current, best, gradients
        if not np.array_equal(x[:count], current):
            search.visit(x[:count])
            current, gradients = x[:count].copy(), None
            best = min(best, (penalty(), search.design), key=lambda found: found[0])

    def slacks() -> np.ndarray:
        return np.array([each.max(initial=0.0) for each in search.excesses()])

    def penalty() -> float:
        return float(np.nan_to_num(weights @ slacks() + per_kg * search.mass, nan=np.inf))

    def gradients_at(x: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
        nonlocal gradients
        visit(x)
        gradients = gradients or search.gradients()
        return gradients

    def cost(x: np.ndarray) -> float:
        visit(x)
        return per_kg * search.mass + weights @ x[count:]

    def margins(x: np.ndarray) -> np.ndarray:
        visit(x)
        return owner @ x[count:] - np.concatenate(search.excesses())

    best = (penalty(), search.design)
    with search.timed():
        try:  # noqa: SIM105
            minimize(
                cost,
                np.concatenate([start, slacks()]),
                jac=lambda x: np.concatenate([per_kg * space.by_vector(gradients_at(x)[0]), weights]),
                bounds=[*space.bounds, *[(0.0, None)] * len(weights)],
                constraints={
                    "type": "ineq",
                    "fun": margins,
                    "jac": lambda x: np.hstack([-space.by_vector(np.vstack(gradients_at(x)[1])), owner]),
                },
                method="SLSQP",
                options={"maxiter": _MAX_ITERATIONS, "ftol": 1e-6},
            )
        except np.linalg.LinAlgError:
            pass  # the best design so far stands
    search.move_to(best[1])
    search.record()
