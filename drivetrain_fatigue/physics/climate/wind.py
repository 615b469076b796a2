"""A site's wind and turbulence, fitted to ten-minute records as in HIPERWIND D5.4. Speeds are in m/s."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

RAYLEIGH_SHAPE = 2.0
SHAPE_RANGE = (0.5, 20.0)
IEC_OFFSET = 5.6  # b of the normal turbulence model
IEC_SLOPE = 0.75
QUANTILE = 0.9
FITTED_BINS = range(4, 27)  # centres of the 1 m/s bins: the wind speeds that the report simulates
MIN_BIN_RECORDS = 20
MIN_BINS_FOR_OFFSET = 3


@dataclass(frozen=True)
class WindDistribution:
    """A Weibull distribution of ten-minute mean wind. The default shape makes it Rayleigh's."""

    mean: float
    shape: float = RAYLEIGH_SHAPE

    @property
    def scale(self) -> float:
        return self.mean / math.gamma(1 + 1 / self.shape)

    def share_below(self, wind: ArrayLike) -> np.ndarray:
        return -np.expm1(-((np.maximum(wind, 0) / self.scale) ** self.shape))


def fit_weibull(wind: np.ndarray) -> WindDistribution:
    """Matches the mean and the variance. Unlike a likelihood fit, it is not upset by calms logged as zero."""
    speeds = np.asarray(wind, dtype=float)
    mean = float(speeds.mean())
    spread = math.log(float(np.square(speeds).mean()) / mean**2)
    low, high = SHAPE_RANGE
    for _ in range(50):
        shape = (low + high) / 2
        too_wide = math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) > spread
        low, high = (shape, high) if too_wide else (low, shape)
    return WindDistribution(mean, shape)


@dataclass(frozen=True)
class TurbulenceModel:
    """The normal turbulence model: sigma = I_ref (0.75 u + b), the 90 % quantile at mean wind u."""

    reference: float  # I_ref
    offset: float = IEC_OFFSET  # b

    def sigma(self, wind: ArrayLike) -> np.ndarray:
        return self.reference * (np.multiply(IEC_SLOPE, wind) + self.offset)


@dataclass(frozen=True, eq=False)
class TurbulenceBins:
    """One entry for each wind bin with enough records."""

    wind: np.ndarray  # mean of the bin's records
    sigma: np.ndarray  # 90 % quantile of the standard deviation
    intensity: np.ndarray  # 90 % quantile of the turbulence intensity
    count: np.ndarray


@dataclass(frozen=True)
class TurbulenceFits:
    """The report's four fits. A free b is None with too few bins, or where sigma does not grow with wind."""

    sigma_fixed_b: TurbulenceModel  # Eq. 5.1, "linear": the one that the report uses for lives
    sigma_free_b: TurbulenceModel | None
    intensity_fixed_b: TurbulenceModel  # Eq. 5.2, "non-linear"
    intensity_free_b: TurbulenceModel | None
    bins: TurbulenceBins


def bin_turbulence(wind: np.ndarray, std: np.ndarray) -> TurbulenceBins:
    nearest = np.clip(wind + 0.5, 0, FITTED_BINS.stop).astype(np.uint8)
    order = np.argsort(nearest, kind="stable")
    edges = np.searchsorted(nearest[order], np.arange(FITTED_BINS.stop + 1, dtype=np.uint8))
    rows = []
    for centre in FITTED_BINS:
        members = order[edges[centre] : edges[centre + 1]]
        if members.size >= MIN_BIN_RECORDS:
            speeds, sigmas = wind[members], std[members]
            rows.append(
                (speeds.mean(dtype=float), _quantile(sigmas), _quantile(sigmas / speeds), members.size)
            )
    speed, sigma, intensity, count = np.reshape(rows, (-1, 4)).T
    return TurbulenceBins(speed, sigma, intensity, count.astype(int))


def _quantile(values: np.ndarray) -> float:
    """Hyndman and Fan's median-unbiased estimate: the usual one reads low in the sparse, windy bins."""
    rank = (values.size + 1 / 3) * QUANTILE - 2 / 3
    below = int(rank)
    ranked = np.partition(values, below)
    low, high = float(ranked[below]), float(ranked[below + 1 :].min())
    return low + (rank - below) * (high - low)


def fit_turbulence(wind: np.ndarray, std: np.ndarray) -> TurbulenceFits | None:
    """Least squares over the bins, each of equal weight. None if no bin has enough records."""
    bins = bin_turbulence(wind, std)
    if not bins.wind.size:
        return None
    # Both equations are linear in I_ref and in the product I_ref b, so neither needs iteration.
    terms = np.column_stack([IEC_SLOPE * bins.wind, np.ones_like(bins.wind)])
    return TurbulenceFits(*_fit(terms, bins.sigma), *_fit(terms / bins.wind[:, None], bins.intensity), bins)


def _fit(terms: np.ndarray, measured: np.ndarray) -> tuple[TurbulenceModel, TurbulenceModel | None]:
    curve = terms @ [1, IEC_OFFSET]
    fixed = TurbulenceModel(float(curve @ measured / (curve @ curve)))
    if measured.size < MIN_BINS_FOR_OFFSET:
        return fixed, None
    reference, product = map(float, np.linalg.lstsq(terms, measured)[0])
    return fixed, TurbulenceModel(reference, product / reference) if reference > 1e-6 else None
