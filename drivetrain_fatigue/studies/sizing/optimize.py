"""Rating a design as given, and finding the lightest one, on loads that have been read."""

import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import openmdao.api as om

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.values import GEOMETRY_KEYS
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating import cautions
from drivetrain_fatigue.studies.rating import describe as rating
from drivetrain_fatigue.studies.rating.model import (
    Design,
    assembly_problem,
    run_with_frame3dd,
    set_design,
    worst_values,
)
from drivetrain_fatigue.studies.rating.provenance import catalogue_fits, provenance
from drivetrain_fatigue.studies.refusals import (
    refuse_implausible_temperatures,
    refuse_to_optimize,
    refuse_to_rate,
)
from drivetrain_fatigue.studies.sizing.converge import converge
from drivetrain_fatigue.studies.sizing.prices import active_bounds, prices
from drivetrain_fatigue.studies.sizing.sampling import search_loads
from drivetrain_fatigue.studies.sizing.search import Search
from drivetrain_fatigue.studies.versions import FORMAT

_LARGEST_DISAGREEMENT = 0.1  # a smaller one is reported with the result
_BY_FRAME3DD = ("lss", "shaft_deflection", "shaft_angle")


@dataclass(frozen=True)
class Outcome:
    case: Case  # at the design that the result describes
    result: dict[str, Any]
    files: dict[str, str | bytes] = field(default_factory=dict)  # further outputs, by the end of their name


class ExactModel:
    """Rates designs on all the samples, with Frame3DD's stress. The problem has been set up."""

    def __init__(self, case: Case, loads: LoadSet, problem: om.Problem) -> None:
        refuse_implausible_temperatures(loads)
        self.case, self.loads, self.problem = case, loads, problem
        self.comparison: dict[str, dict[str, float]] = {}

    def run(self, design: Design) -> None:
        """With the beam equations' stress."""
        set_design(self.problem, design)
        try:
            with np.errstate(all="ignore"):
                self.problem.run_model()
            is_sound = all(map(np.isfinite, worst_values(self.problem, self.case.constraints).values()))
        except np.linalg.LinAlgError:
            is_sound = False
        if not is_sound:
            raise InputError(
                f"{self.case.documents.geometry.path}: this shaft cannot be solved on its supports. "
                "Check its lengths, and the size and unit of each stiffness and load."
            )

    def check(self, design: Design) -> dict[str, float]:
        self.run(design)
        by_beam = worst_values(self.problem, self.case.constraints)
        if self.problem.get_val("constr_wall").min() < -1e-5:
            self.comparison = {}  # no such shaft exists, which its own constraint reports
            return by_beam
        run_with_frame3dd(self.problem)
        exact = worst_values(self.problem, self.case.constraints)
        self.comparison = {
            name: {"frame3dd": exact[name], "beam": by_beam[name]} for name in _BY_FRAME3DD if name in exact
        }
        for name, pair in self.comparison.items():
            if not abs(pair["frame3dd"] - pair["beam"]) <= _LARGEST_DISAGREEMENT * max(pair["beam"], 1.0):
                raise InputError(
                    f"{self.case.documents.modeling.path}: Frame3DD gives {name} = {pair['frame3dd']:.4g} and the beam "
                    f"equations {pair['beam']:.4g}, so neither can be trusted. The shaft may be nearly a mechanism: "
                    "check the size and unit of each stiffness."
                )
        return exact

    def result(self, status: str | None = None) -> dict[str, Any]:
        """For the design that was last checked. Without a status, feasible or infeasible."""
        case, loads = self.case, self.loads
        details = rating.details(case, loads, self.problem)
        broken = [check["name"] for check in details["checks"] if check["enabled"] and not check["passes"]]
        result = {
            "format": FORMAT,
            "status": status or ("infeasible" if broken else "feasible"),
            "name": case.name,
            **rating.summary(case, self.problem),
            "broken": broken,
            "timing": {"optimize_s": 0.0},
            "warnings": [],
            "assumptions": cautions.assumptions_of(case),
            "frame3dd": copy.deepcopy(self.comparison),
            **details,
            **catalogue_fits(case),
            **provenance(case, loads),
        }
        result["warnings"] = cautions.warnings_of(case, loads, result)
        return result


def evaluate_design(case: Case, loads: LoadSet) -> Outcome:
    refuse_to_rate(case)
    model = ExactModel(case, loads, assembly_problem(case, loads).setup())
    model.check({})
    return Outcome(case, model.result())


def optimize_design(case: Case, loads: LoadSet, progress: Progress = None) -> Outcome:
    refuse_to_optimize(case)
    sample = search_loads(case, loads)
    constants = case.values.keys() - {each.name for each in case.analysis.variables}
    search = Search(assembly_problem(case, sample, constants), case.analysis, case.constraints, progress)
    search.problem.setup()
    model = ExactModel(
        case, loads, search.problem if sample is loads else assembly_problem(case, loads).setup()
    )
    return run_search(search, model)


def run_search(search: Search, model: ExactModel) -> Outcome:
    """Optimise from the design that the case gives, and describe the end."""
    case = model.case
    model.run({})
    start = rating.summary(case, model.problem)
    given = search.design
    search.start_from(given)
    moved = [
        each.key
        for each in search.variables
        if not np.array_equal(given[each.name], search.design[each.name])
    ]
    if search.progress:
        search.progress(f"Optimising {sum(map(len, given.values()))} variables")

    status = converge(search, model.check)
    result, design = model.result(status), search.design
    search.move_to(design)
    result["timing"]["optimize_s"] = search.seconds
    result["warnings"] += [f"The start's {key} is outside its bounds, and was moved inside." for key in moved]
    result |= {
        "start": start,
        "active_bounds": [
            {key: each[key] for key in ("name", "side", "value")} for each in active_bounds(search)
        ],
        "prices": prices(search) if status == "optimal" else [],
        "optimizer": {
            "iterations": len(search.history) - 1,
            "evaluations": int(search.evaluations),
            "message": search.message,
        },
        "history": [
            {
                "mass": step.mass,
                "design": {each.key: _as_written(step.design[each.name]) for each in search.variables},
                "constraints": step.worst,
            }
            for step in search.history
        ],
    }
    return Outcome(with_design(case, design), result)


def _as_written(values: np.ndarray) -> Any:
    return values.tolist() if len(values) > 1 else float(values[0])


def with_design(case: Case, design: Design) -> Case:
    """The case with this design in its geometry file. A wall that rounding left past the radius is trimmed."""
    values = {
        name: np.atleast_1d(design.get(name, case.values[name]))
        for name in ("lss_diameter", "lss_wall_thickness")
    }
    design = design | {
        "lss_wall_thickness": np.minimum(values["lss_wall_thickness"], 0.5 * values["lss_diameter"])
    }
    return case.with_changes({GEOMETRY_KEYS[name]: _as_written(value) for name, value in design.items()})
