"""Whole cases with rollers: the reference designs, every arrangement, and every study."""

from functools import cache

import numpy as np
import openpyxl
import pytest

import drivetrain_fatigue as df
from drivetrain_fatigue.api.output import finished
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.physics.bearings.rollers import exact
from drivetrain_fatigue.results.design import DesignResult
from drivetrain_fatigue.studies.rating.clusters import clusters_of
from drivetrain_fatigue.studies.rating.model import assembly_chain
from drivetrain_fatigue.studies.rating.result import evaluate_design
from drivetrain_fatigue.studies.sizing.optimize import optimize_design
from drivetrain_fatigue.studies.sweep.starts import with_start
from tests.cluster import Cluster
from tests.physics.bearings.rollers.designs import REFERENCE
from tests.results.conform import faults
from tests.support import ROOT, assert_derivatives_match, case_of, example_loads, solved

CASES, TOLERANCE = ("tapered_pair_15mw", "rollers_15mw"), REFERENCE["cases"]["tolerance"]
BEARINGS = ("mb1", "mb2")
GREASE = {"viscosity_40": 460.0, "viscosity_100": 35.0, "cleanliness": "slight_to_typical"}
ONE_RUN = {
    "bins": [
        {
            "wind_speed": 11,
            "probability": 0.9,
            "files": str(ROOT / "drivetrain_fatigue/example/loads/*u11.outb"),
        }
    ]
}


def rollers(kind, **keys):
    angle = {"contact_angle": 20.0} if kind in ("TRB", "TRB2", "SRB") else {}
    return {"type": kind, "rollers": {"diameter": 0.11, "length": 0.2, **angle}, **keys}


def with_rollers(name, **changes):
    case = case_of(name)
    bearings = {f"bearings.{own.name}": rollers(own.type.name) for own in case.arrangement.bearings}
    return case.with_changes(bearings | {"fatigue_loads": ONE_RUN} | changes)


@cache
def example():
    return df.read_case(example="rollers")


@pytest.fixture(scope="module")
def optimum(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rollers")
    return df.optimize(example="rollers", out=folder), folder


@pytest.mark.parametrize("name", CASES)
def test_the_reference_designs_as_given(shared, name):
    result, expected = df.evaluate(shared / "cases" / name), REFERENCE["cases"][name]["as_given"]
    bearings = [result["bearings"][own] for own in BEARINGS]
    assert result["mass"]["total"] == pytest.approx(expected["mass"], rel=TOLERANCE["mass"])
    for key in ("bare_mass", "C", "width"):
        assert [own[key] for own in bearings] == pytest.approx(expected[key], rel=TOLERANCE["mass"]), key
    assert [own["rollers"]["count"] for own in bearings] == pytest.approx(
        expected["count"], rel=TOLERANCE["mass"]
    )
    for key, kind in (("L10r_years", "life"), ("pressure", "pressure")):
        found = np.transpose([[end[key] for end in own["by_play"]] for own in bearings])
        assert found == pytest.approx(np.array(expected[key]), rel=TOLERANCE[kind]), key
    for key in ("lss", "shaft_buckling", "seat_stress"):
        assert result["constraints"][key] == pytest.approx(expected[key], rel=TOLERANCE["checks"]), key


@pytest.mark.parametrize("name", CASES)
def test_the_reference_optima(shared, name):
    result = df.optimize(shared / "cases" / name)
    assert (result["status"], result["whole_rollers"]["status"]) == ("optimal", "feasible")
    assert result["mass"]["total"] == pytest.approx(
        REFERENCE["cases"][name]["optimum"]["mass"], rel=TOLERANCE["optimal_mass"]
    )


@pytest.mark.parametrize("start", [2, 3, 4, 5])
def test_seeded_starts_reach_one_mass(optimum, start):
    result = optimize_design(with_start(example(), start), example_loads()).result
    assert result["status"] == "optimal"
    assert result["mass"]["total"] == pytest.approx(optimum[0]["mass"]["total"], rel=0.01)


def test_the_optimum_holds_on_all_samples_with_real_and_with_whole_rollers(optimum):
    result, folder = optimum
    assert list(faults(result, DesignResult)) == []
    again, whole = df.evaluate(folder / "main_shaft_case.yaml"), result["whole_rollers"]
    assert again["status"] == whole["status"] == "feasible"
    for name in BEARINGS:
        assert again["bearings"][name]["L10r_years"] == pytest.approx(
            result["bearings"][name]["L10r_years"], rel=1e-6
        )
        assert whole["bearings"][name]["rollers"]["count"] % 1 == 0
        assert whole["bearings"][name]["L10r_years"] >= 25.0


def test_the_makers_sheet_holds_the_design(optimum):
    result, folder = optimum
    book = openpyxl.load_workbook(folder / "main_shaft_bearing_sheet.xlsx")
    numbers = np.array(
        [cell for row in book.worksheets[0].values for cell in row if isinstance(cell, int | float)]
    )
    for own in result["bearings"].values():
        for expected in (1e3 * own["bore"], 1e3 * own["width"], own["C"] / 1e3):
            assert np.isclose(numbers, expected, rtol=1e-3).any()
    assert sum(name.upper() in title for name in BEARINGS for title in book.sheetnames) == 2


def test_totals_through_the_equilibrium():
    case = example().with_changes({"shaft_fatigue.flag": False})
    problem = solved(case, clusters_of(case, example_loads()))
    outputs = ["msa_mass", *dict.fromkeys(own.output for own in case.constraints if own.enabled)]
    pairs = problem.check_totals(
        outputs, [free.name for free in case.variables], method="cs", out_stream=None
    )
    assert_derivatives_match(pairs, problem.get_val, 1e-5)


@pytest.mark.parametrize(
    "name",
    [
        "standard",
        "locating_upwind",
        "face_to_face",
        "single_bearing",
        "three_point",
        "three_point_trb2",
        "platform_motion",
        "downwind",
    ],
)
def test_every_arrangement_is_rated_and_balances_its_ultimate_load(name):
    case = with_rollers(name, lubrication=GREASE)
    outcome = evaluate_design(case, df.read_loads(case))
    assert list(faults(finished(outcome.result), DesignResult)) == []
    for own in outcome.result["bearings"].values():
        assert 0 < own["L10r_years"] < 1e9 and own["L10mr_years"] > 0 and 1e8 < own["pressure"] < 2e10
    on_curves = assembly_chain(case_of(name), example_loads(case.section["platform_motion"]))
    forces = [chain["ultimate_reactions"][:, :3].sum(0) for chain in (outcome.rated, on_curves)]
    assert forces[0] == pytest.approx(forces[1], rel=1e-6)


def test_one_bearing_may_stay_on_curves():
    result = df.optimize(changes={"bearings.mb1": rollers("CRB", play=[1e-4, 3e-4])})
    assert result["status"] == "optimal"
    assert "rollers" in result["bearings"]["mb1"] and "rollers" not in result["bearings"]["mb2"]
    assert min(result["bearings"]["mb1"]["L10r_years"], result["bearings"]["mb2"]["L10_years"]) >= 25.0


def test_bearings_that_hold_no_moment_give_the_beams_reactions():
    changes = {"bearings.mb1": {"type": "CARB"}, "bearings.mb2": {"type": "SRB"}}
    with_curves = df.read_case(changes=changes)
    solved_too = with_curves.with_changes({"bearings.mb1": rollers("CARB"), "bearings.mb2": rollers("SRB")})
    found, expected = (
        assembly_chain(case, example_loads())["ultimate_reactions"] for case in (solved_too, with_curves)
    )
    assert found == pytest.approx(expected, abs=1e-6 * np.abs(expected).max())


def test_very_stiff_rollers_with_no_play_approach_the_beams_reactions():
    clamped = {"bearings.mb1": {"type": "CARB"}, "bearings.mb2": {"type": "TRB2", "tilt_stiffness": 1e18}}
    case = df.read_case(changes=clamped | {"lss.wall_thickness": [0.03, 0.03]})
    expected, errors = assembly_chain(case, example_loads())["ultimate_reactions"], []
    for modulus in (2e11, 1e10, 3e8):  # a softer shaft is a stiffer bearing
        material = {
            "name": "steel_drive",
            "E": modulus,
            "G": modulus * case.values["lss_G"] / case.values["lss_E"],
            "rho": 7850.0,
            "Xy": 485e6,
        }
        own = case.with_changes(
            {"bearings.mb1": rollers("CARB"), "bearings.mb2": rollers("TRB2"), "materials": [material]}
        )
        errors.append(
            np.abs(assembly_chain(own, example_loads())["ultimate_reactions"] - expected).max()
            / np.abs(expected).max()
        )
    assert errors[0] > errors[1] > errors[2] and errors[2] < 0.01


def test_the_stiffness_reads_back():
    case = with_rollers("standard")
    matrices = {name: own["stiffness"] for name, own in df.evaluate(case)["bearings"].items()}
    changes = {
        f"bearings.{own.name}": {"type": own.type.name, "stiffness": matrices[own.name]}
        for own in case.arrangement.bearings
    }
    for bearing in case.with_changes(changes).arrangement.bearings:
        assert bearing.springs.matrix == pytest.approx(np.array(matrices[bearing.name]))


def test_a_soft_housing_relieves_the_bearing_of_moment():
    stiff, soft = (
        assembly_chain(
            with_rollers("standard", **{"bearings.mb2.housing_stiffness": springs}), example_loads()
        )["ultimate_reactions"]
        for springs in (None, {"tilt": 1e8})
    )
    assert np.abs(soft[1, 3:]).max() < 0.05 * np.abs(stiff[1, 3:]).max()


def test_a_gearbox_gets_what_the_solved_bearing_leaves():
    """An SRB holds no moment, so its rollers change nothing. A TRB2's take much of it."""

    def passed(case):
        return df.evaluate(case.with_changes({"fatigue_loads": ONE_RUN}))["gearbox_loads"]

    on_curves, solved_too = passed(case_of("three_point")), passed(with_rollers("three_point"))
    for kind, by_direction in on_curves.items():
        for direction in ("Fy", "Fz"):
            assert solved_too[kind][direction] == pytest.approx(by_direction[direction], rel=1e-4, abs=100.0)
    case = with_rollers("three_point_trb2")
    rated = evaluate_design(case, df.read_loads(case))
    assert rated.result["gearbox_loads"]["ultimate"]["Fy"] == pytest.approx(
        -rated.rated["ultimate_reactions"][1, 1], rel=1e-6
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bearings.mb1.rollers.count": 400}, "mb1.rollers do not fit their pitch circle"),
        ({"bearings.mb1.rollers.contact_angle": 50}, "mb1.rollers.contact_angle"),
        ({"bearings.play": [-4e-4, -8e-4]}, "bearings.play runs from"),
        ({"bearings.play": None, "bearings.mb2": rollers("CRB")}, "TRB"),
    ],
)
def test_refusals_name_their_key(changes, words):
    with pytest.raises(InputError, match=words):
        df.evaluate(example="rollers", changes=changes | {"fatigue_loads": ONE_RUN})


@pytest.mark.parametrize(("play", "warns"), [(-3e-3, True), (-1e-4, False)])
def test_a_preload_that_takes_most_of_the_life_warns(play, warns):
    result = df.evaluate(example="rollers", changes={"bearings.play": play, "fatigue_loads": ONE_RUN})
    assert any("A preload of" in text for text in result["warnings"]) == warns


def test_rollers_are_inferred_from_a_makers_row():
    row = {"type": "CRB", "C": 1.9e7, "C0": 7.5e7, "bore": 4.0, "rollers": {}}
    result = df.evaluate(changes={"bearings.mb1": row, "fatigue_loads": ONE_RUN})
    assert result["bearings"]["mb1"]["rollers"]["inferred"] and result["bearings"]["mb1"]["C"] == 1.9e7
    assert any("inferred" in text for text in result["warnings"])


def test_a_duration_table_is_sized_and_has_no_interval():
    folder = ROOT / "tests/loads/data/samples/ldd_table"
    changes = {"bearings.mb1": rollers("CARB"), "bearings.mb2": rollers("SRB")}
    bearing = df.evaluate(folder, changes=changes)["bearings"]["mb2"]
    assert bearing["L10r_years"] > 0 and "L10r_interval_years" not in bearing


def test_site_gives_the_lives_of_evaluate_in_the_same_wind(tmp_path):
    changes = {"bearings.mb1": rollers("CRB", play=[1e-4, 4e-4]), "mb2.C0_over_C": 4.0, "lubrication": GREASE}
    mapped, rated = df.site(changes=changes, out=tmp_path), df.evaluate(changes=changes)
    (in_class,) = [own for own in mapped["life_map"]["classes"] if own["name"] == "IB"]
    for key, expected in (
        ("L10_years", "L10_years"),
        ("L10r_years", "L10r_years"),
        ("L10m_years", "L10mr_years"),
    ):
        assert in_class["bearings"]["mb1"][key] == pytest.approx(rated["bearings"]["mb1"][expected], rel=1e-3)


def test_a_site_sizes_rollers_for_its_worst_turbine(tmp_path):
    table = tmp_path / "turbines.csv"
    table.write_text("turbine,mean wind,I_ref\ncalm,7,0.14\nwindy,10,0.14\n")
    changes = {
        "bearings.mb1": rollers("CRB"),
        "DrivetrainFatigue.site": {"file": str(table), "turbine": "worst"},
    }
    result = df.optimize(changes=changes)
    assert (result["status"], result["site"]["turbine"]) == ("optimal", "windy")
    assert result["site"]["worst"]["life_margin"] == pytest.approx(1.0, abs=2e-3)
    assert "reference" in df.site(changes=changes, scada=table, out=tmp_path / "out")["fleet"]


def test_a_sweep_keeps_rollers_that_suit_each_type():
    runs = df.sweep(
        example="rollers",
        mb1=["CRB", "TRB"],
        mb2=["SRB", "TRB"],
        changes={"fatigue_loads": ONE_RUN},
        workers=1,
    )["runs"]
    sized = {
        tuple(own["type"] for own in run["bearings"].values()): run
        for run in runs
        if run["status"] == "optimal"
    }
    assert sized.keys() == {("CRB", "SRB"), ("TRB", "TRB")}
    assert all("rollers" in own for run in sized.values() for own in run["bearings"].values())


def test_compare_rates_rollers():
    rarer = {"bins": [ONE_RUN["bins"][0] | {"probability": 0.45}]}
    cases = [example().with_changes({"fatigue_loads": loads}) for loads in (ONE_RUN, rarer)]
    first, second = (df.evaluate(case)["bearings"]["mb1"]["L10r_years"] for case in cases)
    compared = df.compare(*cases, names=["a", "b"])["cases"][1]["bearings"]["mb1"]
    assert compared["relative_damage"] == pytest.approx(first / second, rel=1e-4)
    assert abs(first / second - 1.0) > 0.1


def test_dask_workers_rate_a_large_set(tmp_path, monkeypatch):
    case = with_rollers("three_point_trb2", **{"shaft_fatigue.flag": True})
    direct = df.evaluate(case)
    monkeypatch.setattr(exact, "KEPT_SAMPLES", 0)
    with Cluster(tmp_path / "dask", workers=1) as cluster:
        remote = df.evaluate(case, scheduler=cluster.address)
    assert remote["constraints"] == pytest.approx(direct["constraints"], rel=1e-4)
    assert remote["gearbox_loads"]["max"] == pytest.approx(direct["gearbox_loads"]["max"], rel=1e-4, abs=1.0)
