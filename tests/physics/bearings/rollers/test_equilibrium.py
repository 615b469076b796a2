"""Seeded properties of shaft and rollers solved together, and their lives against a sum over stations."""

import numpy as np
import pytest

from drivetrain_fatigue.physics.bearings.rollers.exact import NoEquilibrium, rate_samples
from tests.physics.bearings.rollers import stations
from tests.physics.bearings.rollers.designs import ARRANGEMENTS, load_set, scattered, system_of

pytestmark = pytest.mark.parametrize("name", ARRANGEMENTS)


def solved(name, samples=40, **run):
    system, block = system_of(ARRANGEMENTS[name]), next(load_set(scattered(samples) | run).blocks())
    return system, system.applied(block), *system.solve_block(block, 0)


def by_stations(system, end=0, count=96):
    return [
        stations.like(*own, count)
        for own in zip(system.supports.contacts, system.supports.plays[end], strict=True)
    ]


def test_the_rollers_carry_what_the_shaft_does_not(name):
    system, applied, u, _ = solved(name)
    size = len(u) // 5
    in_mm = (u * np.tile(stations.TO_MM, size)[:, None]).T.reshape(-1, size, 5)
    carried = np.hstack([own.response(in_mm[:, index])[1] for index, own in enumerate(by_stations(system))])
    left = (applied - system.values["shaft_stiffness"] @ u).T * np.tile(stations.LOAD_TO_MM, size)
    arms = np.tile([1.0, 1.0, 1.0, 1e3, 1e3], size)
    assert np.abs((carried - left) / arms).max() < 2e-3 * np.abs(left / arms).max()


def test_the_stiffness_is_symmetric_and_is_the_slope_of_the_load(name):
    system = system_of(ARRANGEMENTS[name])
    features = np.array([1.5e6, 2e5, -2.7e6, 5e6, 8e6])
    u = system.supports.solve(system.applied(features[:, None]), 0).displacements[0]
    for index, (matrix, own) in enumerate(
        zip(system.stiffness_at(features)[0], by_stations(system, count=720), strict=True)
    ):
        expected = own.response(u[None, 5 * index : 5 * index + 5] * stations.TO_MM)[2][0]
        in_mm, scale = (
            matrix * stations.LOAD_TO_MM[:, None] / stations.TO_MM,
            np.sqrt(np.outer(*[expected.diagonal() + 1.0] * 2)),
        )
        assert np.all(np.abs(in_mm - in_mm.T) <= 1e-9 * scale)
        assert np.all(np.abs(in_mm - expected) <= 0.02 * scale)


@pytest.mark.parametrize("angle", [0.3, 2.0])
def test_turning_the_load_about_the_axis_changes_no_life(name, angle):
    system, run = system_of(ARRANGEMENTS[name]), scattered(50)
    for matrix in {"shaft_load", "curve_load"} & system.values.keys():
        system.values[matrix][:, 5] = 0.0  # the shaft's weight does not turn
    turned = dict(run)
    for y, z in (("Fy", "Fz"), ("My", "Mz")):
        both = (run[y] + 1j * run[z]) * np.exp(1j * angle)
        turned |= {y: both.real, z: both.imag}
    lives = [rate_samples(system, load_set(own)).years() for own in (run, turned)]
    assert lives[1] == pytest.approx(lives[0], rel=1e-4)


def test_lives_of_a_series_agree_with_a_sum_over_stations(name):
    system, loads = system_of(ARRANGEMENTS[name]), load_set(scattered(1000, smoothing=20))
    block, end = next(loads.blocks()), system.ends - 1
    bearings, years = by_stations(system, end, 48), rate_samples(system, loads).years()[end]
    u = stations.solve_in_si(bearings, system.values["shaft_stiffness"], system.applied(block))
    turns = 1e-6 * loads.repeats_per_year()[0] * loads.revolutions_of(block)
    for index, own in enumerate(bearings):
        life = own.life(u[:, 5 * index : 5 * index + 5], outer_ring_turns=system.arrangement.direct_drive)
        assert years[index] == pytest.approx(1.0 / (turns / life).sum(), rel=2e-3)


def test_a_load_with_no_equilibrium_names_its_run_and_time(name):
    run = scattered(60)
    run["Fz"][40] = -1e12
    with pytest.raises(NoEquilibrium, match="run 2, 2 s after"):
        rate_samples(system_of(ARRANGEMENTS[name]), load_set(scattered(60, 1), run))
