import numpy as np
import pytest
from scipy.integrate import quad

from drivetrain_fatigue.physics.shaft.geometry import Shaft, mass_properties


def frustum(first, second, length):
    return np.pi * length / 12 * (first**2 + first * second + second**2)


@pytest.mark.parametrize("seed", range(3))
def test_mass_is_the_difference_of_two_frustums(seed):
    rng = np.random.default_rng(seed)
    diameter, wall = rng.uniform(1.0, 5.0, 2), rng.uniform(0.004, 0.5, 2)
    shaft = Shaft(0.7, 3.1, 0.5, diameter, wall)
    volume = frustum(*diameter, 4.3) - frustum(*(diameter - 2 * wall), 4.3)
    body = mass_properties(shaft, 7850.0)
    assert body.mass == pytest.approx(7850.0 * volume, rel=1e-12)
    first_moment = quad(lambda x: x * shaft.section_at(x).area, 0, 4.3)[0]
    assert body.centre == pytest.approx(first_moment / volume)
    up_to_end = [each[-1, 0] for each in shaft.volume_moments(np.ones(1))]
    assert up_to_end == pytest.approx([volume, first_moment])


def test_a_plain_tube_has_the_textbook_inertia():
    body = mass_properties(Shaft(1.0, 1.2, 0.0, np.full(2, 3.0), np.full(2, 0.1)), 7850.0)
    radii = 1.5**2 + 1.4**2
    assert body.mass == pytest.approx(15733, rel=1e-4)  # Krathe et al. on wakes, Table 5
    assert body.inertia == pytest.approx(body.mass * np.array([radii / 2, *[(3 * radii + 2.2**2) / 12] * 2]))


def test_the_trapezoid_rule_under_counts_the_papers_third_design():
    shaft = Shaft(0.314, 3.077, 0.5, np.array([3.681, 1.021]), np.array([0.059, 0.428]))
    ratio = mass_properties(shaft, 7850.0, trapezoid=True).mass / mass_properties(shaft, 7850.0).mass
    assert ratio == pytest.approx(0.944, abs=0.001)
