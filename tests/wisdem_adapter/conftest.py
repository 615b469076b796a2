"""Whole-turbine runs take most of a minute each, so the tests share them."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from drivetrain_fatigue.api.design import optimize
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine
from tests.wisdem_adapter.turbines import Rig, example_case, inputs_of, spar_modeling, write_case


@pytest.fixture(scope="session")
def geared(shared, tmp_path_factory):
    """The NREL 5 MW, by the command in a process of its own."""
    folder, home, temporary = (tmp_path_factory.mktemp(name) for name in ("geared", "home", "temporary"))
    turbine, analysis = shared / "data/turbines/nrel5mw.yaml", shared / "cases/spar_5mw/analysis.yaml"
    files = write_case(folder, turbine, spar_modeling(shared), analysis)
    command = [
        sys.executable,
        "-m",
        "drivetrain_fatigue",
        "optimize",
        *files,
        "--json",
        "--out",
        folder / "out",
    ]
    run = subprocess.run(
        command, cwd=home, env=os.environ | {"TMPDIR": str(temporary)}, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    strays = [*home.iterdir(), *temporary.iterdir()]
    return SimpleNamespace(
        result=json.loads(run.stdout), stderr=run.stderr, out=folder / "out", strays=strays
    )


@pytest.fixture(scope="session")
def direct(tmp_path_factory):
    """The example's IEA 15 MW in this process, with the turbine that it ran in."""
    folder, turbines, rotor_runs, run = tmp_path_factory.mktemp("direct"), [], [], Turbine.run

    def spy(turbine, design=None):
        run(turbine, design)
        turbines.append(turbine)
        rotor_runs.append(
            turbine.problem.model.wt.wt_rna.rotorse.rp.powercurve.compute_power_curve.compute.runs
        )

    case = example_case(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Turbine, "run", spy)
        result = optimize(case, out=folder / "out", report=False)
    return SimpleNamespace(
        result=result, case=case, turbine=turbines[-1], rotor_runs=rotor_runs, out=folder / "out"
    )


@pytest.fixture(scope="session")
def stock_rerun(geared, direct, tmp_path_factory):
    """WISDEM alone on the files that `geared` wrote, in the process where `direct` has run."""
    from wisdem import run_wisdem

    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("stock"))
        patch.setattr("wisdem.commonse.fileIO.save_data", lambda *_: None)
        patch.setattr(
            "wisdem.glue_code.gc_LoadInputs.WindTurbineOntologyPython.write_outputs", lambda *_: None
        )
        return run_wisdem(
            *(str(geared.out / f"main_shaft{end}.yaml") for end in ("", "-modeling", "-analysis"))
        )


@pytest.fixture(scope="session")
def geared_rig(geared, stock_rerun):
    problem, options, _ = stock_rerun
    return Rig([geared.out / "main_shaft_case.yaml"], options, inputs_of(problem.model.wt.wt_rna.drivese))


@pytest.fixture(scope="session")
def direct_rig(direct):
    turbine = direct.turbine
    return Rig(
        [direct.out / "iea15mw_case.yaml"],
        turbine.modeling,
        inputs_of(turbine.problem.model.wt.wt_rna.drivese),
    )


@pytest.fixture(scope="session", params=["geared_rig", "direct_rig"])
def rig(request):
    return request.getfixturevalue(request.param)
