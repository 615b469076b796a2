"""Reading what a case points to: its load set, and any ultimate cases in the runs."""

from dataclasses import replace

import numpy as np

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.cache.extremes import ultimate_from_runs
from drivetrain_fatigue.loads.cache.runs import read_runs
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.refusals import refuse_unrated_bearings


def read_loads(case: Case, progress: Progress = None, scheduler: str | None = None) -> LoadSet:
    """The case's fatigue load set. With a Dask `scheduler`, its workers convert it and make its exact passes."""
    return read_runs(case.load_request, progress, scheduler).load_set(case.load_request, scheduler)


def prepare(case: Case, progress: Progress = None, scheduler: str | None = None) -> tuple[Case, LoadSet]:
    """The case with the ultimate cases that it asks of the runs, and its load set."""
    refuse_unrated_bearings(case)
    runs = read_runs(case.load_request, progress, scheduler)
    loads = runs.load_set(case.load_request, scheduler)
    found, warnings = ultimate_from_runs(case.load_request, runs, progress, scheduler)
    added = np.vstack([case.added_ultimate_loads, *(each.loads for each in found)])
    return replace(case, added_ultimate_loads=added, reading_warnings=tuple(warnings)), loads
