"""What a sweep was asked to combine."""

import itertools
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from drivetrain_fatigue.errors import InputError, suggestion
from drivetrain_fatigue.inputs.documents import SECTION, locate
from drivetrain_fatigue.inputs.schema import load_schema
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES

MAX_RUNS = 5000
BEARINGS = ("mb1", "mb2")
OTHER_COMPONENTS = "components.drivetrain.other_components"
_TYPE_KEYS = {
    key: name
    for name in BEARINGS
    for key in (f"modeling.{SECTION}.bearings.{name}.type", f"geometry.{OTHER_COMPONENTS}.{name}Type")
}


@dataclass(frozen=True)
class SweepAxis:
    key: str  # as the user spelt it
    path: str  # in full, from the file's role on
    values: tuple[Any, ...]

    @property
    def unit(self) -> str:
        role, *steps = self.path.split(".")
        rule, unit = load_schema(f"{role}.yaml"), ""
        for step in steps:
            rule = rule.get("items", {}) if step.isdigit() else rule.get("properties", {}).get(step, {})
            unit = rule.get("unit", unit)
        return unit


@dataclass(frozen=True)
class Combination:
    types: tuple[tuple[str, str], ...]  # bearing and type, where the sweep names one
    picks: tuple[int, ...]  # which value of each axis


@dataclass(frozen=True)
class Grid:
    types: Mapping[str, tuple[str, ...]]
    axes: tuple[SweepAxis, ...]
    starts: int

    @property
    def size(self) -> int:
        choices = [*self.types.values(), *(axis.values for axis in self.axes)]
        return self.starts * math.prod(map(len, choices))

    def combinations(self) -> Iterator[Combination]:
        for types in itertools.product(*self.types.values()):
            for picks in itertools.product(*(range(len(axis.values)) for axis in self.axes)):
                yield Combination(tuple(zip(self.types, types, strict=True)), picks)

    def values_of(self, combination: Combination) -> list[tuple[SweepAxis, Any]]:
        return [(axis, axis.values[pick]) for axis, pick in zip(self.axes, combination.picks, strict=True)]


def make_grid(types: Mapping[str, Any], vary: Iterable[tuple[str, Any]], starts: int) -> Grid:
    """`types` has each bearing's types or None. Varying a type's key is the same as naming the types."""
    if isinstance(starts, bool) or not isinstance(starts, int) or starts < 1:
        raise InputError(f"The number of starts must be a whole number of at least 1, not {starts}.")
    named = {name: _type_names(name, given) for name, given in types.items() if given is not None}
    axes: dict[str, SweepAxis] = {}
    for key, values in vary:
        role, steps = locate(key)
        path = ".".join([role, *steps])
        if path in axes or _TYPE_KEYS.get(path) in named:
            raise InputError(f"{key} is varied twice. Give all its values in one list.")
        if path in _TYPE_KEYS:
            named[_TYPE_KEYS[path]] = _type_names(_TYPE_KEYS[path], values)
        else:
            axes[path] = SweepAxis(key.strip(), path, _distinct(key, values))
    grid = Grid(dict(sorted(named.items())), tuple(axes.values()), starts)
    if grid.size > MAX_RUNS:
        raise InputError(
            f"This sweep has {grid.size:,} runs, and the limit is {MAX_RUNS:,}. "
            "Give fewer values or starts, or split it."
        )
    return grid


def _type_names(bearing: str, given: Any) -> tuple[str, ...]:
    words = [word for word in given.split(",") if word.strip()] if isinstance(given, str) else given
    names = _distinct(bearing, [str(word).strip().upper() for word in words])
    for name in names:
        if name not in BEARING_TYPES:
            raise InputError(f"{bearing} cannot be of type '{name}'. {suggestion(name, BEARING_TYPES)}")
    return names


def _distinct(key: str, given: Any) -> tuple[Any, ...]:
    """As plain JSON values, in the order given."""
    is_list = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    listed = list(itertools.islice(given, MAX_RUNS + 1)) if is_list else [given]
    if not listed:
        raise InputError(f"{key} has no values to try. List them, with commas between.")
    if len(listed) > MAX_RUNS:
        raise InputError(f"{key} has over {MAX_RUNS:,} values, the limit of a sweep's runs. Give fewer.")
    values = json.loads(json.dumps(listed, default=_plain))
    by_value = {value if isinstance(value, int | float) else repr(value): value for value in values}
    return tuple(by_value.values())


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)
