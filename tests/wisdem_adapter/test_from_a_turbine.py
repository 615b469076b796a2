"""From a windIO turbine alone: estimated loads, the nacelle's optimum, sweeps and stopping."""

import json
import signal
import subprocess
import sys

import numpy as np
import pytest

import drivetrain_fatigue as df
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.yaml_io import dump_yaml, read_yaml
from drivetrain_fatigue.results.design import DesignResult
from drivetrain_fatigue.results.loads import EstimateResult
from drivetrain_fatigue.studies.estimate.rotor import rotor_key
from tests.results.conform import faults
from tests.snippets import snippets_of
from tests.wisdem_adapter.estimates import against_runs
from tests.wisdem_adapter.turbines import QUICK_ROTOR, installed_turbine, write_case

QUICK = {"WISDEM.RotorSE": {"flag": True} | QUICK_ROTOR}
FEW_RUNS = {"estimate": {"seeds": 1, "wind_speeds": [7.0, 12.0, 19.0]}}


@pytest.mark.parametrize("name", ["15 MW A", "15 MW B", "15 MW C", "5 MW"])
def test_estimated_loads_against_aeroelastic_runs(shared, name):
    *loads, mass = against_runs(shared, name)
    assert loads == pytest.approx([1.0, 1.0], abs=0.15 if name == "5 MW" else 0.1)
    assert mass == pytest.approx(1.0, abs=0.1)


def test_estimated_runs_are_written_and_read_back(tmp_path):
    turbine = installed_turbine("nrel5mw")
    light, _ = (
        df.estimate(turbine, out=name, changes={"fatigue_loads": FEW_RUNS, "estimate.rotor_mass": mass})
        for name, mass in (("light", 1.1e5), ("heavy", 1.3e5))
    )
    assert list(faults(light, EstimateResult)) == [] and "estimated" in light["warnings"][0]
    runs = [df.inspect_loads(name)["runs"] for name in ("light", "heavy")]
    assert len(runs[0]) == 3
    for one, other in zip(*runs, strict=True):
        assert one["mean"]["Fz"] - other["mean"]["Fz"] == pytest.approx(
            2e4 * 9.80665 * np.cos(np.radians(5.0)), rel=1e-3
        )
    assert runs[0][-1]["mean"]["Mx"] * runs[0][-1]["mean"]["rpm"] * np.pi / 30 == pytest.approx(
        5.3e6, rel=0.06
    )


def test_the_cache_follows_the_rotor_and_not_the_shaft():
    case = df.read_case(installed_turbine("nrel5mw"))
    assert rotor_key(case) == rotor_key(case.with_changes({"lss.diameter": [1.2, 1.2]}))
    assert rotor_key(case) != rotor_key(case.with_changes({"components.hub.diameter": 3.2}))


def test_a_joint_optimisation_ends_on_the_loads_of_its_own_rotor(tmp_path):
    """The smallest rotor has the lightest nacelle."""
    modules = {
        name: {"flag": name not in ("BOS", "OpEx")} for name in ("DriveSE", "TowerSE", "LCOE", "BOS", "OpEx")
    }
    bearings = {"mb1": {"type": "CARB"}, "mb2": {"type": "SRB"}}
    section = {"scope": "turbine", "bearings": bearings, "fatigue_loads": FEW_RUNS}
    analysis = {
        "design_variables": {"rotor_diameter": {"flag": True, "minimum": 120.0, "maximum": 130.0}},
        "merit_figure": "nacelle_mass",
        "constraints": {"drivetrain": {f"mb{n}_life": {"flag": False} for n in (1, 2)}},
        "driver": {"optimization": {"flag": True, "solver": "SLSQP", "form": "forward", "step_size": 1e-3}},
    }
    modeling = {"WISDEM": modules | {"RotorSE": {"flag": True} | QUICK_ROTOR}, "DrivetrainFatigue": section}
    files = write_case(tmp_path, installed_turbine("nrel5mw"), modeling, analysis)
    result = df.optimize(*files, out="out", report=False)
    assert (result["status"], result["optimizer"]["rounds"]) == ("optimal", 2)
    again = df.evaluate(next((tmp_path / "out").glob("*_case.yaml")))
    life, first_life = (own["bearings"]["mb1"]["L10_years"] for own in (result, result["start"]))
    assert life == pytest.approx(again["bearings"]["mb1"]["L10_years"], rel=1e-3)
    assert life > 1.1 * first_life


@pytest.mark.parametrize(
    "name", ["IEA-3p4-130-RWT", "nrel5mw", "IEA-10-198-RWT", "IEA-15-240-RWT", "IEA-22-280-RWT"]
)
def test_each_reference_turbine_ends_optimal(name):
    result = df.optimize(installed_turbine(name), changes={"estimate.seeds": 1} | QUICK)
    assert (result["status"], result["broken"]) == ("optimal", [])
    assert list(faults(result, DesignResult)) == []
    assert "estimated" in result["warnings"][0] and result["prices"]
    assert result["constraints"]["bedplate"] == pytest.approx(1.0, abs=1e-3)


def test_the_geared_nacelle_has_one_optimum_and_its_loads_reach_the_tower(shared, tmp_path):
    short, long = (
        df.optimize(
            shared / "cases/geared_15mw_turbine",
            changes=QUICK | {"outer_shape.distance_mb_mb": span},
            out=f"{span}",
            report=False,
        )
        for span in (2, 7)
    )
    assert short["status"] == long["status"] == "optimal"
    assert short["turbine"]["nacelle_mass"] == pytest.approx(long["turbine"]["nacelle_mass"], rel=5e-3)
    with np.load("2/main_shaft.npz") as stored:
        assert np.linalg.norm(stored["drivese.base_M_N*m"]) > 140e6


@pytest.mark.parametrize(
    ("name", "mb2", "passes"), [("nrel5mw", ["TRB2", "SRB"], 4), ("IEA-15-240-RWT", ["TRB2"], 6)]
)
def test_a_sweep_shares_one_rotor_and_ranks_by_the_nacelle(monkeypatch, name, mb2, passes):
    from wisdem.rotorse.rotor_power import ComputePowerCurve

    calls, compute = [], ComputePowerCurve.compute
    monkeypatch.setattr(ComputePowerCurve, "compute", lambda *args: (calls.append(1), compute(*args))[1])
    changes = QUICK | {"fatigue_loads": FEW_RUNS}
    result = df.sweep(
        installed_turbine(name),
        mb1=["CRB", "CARB"],
        mb2=mb2,
        changes=changes,
        rank_by="nacelle_cost",
    )
    ranked = sorted(
        (run for run in result["runs"] if run["status"] == "optimal"), key=lambda run: run["rank"]
    )
    costs = [run["turbine"]["nacelle_cost"] for run in ranked]
    assert len(costs) == 2 * len(mb2) and costs == sorted(costs)
    assert len(calls) <= passes  # of one loop between rotor and generator


@pytest.mark.parametrize(
    ("layout", "keys"),
    [
        ("single_bearing", {"bearings.mb1.type": "TRB2", "bearings.mb1.rollers.contact_angle": 30.0}),
        ("three_point", {"bearings.mb1.type": "SRB", "DrivetrainFatigue.gearbox": {"radial_stiffness": 2e9}}),
    ],
)
def test_layouts_with_one_bearing(layout, keys):
    changes = (
        QUICK
        | keys
        | {"arrangement": layout, "bearings.mb2": None, "bearings.play": None, "fatigue_loads": FEW_RUNS}
    )
    changes |= {
        f"design_variables.drivetrain.{key}.upper_bound": most
        for key, most in (("lss_diameter", 3.0), ("roller_diameter", 0.2), ("roller_length", 0.4))
    }
    result = df.optimize(installed_turbine("nrel5mw"), changes=changes)
    assert result["status"] == "optimal" and list(result["bearings"]) == ["mb1"]


def test_sigterm_leaves_the_best_design(tmp_path):
    folder = df.init("case", turbine=installed_turbine("nrel5mw"))[0].parent
    modeling = read_yaml(folder / "modeling.yaml")
    modeling["WISDEM"]["RotorSE"] |= QUICK_ROTOR
    (folder / "modeling.yaml").write_text(dump_yaml(modeling))
    command = [sys.executable, "-m", "drivetrain_fatigue", "optimize", folder, "--json", "--out", "out"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        shown = next(line for line in process.stderr if "lss_diameter=" in line)
        process.send_signal(signal.SIGTERM)
        printed, _ = process.communicate()
    assert "bedplate_flange_width=" in shown
    assert (process.returncode, json.loads(printed)["status"]) == (3, "not_converged")
    assert (tmp_path / "out/nacelle_history.csv").is_file() and df.read_case("out/nacelle_case.yaml")


def test_weis_sections_are_passed_over_and_the_template_is_read(tmp_path):
    modeling = {
        "General": {"openfast_configuration": {"save_timeseries": True}},
        "OpenFAST": {"flag": True},
        "DLC_driver": {"DLCs": []},
    }
    analysis = {"design_variables": {"control": {"servo": {"pitch_control": {"omega": {"flag": True}}}}}}
    paths = write_case(tmp_path, installed_turbine("nrel5mw"), modeling, analysis)
    master = {
        f"{role}_file": str(path)
        for role, path in zip(("geometry", "modeling", "analysis"), paths, strict=True)
    }
    (tmp_path / "input_file.yaml").write_text(dump_yaml(master | {"output_directory": "there"}))
    case = df.read_case("input_file.yaml")
    assert (case.scope, case.analysis.wisdem_flags, case.analysis.output_folder.name) == (
        "turbine",
        (),
        "there",
    )


def test_windio_1_is_named_with_its_converter(tmp_path):
    (tmp_path / "old.yaml").write_text("components: {blade: {outer_shape_bem: {}}, nacelle: {}}")
    with pytest.raises(InputError, match=r"windIO 1\.x.*windio_converter -i"):
        df.optimize("old.yaml")


@pytest.mark.parametrize("name", ["nrel5mw", "IEA-15-240-RWT", "IEA-22-280-RWT"])
def test_the_manuals_snippets_end_optimal(name, tmp_path):
    modules = {
        module: {"flag": module not in ("BOS", "OpEx")}
        for module in ("DriveSE", "TowerSE", "LCOE", "BOS", "OpEx")
    }
    files = write_case(tmp_path, installed_turbine(name), {"WISDEM": modules}, {"general": {}})
    result = df.optimize(*files, changes=snippets_of("wisdem") | QUICK | {"estimate.seeds": 1})
    assert result["status"] == "optimal"


def test_estimates_snippet_is_read():
    case = df.read_case(installed_turbine("nrel5mw"), changes=snippets_of("estimate"))
    assert case.section["fatigue_loads"]["estimate"]["seeds"] == 6
