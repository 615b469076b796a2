from dataclasses import replace

import numpy as np
import pytest

from drivetrain_fatigue import InputError, evaluate, optimize, read_case
from drivetrain_fatigue.components import shaft_stress
from drivetrain_fatigue.physics.bearings.rows import (
    at_samples,
    equivalent_loads,
    radial_and_axial,
    rolling_rows,
)
from drivetrain_fatigue.physics.shaft.frame3dd import solve_frame3dd
from drivetrain_fatigue.studies.rating.result import evaluate_design
from drivetrain_fatigue.studies.sizing import optimize as sizing
from drivetrain_fatigue.studies.sizing.optimize import optimize_design
from drivetrain_fatigue.studies.sizing.search import Search
from tests.support import ARRANGEMENTS, ROOT, TABLE_2, example_loads, solved

SRB = {"bearings.mb2": {"type": "SRB"}}


def optimum(changes):
    case = read_case(changes=changes)
    return optimize_design(case, example_loads(case.section["platform_motion"])).result


def rated(changes):
    case = read_case(changes=changes)
    return evaluate_design(case, example_loads(case.section["platform_motion"])).result


def warns(result, words):
    return any(words in each for each in result["warnings"])


@pytest.mark.parametrize("seed", range(6))
def test_random_starts_reach_the_optimum_and_pass_to_the_letter(seed):
    rng = np.random.default_rng(seed)
    start = {
        "outer_shape.distance_hub_mb": rng.uniform(0.1, 5),
        "outer_shape.distance_mb_mb": rng.uniform(0.1, 8),
        "lss.diameter": rng.uniform(1, 5, 2).tolist(),
        "lss.wall_thickness": rng.uniform(0.004, 0.5, 2).tolist(),
    }
    result = optimum(start | (SRB if seed % 2 else {}))
    assert result["status"] == "optimal"
    assert result["mass"]["total"] == pytest.approx(150954 if seed % 2 else 210726, rel=1e-3)
    worst = result["constraints"]
    assert (
        max(worst["lss"], worst["shaft_deflection"], worst["shaft_angle"])
        <= 1
        <= min(worst["mb1_life"], worst["mb2_life"])
    )


def test_a_false_success_is_not_called_optimal(monkeypatch):
    monkeypatch.setattr(Search, "descend", lambda self: True)
    result = optimum({"design_life": 1000})
    assert result["status"] == "infeasible"


def test_too_few_iterations_are_not_called_optimal_or_infeasible():
    assert optimum({"max_iter": 2})["status"] == "not_converged"


def test_frame3dds_stress_is_reported_and_obeyed_where_it_disagrees(monkeypatch):
    def two_percent_more(*arguments):
        response = solve_frame3dd(*arguments)
        return replace(response, section_loads=1.02 * response.section_loads)

    monkeypatch.setattr(shaft_stress, "solve_frame3dd", two_percent_more)
    result = optimum({})
    assert result["status"] == "optimal"
    assert 0.999 < result["constraints"]["lss"] == result["frame3dd"]["lss"]["frame3dd"] <= 1
    assert result["frame3dd"]["lss"]["beam"] < 0.99
    assert warns(result, "Frame3DD gives lss")


def test_a_gross_disagreement_gives_no_result(monkeypatch):
    monkeypatch.setattr(
        shaft_stress,
        "solve_frame3dd",
        lambda beam, stations, cases: solve_frame3dd(beam, stations, cases / 2),
    )
    with pytest.raises(InputError, match="neither can be trusted"):
        rated({})


def test_a_loose_tolerance_still_ends_at_the_optimum():
    result = optimum({"tol": 1e-2})
    assert (result["status"], result["mass"]["total"]) == ("optimal", pytest.approx(210726, rel=1e-4))


def test_a_pessimistic_sample_does_not_make_a_design_infeasible(monkeypatch):
    """The bounds allow 28.8 years, and this sample says 27.4."""
    loads = example_loads()
    heavier = replace(
        loads, bins=tuple(replace(each, probability=1.05 * each.probability) for each in loads.bins)
    )
    monkeypatch.setattr(sizing, "search_loads", lambda case, loads: heavier)
    result = optimum({"design_life": 28.0})
    assert (result["status"], result["bearings"]["mb2"]["L10_years"]) == (
        "optimal",
        pytest.approx(28.0, rel=2e-3),
    )


def test_a_start_outside_the_bounds_is_moved_inside_with_a_warning():
    result = optimum({"lss.diameter": [6.0, 6.0]})
    assert result["status"] == "optimal"
    assert result["start"]["design"]["lss_diameter"] == [6.0, 6.0]
    assert warns(result, "lss_diameter is outside its bounds")


def test_a_variable_that_is_off_stays_put():
    result = optimum(SRB | {"lss_wall_thickness.flag": False, "distance_hub_mb.flag": False})
    assert result["status"] == "optimal"
    assert (result["design"]["distance_hub_mb"], result["design"]["lss_wall_thickness"]) == (1.25, [0.2, 0.2])


def test_each_bore_is_the_diameter_at_its_own_position():
    for first, second in ([2.0, 1.0], [1.0, 2.0]):
        bearings = rated({"lss.diameter": [first, second]})["bearings"]
        expected = [first + (second - first) * x / 3.75 for x in (1.25, 3.25)]
        assert [each["bore"] for each in bearings.values()] == pytest.approx(expected)


def test_direct_drive_bearings_sit_on_the_nose_and_must_fit_inside_the_shaft():
    result = rated(ARRANGEMENTS["direct_drive"] | {"generator.length": 3.625, "lss.diameter": [3.0, 3.0]})
    assert [each["bore"] for each in result["bearings"].values()] == pytest.approx([2.0, 2.2])
    assert result["constraints"]["bearing_clearance"] == pytest.approx(
        (2.6 - 2.2 - 0.1541 * 2.2 - 0.2087) / 2
    )
    assert "bearing_clearance" in result["broken"]
    assert not warns(result, "longer generator.length")
    assert warns(rated(ARRANGEMENTS["direct_drive"] | {"generator.length": 2.0}), "longer generator.length")


def test_the_last_of_three_ultimate_cases_governs_when_it_is_the_worst():
    cases = [
        {"force": (s * TABLE_2[:3]).tolist(), "moment": (s * TABLE_2[3:]).tolist()} for s in (0.5, -0.7, 1.0)
    ]
    three, one = rated({"ultimate_loads": cases}), rated({})
    assert three["constraints"] == pytest.approx(one["constraints"])
    assert three["ultimate"]["governing_case"] == 2


def test_ultimate_cases_from_the_runs_join_the_listed_ones():
    result = evaluate(changes={"fatigue_loads.ultimate": {"load_factor": 10.0}})
    assert result["ultimate"]["loads"][0] == TABLE_2.tolist()
    assert result["ultimate"]["governing_case"] > 0


def test_ultimate_loads_in_the_wrong_unit_draw_a_warning():
    in_kilonewtons = [{"force": (TABLE_2[:3] / 1e3).tolist(), "moment": (TABLE_2[3:] / 1e3).tolist()}]
    assert warns(rated({"ultimate_loads": in_kilonewtons}), "largest ultimate bending moment")
    assert not warns(rated({}), "largest ultimate bending moment")


def test_a_users_own_values_override_the_fits():
    plain = rated({})
    own = rated(
        {
            "bearings.mb1.C": 2 * plain["bearings"]["mb1"]["C"],
            "bearings.mb1.bare_mass": 2700,
            "mb2_mass_user": 5e3,
        }
    )
    assert own["bearings"]["mb1"]["L10_years"] == pytest.approx(
        2 ** (10 / 3) * plain["bearings"]["mb1"]["L10_years"]
    )
    assert (own["mass"]["mb1"], own["mass"]["mb2"]) == pytest.approx((10700, 5e3))
    assert own["mass"]["total"] == pytest.approx(plain["mass"]["shaft"] + 15700)


def test_warnings_name_a_bore_past_its_fit_and_an_assumed_stiffness():
    assumed, given = rated({}), rated({"bearings.mb2.tilt_stiffness": 3e10, "lss.diameter": [1.7, 1.7]})
    for words in ("MB1 (CRB) has a bore of 3.50 m", "assumed tilt stiffness"):
        assert warns(assumed, words)
        assert not warns(given, words[:20])


def test_flags_that_an_arrangement_cannot_use_are_named():
    assert warns(rated(ARRANGEMENTS["single_bearing"]), "distance_mb_mb, constraints.drivetrain.mb2_life")
    assert warns(rated({"bearings.mb1": {"type": "SRB"}}), "Both bearings could carry thrust, and MB2")


def test_a_given_bore_ties_the_seat_to_it():
    result = optimum(SRB | {"bearings.mb2.bore": 2.2})
    assert (result["status"], result["bearings"]["mb2"]["bore"]) == ("optimal", pytest.approx(2.2, abs=6e-4))
    assert rated(SRB | {"bearings.mb2.bore": 2.2})["broken"][-1] == "mb2_max_bore"


def test_bores_can_be_held_inside_the_fitted_range():
    changes = SRB | {"bearings.mb1.curves": {"bore_range": [0.0, 3.0]}, "design_life": 10}
    assert optimum(changes)["bearings"]["mb1"]["bore"] > 3.05
    result = optimum(changes | {"bearings.mb2.curves": {"bore_range": [1.0, 4.0]}, "bore_range.flag": True})
    assert (result["status"], result["bearings"]["mb1"]["bore"]) == ("optimal", pytest.approx(3.0, abs=1e-5))


def test_misalignment_can_be_limited_at_a_self_aligning_bearing():
    result = optimum(SRB | {"misalignment": {"flag": True, "upper_bound": 0.04}})
    assert (result["status"], result["constraints"]["mb2_misalignment"]) == (
        "optimal",
        pytest.approx(0.04, abs=1e-5),
    )
    assert "mb1_misalignment" not in result["constraints"]


def test_three_point_gearbox_loads_are_what_the_bearing_leaves():
    result = rated(ARRANGEMENTS["three_point"])
    ultimate, passed = result["ultimate"], result["gearbox_loads"]
    assert passed["ultimate"]["Fy"][0] == pytest.approx(
        TABLE_2[1] + ultimate["reactions"]["mb1"]["Fy"][0], rel=1e-4
    )
    assert passed["ultimate"]["Mx"] == [TABLE_2[3]]
    assert passed["min"]["Fz"] < passed["mean"]["Fz"] < passed["max"]["Fz"]


def test_given_bearing_forces_are_rated_but_not_optimised(tmp_path):
    """The forces that the beam itself gives, handed back as time series, must give the same lives."""
    case, loads = read_case(), example_loads()
    block = next(loads.blocks())
    forces = -at_samples(solved(case, loads)["influence"], block)
    names = ["Fx", "Fy", "Fz", "My", "Mz"]
    columns = {
        f"{b}{n} [{'N' if n[0] == 'F' else 'N*m'}]": forces[i, j]
        for i, b in enumerate("AB")
        for j, n in enumerate(names)
    }
    np.savez(
        tmp_path / "flexible.npz",
        **columns,
        **{"time [s]": 0.05 * np.arange(block.shape[1]), "rpm [rpm]": block[5]},
    )
    mapping = {name: {load: letter + load for load in names} for name, letter in (("mb1", "A"), ("mb2", "B"))}
    given = {
        "bins": [{"wind_speed": 5, "probability": 1.0, "files": str(tmp_path / "flexible.npz")}],
        "bearing_forces": mapping,
    }
    rigid = {"bins": [{"wind_speed": 5, "probability": 1.0, "files": loads.runs[0].name}]}
    by_forces, by_beam = (evaluate(changes={"fatigue_loads": each})["bearings"] for each in (given, rigid))
    for name in ("mb1", "mb2"):
        assert by_forces[name]["L10_years"] == pytest.approx(by_beam[name]["L10_years"], rel=1e-5)
    with pytest.raises(InputError, match="cannot follow a new one"):
        optimize(changes={"fatigue_loads": given})


def test_damage_shares_equal_sums_over_the_samples():
    case, loads = read_case(changes=SRB), example_loads()
    rows, coefficients = rolling_rows(case.arrangement), solved(case, loads)["row_influence"]
    by_bin, from_thrust = [], 0.0
    for block, repeats in zip(loads.blocks(), loads.repeats_per_year(), strict=True):
        radial, axial = radial_and_axial(rows, at_samples(coefficients, block))
        load = equivalent_loads(rows, radial, axial)[1]
        damage = repeats * loads.revolutions_of(block) * load ** (10 / 3)
        by_bin.append(damage.sum())
        from_thrust += damage @ (1 - np.where(axial[1] > 0.35 * radial[1], 0.67, 1.0) * radial[1] / load)
    shares = rated(SRB)["damage"]
    assert shares["mb2"]["by_bin"] == pytest.approx(np.array(by_bin) / sum(by_bin))
    assert (shares["mb1"]["thrust_share"], shares["mb2"]["thrust_share"]) == pytest.approx(
        (0, from_thrust / sum(by_bin))
    )
    two_rows = rated({})["damage"]["mb2"]
    assert (sum(two_rows["by_bin"]), sum(row["share"] for row in two_rows["rows"])) == pytest.approx((1, 1))


STATIC = {"mb1.C0_over_C": 2.0, "mb2.C0_over_C": 2.0, "static_safety": {"flag": True, "lower_bound": 1.5}}
DEFLECTION = SRB | {"shaft_deflection.upper_bound": 3e-4}


@pytest.mark.parametrize(
    ("changes", "names", "key", "value", "step", "units_per_step"),
    [
        ({}, ["mb1_life", "mb2_life"], "design_life", 25.0, 0.1, 0.1),
        ({}, ["lss"], "materials.0.Xy", 485e6, 2e6, 2.0),
        ({}, ["distance_mb_mb.upper_bound"], "distance_mb_mb.upper_bound", 8.0, 0.03, 0.03),
        (SRB, ["shaft_angle"], "shaft_angle.upper_bound", 0.0573, -2e-4, -2e-4),
        (DEFLECTION, ["shaft_deflection"], "shaft_deflection.upper_bound", 3e-4, 2e-6, 2e-3),
        (
            {"distance_hub_mb.lower_bound": 0.8},
            ["distance_hub_mb.lower_bound"],
            "distance_hub_mb.lower_bound",
            0.8,
            0.02,
            0.02,
        ),
        (STATIC, ["mb1_static"], "static_safety.lower_bound", 1.5, 0.005, 0.005),
    ],
)
def test_prices_predict_a_new_optimum_at_a_moved_limit(changes, names, key, value, step, units_per_step):
    before = optimum(changes)
    after = optimum(changes | {key: value + step})
    prices = {each["name"]: each["kg_per_unit"] for each in before["prices"]}
    change = after["mass"]["total"] - before["mass"]["total"]
    assert sum(prices[name] for name in names) * units_per_step == pytest.approx(change, rel=0.05)


@pytest.mark.parametrize(
    ("folder", "changes"),
    [
        *((path.name, {}) for path in sorted((ROOT / "examples/arrangements").iterdir()) if path.is_dir()),
        ("tapered_pair", {"mounting": "face_to_face", "design_life": 20}),
        (
            "three_point",
            {"bearings.mb1": {"type": "TRB2", "e": 0.8, "tilt_stiffness": [2e10, 3e10]}, "design_life": 5},
        ),
        ("../modified_life", {}),
    ],
)
def test_each_arrangements_example_optimises_and_reads_back(folder, changes, tmp_path):
    result = optimize(ROOT / "examples/arrangements" / folder, changes=changes, out=tmp_path, report=False)
    assert result["status"] == "optimal"
    assert not warns(result, "Frame3DD")
    again = evaluate(tmp_path / "main_shaft_case.yaml")
    assert again["status"] == "feasible"
    for key in ("mass", "design", "bearings", "constraints"):
        assert again[key] == result[key]


def test_the_search_does_not_chase_the_rounding_of_its_pass():
    """About one in thirty of these would run to the iteration limit. Which ones depends on the processor."""
    results = [optimum({"design_life": float(years)}) for years in np.arange(10.0, 26.0, 0.25)]
    assert {result["status"] for result in results} == {"optimal"}
    assert max(result["optimizer"]["evaluations"] for result in results) < 150
    assert np.all(np.diff([result["mass"]["total"] for result in results]) > 0.0)


def test_infeasible_names_the_bound_that_cures_it():
    bound = "design_variables.drivetrain.lss_diameter.upper_bound"
    result = optimum({bound: 3.5})
    best = result["remedies"][0]
    assert (result["status"], best["name"], best["change"]) == (
        "infeasible",
        "lss_diameter.upper_bound",
        "raise",
    )
    assert "raise lss_diameter.upper_bound from 3.5 m" in result["warnings"][-1]
    assert optimum({bound: 5.0})["status"] == "optimal"
