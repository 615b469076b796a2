"""Skips each of WISDEM's components while its inputs stay the same, so the rotor is computed once."""

import pickle
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import openmdao.api as om
import xxhash

# WISDEM iterates between the power curve and this input of it, which never settles to the last digit.
_EFFICIENCY = "generator_efficiency"
_SETTLED = 2e-7
_KEPT_OF_THE_ROTOR = 8  # runs: WISDEM's loop passes through these on its way from a first guess


def wisdem_components(group: om.Group) -> Iterator[om.ExplicitComponent]:
    for component in group.system_iter(typ=om.ExplicitComponent):
        if any(kind.__module__.startswith("wisdem.") for kind in type(component).__mro__):
            yield component


@dataclass(frozen=True)
class _Run:
    inputs: bytes
    efficiency: np.ndarray | None
    outputs: np.ndarray
    discrete_outputs: dict[str, Any]

    def serves(self, inputs: bytes | None, efficiency: np.ndarray | None) -> bool:
        if inputs != self.inputs or efficiency is None or self.efficiency is None:
            return inputs == self.inputs
        return np.allclose(efficiency, self.efficiency, rtol=0.0, atol=_SETTLED)


Memory = dict[str, list[_Run]]  # by the component's path


class Reused:
    """Stands in for one component's `compute`. It belongs to that instance, so WISDEM's classes are untouched."""

    def __init__(self, component: om.ExplicitComponent, earlier: "list[_Run]") -> None:
        self.compute, self.runs = component.compute, 0
        self.efficiency: np.ndarray | None = None  # that it last ran with, if it takes one
        self._earlier, self._most = earlier, _KEPT_OF_THE_ROTOR if ".rotorse." in component.pathname else 1

    def __call__(self, inputs: Any, outputs: Any, *discrete: Any) -> None:
        key = _fingerprint(inputs, discrete[0] if discrete else None)
        efficiency = inputs[_EFFICIENCY].copy() if _EFFICIENCY in inputs else None
        if known := next((run for run in reversed(self._earlier) if run.serves(key, efficiency)), None):
            outputs.set_val(known.outputs)  # a finite difference may have put others there
            for name, value in known.discrete_outputs.items():
                discrete[1][name] = value
            self.efficiency = known.efficiency
            return
        self.compute(inputs, outputs, *discrete)
        self.efficiency, self.runs = efficiency, self.runs + 1
        if key is not None:
            given = dict(discrete[1].items()) if len(discrete) > 1 and discrete[1] else {}
            self._earlier[:] = [*self._earlier, _Run(key, efficiency, outputs.asarray(copy=True), given)][
                -self._most :
            ]


def _fingerprint(inputs: Any, discrete_inputs: Any) -> bytes | None:
    numbers = b"".join(value.tobytes() for name, value in inputs.items() if name != _EFFICIENCY)
    try:
        return xxhash.xxh3_128_digest(
            numbers + pickle.dumps(dict(discrete_inputs.items()) if discrete_inputs else {})
        )
    except (pickle.PicklingError, TypeError, AttributeError):
        return None


def efficiency_mismatch(model: om.Group, efficiency: np.ndarray) -> float:
    """How far the generator's efficiency is from the one that the rotor was computed with."""
    used = (each.compute.efficiency for each in wisdem_components(model) if ".rotorse." in each.pathname)
    return max((float(np.abs(each - efficiency).max()) for each in used if each is not None), default=0.0)


def reuse_results(model: om.Group, memory: "Memory | None" = None) -> None:
    """Turbines whose rotors have the same modeling options may share a `memory`, and so one analysis of the rotor."""
    for component in wisdem_components(model):
        shared = memory if memory is not None and ".rotorse." in component.pathname else {}
        component.compute = Reused(component, shared.setdefault(component.pathname, []))
