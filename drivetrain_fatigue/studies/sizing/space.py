"""The design variables as the one scaled vector that an optimiser sees."""

from collections.abc import Mapping, Sequence

import numpy as np

from drivetrain_fatigue.design_variables.base import Design, FreeVariable


class DesignSpace:
    """Entries run variable by variable. The vector leaves out those that are held, which keep their `start`."""

    def __init__(self, variables: Sequence[FreeVariable], start: Mapping[str, np.ndarray]) -> None:
        self.names = [free.name for free in variables]
        sizes = [start[name].size for name in self.names]
        self._ends = np.cumsum(sizes)[:-1]
        self.moves = np.array(
            [
                index not in free.held
                for free, size in zip(variables, sizes, strict=True)
                for index in range(size)
            ]
        )
        self._start = self.entries(start)
        self.scales, lower, upper = np.repeat(
            [(free.variable.scale, free.lower, free.upper) for free in variables], sizes, axis=0
        ).T
        self.lower, self.upper = (np.where(self.moves, bound, self._start) for bound in (lower, upper))
        self.bounds = (np.column_stack([self.lower, self.upper]) / self.scales[:, None])[self.moves]

    def entries(self, design: Mapping[str, np.ndarray]) -> np.ndarray:
        return np.concatenate([np.ravel(design[name]) for name in self.names])

    def inside(self, entries: np.ndarray) -> Design:
        """The nearest design inside the bounds."""
        return dict(
            zip(self.names, np.split(np.clip(entries, self.lower, self.upper), self._ends), strict=True)
        )

    def vector(self, design: Design) -> np.ndarray:
        return (self.entries(design) / self.scales)[self.moves]

    def design(self, vector: np.ndarray) -> Design:
        entries = self._start.copy()
        entries[self.moves] = vector * self.scales[self.moves]
        return self.inside(entries)

    def by_vector(self, by_entries: np.ndarray) -> np.ndarray:
        """Derivatives along the last axis, from those by the entries in their own units."""
        return (by_entries * self.scales)[..., self.moves]
