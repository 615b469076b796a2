"""What a design variable is made of. `docs/development.md` shows how to add one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from drivetrain_fatigue.physics.arrangement import Arrangement, Values

Design = dict[str, np.ndarray]  # each variable's entries, by the Group's input names
DRIVETRAIN = "geometry.components.drivetrain"


@dataclass(frozen=True, eq=False)
class DesignVariable:
    """An input of the Group that an optimiser may vary. Everything else reads `DESIGN_VARIABLES`.

    Parameters
    ----------
    key : str
        Its section under `design_variables.drivetrain`, and its key in the result's `design`.
    name : str
        The Group's input.
    home : str
        The input key that holds its value, starting with the file's role. The optimum is written back there.
    labels : tuple of str
        A report's name for each of its entries.
    unit : str
        Of the Group's input, its bounds and its prices.
    scale : float
        A step that changes the mass about as much as the other variables' steps do.
    shown : (str, str)
        The unit and the format in which a report shows it.
    start_range : function of (least values, values so far)
        The range inside which a random start makes sense, given the least value that each variable can take and
        the values drawn for those before it in the table. Both are by the Group's input names.
    most : function of the design's values
        The most that can be built, given the other variables. A start and an optimum are held to it.
    stoutest : function of the design's values
        The most that helps strength, where that is under the upper bound.
    """

    key: str
    name: str
    home: str
    labels: tuple[str, ...]
    unit: str = "m"
    scale: float = 1.0
    shown: tuple[str, str] = ("m", ".3f")
    start_range: Callable[[Values, Values], tuple[Any, Any]] = lambda least, drawn: (0.0, np.inf)
    most: Callable[[Values], Any] = lambda values: np.inf
    stoutest: Callable[[Values], Any] = lambda values: np.inf

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process finds it in its own table, as functions such as these cannot be sent."""
        from drivetrain_fatigue.design_variables import DESIGN_VARIABLES, variable_named

        if self in DESIGN_VARIABLES:
            return variable_named, (self.name,)
        return DesignVariable, (
            self.key,
            self.name,
            self.home,
            self.labels,
            self.unit,
            self.scale,
            self.shown,
        )

    def stated(self, arrangement: Arrangement) -> np.ndarray | None:
        """Its entries where the arrangement holds them, or None where they are read at its `home`."""
        return None

    def held(self, arrangement: Arrangement) -> tuple[int, ...]:
        """The entries that cannot move."""
        return ()

    def labels_in(self, bearings: Mapping[str, Any]) -> tuple[str, ...]:
        """The labels of the entries that a result with these `bearings` has."""
        return self.labels

    def written(self, entries: Any) -> float | list[float]:
        """As a result and an input file hold it."""
        values = np.ravel(entries).tolist()
        return values if len(self.labels) > 1 else values[0]

    def changes(self, entries: Any, arrangement: Arrangement) -> dict[str, Any]:
        """The input keys that give it these entries."""
        return {self.home.partition(".")[2]: self.written(entries)}


@dataclass(frozen=True)
class FreeVariable:
    """A design variable that a case turns on, with its bounds. The entries numbered in `held` do not move."""

    variable: DesignVariable
    lower: float
    upper: float
    held: tuple[int, ...] = ()

    @property
    def name(self) -> str:
        return self.variable.name

    @property
    def key(self) -> str:
        return self.variable.key
