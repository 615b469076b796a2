"""Rating and sizing the assembly inside WISDEM's whole turbine."""

import gc
import tempfile
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating.result import Outcome, evaluate_design
from drivetrain_fatigue.studies.site.design import for_site
from drivetrain_fatigue.studies.turbine.alone import optimize_alone
from drivetrain_fatigue.studies.turbine.analysis import analysed_turbine, prepare_turbine, resolved
from drivetrain_fatigue.studies.turbine.joint import optimize_jointly
from drivetrain_fatigue.studies.turbine.nacelle import is_served
from drivetrain_fatigue.studies.turbine.result import with_turbine
from drivetrain_fatigue.studies.turbine.rotor_rounds import following_the_rotor
from drivetrain_fatigue.wisdem_adapter.drivetrain import refuse_unfit_arrangement
from drivetrain_fatigue.wisdem_adapter.inputs import refuse_unserved_flags
from drivetrain_fatigue.wisdem_adapter.reuse import Memory

__all__ = [
    "SharedRotor",
    "evaluate_turbine",
    "is_joint",
    "optimize_turbine",
    "resolve_turbine",
    "size_turbine",
]


def is_joint(case: Case) -> bool:
    """Whether the analysis file asks for anything that only WISDEM's driver can serve."""
    return not is_served(case)


@dataclass
class SharedRotor:
    """What lets the turbines of a sweep share one analysis of their rotor."""

    memories: dict[str, Memory] = field(default_factory=dict)

    def memory_for(self, case: Case) -> Memory:
        modules = case.documents.modeling.checked["WISDEM"]
        return self.memories.setdefault(repr(modules.get("RotorSE")), {})


def optimize_turbine(case: Case, progress: Progress = None, scheduler: str | None = None) -> Outcome:
    _refuse_no_variables(case)
    with tempfile.TemporaryDirectory() as folder:
        study = partial(
            optimize_jointly if is_joint(case) else optimize_alone, folder=Path(folder), progress=progress
        )

        def size(case: Case) -> Outcome:
            return for_site(*prepare_turbine(case, progress, scheduler), study, progress)[0]

        return following_the_rotor(case, size, progress)


def size_turbine(case: Case, loads: LoadSet, rotor: SharedRotor) -> Outcome:
    """One run of a sweep, whose case is prepared."""
    _refuse_no_variables(case)
    refuse_unfit_arrangement(case)
    refuse_unserved_flags(case)
    gc.collect()  # the last run's turbine, whose parts refer to each other
    with tempfile.TemporaryDirectory() as folder:
        if is_joint(case):
            return optimize_jointly(case, loads, Path(folder), None)
        return optimize_alone(case, loads, Path(folder), None, rotor.memory_for(case), with_files=False)


def _refuse_no_variables(case: Case) -> None:
    flags = [key for key in case.analysis.wisdem_flags if key.startswith("design_variables")]
    if not is_joint(case) and not (case.analysis.variables or flags):
        (case.documents.analysis.place / "design_variables").refuse(
            "turns no variable on. Turn one on, or use `evaluate`."
        )


def evaluate_turbine(case: Case, progress: Progress = None, scheduler: str | None = None) -> Outcome:
    prepared, loads = prepare_turbine(case, progress, scheduler)
    with tempfile.TemporaryDirectory() as folder:

        def study(case: Case, loads: LoadSet) -> Outcome:
            turbine = analysed_turbine(case, loads, Path(folder), progress)
            return with_turbine(evaluate_design(resolved(turbine), loads), turbine)

        outcome = for_site(prepared, loads, study, progress)[0]
    if "recorder.flag" in case.analysis.wisdem_flags:
        outcome.result["warnings"].append(
            Caution("idle_recorder", "recorder.flag is on, but an evaluation has no iterations to record.")
        )
    return outcome


def resolve_turbine(
    case: Case, progress: Progress = None, scheduler: str | None = None
) -> tuple[Case, LoadSet]:
    """From one analysis: the case with WISDEM's values and its rotor's loads in it, and the load set.

    `Case.with_changes` keeps them, so `size_assembly` can size many variants of the shaft without WISDEM running again.
    """
    prepared, loads = prepare_turbine(case, progress, scheduler)
    with tempfile.TemporaryDirectory() as folder:
        return resolved(analysed_turbine(prepared, loads, Path(folder), progress)), loads
