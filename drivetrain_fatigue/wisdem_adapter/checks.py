"""WISDEM's own constraints, in the form of our result's checks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import openmdao.api as om

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.results.design import (
    CheckOutcome,
)

_NO_BOUND = 1e29  # OpenMDAO stands 1e30 in for none
_ACTIVE = 1e-3
_UNITS = {"length": "m", "height": "m", "access": "m", "ecc": "m"}


@dataclass(frozen=True)
class Limit:
    output: str
    bound: Any
    at_most: bool
    enabled: bool = True
    indices: Any = None
    tolerance: float = 0.0
    suffix: str = ""

    @property
    def name(self) -> str:
        """A drivetrain constraint's key in the analysis file, and any other's variable in WISDEM."""
        if not self.output.startswith("drivese.constr_"):
            return self.output + self.suffix
        key = self.output.removeprefix("drivese.constr_")
        return key.removesuffix("_vonmises").removesuffix("_defl") + self.suffix

    def check(self, problem: om.Problem) -> CheckOutcome:
        values = problem.get_val(self.output, indices=self.indices).ravel()
        bounds = np.broadcast_to(np.ravel(self.bound), values.shape)
        excess = (values - bounds) * (1.0 if self.at_most else -1.0)
        worst = excess.argmax()
        return {
            "name": self.name,
            "value": float(values[worst]),
            "limit": float(bounds[worst]),
            "sense": "at most" if self.at_most else "at least",
            "unit": _UNITS.get(self.name, ""),
            "enabled": self.enabled,
            "passes": bool(excess[worst] <= self.tolerance),
            "active": bool(self.enabled and abs(excess[worst]) <= _ACTIVE),
        }


class Collector:
    """Stands in for a Problem in WISDEM's `set_constraints`, to learn what the analysis file turns on."""

    def __init__(self) -> None:
        self.model = self
        self.constraints: list[tuple[str, dict[str, Any]]] = []

    def add_constraint(self, name: str, **keywords: Any) -> None:
        self.constraints.append((name, keywords))


def limits_of(case: Case, collected: Collector) -> list[Limit]:
    """Those that are on, then those that a heavier or longer shaft is likely to break."""
    # An optimiser meets WISDEM's constraints only to its own tolerance, and Frame3DD has single precision.
    tolerance = min(max(case.analysis.tolerance, 1e-4), _ACTIVE)
    limits = [limit for each in collected.constraints for limit in _sides(*each, tolerance)]
    watched = [
        Limit("drivese.constr_length", 0.0, False, enabled=False),
        Limit("drivese.constr_height", 0.0, False, enabled=False),
        Limit("drivese.constr_bedplate_vonmises", 1.0, True, enabled=False),
        *[Limit("drivese.constr_hss_vonmises", 1.0, True, enabled=False)]
        * (not case.arrangement.direct_drive),
    ]
    return limits + [each for each in watched if each.output not in {limit.output for limit in limits}]


def _sides(output: str, keywords: dict[str, Any], tolerance: float) -> Iterator[Limit]:
    bounds = {
        side: bound
        for side in ("lower", "upper")
        if (bound := keywords.get(side, keywords.get("equals"))) is not None
        and np.abs(bound).min() < _NO_BOUND
    }
    for side, bound in bounds.items():
        scale = max(abs(keywords.get("ref") or 1.0), float(np.abs(bound).max()))
        suffix = f".{side}" if len(bounds) > 1 else ""
        yield Limit(output, bound, side == "upper", True, keywords.get("indices"), tolerance * scale, suffix)
