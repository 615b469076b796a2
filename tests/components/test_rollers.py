"""The roller components' partials, against the complex step."""

import numpy as np
import openmdao.api as om
import pytest

from drivetrain_fatigue.components.roller_damage import RollerDamage
from drivetrain_fatigue.components.roller_fit import RollerFit
from drivetrain_fatigue.components.roller_ultimate import RollerUltimate
from drivetrain_fatigue.components.static_safety import StaticSafety
from tests.physics.bearings.rollers.designs import (
    ARRANGEMENTS,
    BORE,
    OPERATIONS,
    load_set,
    scattered,
    values_of,
)

ULTIMATE = np.array([[5.4e6, 1.4e6, 5.6e6, 1.07e8, 9.9e7, 1.0], [-1e6, 3e5, -3e6, -2e7, 1e7, 1.0]]).T


def problem_of(component, values):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", component, promotes=["*"])
    problem.setup(force_alloc_complex=True)
    for name in component.get_io_metadata("input"):
        if name in values:
            problem[name] = values[name]
    problem.run_model()
    return problem


def assert_partials(problem, tolerance=1e-5, seed=0):
    """Along a random direction for each input, scaled entry by entry, so that no small entry hides."""
    part, chance = problem.model.part, np.random.default_rng(seed)
    inputs, outputs = (list(part.get_io_metadata(side)) for side in ("input", "output"))
    totals = problem.compute_totals(outputs, inputs)
    plain = {name: problem[name].copy() for name in (*inputs, *outputs)}
    problem.set_complex_step_mode(True)
    for name in inputs:
        direction = plain[name] * chance.uniform(0.5, 1.5, plain[name].shape)
        problem[name] = plain[name] + 1e-30j * direction
        problem.run_model()
        for output in outputs:
            stepped = problem[output].imag.ravel() * 1e30
            size = np.abs(stepped) + 1e-3 * np.abs(plain[output]).ravel() + 1e-9 * np.abs(plain[output]).max()
            error = np.abs(totals[output, name] @ direction.ravel() - stepped)
            assert (error <= tolerance * size).all(), (output, name, (error / size).max())
        problem[name] = plain[name]


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_fit(name):
    arrangement = ARRANGEMENTS[name]
    for bearing in arrangement.roller_bearings:
        component = RollerFit(bearing=bearing, arrangement=arrangement)
        assert_partials(problem_of(component, {f"{bearing.name}_bore": BORE}))


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_ultimate(name):
    values = values_of(ARRANGEMENTS[name])
    values["ultimate_shaft_load"] = values["shaft_load"] @ ULTIMATE
    values["ultimate_shaft_stiffness"] = values["shaft_stiffness"]
    assert_partials(problem_of(RollerUltimate(arrangement=ARRANGEMENTS[name], n_dlcs=2), values))


@pytest.mark.parametrize("lubrication", ["none", "solved"])
@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_damage(name, lubrication):
    arrangement = ARRANGEMENTS[name]
    component = RollerDamage(
        arrangement=arrangement,
        loads=load_set(scattered(4), scattered(3, seed=1)),
        operations=OPERATIONS[lubrication] * len(arrangement.bearings),
    )
    assert_partials(problem_of(component, values_of(arrangement)))


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_static_safety(name):
    arrangement = ARRANGEMENTS[name]
    reactions = np.random.default_rng(1).normal(
        0.0, 1e7, (len(arrangement.bearings), 5, 2 * arrangement.play_ends)
    )
    values = values_of(arrangement) | {"ultimate_reactions": reactions}
    assert_partials(problem_of(StaticSafety(arrangement=arrangement, n_dlcs=2), values))
