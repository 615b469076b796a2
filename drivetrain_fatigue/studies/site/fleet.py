"""The failures to expect among a site's main bearings."""

import math
from dataclasses import asdict, dataclass
from typing import cast

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.physics.reliability import compare_observed, first_failure, fleet_curves
from drivetrain_fatigue.results.site import FleetFailures

CONFIDENCE = 0.9
_STEPS = 100
_OLDEST = 200.0  # years


@dataclass(frozen=True)
class Observed:
    failures: int
    age: float  # of the fleet, in years

    @classmethod
    def of(cls, failures: int | None, age: float | None) -> "Observed | None":
        if failures is None and age is None:
            return None
        if failures is None or age is None:
            raise InputError(
                "Observed failures and the fleet's age go together. Give both --failures and --age."
            )
        if not 0 < age <= _OLDEST:
            raise InputError(
                f"A fleet's age of {age:g} is not between 0 and {_OLDEST:g}. Give --age in years."
            )
        if failures < 0:
            raise InputError(f"{failures} is not a count of failures. Give --failures as 0 or more.")
        return cls(failures, age)


def fleet_failures(l10: np.ndarray, design_life: float, observed: Observed | None) -> FleetFailures:
    """`l10` has an entry for each bearing of each turbine."""
    last = max(design_life, observed.age if observed else 0.0)
    curves = fleet_curves(l10, np.linspace(0.0, last, _STEPS + 1), CONFIDENCE)
    at_end = fleet_curves(l10, [design_life], CONFIDENCE)
    first = asdict(first_failure(l10, CONFIDENCE))
    result = {
        "first_failure": {key: float(age) if math.isfinite(age) else None for key, age in first.items()},
        "at_design_life": {key: values.item() for key, values in vars(at_end).items()},
        "curves": {key: values.tolist() for key, values in vars(curves).items()},
    }
    if observed:
        fit = compare_observed(l10, observed.age, observed.failures, CONFIDENCE)
        result["observed"] = {"age": observed.age, **asdict(fit)}
    return cast(FleetFailures, result)
