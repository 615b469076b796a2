"""A table of extremes: one row of simultaneous hub loads for each, with its load case and safety factor."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads import frames
from drivetrain_fatigue.loads.formats import format_of, open_raw
from drivetrain_fatigue.loads.levels import AMOUNTS
from drivetrain_fatigue.loads.options import ChannelChoice, ReadOptions
from drivetrain_fatigue.loads.quantities import HUB_LOADS
from drivetrain_fatigue.loads.raw import RawFile, name_key
from drivetrain_fatigue.loads.selection import Selector, pick_channel, values_of
from drivetrain_fatigue.loads.ultimate import UltimateCase

MAX_ROWS = 500
_MAX_BYTES = 2_000_000  # a larger table is a time series
_CASE = re.compile(r"((design)?loadcase|dlc|case|lc|lastfall)(name|id|no\.?)?|name|file(name)?")
_FACTOR = re.compile(
    r"(partial|load)?(safety)?factor|p?sf|(gamma|\u03b3)f?|(teil)?sicherheits(faktor|beiwert)"
)
_EXTREME = re.compile(r"load|component|channel|extreme|type|min/max|max/min|column\d")
_FACTOR_RANGE = (0.9, 3.0)


@dataclass(frozen=True)
class TabulatedCase:
    """As the table has it, in SI at the apex."""

    name: str
    extremes: tuple[str, ...]
    file: str
    loads: tuple[float, ...]
    safety_factor: float | None

    def before(self, gamma_f: float, factored: bool, load_factor: float) -> UltimateCase:
        """The loads that reach this row's design loads once a check has multiplied them by gamma_f."""
        scale = load_factor * (1.0 if factored else self.safety_factor or gamma_f) / gamma_f
        return UltimateCase(self.extremes, self.file, tuple(scale * load for load in self.loads), self.name)


def _columns(raw: RawFile, pattern: re.Pattern[str]) -> list[int]:
    return [index for index, name in enumerate(raw.names) if pattern.fullmatch(name_key(name))]


def is_extreme_table(selector: Selector) -> bool:
    """Its column of times, if it has one, says when in its run each extreme fell."""
    raw = selector.raw
    if not raw.text or any(map(selector.has, AMOUNTS)) or "time" in selector.options.channels:
        return False
    has_factor = "safety_factor" in selector.options.channels or bool(_columns(raw, _FACTOR))
    if selector.has("time") and selector.has("rpm") and not has_factor:
        return False
    if selector.has("time") and not (has_factor and _columns(raw, _CASE)):
        return False
    return selector.has("Fx") and (has_factor or bool(_columns(raw, _CASE)))


def read_if_extreme_table(path: Path, options: ReadOptions) -> list[TabulatedCase] | None:
    """For a file that was named for its extremes, where any table of loads without times or amounts is one."""
    if not (format_of(path).is_table and path.is_file() and path.stat().st_size <= _MAX_BYTES):
        return None
    selector = Selector(open_raw(path), options)
    is_bare = not any(map(selector.has, ("time", *AMOUNTS)))
    return tabulated_cases(selector) if is_bare or is_extreme_table(selector) else None


def tabulated_cases(selector: Selector) -> list[TabulatedCase]:
    raw, options = selector.raw, selector.options
    picks = selector.hub_loads("Mx")
    series = {role: values_of(raw, pick, None) for role, pick in picks.items()}
    count = len(series["Fx"])
    if count > MAX_ROWS:
        raise InputError(
            f"{raw.path} has {count:,} rows, and a table of extremes may have {MAX_ROWS}. If it is a time series, "
            "map `channels.time`."
        )
    if "azimuth" in series:
        series["azimuth"] = series["azimuth"] - np.radians(options.azimuth_offset)
    frames.to_fixed_frame_at_apex(series, picks, options)
    names = _cells(raw, _columns(raw, _CASE)[:1], count)
    extremes = _cells(raw, _columns(raw, _EXTREME), count)
    loads = np.array([series[name] for name in HUB_LOADS]).T.tolist()
    return [
        TabulatedCase(
            names[row] or f"row {row + 1}",
            (extremes[row],) * bool(extremes[row]),
            str(raw.path),
            tuple(loads[row]),
            factor,
        )
        for row, factor in enumerate(_factors(selector, count))
    ]


def _cells(raw: RawFile, columns: list[int], count: int) -> list[str]:
    texts = [raw.text(index) for index in columns if raw.text]
    return [" ".join(filter(None, (text[row] for text in texts))) for row in range(count)]


def _factors(selector: Selector, count: int) -> list[float | None]:
    raw, found = selector.raw, _columns(selector.raw, _FACTOR)
    choice = selector.options.channels.get("safety_factor") or (
        ChannelChoice(raw.only(found) + 1) if found else None
    )
    if choice is None:
        return [None] * count
    pick = pick_channel(raw, ChannelChoice(choice.name, "-"), "-")
    factors = values_of(raw, pick, None)
    if (odd := (factors < _FACTOR_RANGE[0]) | (factors > _FACTOR_RANGE[1])).any():
        raise InputError(
            f"{raw.path}: the safety factor in row {odd.argmax() + 1} of the data is {factors[odd.argmax()]:g}, but "
            f"must lie between {_FACTOR_RANGE[0]:g} and {_FACTOR_RANGE[1]:g}. Check column {pick.name}."
        )
    return factors.tolist()
