"""Influence coefficients: each support's reaction for a unit of each load feature.

They are in shaft axes, with x downwind. The beam's x runs away from the rotor, so a downwind rotor's loads
are mirrored on the way in and its reactions on the way out.
"""

from functools import cache

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.constants import GRAVITY
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, HUB_FEATURES
from drivetrain_fatigue.physics.shaft.beam import UNIT_LOADS, solve_beam
from drivetrain_fatigue.physics.shaft.springs import MIRROR

_UNIT = dict(zip(UNIT_LOADS, np.eye(len(UNIT_LOADS)), strict=True))


def mirror_signs(arrangement: Arrangement) -> np.ndarray:
    """Turns the five directions from shaft axes to the beam's, and back."""
    return np.ones(5) if arrangement.upwind else MIRROR


def unit_loads_of_features(arrangement: Arrangement, features: tuple[str, ...], tilt_degrees: Array) -> Array:
    """The beam's unit loads (rows) in one unit of each feature, and in a last column for gravity."""
    tilt = tilt_degrees * (np.pi / 180.0)
    plain, by_sine, by_cosine = _unit_load_terms(arrangement.upwind, features)
    return plain + by_sine * dual.sin(tilt) + by_cosine * dual.cos(tilt)


@cache
def _unit_load_terms(upwind: bool, features: tuple[str, ...]) -> np.ndarray:
    """The part that does not depend on the tilt, and the parts that go with its sine and its cosine."""
    plain, sine, cosine = np.eye(3)[:, :, None] * np.array([1.0, GRAVITY, GRAVITY])[:, None]
    away, signs = (1.0, np.ones(5)) if upwind else (-1.0, MIRROR)
    gravity = sine * _UNIT["gx"] - cosine * _UNIT["gz"]  # the tilt raises the rotor
    columns = {
        **{name: plain * sign * _UNIT[name] for name, sign in zip(HUB_FEATURES, signs, strict=True)},
        # The platform's pitch raises an upwind rotor further, and lowers a downwind one.
        "sin_pitch": away * (cosine * _UNIT["gx"] + sine * _UNIT["gz"]),
        "cos_pitch_less_1": gravity,
        "ax": -away * plain * _UNIT["gx"],
        "ay": -plain * _UNIT["gy"],
        "az": -plain * _UNIT["gz"],
        "alpha_y": away * plain * _UNIT["alpha_y"],
        "alpha_z": away * plain * _UNIT["alpha_z"],
    }
    return np.stack([*(columns[name] for name in features), gravity], -1)


def influence(arrangement: Arrangement, values: Values, features: tuple[str, ...]) -> Array:
    """Each support's load on the shaft, for a unit of each feature.

    Parameters
    ----------
    arrangement : Arrangement
    values : Values
        The arrangement's `beam_inputs`, and `tilt` in degrees.
    features : tuple of str
        A load set's.

    Returns
    -------
    Array, shape (supports, 5, features + 1)
        In shaft axes, in N and N m for each SI unit of a feature. The last column is the constant from weight.
    """
    if features == BEARING_FEATURES:
        given = -np.eye(len(features), len(features) + 1).reshape(2, 5, -1)
        return given[: len(arrangement.support_names)]
    beam, cases = arrangement.beam(values), unit_loads_of_features(arrangement, features, values["tilt"])
    reactions = arrangement.formulation.reactions(beam, cases)
    return mirror_signs(arrangement)[:, None] * reactions


def support_load_count(arrangement: Arrangement) -> int:
    """Five for each bearing with rollers. `condensed.support_loads` gives their values."""
    return 5 * sum(support.loaded for support in arrangement.supports())


def with_support_loads(arrangement: Arrangement, cases: Array) -> Array:
    """The beam's cases, and after them one for a unit of each support load in shaft axes."""
    count = support_load_count(arrangement)
    if not count:
        return cases
    rows, columns = cases.shape
    units = np.diag(np.tile(mirror_signs(arrangement), count // 5))
    return np.eye(rows + count, rows) @ cases @ np.eye(columns, columns + count) + np.pad(
        units, [(rows, 0), (columns, 0)]
    )


def section_influence(
    arrangement: Arrangement, values: Values, features: tuple[str, ...], fractions: np.ndarray
) -> Array:
    """All that acts on the shaft between the hub and each section, for a unit of each load.

    Parameters
    ----------
    arrangement : Arrangement
    values : Values
        The arrangement's `beam_inputs`, and `tilt` in degrees.
    features : tuple of str
        A load set's, which hold hub loads.
    fractions : ndarray
        Of each segment's length.

    Returns
    -------
    Array, shape (segments, fractions, 5, features + 1 + support loads)
        Fx, Fy, Fz in N and My, Mz in N m about the section, in the beam's axes: times `mirror_signs` they are in
        shaft axes. The columns are the features, a constant, and the support loads of any bearings with rollers.
    """
    cases = with_support_loads(arrangement, unit_loads_of_features(arrangement, features, values["tilt"]))
    return solve_beam(arrangement.stress_beam(values), fractions, cases).section_loads
