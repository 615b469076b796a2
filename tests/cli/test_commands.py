import csv
import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from drivetrain_fatigue import evaluate
from drivetrain_fatigue.cli.result_text import result_text
from drivetrain_fatigue.inputs.documents import EXAMPLE
from tests.command import example_with, run
from tests.support import ROOT

FIRST_RUN = Path("case/loads/dlc12_B_u05.outb")


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def in_a_new_process(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


def test_the_default_command_prints_one_json_document_and_writes_only_its_outputs(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    package_before = set(EXAMPLE.parent.rglob("*"))
    environment = os.environ | {"HOME": str(home), "XDG_CACHE_HOME": str(home / ".cache")}
    command = [sys.executable, "-m", "drivetrain_fatigue", "optimize", "--json"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True, env=environment)
    result = json.loads(finished.stdout)
    assert (result["format"], result["status"]) == (1, "optimal")
    assert set(result["mass"]) == {"total", "shaft", "mb1", "mb2"}
    assert set(result["design"]) == {
        "distance_hub_mb",
        "distance_mb_mb",
        "lss_diameter",
        "lss_wall_thickness",
    }
    assert set(result["constraints"]) >= {"lss", "shaft_deflection", "shaft_angle", "mb1_life", "mb2_life"}
    assert set(result["bearings"]["mb1"]) >= {"type", "bore", "C", "L10_years"}
    assert result["timing"]["optimize_s"] > 0
    assert "iteration" in finished.stderr
    assert all(f"warning: {each}" in finished.stderr for each in result["warnings"])
    assert "\x1b" not in finished.stdout + finished.stderr
    assert {path.name for path in tmp_path.iterdir()} == {"home", "outputs"}
    assert {path.name for path in home.iterdir()} <= {".cache"}
    assert set(EXAMPLE.parent.rglob("*")) == package_before
    assert json.loads(Path("outputs/main_shaft.json").read_text()) == result


def test_init_optimize_and_evaluate_in_turn(capfd):
    assert run(capfd, "init", "case").status == 0
    printed = run(capfd, "optimize", "case/case.yaml", "--no-report").out
    for words in (
        "start",
        "optimum",
        "164.20",
        "210.73",
        "L10, years",
        "active",
        "distance_mb_mb at 8 (upper)",
    ):
        assert words in printed
    result = json.loads(Path("case/outputs/main_shaft.json").read_text())
    assert {each["sha256"] for each in result["inputs"]["files"]} >= {
        hashlib.sha256(path.read_bytes()).hexdigest() for path in (FIRST_RUN, Path("case/modeling.yaml"))
    }
    assert set(result["versions"]) >= {"drivetrain_fatigue", "openmdao", "wisdem"}
    history = list(csv.DictReader(Path("case/outputs/main_shaft_history.csv").read_text().splitlines()))
    assert [float(history[i]["mass"]) for i in (0, -1)] == [
        result["start"]["mass"]["total"],
        result["mass"]["total"],
    ]

    files = ("case/outputs/main_shaft_geometry.yaml", "case/modeling.yaml", "case/analysis.yaml")
    again = run(capfd, "evaluate", *files, "--json", "--no-report").json
    assert (again["status"], again["constraints"], again["mass"]) == (
        "feasible",
        result["constraints"],
        result["mass"],
    )
    assert json.loads(Path("case/outputs/main_shaft.json").read_text()) == result

    optimum = Path(files[0]).read_bytes()
    assert run(capfd, "optimize", *files, "--set", "design_life=20", "--no-report").status == 0
    assert Path(files[0]).read_bytes() == optimum
    assert Path("case/outputs/main_shaft_2_geometry.yaml").read_bytes() != optimum


def test_evaluate_exits_0_for_a_design_that_fails(capfd):
    finished = run(capfd, "evaluate", "--no-report")
    assert finished.status == 0
    assert "infeasible" in finished.out
    assert finished.out.count("FAILS") == 4


def test_init_keeps_a_users_edits(capfd):
    example_with({"design_life": 30})
    before = contents("case")
    finished = run(capfd, "init", "case")
    assert (finished.status, contents("case")) == (2, before)
    assert "already exists" in finished.error


def cut_off():
    FIRST_RUN.write_bytes(FIRST_RUN.read_bytes()[:200_000])


def claim_too_much():
    data = bytearray(FIRST_RUN.read_bytes())
    at = data.index((12001).to_bytes(4, "little"))
    data[at : at + 4] = (2_000_000_000).to_bytes(4, "little")
    FIRST_RUN.write_bytes(data)


@pytest.mark.parametrize(
    ("changes", "damage", "words"),
    [
        ({"shaft": {"hub_ofset": 3.97}}, None, ["modeling.yaml", "hub_ofset", "hub_offset"]),
        ({"lss.wall_thickness": [0.2, 2.0]}, None, ["geometry.yaml", "wall_thickness[1]", "radius"]),
        ({"lss_diameter.lower_bound": 6.0}, None, ["analysis.yaml", "lss_diameter", "wrong way round"]),
        ({"bins.0.probability": 0.9}, None, ["modeling.yaml", "probabilit"]),
        ({"bins.0.files": "loads/none_*.outb"}, None, ["modeling.yaml", "none_*.outb"]),
        ({}, cut_off, [FIRST_RUN.name, "cut off"]),
        ({}, claim_too_much, [FIRST_RUN.name, "header"]),
    ],
)
def test_bad_input_exits_2_with_one_message_and_leaves_results_whole(capfd, changes, damage, words):
    case = example_with(changes)
    Path("out").mkdir()
    Path("out/main_shaft.json").write_text("earlier")
    if damage:
        damage()
    finished = run(capfd, "optimize", case, "--out", "out", "--json")
    assert (finished.status, finished.out) == (2, "")
    assert all(word in finished.error for word in words), finished.error
    assert finished.err.replace("Reading 10 load files\n", "") == finished.error + "\n"
    assert contents("out") == {Path("out/main_shaft.json"): b"earlier"}


def test_an_output_folder_that_is_a_file(capfd):
    Path("taken").write_text("mine")
    finished = run(capfd, "evaluate", "--out", "taken", "--no-report")
    assert (finished.status, Path("taken").read_text()) == (2, "mine")
    assert "cannot be written" in finished.error


def test_an_unreachable_life_exits_3_and_names_the_constraint(capfd):
    finished = run(capfd, "optimize", "--set", "design_life=40", "--json", "--no-report")
    assert (finished.status, finished.json["status"], finished.json["broken"]) == (
        3,
        "infeasible",
        ["mb2_life"],
    )
    assert "mb2_life is 0.9" in finished.error
    assert finished.json["design"]["lss_diameter"][1] == pytest.approx(5.0)


def test_help_imports_nothing_heavy():
    code = "import sys, drivetrain_fatigue.cli.main as m; m.build_parser().format_help(); print(*sys.modules)"
    assert not {"numpy", "scipy", "openmdao", "numba", "yaml", "wisdem"} & set(
        in_a_new_process(code).stdout.split()
    )


def test_assembly_scope_leaves_wisdem_unimported_and_reuses_its_compiled_code():
    code = """
import sys, drivetrain_fatigue
drivetrain_fatigue.optimize()
from drivetrain_fatigue.physics.life.life_kernel import basic_pass
print(sum(basic_pass.stats.cache_hits.values()), *sys.modules)
"""
    in_a_new_process(code)
    hits, *modules = in_a_new_process(code).stdout.split()
    assert int(hits) >= 1
    assert not {"wisdem", "jsonschema", "dask", "h5py"} & set(modules)


def test_the_group_example_runs():
    printed = in_a_new_process((ROOT / "examples/use_the_group.py").read_text()).stdout
    assert "Assembly mass: 200.0 t" in printed


def test_a_turbines_figures_are_printed_in_their_units():
    result = evaluate() | {"turbine": {"nacelle_mass": 130380.0, "nacelle_cost": 1.64e6, "lcoe": 103.79}}
    lines = [" ".join(line.split()) for line in result_text(result).splitlines()]
    assert {"Nacelle, t 130.38", "Nacelle cost, million USD 1.64", "LCOE, USD/MWh 103.79"} <= set(lines)
