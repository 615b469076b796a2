"""Cases, designs and loads that the core tests share."""

from functools import cache
from pathlib import Path

import numpy as np
import openmdao.api as om

from drivetrain_fatigue import LoadSet, read_case, read_loads
from drivetrain_fatigue.physics.samples import HUB_FEATURES, MOTION_FEATURES
from drivetrain_fatigue.studies.rating.model import assembly_chain, assembly_problem

ROOT = Path(__file__).resolve().parents[1]
TABLE_2 = np.array([5.39e6, 1.36e6, 5.57e6, 52.51e6, 107.46e6, 99.48e6])  # Gupta & Nejad's ultimate loads
KRATHE_MB2 = [[1.85e8, 1.05e9, 1.05e9], [1.05e9, 8.41e10, 0.0], [1.05e9, 0.0, 8.41e10]]
FULL_MATRIX = [
    [4e9, 1e9, -2e9, 0, 1e9, 2e9],
    [1e9, 5e10, 3e9, 0, 0, -8e9],
    [-2e9, 3e9, 6e10, 0, 9e9, 0],
    [0, 0, 0, 0, 0, 0],
    [1e9, 0, 9e9, 0, 3e10, 1e9],
    [2e9, -8e9, 0, 0, 1e9, 4e10],
]
_TRB = {"type": "TRB", "curves": {"C": [5.0e6, 0.86]}}
_PAIR = {"bearings.mb1": _TRB, "bearings.mb2": _TRB | {"e": 0.5}}
_THREE_POINT = {
    "arrangement": "three_point",
    "bearings.mb2": None,
    "DrivetrainFatigue.gearbox": {"mass": 1.4e5, "offset": 0.4, "radial_stiffness": 2e9},
}
_DIRECT = {
    "assembly.drivetrain": "direct_drive",
    "nose.diameter": [2.4, 2.0],
    "generator.length": 9.0,
    "generator_rotor": {"mass": 1.3e5, "inertia": 9.7e5, "offset": 0.58},
}

# Each arrangement as changes to the built-in example.
ARRANGEMENTS = {
    "standard": {},
    "published": {"formulation": "published"},
    "published_pinned": {"formulation": "published", "bearings.mb2": {"type": "SRB"}},
    "euler_bernoulli": {"beam": "euler_bernoulli"},
    "locating_upwind": {"bearings.mb1": {"type": "SRB"}, "bearings.mb2": {"type": "CARB"}},
    "two_tilt_springs": {"bearings.mb1": {"type": "TRB2", "tilt_stiffness": [2e10, 5e10]}, "locating": "mb1"},
    "radial_and_axial_springs": {
        "bearings.mb1": {"type": "SRB", "radial_stiffness": 3.6e10, "axial_stiffness": 2.5e9},
        "bearings.mb2": {"type": "TRB2", "radial_stiffness": 2.9e10, "axial_stiffness": 1e9},
    },
    "krathe_matrix": {"bearings.mb2": {"type": "SRB", "stiffness": KRATHE_MB2}},
    "full_matrix": {"bearings.mb2": {"type": "TRB2", "stiffness": FULL_MATRIX}},
    "back_to_back": _PAIR | {"preload": 3e6},
    "face_to_face": _PAIR | {"mounting": "face_to_face"},
    "single_bearing": {
        "arrangement": "single_bearing",
        "bearings.mb2": None,
        "bearings.mb1": {"type": "TRB2"},
    },
    "three_point": _THREE_POINT | {"bearings.mb1": {"type": "SRB"}},
    "three_point_trb2": _THREE_POINT | {"bearings.mb1": {"type": "TRB2", "tilt_stiffness": [1e10, 3e10]}},
    "direct_drive": _DIRECT,
    "platform_motion": _DIRECT | {"platform_motion": True},
    "geared_with_motion": {"platform_motion": True},
    "downwind": {"rotor_orientation": "downwind", "platform_motion": True},
    "ball": {"bearings.mb2": {"type": "BALL", "C": 3e7, "mass": 3e4, "width": 0.4, "e": 0.3, "Y2": 1.45}},
}


@cache
def case_of(name):
    return read_case(changes=ARRANGEMENTS[name])


@cache
def example_loads(platform_motion=False):
    return read_loads(read_case(changes={"platform_motion": platform_motion}))


def random_design(case, seed):
    rng = np.random.default_rng(seed)
    design = {
        "L_h1": rng.uniform(0.3, 2.0),
        "L_12": rng.uniform(3.5, 7.0),
        "lss_diameter": rng.uniform(2.0, 4.5, 2),
        "lss_wall_thickness": rng.uniform(0.04, 0.45, 2),
    }
    return {name: value for name, value in design.items() if name in case.values}


def physics_values(case, seed):
    """What the pure functions read, at a random design."""
    return case.values | random_design(case, seed) | {"mb1_load_centre": 0.45, "mb2_load_centre": 0.6}


def random_runs(seed, features=HUB_FEATURES, runs=3, samples=300):
    """Loads of a 15 MW rotor's size that fall on both sides of every switch."""
    rng = np.random.default_rng(seed)
    spread = {"F": 2e6, "M": 1.5e7, "s": 0.05, "c": 0.002, "a": 0.3}
    return [
        {
            name: rng.normal(size=samples + run) * spread[name.split("_")[-1][0] if "mb" in name else name[0]]
            for name in features
        }
        | {"rpm": rng.uniform(0.0, 9.0, samples + run), "dt": rng.uniform(0.02, 0.08, samples + run)}
        for run in range(runs)
    ]


def random_loads(case, seed=0):
    features = HUB_FEATURES + MOTION_FEATURES * case.section["platform_motion"]
    return LoadSet.from_arrays(random_runs(seed, features), [0.2, 0.3, 0.4], features)


def steady_loads(rpm=10.0, probability=1.0, **loads):
    return LoadSet.from_arrays(
        [dict.fromkeys(HUB_FEATURES, 0.0) | loads | {"rpm": rpm, "dt": 1.0}], [probability]
    )


def solved(case, loads, **design):
    problem = assembly_problem(case, loads).setup(force_alloc_complex=True)
    for name, value in design.items():
        problem[name] = value
    problem.run_model()
    return problem


def assert_chain_matches_group(case, loads, design):
    problem, chain = solved(case, loads, **design), assembly_chain(case, loads)
    chain.set(design)
    outputs = ["msa_mass", *dict.fromkeys(own.output for own in case.constraints if own.output in chain)]
    expected = problem.compute_totals(outputs, list(design), return_format="dict")
    for name, totals in chain.totals(outputs, list(design)).items():
        size = np.abs(problem[name]).max()
        np.testing.assert_allclose(chain[name], problem[name], rtol=1e-7, atol=1e-9 * size, err_msg=name)
        np.testing.assert_allclose(
            totals, np.hstack(list(expected[name].values())), rtol=1e-6, atol=1e-7 * size, err_msg=name
        )


def alone(component, **inputs):
    """One component in a Problem of its own."""
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", component, promotes=["*"])
    problem.setup(force_alloc_complex=True)
    for name, value in inputs.items():
        problem[name] = value
    problem.run_model()
    return problem


# An output counts as unmoved if doubling an input would change it by less than this share. Cancellation in a
# stress leaves up to 3e-12 where theory has zero, and the digits of that differ between processors.
UNMOVED = 1e-9
USUAL_SIZES = {"F_hub": 1e6}  # for inputs that a test sets next to zero, where doubling would move nothing


def assert_derivatives_match(pairs, problem, tolerance=1e-6):
    """`pairs` maps (output, input) to check_partials' or check_totals' entry.

    Each derivative must be within the tolerance of the largest by that input, or else its error must leave the
    output unmoved, as that of one which is exactly zero in theory does.
    """
    assert pairs
    for (output, wrt), entry in pairs.items():
        expected, analytic = entry["J_fd"], entry.get("J_fwd", entry.get("J_rev"))
        analytic = np.zeros_like(expected) if analytic is None else analytic
        scale = max(np.abs(problem(wrt)).max(), USUAL_SIZES.get(wrt, 0.0)) or 1.0
        rounding = UNMOVED * np.abs(problem(output)).max() / scale
        allowed = tolerance * np.abs(expected).max(axis=1, keepdims=True) + rounding
        assert np.all(np.abs(analytic - expected) <= allowed), f"d {output} / d {wrt}"
        assert "uncovered_nz" not in entry, f"d {output} / d {wrt} has entries outside its declared pattern"


def assert_partials(problem, tolerance=1e-6, **options):
    """By complex step unless told otherwise. Returns the components that were checked."""
    checked = problem.check_partials(out_stream=None, **{"method": "cs"} | options)
    checked = {path: pairs for path, pairs in checked.items() if pairs}  # a constant has no partials
    assert checked
    for path, pairs in checked.items():
        assert_derivatives_match(pairs, lambda name, path=path: problem.get_val(f"{path}.{name}"), tolerance)
    return {path.split(".")[-1] for path in checked}
