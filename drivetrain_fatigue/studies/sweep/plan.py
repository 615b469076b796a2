"""Checking every combination before any loads are read."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import ROLES, SECTION
from drivetrain_fatigue.studies.refusals import refuse_to_optimize
from drivetrain_fatigue.studies.sweep.grid import Combination, Grid, SweepAxis
from drivetrain_fatigue.studies.sweep.merits import MASS, Merit
from drivetrain_fatigue.studies.sweep.store import digest
from drivetrain_fatigue.studies.sweep.variants import variant_of
from drivetrain_fatigue.studies.sweep.weights import reading_of

_SHADOWS = {"geometry.assembly.lifetime": "The case sets design_life, which overrides it. Vary that."}


@dataclass
class Plan:
    readings: dict[str, list[Combination]] = field(default_factory=dict)  # those that share their samples
    impossible: dict[Combination, str] = field(default_factory=dict)  # with the reason
    notes: dict[str, None] = field(default_factory=dict)  # an ordered set


def make_plan(base: Case, grid: Grid, merit: Merit = MASS) -> Plan:
    """A value that no key can take is bad input. Values that cannot stand together are only listed."""
    _refuse_bad_values(base, grid)
    for axis in grid.axes if "site" in base.section else ():
        if ".fatigue_loads.wind" in axis.path:
            raise InputError(
                f"Varying {axis.key} would change nothing: the site sets the wind. Vary site.turbine."
            )
    plan, effects = Plan(), {}
    for combination in grid.combinations():
        variant = variant_of(base, grid, combination)
        try:
            case = variant.case(base)
            _refuse_to_run(case, merit)
        except InputError as error:
            plan.impossible[combination] = str(error)
            continue
        plan.readings.setdefault(reading_of(case), []).append(combination)
        effects[combination] = _effect(case)
        if variant.dropped:
            name = "+".join(variant.types.values())
            plan.notes[f"{name} does not use the case's {', '.join(variant.dropped)}."] = None
    if not plan.readings:
        _refuse_to_run(base, merit)
    for axis, idle, tried in idle_axes(grid, effects):
        if len(idle) == tried:
            cure = _SHADOWS.get(axis.path, "Another key overrides it, or this assembly has no use for it.")
            raise InputError(f"Varying {axis.key} would change nothing. {cure}")
    return plan


def idle_axes(grid: Grid, effects: dict[Combination, str]) -> list[tuple[SweepAxis, list[Combination], int]]:
    """Each axis along which some line of the grid has one effect only: those lines, and how many there are."""
    found = []
    for index, axis in enumerate(grid.axes):
        lines = defaultdict(list)
        for combination, effect in effects.items():
            picks = (*combination.picks[:index], 0, *combination.picks[index + 1 :])
            lines[replace(combination, picks=picks)].append(effect)
        compared = {line: each for line, each in lines.items() if len(each) > 1}
        if idle := [line for line, each in compared.items() if len(set(each)) == 1]:
            found.append((axis, idle, len(compared)))
    return found


def _refuse_bad_values(base: Case, grid: Grid) -> None:
    """Each value beside the first of every other key, as a wind's shape is valid only with its mean."""
    first = next(grid.combinations())
    for index, axis in enumerate(grid.axes):
        for pick in range(len(axis.values)):
            picks = (*first.picks[:index], pick, *first.picks[index + 1 :])
            documents = variant_of(base, grid, replace(first, picks=picks)).documents
            _ = [getattr(documents, role).checked for role in ROLES]


def _refuse_to_run(case: Case, merit: Merit) -> None:
    if merit is not MASS and case.scope != "turbine":
        (case.documents.modeling.place / SECTION / "scope").refuse(
            f"is {case.scope}, which has no {merit.name} to rank by. Set it to turbine, or rank by mass."
        )
    refuse_to_optimize(case, case.scope == "turbine" or "ultimate" in case.section["fatigue_loads"])


def _effect(case: Case) -> str:
    """Everything that can reach a result. Keys that pass unread, or that another overrides, are not in it."""
    analysis = replace(case.analysis, output_folder=case.documents.analysis.path, output_name="")
    values = {name: np.asarray(each).tolist() for name, each in case.values.items()}
    for_wisdem = [getattr(case.documents, role).content for role in ROLES] if case.scope == "turbine" else []
    return digest(
        for_wisdem,
        (case.section, values, case.arrangement, case.constraints, case.constraint_flags),
        (analysis, case.gamma, case.load_request),
    )
