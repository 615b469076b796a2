"""What a check is made of. `docs/development.md` shows how to add one."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values

ACTIVE = 1e-3  # a constraint this near its limit governs the design


class Kind(Enum):
    """What a constraint's value is. That sets its unit, and how closely it must meet its limit."""

    RATIO = "", 0.0, 2e-5
    LENGTH = "m", 1e-6, 0.0
    ANGLE = "deg", 1e-6, 0.0

    def __init__(self, unit: str, tolerance: float, margin: float) -> None:
        self.unit = unit
        self.tolerance = tolerance  # how far past its limit a value still passes
        self.margin = margin  # how far inside it the optimiser aims, so that its last rounding error passes


class Priority(Enum):
    """The weight of a broken constraint where no design passes all: to be built, not to break, to last."""

    BUILDABLE = 100.0
    STRONG = 10.0
    LASTING = 1.0


@dataclass(frozen=True)
class Price:
    """The engineer's quantity behind a limit: one `unit` more of it moves the limit by `limit_per_unit`."""

    quantity: str
    unit: str
    limit_per_unit: float
    value: float | None = None  # of the quantity, where it is not the limit itself


@dataclass(frozen=True)
class Constraint:
    """One limit on one output of the Group. A check gives one, or one for each bearing."""

    name: str  # in the result
    output: str  # promoted name in the Group
    limit: float
    at_most: bool  # else at least
    enabled: bool = True
    kind: Kind = Kind.RATIO
    priority: Priority = Priority.STRONG
    indices: tuple[int, ...] | None = None  # into the flattened output
    price: Price | None = None
    check: str = ""  # the key of the check that gave it
    bearing: str | None = None  # the one that it is about

    @property
    def sign(self) -> float:
        """Times (value - limit), it is positive where the constraint is broken."""
        return 1.0 if self.at_most else -1.0

    def select(self, output: np.ndarray) -> np.ndarray:
        """The entries of the output that are limited, flat."""
        values = np.ravel(output)
        return values if self.indices is None else values[list(self.indices)]

    def worst(self, output: np.ndarray) -> float:
        return float(self.sign * (self.sign * self.select(output)).max())

    def excess(self, value: Any) -> Any:
        """How far past its limit a value is; negative inside it."""
        return self.sign * (value - self.limit)

    def holds(self, value: float) -> bool:
        """False for NaN too."""
        return bool(self.excess(value) <= self.kind.tolerance)


def ultimate_columns(arrangement: Arrangement, cases: int) -> int:
    """Of an ultimate response: every case at one end of the rollers' play, and then every case at the other."""
    return cases * arrangement.play_ends


@dataclass(frozen=True)
class Setting:
    """What a check may know of a case: all that no optimiser varies."""

    arrangement: Arrangement
    rules: Mapping[str, Any]  # `constraints.drivetrain` of the analysis file, with defaults
    rules_place: Place
    section: Mapping[str, Any]  # `DrivetrainFatigue` of the modeling file, with defaults
    section_place: Place
    safety_factors: Mapping[str, float]  # gamma_f, gamma_m and gamma_n
    ultimate_cases: int

    @property
    def ultimate_columns(self) -> int:
        return ultimate_columns(self.arrangement, self.ultimate_cases)

    @property
    def gamma(self) -> float:
        return float(np.prod(list(self.safety_factors.values())))


@dataclass(frozen=True, eq=False)
class Check:
    """A requirement on the design. The Group, both drivers, prices and the report all read `CHECKS`.

    Parameters
    ----------
    key : str
        Its section under `constraints.drivetrain`, and its name in the result. With no such section in the
        schema, the check is always on.
    label : str
        Its name in a report.
    kind, priority : Kind, Priority
        What its value is, and how much a breach counts where no design passes.
    limit : float or str
        The limit, or the key of its section that holds it. Where that key is left out, there is no constraint.
    at_most : bool
        Whether the value passes under the limit, or else over it.
    reads : tuple of str, or a function of the `Setting` that gives one
        The Group's variables that `measure` is handed. It gets no others, so a forgotten one is an error.
    measure : function of (values, Setting)
        Gives the value, of any shape, using only operators and `numerics.dual`. The Group wraps it in a component
        with exact partials, whose output is `constr_<key>`. Leave it out where a component of the Group gives
        `output` already.
    output : str
        That output, if it is not `constr_<key>`.
    applies : function of the `Setting`
        Whether the case has the part that is checked.
    price : function of (starting values, Setting)
        Gives the `Price` of the limit.
    inputs : function of its section
        Gives the Group's inputs that the section sets.
    split : function of (Constraint, starting values, Setting)
        Makes the constraints from the one that the fields above describe, such as one for each bearing.
    labels : mapping
        A report's names for those constraints.
    refuse : function of the `Setting`
        Raises `InputError` for a request that cannot be served.
    needs_ultimate_loads : bool
        Without ultimate cases it gives no constraint, and is refused if it is on.
    by_frame3dd : bool
        Whether the result sets Frame3DD's value beside the beam equations'.
    if_broken : str
        What it means for the design, for the warning that it fails while it is off.
    """

    key: str
    label: str
    kind: Kind = Kind.RATIO
    priority: Priority = Priority.STRONG
    limit: float | str = 1.0
    at_most: bool = True
    reads: tuple[str, ...] | Callable[[Setting], Iterable[str]] = ()
    measure: Callable[[Values, Setting], Array] | None = None
    output: str = ""
    applies: Callable[[Setting], bool] = lambda setting: True
    price: Callable[[Values, Setting], Price] | None = None
    inputs: Callable[[Mapping[str, Any]], Mapping[str, float]] = lambda rule: {}
    split: Callable[[Constraint, Values, Setting], Iterable[Constraint]] | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    refuse: Callable[[Setting], None] | None = None
    needs_ultimate_loads: bool = False
    by_frame3dd: bool = False
    if_broken: str = ""

    @property
    def output_name(self) -> str:
        return self.output or f"constr_{self.key}"

    def is_on(self, setting: Setting) -> bool:
        return self.key not in setting.rules or setting.rules[self.key]["flag"]

    def is_rated(self, setting: Setting) -> bool:
        """Whether the Group gives its value, on or off."""
        return self.applies(setting) and (setting.ultimate_cases > 0 or not self.needs_ultimate_loads)

    def constraints(self, values: Values, setting: Setting) -> Iterable[Constraint]:
        """`values` are those that the Group starts from."""
        limit = setting.rules[self.key].get(self.limit) if isinstance(self.limit, str) else self.limit
        if limit is None and self.is_on(setting):
            self.refuse_missing(str(self.limit), setting)
        if self.refuse:
            self.refuse(setting)
        if limit is None or not self.is_rated(setting):
            return ()
        whole = Constraint(
            self.key,
            self.output_name,
            limit,
            self.at_most,
            self.is_on(setting),
            self.kind,
            self.priority,
            price=self.price(values, setting) if self.price else None,
            check=self.key,
        )
        return self.split(whole, values, setting) if self.split else (whole,)

    def refuse_missing(self, key: str, setting: Setting) -> None:
        (setting.rules_place / self.key / key).refuse(
            "is missing. There is no default: take it from the maker or your standard."
        )
