"""Curves of the catalogue's form, fitted to a user's own bearings."""

from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.physics.bearings.types import Curves


@dataclass(frozen=True)
class CurveFit:
    curves: Curves
    errors: dict[str, np.ndarray]  # fitted over listed, less one, for each row


def fit_curves(bore: np.ndarray, width: np.ndarray, mass: np.ndarray, rating: np.ndarray) -> CurveFit:
    """Least squares: a line for the width, and lines in logarithms for mass and C. Needs two bores."""

    def power_law(values: np.ndarray) -> tuple[float, float]:
        exponent, logarithm = np.polyfit(np.log(bore), np.log(values), 1)
        return float(np.exp(logarithm)), float(exponent)

    slope, intercept = np.polyfit(bore, width, 1)
    if min(slope, intercept) < 0:
        # Such a line would reach a negative width somewhere in an optimiser's range.
        slope, intercept = (0.0, width.mean()) if slope < 0 else (bore @ width / (bore @ bore), 0.0)
    bore_range = (float(bore.min()), float(bore.max()))
    curves = Curves((float(slope), float(intercept)), power_law(mass), power_law(rating), bore_range)
    errors = {
        "width": (slope * bore + intercept) / width - 1.0,
        "mass": curves.mass[0] * bore ** curves.mass[1] / mass - 1.0,
        "C": curves.C[0] * bore ** curves.C[1] / rating - 1.0,
    }
    return CurveFit(curves, errors)
