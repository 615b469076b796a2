"""The part of a result that describes one design, read from a model that has run."""

from typing import Any, cast

import numpy as np

from drivetrain_fatigue.checks.base import ACTIVE, Constraint
from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.design_variables.lengths import OVERHANG, SPAN
from drivetrain_fatigue.physics.arrangement import BEARING_NODES, Layout
from drivetrain_fatigue.physics.shaft.springs import X
from drivetrain_fatigue.physics.shaft.stress import stations
from drivetrain_fatigue.results.design import CheckOutcome, DesignSummary, Masses, UltimateCases
from drivetrain_fatigue.studies.rating.modified import further_ratings
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.rollers import bearing_ratings, system_lives

DIRECTIONS = ("Fx", "Fy", "Fz", "My", "Mz")


def hub_loads(rated: RatedDesign) -> np.ndarray:
    """(Fx, Fy, Fz, Mx, My, Mz) by ultimate cases."""
    return np.vstack([rated["F_hub"], rated["M_hub"]])


def summary(rated: RatedDesign, constraints: list[Constraint]) -> DesignSummary:
    """Mass, design, bearings and constraints: what a start and an optimum are compared by."""
    case, arrangement = rated.case, rated.case.arrangement
    nodes = arrangement.shaft(rated.beam_values).nodes
    ratings, system = _lives(rated)
    bearings = {
        bearing.name: {
            "type": bearing.type.name,
            **({"designation": bearing.datasheet.designation} if bearing.datasheet.designation else {}),
            "position": float(nodes[BEARING_NODES[bearing.name]]),
            **{
                key: rated.number(f"{bearing.name}_{key}")
                for key in ("bore", "outer_diameter", "pitch_diameter", "width", "C")
            },
            "carries_thrust": bool(bearing.springs.holds[X]) or arrangement.layout is Layout.TAPERED_PAIR,
            **ratings[bearing.name],
        }
        for bearing in arrangement.bearings
    }
    masses = {"total": "msa_mass", "shaft": "lss_mass", **{name: f"{name}_mass" for name in bearings}}
    design = {
        variable.key: variable.written(rated[variable.name])
        for variable in DESIGN_VARIABLES
        if variable.name in case.sourced
    }
    found = {
        "mass": dict.fromkeys(Masses.__annotations__, 0.0)
        | {key: rated.number(name) for key, name in masses.items()},
        "design": dict.fromkeys((OVERHANG.key, SPAN.key), 0.0) | design,
        "shaft_length": float(nodes[-1]),
        "bearings": bearings,
        **system,
        "constraints": rated.worst_values(constraints),
    }
    return cast(DesignSummary, found)


def _lives(rated: RatedDesign) -> tuple[dict[str, dict[str, Any]], dict[str, float]]:
    """Each bearing's lives and further ratings, and the lives of all together."""
    if rated.case.arrangement.roller_bearings:
        return bearing_ratings(rated), system_lives(rated)
    kinds = ("L10", "L10m") if rated.case.operations else ("L10",)
    return (
        {
            name: {"L10_years": rated.number(f"{name}_L10"), **own}
            for name, own in further_ratings(rated).items()
        },
        {f"system_{kind}_years": rated.number(f"system_{kind}") for kind in kinds},
    )


def check_outcomes(rated: RatedDesign) -> list[CheckOutcome]:
    worst = rated.worst_values(rated.constraints)
    return [
        {
            "name": constraint.name,
            "value": worst[constraint.name],
            "limit": constraint.limit,
            "sense": "at most" if constraint.at_most else "at least",
            "unit": constraint.kind.unit,
            "enabled": constraint.enabled,
            "passes": constraint.holds(worst[constraint.name]),
            "active": constraint.enabled and abs(constraint.excess(worst[constraint.name])) <= ACTIVE,
        }
        for constraint in rated.constraints
    ]


def ultimate_cases(rated: RatedDesign) -> UltimateCases:
    """The profile holds the worst case at each station, and leaves out segments of no length.

    With a band of play, each case's reactions are those at the end that stresses the shaft more.
    """
    arrangement, utilisation = rated.case.arrangement, rated["constr_lss_vonmises"]
    shaft, fractions = arrangement.shaft(rated.beam_values), stations(arrangement)
    shown = np.repeat(shaft.segment_lengths > 0, len(fractions))
    by_end = utilisation.max(0).reshape(arrangement.play_ends, -1)
    reactions = rated["ultimate_reactions"].reshape(-1, len(DIRECTIONS), *by_end.shape)

    def named(at: np.ndarray) -> dict[str, dict[str, list[float]]]:
        return {
            name: dict(zip(DIRECTIONS, own.tolist(), strict=True))
            for name, own in zip(arrangement.support_names, at, strict=True)
        }

    cases: UltimateCases = {
        "governing_case": int(by_end.max(0).argmax()),
        "names": rated.case.ultimate_names,
        "loads": hub_loads(rated).T.tolist(),
        "stress_by_case": by_end.max(0).tolist(),
        "reactions": named(reactions[:, :, by_end.argmax(0), np.arange(by_end.shape[1])]),
        "profile": {
            "position": shaft.positions(fractions).ravel()[shown].tolist(),
            "utilisation": utilisation.max(1)[shown].tolist(),
            "bending_moment": rated["lss_bending_moment"].max(1)[shown].tolist(),
        },
    }
    if arrangement.roller_bearings:
        cases["reactions_by_play"] = [named(reactions[:, :, end]) for end in range(len(by_end))]
    return cases
