"""A rated design as the result of `evaluate`, which an optimisation adds to."""

import copy
from dataclasses import dataclass, field
from typing import Any, cast

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import BEARING_FEATURES, LoadSet
from drivetrain_fatigue.results.design import DesignResult, Status
from drivetrain_fatigue.studies.rating import cautions, describe
from drivetrain_fatigue.studies.rating.damage import damage_breakdown
from drivetrain_fatigue.studies.rating.gearbox import gearbox_loads
from drivetrain_fatigue.studies.rating.intervals import add_life_intervals
from drivetrain_fatigue.studies.rating.provenance import catalogue_fits, provenance
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.roller_cautions import roller_warnings
from drivetrain_fatigue.studies.rating.roller_profiles import roller_profiles
from drivetrain_fatigue.studies.rating.rollers import roller_damage_breakdown
from drivetrain_fatigue.studies.rating.sampling import add_sampling
from drivetrain_fatigue.studies.rating.shaft import rated_shaft, shaft_assumptions, shaft_warnings
from drivetrain_fatigue.studies.refusals import refuse_to_rate
from drivetrain_fatigue.studies.versions import FORMAT


@dataclass(frozen=True)
class Outcome:
    case: Case  # at the design that the result describes
    result: DesignResult
    files: dict[str, str | bytes] = field(default_factory=dict)  # further outputs, by the end of their name
    rated: RatedDesign | None = field(
        default=None, compare=False, repr=False
    )  # with its passes over the loads


def evaluate_design(case: Case, loads: LoadSet) -> Outcome:
    refuse_to_rate(case)
    rated = RatedDesign(case, loads)
    rated.refuse_misfits()
    rated.check({})
    return Outcome(case, result_of(rated), rated=rated)


def result_of(rated: RatedDesign, status: Status | None = None) -> DesignResult:
    """For the design that was last checked. Without a status, feasible or infeasible."""
    case, loads, checks = rated.case, rated.loads, describe.check_outcomes(rated)
    broken = [check["name"] for check in checks if check["enabled"] and not check["passes"]]
    result = cast(
        DesignResult,
        {
            "format": FORMAT,
            "status": status or ("infeasible" if broken else "feasible"),
            "name": case.name,
            **describe.summary(rated, rated.constraints),
            "broken": broken,
            "timing": {"optimize_s": 0.0},
            "warnings": [],
            "assumptions": cautions.assumptions_of(case),
            "frame3dd": copy.deepcopy(rated.comparison),
            "checks": checks,
            "life_requirements": {
                life.name: {"modified": life.modified, "reliability": life.reliability}
                | ({"confidence": life.confidence} if life.confidence else {})
                for life in case.requirements
            },
            "bins": [vars(wind_bin).copy() for wind_bin in loads.bins],
            "damage": (roller_damage_breakdown if case.arrangement.roller_bearings else damage_breakdown)(
                rated
            ),
            **_where_they_apply(rated),
            **provenance(case, loads),
        },
    )
    shaft = result["shaft"] = rated_shaft(rated)
    result["warnings"] = [
        *cautions.warnings_of(case, loads, result),
        *roller_warnings(rated, result),
        *shaft_warnings(rated, shaft, result["shaft_length"]),
    ]
    result["assumptions"] += shaft_assumptions(rated, shaft)
    add_life_intervals(rated, result)
    add_sampling(rated, result)
    return result


def _where_they_apply(rated: RatedDesign) -> dict[str, Any]:
    case = rated.case
    parts: dict[str, Any] = {}
    if case.ultimate_case_count:
        parts["ultimate"] = describe.ultimate_cases(rated)
    if case.arrangement.gearbox_mount and rated.loads.features != BEARING_FEATURES:
        parts["gearbox_loads"] = gearbox_loads(rated)
    if case.arrangement.roller_bearings:
        parts["roller_profiles"] = roller_profiles(rated)
    if fits := catalogue_fits(case):
        parts["catalogue_fits"] = fits
    return parts
