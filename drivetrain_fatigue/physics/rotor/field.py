"""Longitudinal turbulence over a rotor disc: the Kaimal spectrum and exponential coherence of IEC 61400-1.

This is Veers's method on rings. Coherence depends only on distance, so the harmonics round the rings are
independent of each other, and each needs a factor of only rings by rings. A blade then meets the field at its own
radii and azimuth, and no variance is lost to interpolation.

Only the hub has the stated mean wind in every run. Eddies slower than a run leave each seed its own mean shear, as in
ten minutes cut from a longer field, and that is most of the scatter between seeds.
"""

from dataclasses import dataclass

import numpy as np

DURATION = 600.0  # s; a run repeats after it
FIELD_DURATION = 1800.0  # s; a run stands for a part of a field this long, whose mean is the stated profile
TIME_STEP = 0.1  # s
SAMPLES = round(DURATION / TIME_STEP)
HIGHEST_FREQUENCY = 1.5  # Hz: faster eddies are a few metres across, and cancel along a blade
HARMONICS = 8  # round each ring, which is as 16 points on it

_FREQUENCIES = np.arange(round(HIGHEST_FREQUENCY * DURATION) + 1) / DURATION
_ORDERS = np.array([0, *range(1, HARMONICS + 1), *range(1, HARMONICS + 1)])  # the mean, cosines, sines


def scale_parameter(hub_height: float) -> float:
    """Lambda_1 of the standard, m."""
    return 0.7 * min(hub_height, 60.0)


def coherence(distance: np.ndarray, frequency: np.ndarray, wind: float, hub_height: float) -> np.ndarray:
    """Between points `distance` (m) apart, at `frequency` (Hz), in a mean `wind` (m/s)."""
    return np.exp(-12.0 * distance * np.hypot(frequency / wind, 0.12 / (8.1 * scale_parameter(hub_height))))


@dataclass(frozen=True, eq=False)
class Gusts:
    """One seed of the field, at a standard deviation of 1 m/s.

    Attributes
    ----------
    hub : ndarray, shape (samples,)
    harmonics : ndarray, shape (samples, rings, 1 + 2 HARMONICS)
        Each ring's mean, then the factors of cos(m azimuth), then those of sin(m azimuth).
    """

    hub: np.ndarray
    harmonics: np.ndarray

    def met_at(self, azimuth: np.ndarray) -> np.ndarray:
        """From azimuths of shape (blades, samples), in rad, to the wind of shape (blades, rings, samples)."""
        angles = (azimuth.T % (2.0 * np.pi)).astype(np.float32)[:, None] * _ORDERS[:, None].astype(np.float32)
        waves = np.concatenate(
            [np.cos(angles[:, : HARMONICS + 1]), np.sin(angles[:, HARMONICS + 1 :])], axis=1
        )
        return np.ascontiguousarray((self.harmonics @ waves).T, dtype=float)


class KaimalField:
    """The field's statistics at one mean wind, from which any number of seeds are drawn.

    Parameters
    ----------
    radii : ndarray, shape (rings,)
        m.
    wind : float
        The mean at hub height, m/s.
    hub_height : float
        m.
    """

    def __init__(self, radii: np.ndarray, wind: float, hub_height: float) -> None:
        self.wind = wind
        spectrum = (1.0 + 6.0 * _FREQUENCIES * 8.1 * scale_parameter(hub_height) / wind) ** (-5.0 / 3.0)
        # The standard's sigma is that of ten minutes, so the frequencies that they hold share all of it.
        self._amplitudes = np.sqrt(2.0 * spectrum / spectrum[1:].sum())
        # Slower eddies stand still for a run. They have half a step of frequency, and are not mirrored.
        self._amplitudes[0] *= (2.0 * (1.0 - DURATION / FIELD_DURATION)) ** 0.5
        angles = np.pi * np.arange(HARMONICS + 1) / HARMONICS
        outer = np.outer(radii, radii)[..., None]
        distance = np.sqrt(
            np.subtract.outer(radii, radii)[..., None] ** 2 + 2.0 * outer * (1.0 - np.cos(angles))
        )
        halved = np.r_[0.5, np.ones(HARMONICS - 1), 0.5]
        to_harmonics = (
            2.0 / HARMONICS * np.outer(halved, halved) * np.cos(np.outer(angles, _ORDERS[: HARMONICS + 1]))
        )
        covariance = coherence(distance, _FREQUENCIES[:, None, None, None], wind, hub_height) @ to_harmonics
        covariance = np.moveaxis(covariance, -1, 1)
        # The hub is drawn first and the rings given it, so that every seed has the stated sigma there.
        self._from_hub = coherence(radii, _FREQUENCIES[:, None], wind, hub_height)
        covariance[:, 0] -= self._from_hub[:, :, None] * self._from_hub[:, None, :]
        factors = np.linalg.cholesky(covariance + 1e-12 * np.eye(len(radii)))
        self._factors = factors[:, _ORDERS].astype(np.float32)

    def draw(self, seed: int) -> Gusts:
        """The same seed and mean wind give the same draws, whatever the radii. Other pairs are independent."""
        from scipy import fft

        random = np.random.default_rng([seed, round(1000.0 * self.wind)])
        hub = np.exp(2j * np.pi * random.random(len(_FREQUENCIES)))
        hub[0] = 0.0  # the run's mean wind is the hub's
        # Random sizes too: with so few rings, phases alone would give every seed nearly the same hub moments.
        noise = np.float32(0.5**0.5) * random.standard_normal((*self._factors.shape[:3], 2), dtype=np.float32)
        rings = (self._factors @ noise).view(np.complex64)[..., 0]
        rings[:, 0] += self._from_hub * hub[:, None]
        scale = 0.5 * SAMPLES * self._amplitudes
        spectra = np.zeros((SAMPLES // 2 + 1, rings.shape[2], rings.shape[1]), dtype=np.complex64)
        spectra[: len(scale)] = rings.transpose(0, 2, 1) * scale[:, None, None].astype(np.float32)
        return Gusts(fft.irfft(scale * hub, SAMPLES), fft.irfft(spectra, SAMPLES, axis=0))
