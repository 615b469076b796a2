import os
import shutil
import subprocess
import sys

import pytest

from drivetrain_fatigue.files.cache_folder import CACHE_VARIABLE
from drivetrain_fatigue.files.sources import PACKAGE
from drivetrain_fatigue.numerics import compiled

WHERE_A_KERNEL_IS_CACHED = """
from drivetrain_fatigue.physics.life.life_kernel import basic_pass
print(basic_pass.stats.cache_path)
"""


def test_editing_physics_in_a_subfolder_gives_a_new_cache_of_machine_code(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / PACKAGE.name, ignore=shutil.ignore_patterns("example*"))
    environment = os.environ | {"PYTHONPATH": str(tmp_path), CACHE_VARIABLE: str(tmp_path / "cache")}

    def folder_after_editing(name):
        with (copy / name).open("a") as source:
            source.write("\nEDITED = True\n")
        command = [sys.executable, "-c", WHERE_A_KERNEL_IS_CACHED]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    first = folder_after_editing("progress.py")
    assert first.startswith(str(tmp_path / "cache"))
    assert folder_after_editing("report/wording.py") == first
    assert folder_after_editing("physics/bearings/rows.py") != first


def test_this_numba_has_every_private_option():
    assert compiled._step_options() == compiled._PRIVATE_OPTIONS


def test_a_private_option_that_numba_has_lost_is_named_and_left_out(monkeypatch):
    monkeypatch.setitem(compiled._PRIVATE_OPTIONS, "_withdrawn", True)
    with pytest.warns(RuntimeWarning, match="lacks the options _withdrawn, so"):
        options = compiled._step_options.__wrapped__()
    assert "_withdrawn" not in options
    assert "_nrt" in options
