from dataclasses import replace

import numpy as np
import openmdao.api as om
import pytest

from drivetrain_fatigue.inputs.case import read_case
from drivetrain_fatigue.wisdem_adapter.bearings import _OverriddenFit
from drivetrain_fatigue.wisdem_adapter.reuse import Reused
from drivetrain_fatigue.wisdem_adapter.rotor_loads import RotorLoads
from drivetrain_fatigue.wisdem_adapter.shaft_summary import ShaftSummary
from tests.support import assert_partials


def problem_of(component):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", component, promotes=["*"])
    problem.setup(force_alloc_complex=True)
    problem.final_setup()
    return problem


def shaft_summary():
    rotor = np.random.default_rng(0).normal(size=(2, 6)) * [4e6, 1e6, 4e6, 5e7, 1e8, 1e8]
    return ShaftSummary(case=replace(read_case(), added_ultimate_loads=rotor), n_dlcs=2)


@pytest.mark.filterwarnings(
    "ignore::openmdao.utils.om_warnings.DerivativesWarning"
)  # entries that are zero here
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "make",
    [
        shaft_summary,
        lambda: RotorLoads(listed=np.ones((2, 6)), n_dlcs=2, upwind=True),
        lambda: RotorLoads(listed=np.empty((0, 6)), n_dlcs=1, upwind=False),
        lambda: _OverriddenFit(bearing=read_case().arrangement.bearings[0]),
    ],
)
def test_partials(make, seed):
    problem, random = problem_of(make()), np.random.default_rng(seed)
    for name, meta in problem.model.part.list_inputs(out_stream=None):
        value = meta["val"] + (meta["val"] == 0) * float(seed > 0)
        problem[name] = value * random.uniform(0.8, 1.2, value.shape)
    problem.run_model()
    assert_partials(problem, tolerance=1e-7)


class Doubler(om.ExplicitComponent):
    def setup(self):
        self.add_input("x", 1.0)
        self.add_input("generator_efficiency", 0.9)
        self.add_discrete_input("parts", ["a"])
        self.add_output("y")

    def compute(self, inputs, outputs, discrete_inputs, discrete_outputs):
        outputs["y"] = 2 * inputs["x"] * inputs["generator_efficiency"] * len(discrete_inputs["parts"])


def test_a_component_runs_again_only_when_an_input_has_moved():
    problem = problem_of(Doubler())
    reused = problem.model.part.compute = Reused(problem.model.part, [])
    for name, value, runs, y in (
        ("x", 1.0, 1, 1.8),
        ("y", 7.0, 1, 1.8),
        ("x", 1.0 + 1e-12, 2, 1.8),
        ("generator_efficiency", 0.9 + 1e-8, 2, 1.8),
        ("generator_efficiency", 0.8, 3, 1.6),
        ("parts", ["a", "b"], 4, 3.2),
    ):
        problem[name] = value
        problem.run_model()
        assert (reused.runs, problem["y"].item()) == (runs, pytest.approx(y))
