import json
import runpy
from pathlib import Path

import pytest

from drivetrain_fatigue import optimize, read_case, read_loads
from tests.browser import open_report

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "load_reduction.py"))
SKIP = 570  # seconds of each run, to keep the test quick


def test_more_classes_bring_the_histogram_to_the_smooth_load():
    case = read_case()
    loads = read_loads(case)

    def load_of(classes):
        return EXAMPLE["model_for"](EXAMPLE["Method"]("", classes), case, loads)["equivalent_load"]

    coarse, fine = (abs(load_of(classes) / load_of(None) - 1).max() for classes in (10, 1000))
    assert fine < 1e-4 and coarse > 1e-3


def test_the_study_runs_and_its_smooth_methods_reach_the_optimum(tmp_path, capsys):
    changes = ["--set", "fatigue_loads.skip_seconds=" + str(SKIP)]
    assert EXAMPLE["main"]([*changes, "--set", "max_iter=20", "--out", "."]) == 0
    trials = json.loads((tmp_path / "load_reduction.json").read_text())
    assert [tuple(each["path"][0]) for each in trials] == 3 * list(EXAMPLE["STARTS"])
    mass = optimize(changes={"fatigue_loads.skip_seconds": SKIP})["mass"]["total"]
    for by_differences, analytic in zip(trials[4:8], trials[8:], strict=True):
        assert [by_differences["mass"], analytic["mass"]] == pytest.approx([mass, mass], rel=1e-3)
        assert by_differences["evaluations"] > 6 * by_differences["iterations"]
        assert analytic["iterations"] <= analytic["evaluations"] < by_differences["evaluations"] / 3
    assert "Smooth DEL, analytic" in capsys.readouterr().out
    assert len(open_report(tmp_path / "load_reduction.html").figures) == 3


@pytest.mark.parametrize("arguments", [["--classes", "0"], ["--set", "distance_mb_mb.flag=false"]])
def test_a_study_that_cannot_run_is_refused(arguments, capsys):
    assert EXAMPLE["main"](arguments) == 2
    assert "must be at least" in (error := capsys.readouterr().err) or "as variables" in error
