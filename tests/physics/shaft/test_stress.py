import numpy as np
import pytest

from drivetrain_fatigue import read_case
from drivetrain_fatigue.physics.shaft.stress import ultimate_response
from tests.support import ARRANGEMENTS, case_of, physics_values

WEIGHTLESS = {"lss_rho": 0.0, "carrier_mass": 0.0, "generator_rotor_mass": 0.0}
TUBE = {"lss_diameter": np.full(2, 2.0), "lss_wall_thickness": np.full(2, 0.1), "hub_offset": 0.0}
AREA, SECOND_MOMENT = np.pi / 4 * (2.0**2 - 1.8**2), np.pi / 64 * (2.0**4 - 1.8**4)


def stress_by_segment(case, loads):
    values = physics_values(case, 0) | WEIGHTLESS | TUBE
    return ultimate_response(case.arrangement, values, np.array([loads], float).T).von_mises.reshape(5, -1)


def test_the_overhang_has_the_hand_calculated_stress():
    ratio = 0.9
    shear_area = AREA / (1.124235 + 0.05561 * ratio + 1.097134 * ratio**2 - 0.630057 * ratio**3)
    normal, shear = 2e6 / AREA + 5e7 / SECOND_MOMENT, 2 * 1e6 / shear_area + 2e7 / (2 * SECOND_MOMENT)
    stress = stress_by_segment(case_of("standard"), [-2e6, 6e5, 8e5, -2e7, 3e7, 4e7])
    assert stress[0, 0] == pytest.approx(np.sqrt(normal**2 + 3 * shear**2))


@pytest.mark.parametrize(("name", "twisted"), [("standard", 5), ("direct_drive", 1)])
def test_torque_runs_as_far_as_the_gearbox_or_the_generator_rotor(name, twisted):
    stress = stress_by_segment(case_of(name), [0, 0, 0, 2e7, 0, 0])
    np.testing.assert_allclose(stress[:twisted], np.sqrt(3) * 2e7 / (2 * SECOND_MOMENT))
    np.testing.assert_allclose(stress[twisted:], 0.0, atol=1.0)


@pytest.mark.parametrize(("mounting", "between"), [("back_to_back", 2.5e6), ("face_to_face", 3.5e6)])
def test_a_tapered_pairs_preload_stresses_the_shaft_between_them(mounting, between):
    """A thrust of 1 MN adds half of itself to one bearing's 3 MN, and takes half from the other's."""
    case = read_case(changes=ARRANGEMENTS["back_to_back"] | {"mounting": mounting})
    stress = stress_by_segment(case, [1e6, 0, 0, 0, 0, 0])
    assert stress.max(1) * AREA == pytest.approx([1e6, 1e6, between, between, 0], abs=1.0)
