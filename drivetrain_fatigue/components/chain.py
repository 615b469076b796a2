"""The Group's components run one after another, for our own searches and ratings.

A Problem's set-up and linear solves cost several times what these small components do. A chain runs a component
only when one of its outputs is read, and carries derivatives forward along the few design variables.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from drivetrain_fatigue.components.chained import ChainedComponent, Declared


class Chain:
    """Components joined by the names of their variables, as if each were promoted.

    Parameters
    ----------
    parts : mapping
        By name, each after those whose outputs it reads. None has been set up.
    start : mapping
        Values for inputs, in place of the components' own.
    """

    def __init__(self, parts: Mapping[str, ChainedComponent], start: Mapping[str, Any]) -> None:
        self.parts = dict(parts)
        self._inputs: dict[str, np.ndarray] = {}
        self._outputs: dict[str, np.ndarray] = {}
        self._makers: dict[str, ChainedComponent] = {}
        declared: dict[str, Declared] = {}
        for label, part in self.parts.items():
            part.set_up_alone()
            for name, own in part.declared_inputs.items():
                first = declared.setdefault(name, own)
                if (first.units, first.start.shape) != (own.units, own.start.shape):
                    raise ValueError(f"{label} takes {name} in another unit or shape than it has.")
                if name not in self._makers and name not in self._inputs:
                    self._inputs[name] = _shaped(start.get(name, own.start), own.start)
            if repeated := declared.keys() & part.declared_outputs.keys():
                raise ValueError(f"{label} gives {', '.join(repeated)}, which an earlier part has already.")
            declared |= part.declared_outputs
            self._makers |= dict.fromkeys(part.declared_outputs, part)

    def __contains__(self, name: str) -> bool:
        return name in self._inputs or name in self._makers

    def __getitem__(self, name: str) -> np.ndarray:
        """An input or an output, in its own unit. Do not write to it."""
        if name in self._inputs:
            return self._inputs[name]
        if name not in self._outputs:
            part = self._makers[name]
            inputs = self._inputs_of(part)
            with np.errstate(all="ignore"):  # a trial design may be absurd; callers check what they read
                self._outputs.update(part.outputs_at(inputs))
        return self._outputs[name]

    def _inputs_of(self, part: ChainedComponent) -> dict[str, np.ndarray]:
        return {name: self[name] for name in part.declared_inputs}

    def set(self, values: Mapping[str, Any]) -> bool:
        """Give inputs new values. False if they had them already."""
        shaped = {name: _shaped(value, self._inputs[name]) for name, value in values.items()}
        changed = {name for name, value in shaped.items() if value.tobytes() != self._inputs[name].tobytes()}
        self._inputs |= shaped
        self._forget_after(changed)
        return bool(changed)

    def forget(self, *labels: str) -> None:
        """Call it after changing the options or the state of these parts. With none, of any part."""
        self._forget_after(
            [name for label in labels or self.parts for name in self.parts[label].declared_outputs]
        )

    def _forget_after(self, names: Iterable[str]) -> None:
        stale = {*names}
        for part in self.parts.values():
            if not stale.isdisjoint(part.declared_inputs):
                stale.update(part.declared_outputs)
        self._outputs = {name: value for name, value in self._outputs.items() if name not in stale}

    def totals(self, outputs: Iterable[str], inputs: Sequence[str]) -> dict[str, np.ndarray]:
        """Each output's exact derivatives: its entries by those of all the inputs, one input after another."""
        ends = np.cumsum([self._inputs[name].size for name in inputs])
        tangents = dict(zip(inputs, np.split(np.eye(ends[-1]), ends[:-1]), strict=True))
        visited: set[int] = set()

        def reach(name: str) -> None:
            part = self._makers.get(name)
            if part is None or id(part) in visited:
                return
            visited.add(id(part))
            for source in part.declared_inputs:
                reach(source)
            if moving := {source: tangents[source] for source in part.declared_inputs if source in tangents}:
                tangents.update(part.tangents_at(self._inputs_of(part), moving))

        found = {}
        with np.errstate(all="ignore"):
            for name in outputs:
                reach(name)
                found[name] = tangents[name] if name in tangents else np.zeros((self[name].size, ends[-1]))
        return found


def _shaped(value: Any, like: np.ndarray) -> np.ndarray:
    entries = np.array(value, dtype=float)
    return entries.reshape(like.shape) if entries.size == like.size else np.full(like.shape, entries)
