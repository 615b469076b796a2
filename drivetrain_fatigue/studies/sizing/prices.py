"""What each active constraint and bound costs, from the Lagrange multipliers at the optimum."""

from typing import Any

import numpy as np
from scipy.optimize import nnls

from drivetrain_fatigue.studies.sizing.converge import ACTIVE
from drivetrain_fatigue.studies.sizing.search import Search, scale_of

_BINDING = 0.1 * ACTIVE  # tighter than for display, as a near neighbour would take a share of the multiplier
_NEGLIGIBLE = 1e-7  # of the mass, for one scaled unit


def active_bounds(search: Search) -> list[dict[str, Any]]:
    bounds, column = [], 0
    for variable, values in zip(search.variables, search.design.values(), strict=True):
        for index, value in enumerate(values):
            for side, bound in (("lower", variable.lower), ("upper", variable.upper)):
                if abs(value - bound) <= _BINDING * scale_of(variable):
                    name = variable.key + (f"[{index}]" if len(values) > 1 else "")
                    bounds.append({"name": name, "side": side, "value": bound, "column": column + index})
        column += len(values)
    return bounds


def prices(search: Search) -> list[dict[str, Any]]:
    """Each price is the change in optimal mass for one unit more of its quantity; negative saves mass.

    The multipliers are the non-negative weights with which the active gradients balance that of the mass.
    """
    scales = np.concatenate(
        [np.full(len(search.design[each.name]), scale_of(each)) for each in search.variables]
    )
    mass_gradient, gradients = search.gradients()
    entries, normals = [], []
    for constraint, excess, gradient in zip(search.constraints, search.excesses(), gradients, strict=True):
        if constraint.price and excess.max() > -_BINDING:
            price = constraint.price
            entries.append(
                (constraint.name, price.quantity, price.unit, -constraint.sign * price.limit_per_unit)
            )
            normals.append(gradient[excess > -_BINDING])
    for bound in active_bounds(search):
        sign = 1.0 if bound["side"] == "upper" else -1.0
        entries.append(
            (
                f"{bound['name']}.{bound['side']}_bound",
                f"{bound['side']} bound on {bound['name']}",
                "m",
                -sign,
            )
        )
        normals.append(sign * np.eye(len(scales))[[bound["column"]]])
    if not entries:
        return []
    weights, _ = nnls((np.vstack(normals) * scales).T, -mass_gradient * scales / search.mass)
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
