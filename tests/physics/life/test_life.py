"""Rating life against closed forms and a maker's example, and the compiled pass against NumPy."""

from dataclasses import replace

import numpy as np
import pytest

from drivetrain_fatigue import LoadSet, read_case
from drivetrain_fatigue.numerics import compiled
from drivetrain_fatigue.physics.bearings.bearing import Datasheet
from drivetrain_fatigue.physics.bearings.rows import feature_reach, radial_and_axial, rolling_rows, row_forces
from drivetrain_fatigue.physics.constants import GRAVITY, HOURS_PER_YEAR
from drivetrain_fatigue.physics.life.life_pass import life_pass, numpy_sums
from drivetrain_fatigue.physics.life.pieces import CHUNK
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, HUB_FEATURES, Bin, Shard
from drivetrain_fatigue.physics.shaft.influence import influence
from tests.support import (
    ARRANGEMENTS,
    case_of,
    physics_values,
    random_loads,
    random_runs,
    solved,
    steady_loads,
)

MEGAREVS_PER_YEAR = 10 * 60 * HOURS_PER_YEAR / 1e6  # at 10 rpm


def bearing_loads(rpm=10.0, **given):
    run = dict.fromkeys(BEARING_FEATURES, 0.0) | given | {"rpm": rpm, "dt": 1.0}
    return LoadSet.from_arrays([run], [1.0], BEARING_FEATURES)


def lives(case, loads):
    problem = solved(case, loads)
    return np.array([problem[f"{bearing.name}_L10"][0] for bearing in case.arrangement.bearings])


@pytest.mark.parametrize(
    ("bearing", "thrust", "load", "exponent"),
    [
        ({"type": "SRB"}, 0.5e6, 5e6 + 0.45 * 1.5 / 0.35 * 0.5e6, 10 / 3),
        ({"type": "SRB"}, -4e6, 0.67 * 5e6 + 0.67 * 1.5 / 0.35 * 4e6, 10 / 3),
        ({"type": "SRB", "e": 0.28, "Y1": 2.4, "Y2": 3.6}, 1.39e6, 5e6 + 2.4 * 1.39e6, 10 / 3),
        ({"type": "SRB", "e": 0.28, "Y1": 2.4, "Y2": 3.6}, 1.41e6, 0.67 * 5e6 + 3.6 * 1.41e6, 10 / 3),
        ({"type": "TRB", "Y2": 2.0}, 1e6, 5e6, 10 / 3),
        ({"type": "TRB", "Y2": 2.0}, 4e6, 0.4 * 5e6 + 2.0 * 4e6, 10 / 3),
        ({"type": "BALL", "width": 0.3, "mass": 1e3, "e": 0.3, "Y2": 1.45}, 4e6, 0.56 * 5e6 + 1.45 * 4e6, 3),
    ],
)
def test_a_steady_load_gives_iso_281s_life(bearing, thrust, load, exponent):
    case = read_case(changes={"bearings.mb1.C": 2e7, "bearings.mb2": bearing | {"C": 4e7}})
    result = lives(case, bearing_loads(mb1_Fz=2e6, mb2_Fx=thrust, mb2_Fy=3e6, mb2_Fz=-4e6))
    assert result * MEGAREVS_PER_YEAR == pytest.approx([10 ** (10 / 3), (4e7 / load) ** exponent], rel=1e-6)


@pytest.mark.parametrize("kind", ["SRB", "TRB"])
def test_the_standards_own_factors_are_continuous_at_e(kind):
    bearing = read_case(changes={"bearings.mb2": {"type": kind}}).arrangement.bearings[1]
    for sheet in (Datasheet(), Datasheet(e=0.9), Datasheet(Y2=3.1)):
        f = replace(bearing, datasheet=sheet).factors
        assert f.X1 + f.Y1 * f.e == pytest.approx(f.X2 + f.Y2 * f.e)


def test_ntns_worked_example_of_a_tapered_pair():
    """NTN catalogue 2203/E."""
    changes = {
        f"bearings.{n}": {"type": "TRB", "C": c, "Y2": y}
        for n, c, y in (("mb1", 30.5e3, 2.06), ("mb2", 36e3, 2.07))
    }
    problem = solved(read_case(changes=changes), bearing_loads(2000.0, mb1_Fz=5980.0, mb2_Fz=4180.0))
    assert problem["equivalent_load"] == pytest.approx([5980, 4670], rel=0.01)
    hours = [problem[name][0] * HOURS_PER_YEAR for name in ("mb1_L10", "mb2_L10", "system_L10")]
    assert hours == pytest.approx([1900, 7550, 1600], rel=0.01)


@pytest.mark.parametrize(
    ("changes", "thrust", "axial"),
    [
        ({}, 1e6, [1e6, 0]),
        ({"mounting": "face_to_face"}, 1e6, [0, 1e6]),
        ({"rotor_orientation": "downwind"}, 1e6, [0, 1e6]),
        ({"preload": 2e6}, 1e6, [2.5e6, 1.5e6]),
        ({"preload": 2e6}, -5e6, [0, 5e6]),
    ],
)
def test_which_bearing_of_a_pair_takes_the_thrust(changes, thrust, axial):
    arrangement = read_case(changes=ARRANGEMENTS["back_to_back"] | {"preload": 0} | changes).arrangement
    reactions = np.zeros((2, 5, 1))
    reactions[0, 0] = -thrust
    result = radial_and_axial(rolling_rows(arrangement), row_forces(arrangement, reactions, {}))[1]
    assert result[:, 0] == pytest.approx(axial, abs=0.01)


def test_a_trb2s_rows_carry_its_moment():
    sheet = {"type": "TRB2", "C": 2e7, "bore": 3.0, "width": 0.6, "e": 0.6, "tilt_stiffness": 3e10}
    problem = solved(
        read_case(changes={"bearings.mb2": sheet}), bearing_loads(mb2_Fy=2e6, mb2_Mz=8e6, mb2_Fx=3e6)
    )
    spread = (3.0 + 0.3) * 0.4 + 0.3  # Y is 1
    upwind, downwind = abs(1e6 - 8e6 / spread), 1e6 + 8e6 / spread
    row_loads = np.array([0.4 * upwind + 0.5 * downwind + 3e6, downwind])
    assert problem["equivalent_load"][1:] == pytest.approx(row_loads, rel=1e-6)
    row_lives = (2e7 / 2 ** (7 / 9) / row_loads) ** (10 / 3) / MEGAREVS_PER_YEAR
    assert problem["mb2_L10"][0] == pytest.approx((row_lives ** (-9 / 8)).sum() ** (-8 / 9), rel=1e-6)


def test_standard_counts_real_revolutions_and_published_counts_rated_ones():
    runs = [
        dict.fromkeys(BEARING_FEATURES, 0.0) | {"mb1_Fz": fz, "rpm": rpm, "dt": 1.0}
        for fz, rpm in ((1e6, 4), (2e6, 8))
    ]
    loads = LoadSet.from_arrays(runs, [0.5, 0.25], BEARING_FEATURES)
    for formulation, speeds in (("standard", (4, 8)), ("published", (7.56, 7.56))):
        case = read_case(changes={"formulation": formulation, "bearings.mb1.C": 1e7})
        damage = sum(
            p * n / 10 * MEGAREVS_PER_YEAR * r ** (10 / 3)
            for p, n, r in zip((0.5, 0.25), speeds, (0.1, 0.2), strict=True)
        )
        assert lives(case, loads)[0] == pytest.approx(1 / damage, rel=1e-6)


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_the_compiled_pass_equals_numpy(name):
    case = case_of(name)
    loads, values, rows = random_loads(case), physics_values(case, 1), rolling_rows(case.arrangement)
    coefficients = row_forces(case.arrangement, influence(case.arrangement, values, loads.features), values)
    fused = life_pass(loads, rows, coefficients, loads.repeats_per_year())
    np.testing.assert_allclose(fused.by_run, numpy_sums(loads, rows, coefficients), rtol=1e-12)


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_the_pass_skips_only_coefficients_that_are_zero(name):
    case = case_of(name)
    values, features = physics_values(case, 1), random_loads(case).features
    coefficients = row_forces(case.arrangement, influence(case.arrangement, values, features), values)
    skipped = coefficients * ~feature_reach(rolling_rows(case.arrangement), features)
    assert np.abs(skipped).max() <= 1e-14 * np.abs(coefficients).max()


def test_results_do_not_depend_on_the_thread_count():
    loads = LoadSet.from_arrays(random_runs(3, runs=4, samples=2 * CHUNK + 77), [0.1] * 4)
    rows, coefficients = (
        rolling_rows(case_of("standard").arrangement),
        np.random.default_rng(3).normal(size=(3, 3, 6)),
    )
    results, earlier = [], compiled.limit_threads(1)
    for threads in (1, 2, 5):
        compiled.limit_threads(threads)
        results.append(life_pass(loads, rows, coefficients, loads.repeats_per_year()))
    compiled.limit_threads(earlier)
    np.testing.assert_allclose(results[0].by_run, numpy_sums(loads, rows, coefficients), rtol=1e-12)
    for result in results[1:]:
        assert np.array_equal(result.by_run, results[0].by_run)
        assert np.array_equal(result.gradient, results[0].gradient)


def test_seeds_repeats_and_shards_leave_the_life_alone():
    case, (first, second) = case_of("standard"), random_runs(0, runs=2)
    expected = lives(case, LoadSet.from_arrays([first, second], [0.3, 0.5]))
    doubled = {name: np.tile(series, 2) for name, series in first.items()}
    assert lives(case, LoadSet.from_arrays([doubled, second], [0.3, 0.5])) == pytest.approx(
        expected, rel=1e-12
    )
    seeds = LoadSet.from_arrays([first] * 6 + [second], [0.0] * 7)
    runs = tuple(replace(run, bin=index // 6) for index, run in enumerate(seeds.runs))
    seeds = replace(
        seeds, bins=(Bin(0.3), Bin(0.5)), runs=runs, shards=[Shard.of([each]) for each in seeds.blocks()]
    )
    assert lives(case, seeds) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("name", ["standard", "published"])
def test_a_parked_run_does_no_damage_and_a_reversed_one_the_same(name):
    case, (run,) = case_of(name), random_runs(0, runs=1)
    expected = lives(case, LoadSet.from_arrays([run], [0.5]))
    assert lives(case, LoadSet.from_arrays([run, run | {"rpm": 0.0}], [0.5, 0.4])) == pytest.approx(expected)
    assert lives(case, LoadSet.from_arrays([run | {"rpm": -run["rpm"]}], [0.5])) == pytest.approx(expected)
    assert lives(case, LoadSet.from_arrays([run | {"rpm": 0.0}], [0.5])).min() > 1e11


@pytest.mark.parametrize("name", ["standard", "back_to_back", "locating_upwind"])
def test_zero_radial_load_has_finite_gradients(name):
    problem = solved(case_of(name), steady_loads(Fx=1e6), lss_rho=0.0, carrier_mass=0.0, F_hub=0.0, M_hub=0.0)
    outputs = ["constr_mb1_life", "constr_mb2_life", "constr_lss_vonmises", "constr_shaft_angle"]
    assert np.isfinite(problem.compute_totals(outputs, ["L_12", "lss_diameter"], return_format="array")).all()


def test_a_hundred_tonne_rotor_in_the_loads_is_carried_once():
    problem = solved(case_of("standard"), steady_loads(), lss_rho=0.0, carrier_mass=0.0, tilt=0.0)
    hub = dict.fromkeys(HUB_FEATURES, 0.0) | {"Fz": -100e3 * GRAVITY}
    assert (problem["influence"] @ [*hub.values(), 1.0])[:, 2].sum() == pytest.approx(981e3, rel=1e-3)
