"""A whole-turbine analysis, and the case that it completes."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from drivetrain_fatigue.inputs.case import Case, build_case
from drivetrain_fatigue.inputs.documents import Documents
from drivetrain_fatigue.inputs.values import Origin, Sourced
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.prepare import prepare
from drivetrain_fatigue.wisdem_adapter.drivetrain import refuse_unfit_arrangement
from drivetrain_fatigue.wisdem_adapter.inputs import refuse_unserved_flags
from drivetrain_fatigue.wisdem_adapter.reuse import Memory
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

_FIRST_GUESS = {"rated_rpm": Sourced(10.0, "a first guess", Origin.WISDEM)}


def prepare_turbine(case: Case, progress: Progress, scheduler: str | None) -> tuple[Case, LoadSet]:
    refuse_unfit_arrangement(case)
    refuse_unserved_flags(case)
    return prepare(case, progress, scheduler)


def rebuilt(case: Case, documents: Documents, known: dict[str, Sourced]) -> Case:
    """With other documents and values from WISDEM, but the ultimate cases that were read from its runs."""
    return replace(
        build_case(documents, known, case.catalogue),
        added_ultimate_loads=case.added_ultimate_loads,
        added_ultimate_names=case.added_ultimate_names,
        reading_warnings=case.reading_warnings,
    )


def resolved(turbine: Turbine, documents: Documents | None = None) -> Case:
    """The case, or other documents, with all that the turbine's last analysis knows."""
    case = rebuilt(turbine.case, documents or turbine.case.documents, turbine.known())
    return replace(case, added_ultimate_loads=np.vstack([case.added_ultimate_loads, turbine.rotor_loads()]))


def analysed_turbine(
    case: Case,
    loads: LoadSet,
    folder: Path,
    progress: Progress,
    before_set_up: Callable[[Turbine], None] | None = None,
    memory: Memory | None = None,
) -> Turbine:
    """A turbine that has run at the case's design."""

    def analyse(case: Case) -> Turbine:
        turbine = Turbine(case, loads, Path(tempfile.mkdtemp(dir=folder)), memory)
        if before_set_up:
            before_set_up(turbine)
        if progress:
            slow = (
                ". OpEx is on, and its simulation can take many minutes"
                if turbine.simulates_maintenance
                else ""
            )
            progress(f"Analysing the whole turbine in WISDEM{slow}")
        turbine.set_up(derivatives=before_set_up is not None)
        turbine.run()
        return turbine

    if case.arrangement.formulation.at_rated_speed and "rated_rpm" not in case.values:
        case = rebuilt(case, case.documents, _FIRST_GUESS)
    turbine = analyse(case)
    # The published formulation fixes the rated speed when the model is set up, before WISDEM has computed it.
    informed = rebuilt(case, case.documents, turbine.known())
    if case.life_rpm and not np.isclose(case.life_rpm, informed.life_rpm or 0.0, rtol=1e-6):
        del turbine
        return analyse(informed)
    return turbine
