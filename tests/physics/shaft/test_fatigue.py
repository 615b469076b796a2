"""S-N curves and the rainflow count, against worked examples, the `rainflow` library and closed forms."""

import numpy as np
import pytest
import rainflow

from drivetrain_fatigue import LoadSet, read_case
from drivetrain_fatigue.components.shaft_fatigue import count_at
from drivetrain_fatigue.physics.constants import SECONDS_PER_YEAR
from drivetrain_fatigue.physics.shaft.fatigue import curves
from drivetrain_fatigue.physics.shaft.fatigue.counter import ANGLES, closed_ranges, count_run
from drivetrain_fatigue.physics.shaft.fatigue.share import RunShare
from tests.physics.shaft.reference import REFERENCE
from tests.support import example_loads


def count(case, loads):
    values = {name: np.atleast_1d(value) for name, value in case.values.items()}
    return count_at(case.fatigue_model, RunShare.whole(loads), values, None)


def runs_of(loads):
    return [dict(zip(loads.rows, block.astype(float), strict=True)) for block in loads.blocks()]


@pytest.mark.parametrize("name", ["din_743_shoulder", "din_743_keyway"])
def test_din_743(name):
    given, known = REFERENCE[name]["input"], REFERENCE[name]["expect"]
    strength, diameter = 1e6 * given["Rm_MPa"], 1e-3 * given["d_mm"]
    curve = curves.steel_curve(strength, given["beta"], given["Rz_um"], given["gamma"], diameter)
    found = {
        "K2": curves.size_factor(diameter),
        "KF": curves.steel_surface_factor(strength, given["Rz_um"]),
        "strength_MPa": 1e-6 * curve.strength,
        "psi": curve.mean_stress_factor,
        "with_mean_MPa": 1e-6 * curve.strength - curve.mean_stress_factor * given.get("mean_stress_MPa", 0.0),
    }
    assert {key: found[key] for key in known} == pytest.approx(known, rel=REFERENCE[name]["tolerance"])


def test_gl_2010():
    curve, known = curves.iron_curve(360e6, 1.0, 125.0), REFERENCE["gl_2010_iron"]
    found = [
        curves.iron_surface_factor(360e6, 125.0),
        curve.slope,
        curve.cycles,
        1e-6 * curve.strength,
        curve.mean_stress_factor,
    ]
    assert found == pytest.approx(list(known["expect"].values()), rel=known["tolerance"])


@pytest.mark.parametrize("place", ["seat", "plain"])
@pytest.mark.parametrize(("name", "material"), [("steel", "forged_steel"), ("iron", "ductile_iron")])
def test_default_curves(name, material, place):
    curve = read_case(changes={"shaft.fatigue.material": material}).fatigue_model.curves[place]
    found = [curve.notch_factor, 1e-6 * curve.strength, curve.cycles, curve.slope, curve.mean_stress_factor]
    known = REFERENCE["default_curves"]
    assert found == pytest.approx(list(known[f"{name}_{place}"].values()), rel=known["tolerance"])


def test_the_closed_loop():
    known = REFERENCE["rainflow_closed"]
    assert sorted(closed_ranges(known["series"])) == known["full_cycle_ranges"]


@pytest.mark.parametrize("seed", range(6))
def test_the_counter_agrees_with_the_rainflow_library(seed):
    random = np.random.default_rng(seed)
    samples = [3, 63, 64, 65, 1000, 4097][seed]
    rows, azimuth = random.normal(size=(4, samples)).cumsum(1), 0.05 * np.arange(samples)
    rows = rows.round() if seed == 4 else rows  # with level stretches
    lines = (
        random.normal(size=(1, 3, 4)) / np.abs(rows).max() * np.array([seed != 4, seed != 4, 3.0])[:, None]
    )
    damage, _ = count_run(rows, azimuth, lines, np.array([[5.0, 9.0]]))
    p, q, r = lines[0] @ rows
    for angle, found in zip(ANGLES, damage[0].sum(-1), strict=True):
        signal = p * np.cos(azimuth + angle) + q * np.sin(azimuth + angle) + r
        loop = np.append(np.roll(signal, -signal.argmax()), signal.max())
        cycles = rainflow.count_cycles(loop)
        assert found == pytest.approx(
            sum(n * min((span / 2) ** 5, (span / 2) ** 9) for span, n in cycles), rel=1e-7
        )


@pytest.mark.parametrize("has_azimuth", [True, False])
@pytest.mark.parametrize(("moment", "slope"), [(1e8, 9), (2.5e8, 5)])
def test_a_constant_moment_gives_one_reversed_cycle_a_turn(moment, slope, has_azimuth):
    turn = np.arange(7 * 120) * 2 * np.pi / 120
    run = dict.fromkeys(("Fx", "Fy", "Fz", "Mx", "Mz"), 0.0) | {
        "My": moment + 0 * turn,
        "rpm": 10.0,
        "dt": 0.05,
    }
    loads = LoadSet.from_arrays([run | ({"azimuth": turn} if has_azimuth else {})], [0.8])
    modulus = np.pi * (3.5**4 - 3.1**4) / (32 * 3.5)
    by_hand = 0.8 * SECONDS_PER_YEAR / 6.0 * (moment / modulus / 95.022e6) ** slope / 1e6
    normal, shear = count(read_case(), loads).yearly[0]
    assert normal == pytest.approx(np.full(12, by_hand), rel=1e-3)
    assert shear.max() < 1e-30


def test_a_repeated_record_a_later_start_and_a_mirrored_rotor_give_the_same_life():
    run = runs_of(example_loads())[5]

    def utilisation(changed):
        return count(read_case(), LoadSet.from_arrays([changed], [0.9])).utilisation(25.0)

    expected = utilisation(run)
    assert utilisation({name: np.tile(row, 2) for name, row in run.items()}) == pytest.approx(
        expected, rel=1e-7
    )
    assert utilisation({name: np.roll(row, 4321) for name, row in run.items()}) == pytest.approx(
        expected, rel=1e-7
    )
    mirrored = {name: -row if name in ("Fy", "Mx", "Mz", "azimuth") else row for name, row in run.items()}
    assert utilisation(mirrored) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("slope", [5, 9, 14])
def test_the_flanges_equivalent_moment(slope):
    loads, known = example_loads(), REFERENCE["flange_moment"]
    yearly = 0.0
    for run, repeats in zip(runs_of(loads), loads.repeats_per_year(), strict=True):
        rows = np.array([run["My"] + 3.97 * run["Fz"], run["Mz"] - 3.97 * run["Fy"]]) / 3e7
        damage, _ = count_run(rows, run["azimuth"], np.eye(3, 2)[None], np.full((1, 2), slope))
        yearly = yearly + repeats * damage.sum(-1)
    assert 30 * (25 * yearly.max() / 1e7) ** (1 / slope) == pytest.approx(
        known["by_slope"][slope], rel=known["tolerance"]
    )
