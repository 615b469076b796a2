"""What each active constraint and bound costs, from the Lagrange multipliers at the optimum."""

import numpy as np
from scipy.optimize import nnls

from drivetrain_fatigue.results.design import MassPrice
from drivetrain_fatigue.studies.sizing.account import on_bounds
from drivetrain_fatigue.studies.sizing.search import BINDING, Search

_NEGLIGIBLE = 1e-7  # of the mass, for one scaled unit


def prices(search: Search) -> list[MassPrice]:
    """Each price is the change in optimal mass for one unit more of its quantity; negative saves mass.

    The multipliers are the non-negative weights with which the active gradients balance that of the mass.
    """
    space = search.space
    mass_gradient, gradients = search.gradients()
    entries, normals = [], []
    for constraint, excess, gradient in zip(search.constraints, search.excesses(), gradients, strict=True):
        if constraint.price and excess.max() > -BINDING:
            price = constraint.price
            entries.append(
                (constraint.name, price.quantity, price.unit, -constraint.sign * price.limit_per_unit)
            )
            normals.append(gradient[excess > -BINDING])
    units = {free.name: free.variable.unit for free in search.variables}
    for entry in on_bounds(search.design, search.bounds):
        bound = entry.written
        sign = 1.0 if bound["side"] == "upper" else -1.0
        entries.append(
            (
                f"{bound['name']}.{bound['side']}_bound",
                f"{bound['side']} bound on {bound['name']}",
                units[entry.bounds.name],
                -sign,
            )
        )
        normals.append(sign * np.eye(len(space.scales))[[entry.column]])
    if not entries:
        return []
    weights, _ = nnls(space.by_vector(np.vstack(normals)).T, -space.by_vector(mass_gradient) / search.mass)
    multipliers = np.add.reduceat(weights, np.cumsum([0, *map(len, normals[:-1])]))
    return [
        {
            "name": name,
            "quantity": quantity,
            "unit": unit,
            "kg_per_unit": float(multiplier * search.mass * factor),
        }
        for (name, quantity, unit, factor), multiplier in zip(entries, multipliers, strict=True)
        if multiplier > _NEGLIGIBLE
    ]
