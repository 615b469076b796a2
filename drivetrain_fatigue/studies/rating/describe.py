"""The part of a result that describes one design, read from a model that has run."""

from typing import Any

import numpy as np
import openmdao.api as om

from drivetrain_fatigue.inputs.analysis import DESIGN_KEYS
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Values
from drivetrain_fatigue.physics.bearings.rows import at_samples
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, HUB_FEATURES, LoadSet
from drivetrain_fatigue.physics.shaft.gearbox import gearbox_influence
from drivetrain_fatigue.physics.shaft.springs import X
from drivetrain_fatigue.physics.shaft.stress import stations
from drivetrain_fatigue.studies.rating.damage import damage_breakdown
from drivetrain_fatigue.studies.rating.model import excess, holds, worst_values
from drivetrain_fatigue.studies.rating.modified import further_ratings
from drivetrain_fatigue.studies.sizing.converge import ACTIVE

_DIRECTIONS = ("Fx", "Fy", "Fz", "My", "Mz")


def _plain(problem: om.Problem, name: str) -> Any:
    value = problem.get_val(name)
    return float(value[0]) if value.shape == (1,) else value.tolist()


def _beam_values(case: Case, problem: om.Problem) -> Values:
    return {name: np.array(_plain(problem, name))[()] for name in (*case.arrangement.beam_inputs, "tilt")}


def summary(case: Case, problem: om.Problem) -> dict[str, Any]:
    """Mass, design, bearings and constraints: what a start and an optimum are compared by."""
    arrangement = case.arrangement
    nodes = arrangement.shaft(_beam_values(case, problem)).nodes
    further = further_ratings(case, problem)
    bearings = {
        bearing.name: {
            "type": bearing.type.name,
            **({"designation": bearing.datasheet.designation} if bearing.datasheet.designation else {}),
            "position": float(nodes[BEARING_NODES[bearing.name]]),
            **{
                key: _plain(problem, f"{bearing.name}_{key}")
                for key in ("bore", "outer_diameter", "pitch_diameter", "width", "C")
            },
            "carries_thrust": bool(bearing.springs.holds[X]) or arrangement.layout == "tapered_pair",
            "L10_years": _plain(problem, f"{bearing.name}_L10"),
            **further[bearing.name],
        }
        for bearing in arrangement.bearings
    }
    masses = {"total": "msa_mass", "shaft": "lss_mass", **{name: f"{name}_mass" for name in bearings}}
    design = {key: _plain(problem, name) for name, key in DESIGN_KEYS.items() if name in case.sourced}
    return {
        "mass": dict.fromkeys(("total", "shaft", "mb1", "mb2"), 0.0)
        | {key: _plain(problem, name) for key, name in masses.items()},
        "design": dict.fromkeys(("distance_hub_mb", "distance_mb_mb"), 0.0) | design,
        "shaft_length": float(nodes[-1]),
        "bearings": bearings,
        "system_L10_years": _plain(problem, "system_L10"),
        **({"system_L10m_years": _plain(problem, "system_L10m")} if case.operations else {}),
        "constraints": worst_values(problem, case.constraints),
    }


def details(case: Case, loads: LoadSet, problem: om.Problem) -> dict[str, Any]:
    """What explains the summary."""
    worst = worst_values(problem, case.constraints)
    result: dict[str, Any] = {
        "checks": [
            {
                "name": each.name,
                "value": worst[each.name],
                "limit": each.limit,
                "sense": "at most" if each.at_most else "at least",
                "unit": each.unit,
                "enabled": each.enabled,
                "passes": holds(each, worst[each.name]),
                "active": each.enabled and abs(excess(each, worst[each.name])) <= ACTIVE,
            }
            for each in case.constraints
        ],
        "life_requirements": {
            each.name: {"modified": each.modified, "reliability": each.reliability}
            for each in case.requirements
        },
        "bins": [vars(each).copy() for each in loads.bins],
        "damage": damage_breakdown(case, problem),
    }
    if case.ultimate_case_count:
        result["ultimate"] = _ultimate(case, problem)
    if case.arrangement.gearbox_mount and loads.features != BEARING_FEATURES:
        result["gearbox_loads"] = _gearbox_loads(case, loads, problem)
    return result


def _ultimate(case: Case, problem: om.Problem) -> dict[str, Any]:
    """The profile holds the worst case at each station, and leaves out segments of no length."""
    arrangement, utilisation = case.arrangement, problem.get_val("constr_lss_vonmises")
    shaft, fractions = arrangement.shaft(_beam_values(case, problem)), stations(arrangement)
    shown = np.repeat(shaft.segment_lengths > 0, len(fractions))
    reactions = problem.get_val("ultimate_reactions")
    return {
        "governing_case": int(utilisation.max(0).argmax()),
        "loads": np.vstack([problem.get_val("F_hub"), problem.get_val("M_hub")]).T.tolist(),
        "stress_by_case": utilisation.max(0).tolist(),
        "reactions": {
            name: dict(zip(_DIRECTIONS, each.tolist(), strict=True))
            for name, each in zip(arrangement.support_names, reactions, strict=True)
        },
        "profile": {
            "position": shaft.positions(fractions).ravel()[shown].tolist(),
            "utilisation": utilisation.max(1)[shown].tolist(),
            "bending_moment": problem.get_val("lss_bending_moment").max(1)[shown].tolist(),
        },
    }


def _gearbox_loads(case: Case, loads: LoadSet, problem: om.Problem) -> dict[str, Any]:
    arrangement, values = case.arrangement, _beam_values(case, problem)
    influence = gearbox_influence(arrangement, values, loads.features)
    total, seconds, lowest, highest = np.zeros(5), 0.0, np.full(5, np.inf), np.full(5, -np.inf)
    for block, repeats in zip(loads.blocks(), loads.repeats_per_year(), strict=True):
        series, time = at_samples(influence, block), repeats * block[loads.rows.index("dt")].astype(float)
        total, seconds = total + series @ time, seconds + time.sum()
        lowest, highest = np.minimum(lowest, series.min(1)), np.maximum(highest, series.max(1))
    statistics = {"mean": total / (seconds or 1.0), "min": lowest, "max": highest}
    result = {name: dict(zip(_DIRECTIONS, each.tolist(), strict=True)) for name, each in statistics.items()}
    if case.ultimate_case_count:
        hub = np.vstack([problem.get_val("F_hub"), problem.get_val("M_hub")])
        passed = at_samples(gearbox_influence(arrangement, values, HUB_FEATURES), np.delete(hub, 3, axis=0))
        result["ultimate"] = dict(zip(_DIRECTIONS, passed.tolist(), strict=True)) | {"Mx": hub[3].tolist()}
    return result
