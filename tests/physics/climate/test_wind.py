import numpy as np
import pytest
from scipy import optimize, stats

from drivetrain_fatigue.physics.climate.wind import WindDistribution, fit_turbulence, fit_weibull


def records(reference, offset, count=200_000, seed=1):
    """Lognormal standard deviations whose 90 % quantile follows the normal turbulence model."""
    chance = np.random.default_rng(seed)
    wind = 10 * chance.weibull(2, count)
    scatter = np.exp(0.25 * (chance.standard_normal(count) - stats.norm.ppf(0.9)))
    return wind, reference * (0.75 * wind + offset) * scatter


@pytest.mark.parametrize(("scale", "shape"), [(6, 1.5), (9.6, 2), (11, 3.2)])
def test_known_wind_comes_back(scale, shape):
    truth = stats.weibull_min(shape, scale=scale)
    wind = truth.rvs(200_000, random_state=2)
    fit = fit_weibull(wind)
    assert (fit.scale, fit.shape) == pytest.approx((scale, shape), rel=0.005)
    assert fit.mean == pytest.approx(truth.mean(), rel=0.005)
    assert fit.share_below([3, 12]) == pytest.approx(truth.cdf([3, 12]), abs=0.002)


def test_rayleigh_is_the_iec_distribution():
    assert WindDistribution(8.5).share_below(10) == pytest.approx(1 - np.exp(-np.pi * (10 / 17) ** 2))


@pytest.mark.parametrize("reference", [0.1, 0.16])
def test_all_four_fits_give_known_turbulence_back(reference):
    fits = fit_turbulence(*records(reference, 5.6))
    for model in (fits.sigma_fixed_b, fits.intensity_fixed_b):
        assert model.reference == pytest.approx(reference, rel=0.01)
    for model in (fits.sigma_free_b, fits.intensity_free_b):
        assert model.reference == pytest.approx(reference, rel=0.025)
        assert model.offset == pytest.approx(5.6, abs=0.4)


def test_another_offset_comes_back_and_matches_an_iterative_fit():
    fits = fit_turbulence(*records(0.14, 3.0))
    assert fits.sigma_free_b.offset == pytest.approx(3.0, abs=0.35)
    bins = fits.bins
    free, _ = optimize.curve_fit(lambda u, i, b: i * (0.75 * u + b) / u, bins.wind, bins.intensity)
    fixed, _ = optimize.curve_fit(lambda u, i: i * (0.75 * u + 5.6), bins.wind, bins.sigma)
    assert (fits.intensity_free_b.reference, fits.intensity_free_b.offset) == pytest.approx(free, rel=1e-5)
    assert fits.sigma_fixed_b.reference == pytest.approx(fixed[0], rel=1e-6)


def test_one_bin_gives_numpys_quantile_and_no_free_offset():
    std = np.random.default_rng(3).uniform(1, 2, 20)
    fits = fit_turbulence(np.full(20, 10.0), std)
    assert fits.sigma_fixed_b.sigma(10) == pytest.approx(np.quantile(std, 0.9, method="median_unbiased"))
    assert fits.sigma_free_b is None
    assert fit_turbulence(np.full(19, 10.0), std[:19]) is None
