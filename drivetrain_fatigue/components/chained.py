"""A component that also runs outside an OpenMDAO Problem, as one link of a `Chain`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from openmdao.core.explicitcomponent import ExplicitComponent


class Declared(NamedTuple):
    start: np.ndarray  # it has at least one axis, as OpenMDAO's variables do
    units: str | None


class Filled(dict[Any, np.ndarray]):
    """Arrays that are written in place, as OpenMDAO's outputs and partials are."""

    def __setitem__(self, key: Any, value: Any) -> None:
        own = self[key]
        own[...] = np.reshape(value, own.shape) if np.size(value) == own.size else value


class ChainedComponent(ExplicitComponent):
    """Remembers what `setup` declares. `compute` and `compute_partials` must accept plain dictionaries."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.declared_inputs: dict[str, Declared] = {}
        self.declared_outputs: dict[str, Declared] = {}
        self._patterns: dict[tuple[str, str], tuple[Any, Any]] = {}
        self._is_alone = False

    def set_up_alone(self) -> None:
        """In place of a Problem's setup. The component cannot join a Problem afterwards."""
        self._is_alone = True
        self.setup()

    def add_input(self, name: str, val: Any = 1.0, shape: Any = None, **meta: Any) -> Any:
        self.declared_inputs[name] = _declared(val, shape, meta)
        return None if self._is_alone else super().add_input(name, val, shape, **meta)

    def add_output(self, name: str, val: Any = 1.0, shape: Any = None, **meta: Any) -> Any:
        self.declared_outputs[name] = _declared(val, shape, meta)
        return None if self._is_alone else super().add_output(name, val, shape, **meta)

    def declare_partials(self, of: Any, wrt: Any, **meta: Any) -> Any:
        if not self._is_alone:
            return super().declare_partials(of, wrt, **meta)
        if meta.keys() - {"rows", "cols"}:
            raise TypeError(
                f"{type(self).__name__}: a chain takes only partials that compute_partials fills."
            )
        for output in [of] if isinstance(of, str) else of:
            for name in [wrt] if isinstance(wrt, str) else wrt:
                self._patterns[output, name] = meta.get("rows"), meta.get("cols")
        return None

    def outputs_at(self, inputs: Mapping[str, np.ndarray]) -> Mapping[str, np.ndarray]:
        outputs = Filled({name: own.start.copy() for name, own in self.declared_outputs.items()})
        self.compute(inputs, outputs)
        return outputs

    def tangents_at(
        self, inputs: Mapping[str, np.ndarray], tangents: Mapping[str, np.ndarray]
    ) -> dict[str, np.ndarray]:
        """The outputs' tangents from the inputs'. Each is entries by seeds, and one that is left out is zero."""
        sizes = {name: own.start.size for name, own in self.declared_outputs.items()}
        partials = Filled(
            {
                (output, name): np.zeros((sizes[output], inputs[name].size) if rows is None else len(rows))
                for (output, name), (rows, _) in self._patterns.items()
            }
        )
        self.compute_partials(inputs, partials)
        found: dict[str, np.ndarray] = {}
        for (output, name), (rows, columns) in self._patterns.items():
            if name in tangents:
                jacobian = partials[output, name]
                if rows is not None:
                    jacobian = np.zeros((sizes[output], inputs[name].size))
                    jacobian[rows, columns] = partials[output, name]
                found[output] = found.get(output, 0.0) + jacobian @ tangents[name]
        return found


def _declared(val: Any, shape: Any, meta: Mapping[str, Any]) -> Declared:
    start = np.array(val, dtype=float, ndmin=1)
    return Declared(start if shape is None else np.full(shape, start), meta.get("units"))
