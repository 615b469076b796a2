"""From rating life to failures: ISO 281's Weibull distribution, for one bearing and for a fleet.

Lives and ages are in years, and probabilities are fractions. Bearings fail independently, and a
replacement's own failure is not counted. A fleet is an array of L10 with one entry for each bearing.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from drivetrain_fatigue.errors import InputError

WEIBULL_SLOPE = 1.5
FAILURE_FREE_SHARE = 0.05  # of L10
RELIABILITY_RANGE = (0.9, 0.9995)  # of the standard's table
_HAZARD_AT_L10 = -np.log(0.9)


def a1(reliability: float) -> float:
    """The life that this share of bearings reaches, over L10: 1 at 0.9 and 0.25 at 0.99."""
    if not 0 < reliability < 1:
        raise InputError(f"A reliability of {reliability:g} is not between 0 and 1. Write 99 % as 0.99.")
    reduced = (-np.log(reliability) / _HAZARD_AT_L10) ** (1 / WEIBULL_SLOPE)
    return float(FAILURE_FREE_SHARE + (1 - FAILURE_FREE_SHARE) * reduced)


def _reduced_age(years: ArrayLike, l10: ArrayLike) -> np.ndarray:
    if not np.all(np.greater(l10, 0)) or not np.all(np.isfinite(years) & np.greater_equal(years, 0)):
        raise InputError("Lives must be above zero, and ages must be zero or more.")
    return np.maximum(np.divide(years, l10) - FAILURE_FREE_SHARE, 0) / (1 - FAILURE_FREE_SHARE)


def _hazard(years: ArrayLike, l10: ArrayLike) -> np.ndarray:
    return _HAZARD_AT_L10 * _reduced_age(years, l10) ** WEIBULL_SLOPE


def failure_probability(years: ArrayLike, l10: ArrayLike) -> np.ndarray:
    """The probability of having failed by an age.

    Parameters
    ----------
    years, l10 : array_like
        Ages and rating lives, in years. They broadcast.
    """
    return -np.expm1(-_hazard(years, l10))


def failure_rate(years: ArrayLike, l10: ArrayLike) -> np.ndarray:
    """Failures a year for each bearing first installed: the derivative of `failure_probability`."""
    growth = _HAZARD_AT_L10 * WEIBULL_SLOPE * _reduced_age(years, l10) ** (WEIBULL_SLOPE - 1)
    return growth / np.multiply(1 - FAILURE_FREE_SHARE, l10) * np.exp(-_hazard(years, l10))


def count_distribution(probabilities: ArrayLike) -> np.ndarray:
    """The exact probability of 0, 1, 2... failures among bearings of unequal risk."""
    distribution = np.ones(1)
    for probability in np.ravel(probabilities):
        distribution = np.convolve(distribution, [1 - probability, probability])
    return distribution


def _tail(confidence: float) -> float:
    if not 0 < confidence < 1:
        raise InputError(f"A confidence of {confidence:g} is not between 0 and 1. Write 90 % as 0.9.")
    return (1 - confidence) / 2


def _interval(distribution: np.ndarray, confidence: float) -> tuple[int, int]:
    tail = _tail(confidence)
    low, high = np.searchsorted(np.cumsum(distribution)[:-1], [tail, 1 - tail])
    return int(low), int(high)


@dataclass(frozen=True)
class FleetCurves:
    """One entry for each age."""

    years: np.ndarray
    probability: np.ndarray  # expected share of the bearings that has failed
    rate: np.ndarray  # that share's growth in a year
    expected: np.ndarray  # number of failures so far
    low: np.ndarray  # the count lies in low..high with at least the confidence asked for
    high: np.ndarray


def fleet_curves(l10: ArrayLike, years: ArrayLike, confidence: float = 0.9) -> FleetCurves:
    """A fleet's failures against its age.

    Parameters
    ----------
    l10 : array_like, shape (bearings,)
        Rating lives, in years.
    years : array_like, shape (ages,)
        Ages of the fleet.
    confidence : float
        Of the interval round the count.
    """
    lives, ages = np.ravel(l10), np.ravel(years).astype(float)
    chances = failure_probability(ages[:, None], lives)
    low, high = np.transpose([_interval(count_distribution(row), confidence) for row in chances])
    rate = failure_rate(ages[:, None], lives).mean(axis=1)
    return FleetCurves(ages, chances.mean(axis=1), rate, chances.sum(axis=1), low, high)


@dataclass(frozen=True)
class FirstFailure:
    """Ages of the fleet. Infinite where the event never comes."""

    one_expected: float  # the expected count reaches one: HIPERWIND's measure. Infinite for one bearing
    median: float  # an even chance that a bearing has failed
    low: float
    high: float


def first_failure(l10: ArrayLike, confidence: float = 0.9) -> FirstFailure:
    """When a fleet's first bearing fails.

    Parameters
    ----------
    l10 : array_like, shape (bearings,)
        Rating lives, in years.
    confidence : float
        Of the interval from `low` to `high`.
    """
    lives, tail = np.ravel(l10), _tail(confidence)
    _reduced_age(0, lives)
    lives = lives[np.isfinite(lives)]
    if not lives.size:
        return FirstFailure(np.inf, np.inf, np.inf, np.inf)

    def age_at(chance: float) -> float:
        return _first_age(lambda age: _hazard(age, lives).sum() >= -np.log1p(-chance), lives.min())

    one_expected = np.inf
    if lives.size > 1:
        one_expected = _first_age(lambda age: failure_probability(age, lives).sum() >= 1, lives.min())
    return FirstFailure(one_expected, age_at(0.5), age_at(tail), age_at(1 - tail))


def _first_age(reached: Callable[[float], bool], start: float) -> float:
    low, high = 0.0, float(start)
    while not reached(high):
        low, high = high, 2 * high
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if reached(middle) else (middle, high)
    return high


@dataclass(frozen=True)
class ObservedFit:
    observed: int
    expected: float
    low: int
    high: int
    chance_of_as_many: float  # of this many failures or more, if the prediction holds
    chance_of_as_few: float
    verdict: str  # "fits", "more than predicted" or "fewer than predicted"


def compare_observed(l10: ArrayLike, age: ArrayLike, observed: int, confidence: float = 0.9) -> ObservedFit:
    """Whether the failures seen so far lie in the predicted interval.

    Parameters
    ----------
    l10 : array_like, shape (bearings,)
        Rating lives, in years.
    age : array_like
        In years: one for the fleet, or one for each bearing.
    observed : int
        Failures among the bearings first installed.
    confidence : float
        Of the predicted interval.
    """
    chances = np.ravel(failure_probability(age, l10))
    if not 0 <= observed <= chances.size or observed != int(observed):
        raise InputError(
            f"{observed} observed failures is not a whole number from 0 to {chances.size}, the number of "
            "bearings. Count only failures of the bearings first installed."
        )
    observed, distribution = int(observed), count_distribution(chances)
    low, high = _interval(distribution, confidence)
    verdict = (
        "more than predicted" if observed > high else "fewer than predicted" if observed < low else "fits"
    )
    as_many, as_few = (
        min(float(part.sum()), 1.0) for part in (distribution[observed:], distribution[: observed + 1])
    )
    return ObservedFit(observed, float(chances.sum()), low, high, as_many, as_few, verdict)
