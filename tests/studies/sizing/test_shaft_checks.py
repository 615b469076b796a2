"""The shaft's checks in whole cases, against an independent model's ratings and optima."""

import numpy as np
import pytest

import drivetrain_fatigue as df
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.studies.rating import shaft_count
from drivetrain_fatigue.studies.rating.result import evaluate_design
from drivetrain_fatigue.studies.sizing.optimize import optimize_design
from tests.physics.shaft.reference import REFERENCE
from tests.support import (
    ARRANGEMENTS,
    assert_partials,
    case_of,
    example_loads,
    random_design,
    random_runs,
    solved,
)

IRON = {
    "materials": [{"name": "steel_drive", "E": 169e9, "G": 66e9, "rho": 7100.0, "Xy": 220e6, "Xt": 360e6}]
}
ON = {"shaft_fatigue.flag": True, "shaft_buckling.flag": True}
ALL_ON = ON | {"seat_stress.flag": True, "mountable.flag": True}


def material(row):
    return IRON if row["material"] == "iron" else {}


def changes_of(row):
    changes = (
        ON
        | material(row)
        | {f"{name}.flag": True for name in row["also"]}
        | {"shaft_length.upper_bound": 8.127}
    )
    if "mb2" in row:
        changes["bearings.mb2"] = {"type": row["mb2"]}
    if factor := row.get("ultimate_loads_times"):
        loads = (factor * df.read_case().ultimate_loads[0]).tolist()
        changes["ultimate_loads"] = [{"force": loads[:3], "moment": loads[3:]}]
    return changes


@pytest.mark.parametrize("row", REFERENCE["ratings"]["cases"])
def test_ratings(row):
    x, tolerance = row["x"], REFERENCE["ratings"]["tolerance"]
    design = {
        "L_h1": x[0],
        "L_12": x[1],
        "lss_diameter": np.array(x[2:4]),
        "lss_wall_thickness": np.array(x[4:]),
    }
    shaft = evaluate_design(df.read_case(changes=material(row)).with_design(design), example_loads()).result[
        "shaft"
    ]
    stations, seats = shaft["fatigue"]["stations"], shaft["seats"].values()
    found = {
        "fatigue": [own["utilisation"] for own in stations if not own["name"].startswith("span")],
        "damage": [max(own[kind] for own in stations) for kind in ("damage_normal", "damage_shear")],
        "buckling": [shaft["buckling"]["interaction"], shaft["buckling"]["load_ratio"]],
        "ovalisation_mm": [1e3 * seat["ovalisation"] for seat in seats],
        "hoop": [seat["hoop_ratio"] for seat in seats],
    }
    for key, values in found.items():
        assert values == pytest.approx(row[key], rel=tolerance[key]), key


@pytest.mark.parametrize("row", REFERENCE["optima"]["standard_15mw"], ids=lambda row: str(row["mass_t"]))
def test_optima(row):
    result = optimize_design(df.read_case(changes=changes_of(row)), example_loads()).result
    assert result["status"] == "optimal"
    assert result["mass"]["total"] == pytest.approx(1e3 * row["mass_t"], rel=REFERENCE["optima"]["tolerance"])
    if "ultimate_loads_times" in row:
        assert {"shaft_fatigue", "shaft_buckling"} <= {price["name"] for price in result["prices"]}


@pytest.mark.parametrize("row", REFERENCE["optima"]["spar_5mw"], ids=lambda row: row["material"])
def test_fatigue_sizes_the_5_mw_shaft(row, shared):
    result = df.optimize(shared / "cases/spar_5mw", changes=changes_of(row))
    assert result["status"] == "optimal"
    assert result["mass"]["total"] == pytest.approx(1e3 * row["mass_t"], rel=REFERENCE["optima"]["tolerance"])
    assert 0.999 < result["constraints"]["shaft_fatigue"] <= 1.0


def test_a_check_that_is_off_keeps_the_optimum_and_warns(shared):
    result = df.optimize(shared / "cases/spar_5mw")
    assert result["mass"]["total"] == pytest.approx(26.58e3, rel=1e-3)
    assert result["constraints"]["shaft_fatigue"] == pytest.approx(1.229, rel=0.01)
    assert any("shaft_fatigue" in text and "would not last" in text for text in result["warnings"])


def test_the_price_of_fatigue_is_the_slope_of_the_optimum(shared):
    results = [
        df.optimize(shared / "cases/spar_5mw", changes=ON | {"partial_factor": 1.265 / more})
        for more in (0.99, 1.0, 1.01)
    ]
    (price,) = [own["kg_per_unit"] for own in results[1]["prices"] if own["name"] == "shaft_fatigue"]
    assert price == pytest.approx((results[2]["mass"]["total"] - results[0]["mass"]["total"]) / 2, rel=0.2)


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_partials_and_frozen_cycles_in_every_arrangement(name):
    case = case_of(name).with_changes(ALL_ON | {"shaft_length.upper_bound": 8.0})
    features = example_loads(case.section["platform_motion"]).features
    loads = LoadSet.from_arrays(
        [run | {"Mx": 2e7 + run["My"][::-1]} for run in random_runs(1, features)], [0.3] * 3, features
    )
    fresh = evaluate_design(case, loads).result["constraints"]["shaft_fatigue"]
    assert solved(case, loads)["constr_shaft_fatigue"].max() == pytest.approx(fresh, rel=1e-6)
    problem = solved(case, loads, **random_design(case, 2))
    assert assert_partials(problem, includes=["*shaft_fatigue"]) == {"shaft_fatigue"}


@pytest.mark.parametrize(
    "name", ["back_to_back", "three_point", "single_bearing", "direct_drive", "downwind"]
)
def test_other_arrangements_end_on_a_fresh_count(name):
    weak = {"shaft.fatigue.partial_factor": 3.0, "mb1_life.flag": False, "mb2_life.flag": False}
    case = case_of(name).with_changes(
        ON | weak | {f"{key}.flag": False for key in ("shaft_deflection", "shaft_angle")}
    )
    loads = example_loads(case.section["platform_motion"])
    outcome = optimize_design(case, loads)
    assert outcome.result["status"] == "optimal"
    assert 0.998 < evaluate_design(outcome.case, loads).result["constraints"]["shaft_fatigue"] <= 1.0


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"material": "oak"}, r"fatigue\.material"),
        ({"curve": {"strength": 0.0, "slope": 5}}, r"curve\.strength"),
        ({"curve": {"strength": 2e8, "slope": -5}}, r"curve\.slope"),
    ],
)
def test_a_bad_curve_is_refused_by_name(keys, message):
    with pytest.raises(InputError, match=message):
        df.read_case(changes={"shaft.fatigue": keys})


def test_the_users_curve_and_miner_limit():
    def damage(**keys):
        return evaluate_design(df.read_case(changes={"shaft.fatigue": keys}), example_loads()).result[
            "shaft"
        ]["fatigue"]["damage"]

    same = {"strength": 95.022e6 * 2.4525 * 1.265, "slope": 5}
    assert damage(curve=same) == pytest.approx(damage(), rel=2e-3)
    assert damage(miner_limit=0.3) == pytest.approx(damage() / 0.3, rel=1e-9)


def test_loads_without_torque_say_what_they_cannot_rate():
    loads = LoadSet.from_arrays(random_runs(0), [0.3] * 3)
    result = evaluate_design(df.read_case(), loads).result
    assert "shaft_fatigue" not in result["constraints"]
    assert any("fatigue was not rated: the loads hold no torque" in text for text in result["warnings"])
    with pytest.raises(InputError, match="shaft_fatigue is on, but the loads hold no torque"):
        evaluate_design(df.read_case(changes=ON), loads)


def test_slow_sampling_draws_a_warning():
    def warnings(step):
        loads = LoadSet.from_arrays([random_runs(0)[0] | {"Mx": 1e7, "dt": step}], [0.9])
        return " ".join(evaluate_design(df.read_case(), loads).result["warnings"])

    assert "5 Hz. Under 10 Hz" in warnings(0.2)
    assert "Hz" not in warnings(0.1)


def test_a_large_set_is_rated_by_a_stated_share_unless_the_check_is_on(monkeypatch):
    case = df.read_case(changes={"fatigue_loads.bins": [{"probability": 0.9, "files": "loads"}]})
    monkeypatch.setattr(shaft_count, "IN_PASSING", 61_000)
    passing, whole = df.evaluate(case), df.evaluate(case, changes=ON)
    assert [own["shaft"]["fatigue"]["runs_counted"] for own in (passing, whole)] == [5, 10]
    assert any("from 5 of the 10 runs" in text for text in passing["assumptions"])
    assert passing["constraints"]["shaft_fatigue"] == pytest.approx(
        whole["constraints"]["shaft_fatigue"], rel=0.1
    )


def test_the_gap_and_what_surrounds_the_shaft():
    around = {
        "components.hub": {"diameter": 6.0},
        "outer_shape.overhang": 12.03,
        "bearing_spacing.lower_bound": 0.2,
    }
    result = optimize_design(df.read_case(changes=around), example_loads()).result
    gap = result["design"]["distance_hub_mb"] - result["bearings"]["mb1"]["width"] / 2
    assert gap == pytest.approx(0.2, abs=1e-5)
    assert result["shaft"]["tower_axis"] == pytest.approx(8.127, abs=1e-3)
    assert (
        sum(
            "whose flange is 3.60 m" in text or "behind the tower's axis" in text
            for text in result["warnings"]
        )
        == 2
    )
