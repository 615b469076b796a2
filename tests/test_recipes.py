"""The recipes of docs/development.md, followed to the letter in a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from tests.support import ROOT

STUDY = """
import json, drivetrain_fatigue as df
from drivetrain_fatigue.studies.sweep.starts import with_start
from drivetrain_fatigue.wisdem_adapter.bearings import MainBearing
from tests.support import alone

case = df.read_case(changes={
    "slenderness": {"flag": True, "upper_bound": 60},
    "design_variables.drivetrain.tail_length": {"flag": True, "lower_bound": 0.3, "upper_bound": 0.9},
    "bearings.mb1": {"type": "CRB2"},
})
result = df.optimize(case, out="out")
in_wisdem = alone(MainBearing(bearing=case.arrangement.bearings[0]), D_shaft=2.0)
print(json.dumps({
    "result": result,
    "again": df.evaluate("out/main_shaft_case.yaml"),
    "page": open("out/main_shaft.html", encoding="utf-8").read(),
    "start": float(with_start(case, 2).values["gearbox_offset"]),
    "slope": float(in_wisdem["mb_max_defl_ang"][0]),
}))
"""


def blocks(title):
    page = (ROOT / "docs/development.md").read_text(encoding="utf-8")
    return re.findall(r"```\w+\n(.*?)```", page.split(f"### {title}\n")[1].split("\n#")[0], re.DOTALL)


def insert(path, before, text):
    content = path.read_text(encoding="utf-8")
    assert content.count(before) == 1
    path.write_text(content.replace(before, text + before), encoding="utf-8")


def add_to_table(copy, title, package, entry, next_key):
    code, schema = blocks(title)
    folder, module = copy / "drivetrain_fatigue" / package, entry.split(".")[0]
    (folder / f"{module}.py").write_text(code)
    insert(folder / "__init__.py", "]\n\n\ndef ", f"    {entry},\n")
    insert(folder / "__init__.py", f"from drivetrain_fatigue.{package}.base", f"from . import {module}\n")
    insert(copy / "yaml_schemas/analysis.yaml", f"          {next_key}: ", textwrap.indent(schema, 10 * " "))


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    copy = tmp_path_factory.mktemp("extended")
    for folder in ("drivetrain_fatigue", "yaml_schemas"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    add_to_table(copy, "A check", "checks", "slenderness.SLENDERNESS", "bore_range")
    add_to_table(copy, "A design variable", "design_variables", "tail.TAIL", "lss_diameter")
    insert(
        copy / "drivetrain_fatigue/physics/bearings/types.py",
        '        BearingType("BALL"',
        f"{blocks('A bearing type')[0]},",
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(copy), str(ROOT)])}
    done = subprocess.run(
        [sys.executable, "-c", STUDY], cwd=copy, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_a_new_check_is_held_priced_and_named(extended):
    result = extended["result"]
    ratios = [
        d / t
        for d, t in zip(result["design"]["lss_diameter"], result["design"]["lss_wall_thickness"], strict=True)
    ]
    assert result["status"] == "optimal"
    assert result["constraints"]["slenderness"] == pytest.approx(max(ratios)) == pytest.approx(60, rel=1e-4)
    assert next(price for price in result["prices"] if price["name"] == "slenderness")["kg_per_unit"] < 0
    assert "Diameter over wall" in extended["page"]


def test_a_new_design_variable_is_varied_written_back_drawn_and_named(extended):
    tail = extended["result"]["design"]["tail_length"]
    assert abs(tail - 0.5) > 0.01
    assert extended["again"]["design"]["tail_length"] == tail
    assert extended["again"]["mass"]["total"] == pytest.approx(extended["result"]["mass"]["total"])
    assert 0.3 < extended["start"] < 0.9 and extended["start"] != 0.5
    assert "Last bearing to the end" in extended["page"]


def test_a_new_bearing_type_is_sized_and_reaches_wisdem(extended):
    bearing = extended["result"]["bearings"]["mb1"]
    assert bearing["C"] == pytest.approx(7.7e6 * bearing["bore"] ** 0.96)
    assert extended["slope"] > 0
