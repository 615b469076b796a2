import numpy as np
import pytest

from drivetrain_fatigue import InputError, LoadSet, evaluate, read_case
from drivetrain_fatigue.physics.constants import HOURS_PER_YEAR
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, HUB_FEATURES
from drivetrain_fatigue.studies.rating.result import evaluate_design
from drivetrain_fatigue.studies.sizing.optimize import optimize_design
from tests.support import ARRANGEMENTS, case_of, example_loads, random_loads, random_runs, solved

RATINGS = {"mb1.C0_over_C": 2.0, "mb2.C0_over_C": 2.0}
GREASE = {"viscosity_40": 460.0, "viscosity_100": 40.0, "cleanliness": "normal"}
MODIFIED = {"mb1_life.modified": True, "mb2_life.modified": True}


def lubricated(changes=(), **lubrication):
    return read_case(changes=RATINGS | {"lubrication": GREASE | lubrication} | dict(changes))


def steady(*speeds):
    runs = [dict.fromkeys(BEARING_FEATURES, 0.0) | {"mb1_Fz": 2e6, "rpm": rpm, "dt": 1.0} for rpm in speeds]
    return LoadSet.from_arrays(runs, [1 / len(speeds)] * len(speeds), BEARING_FEATURES)


def test_a_steady_load_gives_the_hand_calculated_life():
    bearing = {"type": "CRB", "bore": 0.8, "outer_diameter": 1.15, "C": 1e7, "C0": 2e7}
    case = lubricated({"bearings.mb1": bearing}, temperature=40.0, viscosity_40=150.0, viscosity_100=15.0)
    kappa = 150.0 / (45000 * 12**-0.83 * 975**-0.5)
    clean = min(1, 0.0432 * kappa**0.68 * 975**0.55) * (1 - 1.141 / 975 ** (1 / 3))
    x = clean * 2e7 / 8.2 * (100 / 975) ** 0.3 / 2e6
    factor = 0.1 * (1 - (1.5859 - 1.2348 / kappa**0.19087) * x**0.4) ** -9.185
    figures = evaluate_design(case, steady(12.0)).result["bearings"]["mb1"]["modified"]
    assert figures["L10m_years"] == pytest.approx(factor * 5 ** (10 / 3) * 1e6 / (12 * 60 * HOURS_PER_YEAR))
    assert (figures["mean_kappa"], figures["mean_temperature"]) == pytest.approx((kappa, 40.0))


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_with_a_iso_at_one_modified_life_is_basic_life(name):
    """A huge fatigue limit puts every sample at the cap, which is set to 1."""
    case = case_of(name)
    changes = {f"bearings.{each.name}.Cu": 1e12 for each in case.arrangement.bearings}
    grease = GREASE | {"viscosity_40": 1e4, "viscosity_100": 500, "temperature": -20, "max_a_iso": 1.0}
    problem = solved(case.with_changes(changes | {"lubrication": grease}), random_loads(case))
    assert problem["modified_load"] == pytest.approx(problem["equivalent_load"], rel=1e-12)
    assert problem["system_L10m"] == pytest.approx(problem["system_L10"], rel=1e-11)


def test_a_steady_channel_equals_a_given_temperature():
    runs = [run | {"T": 273.15 + 55.0} for run in random_runs(1)]
    loads = LoadSet.from_arrays(runs, [0.3] * 3, HUB_FEATURES, ("T",))
    read, given = (
        evaluate_design(lubricated(**how), loads).result["bearings"]["mb2"]["modified"]
        for how in ({"temperature_channel": "T"}, {"temperature": 55.0})
    )
    for key, value in given.items():
        assert read[key] == pytest.approx(value, rel=1e-5), key


def test_a_channel_that_is_no_temperature_is_refused():
    with pytest.raises(InputError, match=r"as a temperature, BldPitch1 runs from -273"):
        evaluate(lubricated(temperature_channel="BldPitch1"))


def test_time_and_damage_under_the_methods_range_are_reported():
    case = lubricated(temperature=40.0)
    result = evaluate_design(case, steady(0.05, 10.0, 10.0, 10.0)).result
    fast = evaluate_design(case, steady(10.0)).result["bearings"]["mb1"]["modified"]
    slow_damage = 0.05 / 0.1
    expected = slow_damage / (slow_damage + 3 * 10.0 / fast["a_iso_mean"])
    figures = result["bearings"]["mb1"]["modified"]
    assert (figures["time_below_range"], figures["damage_below_range"]) == pytest.approx(
        (0.25, expected), rel=2e-3
    )
    assert any("method does not apply, for 25 %" in each for each in result["warnings"])
    assert fast["time_below_range"] == 0


def test_static_safety_is_c0_over_the_larger_equivalent_load():
    for bearing, radial_factor, axial_factor in (("SRB", 1.0, 0.44), ("TRB", 0.5, 0.22)):
        case = read_case(changes={"bearings.mb2": {"type": bearing, "C0": 9e7, "e": 0.02}})
        result = evaluate_design(case, example_loads()).result
        fx, fy, fz = (result["ultimate"]["reactions"]["mb2"][name][0] for name in ("Fx", "Fy", "Fz"))
        load = radial_factor * np.hypot(fy, fz) + axial_factor * 1.5 / 0.02 * abs(fx)
        assert result["bearings"]["mb2"]["static_safety"] == pytest.approx(9e7 / load)


@pytest.mark.parametrize(
    "lubrication",
    [
        {},  # kappa passes 4
        {"temperature": 72.0},  # and 1
        {"temperature": 95.0, "cleanliness": "slight_to_typical"},  # and 0.4, with e_C's own kink
        {"max_a_iso": 1.5},  # the cap
    ],
)
def test_slsqp_converges_across_the_kinks(lubrication):
    changes = MODIFIED | {"design_life": 4.0 if "temperature" in lubrication else 25.0}
    starts = ({}, {"lss.diameter": [1.5, 1.5], "outer_shape.distance_mb_mb": 6.0})
    results = [
        optimize_design(lubricated(changes | start, **lubrication), example_loads()).result
        for start in starts
    ]
    assert [each["status"] for each in results] == ["optimal"] * 2
    assert results[0]["mass"]["total"] == pytest.approx(results[1]["mass"]["total"], rel=1e-4)
    shortest = min(each["modified"]["L10m_years"] for each in results[0]["bearings"].values())
    assert shortest == pytest.approx(changes["design_life"], rel=1e-3)


def test_the_system_can_be_held_at_any_reliability():
    changes = {"bearings.mb2": {"type": "SRB"}, "system_life": {"flag": True, "reliability": 95}}
    result = optimize_design(read_case(changes=changes), example_loads()).result
    assert (result["status"], 0.64 * result["system_L10_years"]) == ("optimal", pytest.approx(25.0, rel=5e-3))
