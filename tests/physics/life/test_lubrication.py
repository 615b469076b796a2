import numpy as np
import pytest

from drivetrain_fatigue.physics.life import lubrication as iso
from drivetrain_fatigue.physics.life.operation import Operation

GREASE = iso.Lubricant(300.0, 23.0)


@pytest.mark.parametrize(
    ("kappa", "expected"), [(0.15, 0.187), (0.2, 0.296), (0.3, 0.585), (0.4, 0.970), (0.5, 4.29), (0.6, 16.8)]
)
def test_roller_a_iso_at_x_of_five(kappa, expected):
    assert iso.a_iso(kappa, 5.0) == pytest.approx(expected, rel=4e-3)


def test_reference_viscosity_and_contamination():
    assert iso.reference_viscosity(12.0, 975.0) == pytest.approx(183.2, abs=0.05)
    assert iso.contamination_factor("slight_to_typical", 4.0, 2000.0) == pytest.approx(0.867, abs=5e-4)
    thin_film = 0.0177 * 0.5**0.68 * 400**0.55 * (1 - 1.887 / 400 ** (1 / 3))
    assert iso.contamination_factor("slight_to_typical", 0.5, 400.0) == pytest.approx(thin_film)
    assert iso.contamination_factor(0.4, 0.1, 400.0) == 0.4


@pytest.mark.parametrize("is_ball", [False, True])
def test_a_iso_rises_from_a_tenth_to_its_cap_without_jumps(is_ball):
    kappa, x = np.geomspace(0.05, 8.0, 4001)[:, None], np.geomspace(1e-3, 100.0, 50)
    factor = iso.a_iso(kappa, x, is_ball)
    assert (factor.min(), factor.max()) == pytest.approx((0.1, 50.0), rel=5e-3)
    assert np.diff(np.log(factor), axis=0).min() > -5e-3
    assert np.array_equal(factor[-1], iso.a_iso(4.0, x, is_ball))
    for step in iso.KAPPA_STEPS:
        assert iso.a_iso(step - 1e-9, 0.5, is_ball) == pytest.approx(iso.a_iso(step, 0.5, is_ball), rel=2e-3)


def test_viscosity_follows_walthers_line_through_both_points():
    kelvin = np.array([40.0, 100.0, 10.0]) + iso.KELVIN
    viscosity = GREASE.viscosity(kelvin)
    assert viscosity[:2] == pytest.approx([300.0, 23.0])
    slopes = np.diff(np.log10(np.log10(viscosity + 0.7))) / np.diff(np.log10(kelvin))
    assert slopes[0] == pytest.approx(slopes[1])


def test_the_fatigue_limit_is_near_a_makers():
    """SKF lists 1160 kN for its 230/800, whose C0 is 20000 kN."""
    assert iso.roller_fatigue_limit(20000e3, 975.0) == pytest.approx(1160e3, rel=0.07)


def test_the_solved_temperature_balances_palmgrens_friction():
    rpm, load = np.array([0.0, 0.5, 16.0]), 2e6
    speed = rpm * np.pi / 30
    kelvin = Operation(GREASE, "normal", 6.0, 6e-4, thermal_resistance=0.01).kelvin(
        0.975, 0.258, rpm, load * speed
    )
    film = GREASE.viscosity(kelvin) * rpm
    newton_millimetres = (
        1e-7 * 6.0 * np.where(film < 2000, 158.74, film ** (2 / 3)) * 975**3 + 6e-4 * load * 975
    )
    assert kelvin - iso.KELVIN == pytest.approx(20.0 + 0.01 * newton_millimetres / 1e3 * speed, rel=1e-6)


def test_the_default_cooling_gives_hiperwinds_rise():
    """Its 230/800 near rated wind: the report's radial load and factors, and our guess of thrust and speed."""
    load, rpm = 0.67 * 515e3 + 4.57 * 350e3, np.array([16.0])
    kelvin = Operation(GREASE, 1.0, 6.0, 6e-4).kelvin(0.975, 0.258, rpm, load * rpm * np.pi / 30)
    assert kelvin[0] - iso.KELVIN - 20.0 == pytest.approx(24.0, abs=1.0)
