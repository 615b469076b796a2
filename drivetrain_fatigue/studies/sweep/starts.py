"""Seeded starting designs."""

import random

import numpy as np

from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.inputs.case import Case


def with_start(case: Case, number: int) -> Case:
    """Start 1 is the design as given. The others are uniform within the bounds, and seeded by their number."""
    if number == 1:
        return case
    generator = random.Random(number)  # its sequence, unlike NumPy's, is the same in every version
    bounds = {free.name: (free.lower, free.upper) for free in case.analysis.variables}
    least = case.values | {name: lower for name, (lower, _) in bounds.items()}
    drawn = dict(case.values)
    changes: dict[str, object] = {}
    for variable in DESIGN_VARIABLES:
        # Every variable takes its draws, so that turning one off does not change the others' starts.
        shares = np.array([generator.random() for _ in variable.labels])
        if variable.name in bounds:
            shares = shares[: np.size(drawn[variable.name])]  # not every bearing has rollers
            low, high = (np.clip(end, *bounds[variable.name]) for end in variable.start_range(least, drawn))
            drawn[variable.name] = low + shares * (high - low)
            changes |= variable.changes(drawn[variable.name], case.arrangement)
    return case.with_changes(changes)
