import subprocess
import sys

import pytest
from wisdem.drivetrainse.drivetrain import DrivetrainSE
from wisdem.glue_code import glue_code
from wisdem.inputs import validation

from drivetrain_fatigue.api.design import evaluate, optimize
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.yaml_io import read_yaml
from drivetrain_fatigue.inputs.case import read_case
from drivetrain_fatigue.inputs.schema import load_schema
from drivetrain_fatigue.studies.turbine import is_joint
from drivetrain_fatigue.wisdem_adapter import compatibility
from tests.wisdem_adapter.turbines import EXAMPLE, example_case, example_modeling, installed_turbine


def analysis_with(key, value):
    node = analysis = read_yaml(EXAMPLE / "analysis.yaml")
    *sections, last = key.split(".")
    for section in sections:
        node = node.setdefault(section, {})
    node[last] = value
    return analysis


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        (
            "constraints.drivetrain.hss.flag",
            True,
            r"hss\.flag is on, but a direct-drive turbine has no such part",
        ),
        ("design_variables.drivetrain.gear_ratio.flag", True, r"gear_ratio\.flag is on"),
        ("driver.design_of_experiments.flag", True, "ends in no one design"),
        ("constraints.tower.stres", {}, r"constraints\.tower is refused by WISDEM's schema: .*'stres'"),
        (
            "design_variables.drivetrain.overhang.lower_bound",
            -1,
            r"overhang\.lower_bound is refused by WISDEM",
        ),
        (
            "constraints.user",
            [{"name": "drivese.nope", "upper_bound": [1.0]}],
            r"could not find every variable .*'drivese\.nope' not found",
        ),
        ("design_variables", {}, "design_variables turns no variable on"),
    ],
)
def test_analysis_keys_are_refused_by_name(tmp_path, key, value, message):
    with pytest.raises(InputError, match=rf"analysis\.yaml: .*{message}"):
        study = evaluate if key == "constraints.user" else optimize
        study(example_case(tmp_path, analysis=analysis_with(key, value)))


def test_a_modeling_error_names_its_file_and_key(tmp_path):
    modeling = example_modeling()
    modeling["WISDEM"]["RotorSE"]["n_span"] = "many"
    with pytest.raises(
        InputError, match=r"modeling\.yaml: WISDEM\.RotorSE\.n_span is refused by WISDEM's schema"
    ):
        evaluate(example_case(tmp_path, modeling))


def test_a_solver_failure_names_the_part_and_leaves_wisdem_stock(tmp_path, capfd):
    geometry = read_yaml(installed_turbine("IEA-15-240-RWT"))
    geometry["components"]["drivetrain"]["outer_shape"]["distance_tt_hub"] = 0.3
    with pytest.raises(
        InputError, match=r"geometry\.yaml: .* failed in drivese\.layout: .*distance_tt_hub"
    ) as error:
        evaluate(example_case(tmp_path, geometry=geometry))
    assert "\n" not in str(error.value)
    assert capfd.readouterr() == ("", "")
    assert glue_code.DrivetrainSE is DrivetrainSE


def test_compiled_code_that_ends_the_process_still_leaves_a_message(tmp_path):
    script = (
        "import importlib.util as u, os, pathlib, sys\n"
        "spec = u.spec_from_file_location('capture', sys.argv[1]); capture = u.module_from_spec(spec)\n"
        "spec.loader.exec_module(capture)\n"
        "with capture.Printout(pathlib.Path('log')).collecting('error: in the tower.'):\n"
        "    os.write(2, b'negative area'); os._exit(53)\n"
    )
    module = compatibility.__file__.replace("compatibility", "capture")  # without importing WISDEM
    run = subprocess.run([sys.executable, "-c", script, module], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("", "error: in the tower. It last printed: negative area\n")


def test_a_partial_turbine_is_refused():
    with pytest.raises(InputError, match=r"components\.blade is missing"):
        evaluate(changes={"scope": "turbine"})


@pytest.mark.parametrize(
    ("key", "value", "joint"),
    [
        ("driver.design_of_experiments", {"flag": False, "run_parallel": True}, False),
        ("constraints.drivetrain.length.flag", False, False),
        ("constraints.drivetrain.length.flag", True, False),
        ("constraints.tower.stress.flag", True, True),
        ("design_variables.blade.aero_shape.twist.inverse", True, True),
        ("merit_figure", "LCOE", True),
        ("driver.optimization.solver", "COBYLA", True),
    ],
)
def test_whatever_only_wisdem_serves_goes_to_its_driver_or_is_refused(tmp_path, key, value, joint):
    case = example_case(tmp_path, analysis=analysis_with(key, value))
    assert is_joint(case) == joint
    if joint:
        with pytest.raises(InputError, match=key.split(".")[-1]):
            optimize(case, changes={"scope": "assembly", "generator_rotor.mass": 1e5})


def test_assembly_scope_derives_what_it_can_from_a_whole_turbine(tmp_path):
    files = [installed_turbine("nrel5mw"), *example_case(tmp_path).input_paths[1:]]
    values = read_case(*files, changes={"scope": "assembly"}).values
    assert [values[name] for name in ("hub_offset", "carrier_mass", "rated_rpm")] == pytest.approx(
        [1.5, 9666.7, 12.1], rel=1e-4
    )


def test_a_direct_drive_in_assembly_scope_fits_its_generator(tmp_path):
    case = example_case(tmp_path).with_changes({"scope": "assembly"})
    fitting, free = optimize(case), optimize(case, changes={"nose_length.flag": False})
    assert fitting["status"] == "optimal" and fitting["constraints"]["nose_length"] >= -1e-6
    assert free["mass"]["total"] < fitting["mass"]["total"]
    assert any("generator" in text for text in free["warnings"])


@pytest.mark.parametrize("version", ["4.2.8", "4.3.0", "3.16.4"])
def test_another_release_is_refused(monkeypatch, version):
    monkeypatch.setattr(compatibility.metadata, "version", lambda _: version)
    with pytest.raises(InputError, match=f"WISDEM {version} is not a release"):
        compatibility.import_wisdem()


def test_another_structure_is_refused(monkeypatch, direct_rig):
    stock_setup = DrivetrainSE.setup

    def setup(group):
        stock_setup(group)
        group.add_subsystem("bear3", None)

    monkeypatch.setattr(DrivetrainSE, "setup", setup)
    with pytest.raises(InputError, match="unknown part bear3"):
        direct_rig.ours()
    monkeypatch.delattr(glue_code, "DrivetrainSE")
    with pytest.raises(InputError, match="glue_code has no DrivetrainSE"):
        compatibility.import_wisdem()


def keys_that_we_refuse(ours, theirs, path=""):
    for key, rule in theirs.get("properties", {}).items():
        if key in ours.get("properties", {}):
            yield from keys_that_we_refuse(ours["properties"][key], rule, f"{path}{key}.")
        elif ours.get("additionalProperties") is False:
            yield path + key


@pytest.mark.parametrize("role", ["geometry", "modeling", "analysis"])
def test_our_schemas_pass_every_key_of_wisdems_and_windios(role):
    files = {
        "geometry": [validation.fschema_windio, validation.fschema_geom],
        "modeling": [validation.fschema_model],
        "analysis": [validation.fschema_opt],
    }
    for file in files[role]:
        theirs = validation.load_yaml(file)
        assert theirs["properties"]
        assert list(keys_that_we_refuse(load_schema(f"{role}.yaml"), theirs)) == []
