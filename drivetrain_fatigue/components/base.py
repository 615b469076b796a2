"""What every component over a pure function shares: declaring variables, and exact sparse partials."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from drivetrain_fatigue.components.chained import ChainedComponent
from drivetrain_fatigue.components.variables import VARIABLES, Variable
from drivetrain_fatigue.numerics.dual import Array, Dual
from drivetrain_fatigue.physics.arrangement import Values


class PureComponent(ChainedComponent):
    """Subclasses declare variables with `takes`, `gives` and `depends`, and implement `evaluate`.

    Partials come from running `evaluate` on `Dual` arrays, which apply the chain rule at each operation. An output
    that moves with an input that it did not declare is an error, where OpenMDAO would take the partial as zero.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.start_values: Values = {}  # for inputs, in place of the harmless ones
        self.constants: frozenset[str] = frozenset()  # inputs by which no partial is wanted
        self._pure_entries: dict[tuple[str, str], tuple[np.ndarray, np.ndarray]] = {}
        self._pure_shapes: dict[str, tuple[int, ...]] = {}
        self._pure_seeds: dict[str, np.ndarray] = {}

    def evaluate(self, values: Values) -> dict[str, Array]:
        raise NotImplementedError

    def takes(self, *names: str) -> None:
        """Inputs from `VARIABLES`."""
        for name in names:
            units, desc, val = VARIABLES[name]
            self.takes_array(name, np.array(val), units, desc)

    def takes_cases(self, name: str, variable: Variable) -> None:
        """An input from `by_load_case`."""
        self.takes_array(name, np.array(variable.val), variable.units, variable.desc, by_case=True)

    def takes_pointwise(self, name: str, variable: Variable) -> None:
        """An input whose entries each affect only the same entry of an output. See `depends_pointwise`."""
        self.takes_array(name, np.array(variable.val), variable.units, variable.desc)
        self._pure_seeds[name] = np.zeros_like(self._pure_seeds[name])

    def takes_array(
        self, name: str, val: np.ndarray, units: str | None, desc: str, by_case: bool = False
    ) -> None:
        """With `by_case`, the last axis holds load cases that do not affect each other."""
        val = np.reshape(self.start_values.get(name, val), val.shape)
        self.add_input(name, val if val.ndim else float(val), units=units, desc=desc)
        self.__dict__.pop("_seeding", None)  # the component may be set up again with other sizes
        self._pure_shapes[name] = val.shape
        self._pure_seeds[name] = np.arange(val.size) // (val.shape[-1] if by_case else 1)

    def shape_of(self, name: str) -> tuple[int, ...]:
        """Of a variable that has been declared."""
        return self._pure_shapes[name]

    def gives(self, name: str, wrt: Iterable[str]) -> None:
        """An output from `VARIABLES`, and the inputs that it depends on."""
        units, desc, val = VARIABLES[name]
        self.gives_array(name, np.shape(val), units, desc, wrt)

    def gives_array(
        self, name: str, shape: tuple[int, ...], units: str | None, desc: str, wrt: Iterable[str] = ()
    ) -> None:
        self.add_output(name, shape=shape or 1, units=units, desc=desc)
        self._pure_shapes[name] = shape
        self.depends(name, wrt)

    def depends(self, output: str, wrt: Iterable[str], where: Any = True) -> None:
        """`where` marks the entries that can differ from zero, broadcast to output shape + input shape."""
        for name in () if self._is_alone else wrt:
            entries = np.broadcast_to(where, self._pure_shapes[output] + self._pure_shapes[name])
            rows, columns = np.nonzero(entries.reshape(-1, len(self._pure_seeds[name])))
            self.depends_at(output, name, rows, columns)

    def depends_case_by_case(self, output: str, name: str) -> None:
        """Each load case of the output depends on the same case of the input, and on no other."""
        if self._is_alone:
            return
        cases = self._pure_shapes[name][-1]
        rows = np.arange(np.prod(self._pure_shapes[output]))[:, None]
        columns = rows % cases + np.arange(0, len(self._pure_seeds[name]), cases)
        self.depends_at(output, name, np.broadcast_to(rows, columns.shape).ravel(), columns.ravel())

    def depends_pointwise(self, output: str, name: str) -> None:
        """The output's last axes have the input's shape."""
        rows = np.arange(np.prod(self._pure_shapes[output]))
        self.depends_at(output, name, rows, rows % len(self._pure_seeds[name]))

    def depends_at(self, output: str, name: str, rows: np.ndarray, columns: np.ndarray) -> None:
        if len(rows) and name not in self.constants and not self._is_alone:
            self.declare_partials(output, name, rows=rows, cols=columns)
            self._pure_entries[output, name] = rows, self._pure_seeds[name][columns]

    def values_of(self, inputs: Any) -> dict[str, Array]:
        return {name: value.reshape(self._pure_shapes[name])[()] for name, value in inputs.items()}

    def compute(self, inputs: Any, outputs: Any) -> None:
        for name, value in self.evaluate(self.values_of(inputs)).items():
            outputs[name] = value

    def compute_partials(self, inputs: Any, partials: Any) -> None:
        values = self.values_of(inputs)
        first_seed, tangents = self._seeding
        results = self.evaluate(
            values | {name: Dual(values[name], tangent) for name, tangent in tangents.items()}
        )
        for (output, name), (rows, seeds) in self._pure_entries.items():
            if isinstance(result := results[output], Dual):
                by_seed = result.tangent.reshape(-1, result.tangent.shape[-1])
                partials[output, name] = by_seed[rows, first_seed[name] + seeds]
        for output, result in results.items():
            if isinstance(result, Dual):
                self._refuse_undeclared(output, result)

    def tangents_at(
        self, inputs: Mapping[str, np.ndarray], tangents: Mapping[str, np.ndarray]
    ) -> dict[str, np.ndarray]:
        """In a chain the tangents go straight through `evaluate`, so no partial is formed or declared."""
        values = self.values_of(inputs)
        for name, tangent in tangents.items():
            values[name] = Dual(values[name], tangent.reshape(*self._pure_shapes[name], -1))
        return {
            name: result.tangent.reshape(-1, result.tangent.shape[-1])
            for name, result in self.evaluate(values).items()
            if isinstance(result, Dual)
        }

    def _refuse_undeclared(self, output: str, result: Dual) -> None:
        first_seed = self._seeding[0]
        moves = (np.abs(result.tangent) > 0).reshape(-1, result.tangent.shape[-1]).any(0)
        for name, does in zip(
            first_seed, np.logical_or.reduceat(moves, list(first_seed.values())), strict=True
        ):
            if does and (output, name) not in self._pure_entries:
                raise RuntimeError(f"{self.msginfo}: {output} depends on {name}, but does not declare it.")

    @cached_property
    def _seeding(self) -> tuple[dict[str, int], dict[str, np.ndarray]]:
        """Where each input's directions start among all of them, and its tangent."""
        seeds = {name: each for name, each in self._pure_seeds.items() if name not in self.constants}
        counts = [int(each[-1]) + 1 for each in seeds.values()]
        first_seed, directions = (
            dict(zip(seeds, accumulate(counts, initial=0), strict=False)),
            np.eye(sum(counts)),
        )
        return first_seed, {
            name: directions[first_seed[name] + each].reshape(*self._pure_shapes[name], -1)
            for name, each in seeds.items()
        }
