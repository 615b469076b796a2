"""The types that a user's checker sees are those of the results that the user gets."""

import os
import subprocess
import sys

import pytest

import drivetrain_fatigue as df
from drivetrain_fatigue.results.design import DesignResult
from tests.results.conform import faults
from tests.support import ARRANGEMENTS, ROOT

SCRIPT = """\
import drivetrain_fatigue as df
total: float = df.optimize()["mass"]["total"]
df.optimize()["mas"]
df.optimise()
name: str = df.evaluate()["bearings"]["mb1"]["L10_years"]
df.sweep()["run"]
df.site()["turbine"]
df.compare()["case"]
df.inspect_loads("a")["run"]
"""


def test_mypy_accepts_right_keys_and_names_and_objects_to_wrong_ones(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--ignore-missing-imports",
        "--follow-imports=silent",
        "script.py",
    ]
    printed = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"MYPYPATH": str(ROOT)}
    ).stdout
    assert {int(line.split(":")[1]) for line in printed.splitlines() if ": error:" in line} == set(
        range(3, 10)
    ), printed


@pytest.mark.parametrize("name", ["standard", "three_point", "direct_drive"])
def test_an_evaluation_has_its_types(name):
    assert not list(faults(df.evaluate(changes=ARRANGEMENTS[name]), DesignResult))


def test_an_optimum_has_its_types():
    result = df.optimize()
    assert not list(faults(result, DesignResult))
    assert list(faults(result | {"mass": {"total": "heavy"}}, DesignResult))
