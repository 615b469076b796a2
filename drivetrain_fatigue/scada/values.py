"""Speeds, turbulence and positions from their columns, in the package's units."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from drivetrain_fatigue.files.tables.reader import Column
from drivetrain_fatigue.scada.columns import in_percent
from drivetrain_fatigue.scada.site import Position

MAX_TURBINES = 5000


def natural_order(name: str) -> list[tuple[int, str]]:
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if part.isdigit() else (0, part)
        for part in re.split(r"(\d+)", name)
    ]


def name_key(name: str) -> str:
    """The same for T01, t1 and T-01, and for 7 and 7.0."""
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"^(\d+)\.0+$", r"\1", name).casefold())
    return " ".join(part.lstrip("0") or "0" for part in parts) or name


def listed(names: Sequence[str], most: int = 10) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def as_fraction(intensity: np.ndarray, column: Column) -> np.ndarray:
    """With no unit, a typical value over 1 can only be a percentage."""
    plausible = intensity[(intensity > 0) & (intensity < 99)]
    percent = in_percent(column) or 2 * np.count_nonzero(plausible > 1) > plausible.size
    return intensity / 100 if percent else intensity


def position_columns(roles: Mapping[str, Column]) -> list[Column]:
    """East then north, or none."""
    for pair in (("x", "y"), ("longitude", "latitude")):
        if all(role in roles for role in pair):
            return [roles[role] for role in pair]
    return []


def position(east: np.ndarray, north: np.ndarray, roles: Mapping[str, Column]) -> Position | None:
    """The first of these coordinates that is given."""
    degrees = not ("x" in roles and "y" in roles)
    given = (
        (np.abs(east) <= 360) & (np.abs(north) <= 90) if degrees else np.isfinite(east) & np.isfinite(north)
    )
    given &= ~((east == north) & np.isin(east, (-999, -9999)))
    if not given.any():
        return None
    first = np.argmax(given)
    return Position(float(east[first]), float(north[first]), degrees)
