"""The recipe for a new format in docs/development.md, and the cache's watch on the readers."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from drivetrain_fatigue.errors import InputError, has_code
from drivetrain_fatigue.files.sources import PACKAGE
from drivetrain_fatigue.loads import formats
from drivetrain_fatigue.loads.coverage import PARTIAL_YEAR
from drivetrain_fatigue.studies.inspect_loads import inspect_channels, inspect_loads
from tests.loads.runs import load_set, made_up_run, without, write_outb

TOY = """
import hashlib
import json

import numpy as np

from drivetrain_fatigue.loads.formats.base import LoadFormat
from drivetrain_fatigue.loads.raw import RawFile


def read_toy(path):
    content = path.read_bytes()
    names, units, series = zip(*json.loads(content))
    checksum = hashlib.sha256(content).hexdigest()
    return RawFile(path, "toy", names, units, lambda index: 1.0 * np.array(series[index]), checksum)


TOY = LoadFormat("toy", (".toy",), read_toy, advice=lambda raw, missing: f"Ask for {missing[0]}.")
"""

THRUST_THROUGH_THE_CACHE = """
from drivetrain_fatigue.loads.cache import runs
from drivetrain_fatigue.loads.request import LoadRequest

runs.SMALL_BYTES = 0
asked = LoadRequest({"files": "runs"}, "", 3, 25, None, None, default_wind_mean=10)
print(round(runs.read_runs(asked, print).summaries[0].mean["Fx"]))
"""


def write_toy(path, run):
    Path(path).parent.mkdir(exist_ok=True)
    channels = [[name, unit, values.tolist()] for name, (unit, values) in run.items()]
    Path(path).write_text(str(channels).replace("'", '"'))


def test_a_listed_format_is_found_read_listed_and_advised_on():
    module = {}
    exec(TOY, module)
    formats.FORMATS.append(module["TOY"])
    try:
        write_toy("runs/a.toy", made_up_run())
        assert inspect_loads("runs")["runs"][0]["mean"]["Fz"] == pytest.approx(-2.7e6)
        assert inspect_channels("runs")["runs"][0]["channels"][1]["name"] == "Wind1VelX"
        write_toy("runs/a.toy", without(made_up_run(), "RotThrust"))
        with pytest.raises(InputError, match="Ask for Fx"):
            inspect_loads("runs")
    finally:
        formats.FORMATS.pop()


def test_a_module_and_a_line_add_a_format_and_editing_it_empties_the_cache():
    copy = Path("copy/drivetrain_fatigue")
    shutil.copytree(PACKAGE, copy, ignore=shutil.ignore_patterns("example", "__pycache__"))
    table, reader = copy / "loads/formats/__init__.py", copy / "loads/formats/toy.py"
    reader.write_text(TOY)
    opening = "FORMATS: list[LoadFormat] = ["
    table.write_text(table.read_text().replace(opening, f"from . import toy\n{opening}toy.TOY,"))
    write_toy("runs/a.toy", made_up_run())

    def read():
        environment = os.environ | {"PYTHONPATH": "copy", "DRIVETRAIN_FATIGUE_CACHE": "cache"}
        command = [sys.executable, "-c", THRUST_THROUGH_THE_CACHE]
        return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout

    assert read().split()[-1] == "2000000"
    assert "Found all 1 runs in the cache" in read()
    reader.write_text(TOY.replace("1.0 *", "(1, 1, 1, 1, 2)[index % 5] * 1.0 *"))
    assert read().split()[-1] == "4000000"


def test_warnings_have_codes_inside_and_are_plain_outside():
    write_outb("a.outb", made_up_run())
    warnings = load_set({"bins": [{"probability": 0.1, "files": "a.outb"}]}, rated_power=1e3).warnings
    assert len({warning.code for warning in warnings}) == len(warnings) > 2
    assert sum(has_code(warning, PARTIAL_YEAR) for warning in warnings) == 1
    assert {type(warning) for warning in inspect_loads("a.outb", rated_power=1e3)["warnings"]} == {str}
