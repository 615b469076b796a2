"""Roller bearings on a plain prismatic shaft, built without the product's beam."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import yaml

from drivetrain_fatigue.physics.arrangement import Arrangement, Layout
from drivetrain_fatigue.physics.bearings.bearing import Bearing, Datasheet
from drivetrain_fatigue.physics.bearings.rollers.geometry import Rollers, family_of
from drivetrain_fatigue.physics.bearings.rollers.layout import start_values
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.bearings.types import BEARING_TYPES
from drivetrain_fatigue.physics.life.lubrication import Lubricant
from drivetrain_fatigue.physics.life.operation import Operation
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.springs import Springs

REFERENCE = yaml.safe_load(Path(__file__).with_name("reference.yaml").read_text())
SPAN, OVERHANG, BORE = 4.0, 4.57, 3.5
AXIAL_RIGIDITY, BENDING_RIGIDITY = 4.25e11, 5.8e11
MEAN = {"Fx": 1.5e6, "Fy": 0.0, "Fz": -2.7e6, "My": 5e6, "Mz": 0.0}
SPREAD = {"Fx": 4e5, "Fy": 1e5, "Fz": 1e5, "My": 1.2e7, "Mz": 1.2e7}

GREASE = Lubricant(460.0, 35.0)
OPERATIONS = {
    "none": (),
    "solved": (Operation(GREASE, 0.7, 4.0, 4e-4),),
    "fixed": (Operation(GREASE, 0.7, 4.0, 4e-4, temperature=320.0),),
    "channel": (Operation(GREASE, 0.7, 4.0, 4e-4, channel="oil"),),
}


def bearing(name, kind, diameter=0.11, length=0.2, angle=15.0, play=(0.0,), sheet=None, **stated):
    kind = BEARING_TYPES[kind]
    stated.setdefault("proportions", family_of(kind).proportions)
    rollers = Rollers(diameter, length, angle if kind.carries_thrust else 0.0, **stated)
    springs = Springs.uncoupled(1e9 * kind.carries_thrust, 1e10, 0.0 if kind.self_aligning else 1e10)
    return Bearing(name, kind, springs, Datasheet(**sheet or {}), rollers=rollers, play=play)


def on_curves(name, kind):
    return Bearing(name, BEARING_TYPES[kind], Springs.uncoupled(8e9, 4e10, 3e10), Datasheet(C0_over_C=4.0))


def pair(play=(-0.8e-3, -0.4e-3), **options):
    bearings = (bearing("mb1", "TRB", play=play), bearing("mb2", "TRB", 0.09, 0.15, 12.0, play))
    return Arrangement(bearings, Layout.TAPERED_PAIR, **options)


ARRANGEMENTS = {
    "pair": pair(),
    "loose pair": pair((0.3e-3,)),
    "direct pair": pair(direct_drive=True, back_to_back=False),
    "CRB and TRB2": Arrangement(
        (bearing("mb1", "CRB", play=(1e-4, 4e-4)), bearing("mb2", "TRB2", 0.1, 0.18, 20.0, (-2e-4, 1e-4)))
    ),
    "CARB and SRB": Arrangement(
        (bearing("mb1", "CARB", play=(3e-4,)), bearing("mb2", "SRB", play=(2e-4, 5e-4)))
    ),
    "long CRB and curves": Arrangement(
        (bearing("mb1", "CRB", 0.08, 0.22, play=(2e-4,)), on_curves("mb2", "TRB2"))
    ),
    "single": Arrangement((bearing("mb1", "TRB2", 0.13, 0.25, 35.0, (-1e-4, 1e-4)),), Layout.SINGLE_BEARING),
}


def lever(distance):
    matrix = np.eye(5)
    matrix[3, 2], matrix[4, 1] = distance, -distance
    return matrix


def shaft_matrices(arrangement):
    """An Euler-Bernoulli span behind an overhang, as `RollerSystem` takes it."""
    applied = np.zeros((10, 6))
    applied[:5, :5], applied[[2, 7], 5] = lever(OVERHANG), -4e5
    if len(arrangement.bearings) == 1:
        return {"shaft_stiffness": np.zeros((5, 5)), "shaft_load": applied[:5]}
    tip = (
        np.diag([1 / AXIAL_RIGIDITY, *[SPAN**2 / 3 / BENDING_RIGIDITY] * 2, *[1 / BENDING_RIGIDITY] * 2])
        * SPAN
    )
    tip[1, 4] = tip[4, 1] = -(SPAN**2) / 2 / BENDING_RIGIDITY
    tip[2, 3] = tip[3, 2] = SPAN**2 / 2 / BENDING_RIGIDITY
    strain = np.hstack([np.eye(5), -lever(SPAN).T])
    stiffness = strain.T @ np.linalg.inv(tip) @ strain
    if arrangement.bearings[1].rollers:
        return {"shaft_stiffness": stiffness, "shaft_load": applied}
    springs = arrangement.bearings[1].springs.matrix
    motion = np.linalg.solve(stiffness[5:, 5:] + springs, np.hstack([applied[5:], -stiffness[5:, :5]]))
    return {
        "shaft_stiffness": stiffness[:5, :5] + stiffness[:5, 5:] @ motion[:, 6:],
        "shaft_load": applied[:5] - stiffness[:5, 5:] @ motion[:, :6],
        "curve_load": springs @ motion,
    }


def values_of(arrangement, bore=BORE):
    values = start_values(arrangement.bearings) | shaft_matrices(arrangement)
    for own in arrangement.bearings:
        values |= {f"{own.name}_Cu": 3e6} | {
            f"{own.name}_{name}": size for name, size in vars(own.size(bore)).items()
        }
    return values


def system_of(arrangement):
    return RollerSystem.of(arrangement, values_of(arrangement))


def scattered(samples, seed=0, smoothing=1):
    """One run. With `smoothing`, neighbouring samples are alike, as in a simulation."""
    chance, window = np.random.default_rng(seed), np.hanning(smoothing + 2)[1:-1]

    def noise():
        return np.convolve(
            chance.standard_normal(samples + smoothing - 1), window / np.linalg.norm(window), "valid"
        )

    run = {name: MEAN[name] + SPREAD[name] * noise() for name in MEAN}
    return run | {"rpm": 6.5 + 0.6 * noise(), "dt": 0.05, "oil": 315.0 + 3.0 * noise()}


def load_set(*runs):
    return LoadSet.from_arrays(runs, [0.9 / len(runs)] * len(runs), extras=("oil",))


def supports_of(kind, Dwe, Lwe, Z, Dpw, alpha=0.0, clearance=0.0, spacing=None, C=None, Cu=None, **stated):
    """One bearing by itself, from millimetres and radians as the literature gives them."""
    stated |= {"count": Z, "pitch_diameter": 1e-3 * Dpw, "row_spacing": spacing and 1e-3 * spacing}
    sheet = {"bore": 1e-3 * (Dpw - 2 * Dwe), "C": C, "Cu": Cu}
    own = bearing(
        "mb1", kind, 1e-3 * Dwe, 1e-3 * Lwe, np.degrees(alpha), (1e-3 * clearance,), sheet, **stated
    )
    return system_of(Arrangement((own,), Layout.SINGLE_BEARING)).supports


def solve_held(supports, load, held):
    """The solution in SI under a load in N and N mm. Very stiff springs hold the entries of u in `held`."""
    springs, target = np.zeros(5), np.zeros(5)
    springs[list(held)], target[list(held)] = 1e17, list(held.values())
    sprung = replace(supports, shaft_stiffness=np.diag(springs))
    applied = (np.array(load) * [1.0, 1.0, 1.0, 1e-3, 1e-3] + springs * target)[:, None]
    start = sprung.solve(applied, 0, np.pad(target, (0, 5))[None]).displacements
    return sprung.solve(applied, 0, start, derivatives=True)
