"""Rating and sizing the assembly inside WISDEM's whole turbine."""

import tempfile
from functools import partial
from pathlib import Path

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating.result import Outcome, evaluate_design
from drivetrain_fatigue.studies.site.design import for_site
from drivetrain_fatigue.studies.turbine.alone import optimize_alone, size_resolved
from drivetrain_fatigue.studies.turbine.analysis import analysed_turbine, prepare_turbine, resolved
from drivetrain_fatigue.studies.turbine.joint import optimize_jointly
from drivetrain_fatigue.studies.turbine.result import with_turbine

__all__ = ["evaluate_turbine", "is_joint", "optimize_turbine", "resolve_turbine", "size_resolved"]


def is_joint(case: Case) -> bool:
    """Whether the analysis file asks for anything that only WISDEM's driver can serve."""
    analysis = case.analysis
    return (
        bool(analysis.wisdem_flags) or analysis.merit_figures != (MERIT_FIGURE,) or analysis.solver != "SLSQP"
    )


def optimize_turbine(case: Case, progress: Progress = None, scheduler: str | None = None) -> Outcome:
    optimize = optimize_jointly if is_joint(case) else optimize_alone
    if optimize is optimize_alone and not case.analysis.variables:
        (case.documents.analysis.place / "design_variables").refuse(
            "turns no variable on. Turn one on, or use `evaluate`."
        )
    prepared, loads = prepare_turbine(case, progress, scheduler)
    with tempfile.TemporaryDirectory() as folder:
        study = partial(optimize, folder=Path(folder), progress=progress)
        return for_site(prepared, loads, study, progress)[0]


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

    `Case.with_changes` keeps them, so `size_resolved` can size many variants of the shaft without WISDEM running again.
    """
    prepared, loads = prepare_turbine(case, progress, scheduler)
    with tempfile.TemporaryDirectory() as folder:
        return resolved(analysed_turbine(prepared, loads, Path(folder), progress)), loads
