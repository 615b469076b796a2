"""The rollers' pass and the driver against vectorised NumPy, with Newton's method on 24 stations and 30 laminae."""

import sys
import time
from pathlib import Path
from unittest import mock

import numpy as np
from scipy.optimize import minimize
from speed import medians, seconds

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from drivetrain_fatigue import read_case, read_loads
from drivetrain_fatigue.physics.bearings.rollers.exact import rate_samples
from drivetrain_fatigue.studies.rating.clusters import clusters_of
from drivetrain_fatigue.studies.rating.model import assembly_chain
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.sizing import optimize
from drivetrain_fatigue.studies.sizing.space import DesignSpace
from tests.physics.bearings.rollers import stations

AT_ONCE = 512  # samples; its arrays then stay in the processor's cache


def numpy_years(system, loads, starts):
    """Ends by bearings. `starts` keeps each solution, from which the next begins."""
    block = np.hstack(list(loads.blocks()))
    turns = 1e-6 * np.concatenate(
        [
            times * loads.revolutions_of(own)
            for times, own in zip(loads.repeats_per_year(), loads.blocks(), strict=True)
        ]
    )
    applied, damage = system.applied(block), np.zeros((system.ends, 2))
    for end, plays in enumerate(system.supports.plays):
        bearings = [stations.like(*own) for own in zip(system.supports.contacts, plays, strict=True)]
        for first in range(0, len(turns), AT_ONCE):
            part = slice(first, first + AT_ONCE)
            u = stations.solve_in_si(
                bearings, system.values["shaft_stiffness"], applied[:, part], starts.get(end), 1e-4
            )
            starts[end] = u if len(turns) <= AT_ONCE else u.mean(0)
            damage[end] += [
                (turns[part] / own.life(u[:, 5 * index : 5 * index + 5])).sum()
                for index, own in enumerate(bearings)
            ]
    return 1.0 / damage


def the_pass(case, loads):
    system, found = RatedDesign.of(case, loads).roller_system, []
    theirs = seconds(lambda: found.append(numpy_years(system, loads, {})))
    (ours,) = medians(5, lambda: rate_samples(system, loads))
    error = np.abs(rate_samples(system, loads).years() / found[0] - 1.0).max()
    return {"pass, s": ours, "pass, speed-up": theirs / ours, "largest difference in life, %": 100.0 * error}


def by_differences(case, loads, is_tuned):
    """SLSQP on the clusters, with our scaling. Every constraint but the lives is our own, without its partials.

    Tuned, Newton's method starts from the last design's solution.
    """
    clusters = clusters_of(case, loads)
    chain, starts, seen = assembly_chain(case, loads, clusters), {}, {}
    chain.parts["shaft_fatigue"].freeze_at(chain)
    design = {free.name: chain[free.name].copy() for free in case.variables}
    space, first_mass = DesignSpace(case.variables, design), chain["msa_mass"][0]
    others = [own for own in case.constraints if own.enabled and not own.check.endswith("_life")]

    def model(x):
        if x.tobytes() not in seen:
            chain.set(space.design(x))
            years = numpy_years(
                chain.parts["roller_fatigue"].system(chain), clusters, starts if is_tuned else {}
            )
            margins = [own.sign * (own.limit - own.select(chain[own.output])) for own in others]
            lives = (years.ravel() / case.values["design_life"]) ** 0.3 - 1.0
            seen[x.tobytes()] = chain["msa_mass"][0] / first_mass, np.concatenate([lives, *margins])
        return seen[x.tobytes()]

    limits = {"type": "ineq", "fun": lambda x: model(x)[1]}
    found = minimize(
        lambda x: model(x)[0],
        space.vector(design),
        method="SLSQP",
        bounds=space.bounds,
        constraints=limits,
        tol=1e-6,
        options={"eps": 1e-6},
    )
    return found.fun * first_mass


def driver(case, loads):
    """Our time runs from the first step to the last check on all samples, Frame3DD and the shaft's count included."""
    times, masses, converge = [], [], optimize.converge

    def timed(*arguments):
        started = time.perf_counter()
        status = converge(*arguments)
        times.append(time.perf_counter() - started)
        return status

    with mock.patch.object(optimize, "converge", timed):
        (study,) = medians(
            3, lambda: masses.append(optimize.optimize_design(case, loads).result["mass"]["total"])
        )
    figures = {"whole study, s": study, "driver with its checks, s": (ours := np.median(times[1:]))}
    for label, is_tuned in (("plain", False), ("tuned", True)):
        started = time.perf_counter()
        np.testing.assert_allclose(by_differences(case, loads, is_tuned), masses[0], rtol=0.02)
        figures[f"speed-up over {label} NumPy"] = (time.perf_counter() - started) / ours
    return figures


if __name__ == "__main__":
    example = read_case(example="rollers")
    for part in (the_pass, driver):
        for label, figure in part(example, read_loads(example)).items():
            print(f"{label:<32}{figure:8.2f}", flush=True)
