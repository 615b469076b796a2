import shutil

import numpy as np
import pytest

from drivetrain_fatigue.api.design import optimize
from drivetrain_fatigue.files.yaml_io import read_yaml
from drivetrain_fatigue.inputs.case import read_case
from drivetrain_fatigue.studies.rating.result import Outcome, evaluate_design
from drivetrain_fatigue.studies.sizing.selection import size_assembly
from drivetrain_fatigue.studies.turbine import result as turbine_result
from drivetrain_fatigue.studies.turbine.analysis import resolved
from drivetrain_fatigue.wisdem_adapter.outputs import beyond_windio
from tests.wisdem_adapter.turbines import spar_modeling, write_case

pytestmark = pytest.mark.filterwarnings("ignore")  # WISDEM's, where it runs alone


@pytest.mark.parametrize("layout", ["geared", "direct"])
def test_both_layouts_optimise(layout, request):
    result = request.getfixturevalue(layout).result
    assert (result["status"], result["broken"], result["model"]["drive"]) == ("optimal", [], layout)
    lives = [
        [each["L10_years"] for each in design["bearings"].values()] for design in (result["start"], result)
    ]
    assert min(lives[0]) < 5
    assert 25 <= min(lives[1]) < 25.1
    assert result["turbine"]["nacelle_cost"] > result["start"]["turbine"]["nacelle_cost"]


def test_the_command_leaves_nothing_but_its_result(geared):
    assert geared.strays == []
    assert "\x1b" not in geared.stderr
    assert "Warning:" not in geared.stderr
    endings = {path.name.removeprefix("main_shaft") for path in geared.out.iterdir()}
    assert {
        ".yaml",
        "-modeling.yaml",
        "-analysis.yaml",
        ".csv",
        ".npz",
        ".pkl",
        ".xlsx",
        ".log",
        ".json",
    } <= endings


def test_the_result_says_where_each_value_came_from(geared, direct):
    values = geared.result["inputs"]["values"]
    assert values["hub_offset"] == {"value": 1.5, "unit": "m", "source": "WISDEM: half the hub's diameter"}
    assert values["carrier_mass"]["value"] == pytest.approx(8000 + 5000 / 3)
    assert all(values[name]["source"].startswith("WISDEM") for name in ("carrier_mass", "rated_rpm"))
    assert values["lss_Xy"]["source"] == "geometry file: material steel_drive"
    values = direct.result["inputs"]["values"]
    assert values["generator_rotor_mass"]["source"] == "WISDEM: generator"
    assert values["mean_wind_speed"] == {
        "value": 10.0,
        "unit": "m/s",
        "source": "geometry file: assembly.turbine_class",
    }


def test_the_rotors_case_follows_the_listed_ones(geared, stock_rerun):
    ultimate, stock = geared.result["ultimate"], stock_rerun[0]
    assert (len(ultimate["loads"]), ultimate["from_wisdem"]) == (3, [2])
    weight = np.array(ultimate["loads"][2][:3]) - stock["drivese.F_aero_hub"].ravel()
    tilt = np.radians(5.0)
    expected = stock["drivese.rotor_mass"] * 9.80665 * np.array([np.sin(tilt), 0.0, -np.cos(tilt)])
    assert weight == pytest.approx(expected, abs=0.01 * abs(expected[2]))


def test_the_generators_mass_is_iterated_and_the_rotor_is_not(direct):
    result, turbine = direct.result, direct.turbine
    assert result["optimizer"]["rounds"] > 1
    assert result["turbine"]["generator_mass"] != pytest.approx(result["start"]["turbine"]["generator_mass"])
    used = result["inputs"]["values"]["generator_rotor_mass"]["value"]
    assert used == pytest.approx(turbine.problem["drivese.generator_rotor_mass"].item(), rel=1e-5)
    assert len(set(direct.rotor_runs)) == 1
    assert turbine.problem["drivese.msa_mass"] == pytest.approx(result["mass"]["total"])
    assert turbine.problem["drivese.mb2_L10"] == pytest.approx(
        result["bearings"]["mb2"]["L10_years"], rel=1e-4
    )


def test_our_masses_reach_the_tower_and_the_costs(direct):
    problem, mass = direct.turbine.problem, direct.result["mass"]
    assert problem["tcc.lss_mass"] == pytest.approx(mass["shaft"])
    assert 2 * problem["tcc.main_bearing_mass"] == pytest.approx(mass["mb1"] + mass["mb2"])
    assert problem["towerse.rna_mass"] == pytest.approx(direct.result["turbine"]["rna_mass"])


def test_the_nose_bounds_the_span(direct):
    assert direct.result["constraints"]["nose_length"] == pytest.approx(0.0, abs=1e-5)
    assert direct.turbine.problem["drivese.s_mb2"] == pytest.approx(
        direct.result["bearings"]["mb2"]["width"] / 2, 1e-4
    )


def test_stock_wisdem_runs_the_written_turbine_to_the_same_nacelle(geared, stock_rerun):
    stock = stock_rerun[0]
    assert stock["drivese.mb1_mass"] == pytest.approx(geared.result["mass"]["mb1"])
    assert stock["drivese.nacelle_mass"] == pytest.approx(geared.result["turbine"]["nacelle_mass"], rel=1e-3)
    assert stock["tcc.nacelle_cost"] == pytest.approx(geared.result["turbine"]["nacelle_cost"], rel=1e-3)


def test_a_later_stock_run_is_stock(stock_rerun):
    for system in stock_rerun[0].model.system_iter():
        assert not type(system).__module__.startswith("drivetrain_fatigue")
        assert "compute" not in vars(system)


def test_the_optimum_reads_back_with_its_masses_free(geared):
    case = read_case(geared.out / "main_shaft_case.yaml")
    assert case.values["lss_diameter"] == pytest.approx(geared.result["design"]["lss_diameter"])
    assert [bearing.datasheet.mass for bearing in case.arrangement.bearings] == [None, None]


def test_what_windio_cannot_hold_is_named(geared):
    case = read_case(geared.out / "main_shaft_case.yaml")
    assert list(beyond_windio(case)) == []
    lost = list(beyond_windio(case.with_changes({"bearings.mb2.type": "TRB2", "gearbox_offset": 0.5})))
    assert "MB2 is a TRB2, written as a TRB" in lost[0]
    assert "gearbox_offset is 0.5 m" in lost[1]


def test_a_resolved_case_is_sized_again_without_wisdem(direct):
    case = resolved(direct.turbine).with_changes({"design_life": 20})
    result = size_assembly(case, direct.turbine.loads).result
    assert result["status"] == "optimal"
    assert result["mass"]["total"] < direct.result["mass"]["total"]
    assert result["ultimate"]["loads"][-1] == pytest.approx(direct.result["ultimate"]["loads"][-1])


def test_catalogue_rows_are_picked_with_mb2_on_the_nose(direct, tmp_path):
    rows = [
        f"S{bore},SRB,{bore},{0.25 * bore + 0.1},{2700 * bore**2},{14000 * bore**1.1}" for bore in (3.2, 3.6)
    ]
    header = "designation,type,bore (m),width (m),bare_mass (kg),C (kN)"
    (tmp_path / "rows.csv").write_text("\n".join([header, *rows]))
    case = resolved(direct.turbine).with_changes({"catalogue.file": str(tmp_path / "rows.csv")})
    result = size_assembly(case, direct.turbine.loads).result
    design, mb2 = result["design"], result["bearings"]["mb2"]
    assert (result["status"], mb2["designation"]) == ("optimal", "S3.2")
    assert 2 * (2.15 - design["distance_hub_mb"] / 2 - design["distance_mb_mb"]) >= mb2["width"] / 2 - 1e-9


def test_a_drivetrain_too_long_for_the_overhang_warns_where_it_is_no_constraint(direct, monkeypatch):
    turbine = direct.turbine
    monkeypatch.setattr(turbine_result, "wisdem_files", lambda _: {})
    turbine.folder.mkdir(parents=True, exist_ok=True)
    overhang = turbine.problem["drivetrain.overhang"].copy()
    try:
        turbine.problem["drivetrain.overhang"] = 9.0
        turbine.run()
        documents = read_case(direct.out / "iea15mw_case.yaml", changes={"hub_offset": 3.0}).documents
        rated = evaluate_design(resolved(turbine, documents), turbine.loads)
        result = turbine_result.with_turbine(Outcome(rated.case, rated.result), turbine).result
    finally:
        turbine.problem["drivetrain.overhang"] = overhang
        turbine.run()
        shutil.rmtree(turbine.folder.parent)
    assert "length" not in result["broken"]
    assert any("m too long for the overhang" in text for text in result["warnings"])
    assert any("hub_offset is given as 3" in text and "WISDEM's 3.97" in text for text in result["warnings"])


def test_a_joint_optimisation_ends_feasible_and_lighter_than_a_feasible_start(shared, tmp_path, capfd):
    """The overhang is long here, so that `length` stops the shaft from shrinking further."""
    analysis = read_yaml(shared / "cases/spar_5mw/analysis.yaml") | {"merit_figure": "nacelle_mass"}
    analysis["design_variables"]["drivetrain"]["distance_tt_hub"] = {
        "flag": True,
        "lower_bound": 2,
        "upper_bound": 3,
    }
    analysis["constraints"]["drivetrain"]["length"] = {"flag": True}
    analysis["driver"]["optimization"] |= {"form": "forward", "step_size": 1e-5}
    analysis["recorder"] = {"flag": True}
    files = write_case(
        tmp_path, shared / "data/turbines/nrel5mw.yaml", spar_modeling(shared, quick=True), analysis
    )
    start = {"lss.diameter": [1.3, 1.3], "lss.wall_thickness": [0.3, 0.3], "outer_shape.overhang": 7.5}
    start |= {"outer_shape.distance_hub_mb": 1.0, "outer_shape.distance_mb_mb": 2.5}
    lines = []
    result = optimize(
        *files, changes=start, out="out", progress=lambda text: (lines.append(text), print(text))
    )

    before = result["start"]["constraints"]
    assert max(before[name] for name in ("lss", "shaft_deflection", "shaft_angle")) < 1
    assert (
        min(before["mb1_life"] - 1, before["mb2_life"] - 1, before["bearing_spacing"], before["length"]) > 0
    )
    assert (result["status"], result["broken"]) == ("optimal", [])
    assert result["turbine"]["nacelle_mass"] < 0.9 * result["start"]["turbine"]["nacelle_mass"]
    assert {"length", "mb2_life"} <= {check["name"] for check in result["checks"] if check["active"]}
    assert result["history"][-1]["mass"] == pytest.approx(result["mass"]["total"])
    assert result["turbine"]["design_variables"]["distance_tt_hub"] == pytest.approx(2.0)
    written = read_case(tmp_path / "out/main_shaft_case.yaml").documents.geometry.content
    assert written["components"]["drivetrain"]["outer_shape"]["distance_tt_hub"] == pytest.approx(2.0)
    assert (tmp_path / "out/main_shaft_log_opt.sql").stat().st_size > 0
    assert capfd.readouterr() == ("".join(f"{line}\n" for line in lines), "")
