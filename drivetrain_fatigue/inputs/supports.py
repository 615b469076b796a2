"""Stiffness keys, turned into the springs of each support."""

from typing import Any

import numpy as np

from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.physics.bearings.types import BearingType
from drivetrain_fatigue.physics.shaft.springs import RIGID, Springs, X

_UNCOUPLED_KEYS = ("axial_stiffness", "radial_stiffness", "tilt_stiffness")
_TORSION = 3
_SOFTEST_SPRING = 1e3  # anything under it is a slip of units, and Frame3DD cannot solve it


def stated_axial_stiffness(section: dict[str, Any]) -> float | None:
    return section["stiffness"][X][X] if "stiffness" in section else section.get("axial_stiffness")


def bearing_springs(section: dict[str, Any], kind: BearingType, locating: bool, place: Place) -> Springs:
    if "stiffness" in section:
        for key in _UNCOUPLED_KEYS:
            if key in section:
                (place / key).refuse("cannot stand beside the full `stiffness` matrix. Keep one of them.")
        springs = _matrix_springs(section["stiffness"], place / "stiffness")
    else:
        springs = Springs.uncoupled(
            section.get("axial_stiffness", RIGID if locating else 0.0),
            section.get("radial_stiffness", RIGID),
            section.get("tilt_stiffness", kind.tilt_stiffness),
        )
    _refuse_soft_springs(springs, place)
    if springs.holds[X] and not kind.carries_thrust:
        place.refuse(f"has an axial stiffness, but a {kind.name} cannot carry thrust. Set it to 0.")
    return springs


def nominal_springs(kind: BearingType, holds_thrust: bool) -> Springs:
    """For a bearing with rollers. They say which directions it holds; no result depends on their size."""
    return Springs.uncoupled(5e9 if holds_thrust else 0.0, 2e10, 0.0 if kind.self_aligning else 1e10)


def mount_springs(section: dict[str, Any], place: Place) -> Springs:
    if "radial_stiffness" not in section:
        (place / "radial_stiffness").refuse("is missing. A three-point suspension needs its mounts' (N/m).")
    springs = Springs.uncoupled(*(section.get(key, 0.0) for key in _UNCOUPLED_KEYS))
    _refuse_soft_springs(springs, place)
    return springs


def _refuse_soft_springs(springs: Springs, place: Place) -> None:
    softest = springs.diagonal[springs.holds].min(initial=RIGID)
    if softest < _SOFTEST_SPRING:
        place.refuse(
            f"has a stiffness of only {softest:g}. Give it in N/m or N m/rad, or as 0 for a free direction."
        )


def _matrix_springs(rows: list[list[float]], place: Place) -> Springs:
    size = len(rows)
    if size not in (3, 5, 6) or any(len(row) != size for row in rows):
        place.refuse("must be 3 by 3, 5 by 5 or 6 by 6.")
    full = np.array(rows, dtype=float)
    lopsided = np.argwhere(~np.isclose(full, full.T, rtol=1e-6, atol=0.0))
    if len(lopsided):
        i, j = lopsided[0]
        place.refuse(f"is not symmetric: [{i}][{j}] is {full[i, j]:g} but [{j}][{i}] is {full[j, i]:g}.")
    if size == 6 and full[_TORSION].any():
        place.refuse("resists turning about x, which a bearing does not. Set its fourth row and column to 0.")
    if size == 6:
        full = np.delete(np.delete(full, _TORSION, 0), _TORSION, 1)
    springs = Springs(np.pad(0.5 * (full + full.T), (0, 5 - len(full))), at_middle=size == 5)
    couples_a_free_direction = springs.matrix[~springs.holds].any()
    if couples_a_free_direction or np.linalg.eigvalsh(springs.normalised).min() < -1e-9:
        place.refuse(
            "is not positive semi-definite: some displacement would release energy. "
            "Check for a negative diagonal, or coupling terms too large for their diagonals."
        )
    return springs
