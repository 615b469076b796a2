"""Reading what a case points to: its load set, and any ultimate cases in the runs."""

from dataclasses import replace

import numpy as np

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.cache.extremes import ultimate_from_runs
from drivetrain_fatigue.loads.cache.runs import read_runs
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.ultimate import UltimateCase
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.refusals import refuse_unrated_bearings


def request_to_read(case: Case, progress: Progress = None) -> tuple[LoadRequest, list[UltimateCase]]:
    """The case's own, or where it estimates its loads, one that names those files; and any estimated ultimate cases."""
    if "estimate" not in case.load_request.section:
        return case.load_request, []
    from drivetrain_fatigue.studies.estimate.stored import stored_estimate

    stored = stored_estimate(case, progress)
    return stored.as_bins(case.load_request), stored.ultimate


def read_loads(case: Case, progress: Progress = None, scheduler: str | None = None) -> LoadSet:
    """Read the case's fatigue loads.

    Parameters
    ----------
    case : Case
    progress : callable, optional
        Called with each line of progress.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers convert the loads and make the exact passes.

    Returns
    -------
    LoadSet
        The samples in SI, in fixed shaft axes at the rotor apex, with each run's share of the year.
    """
    request = request_to_read(case, progress)[0]
    return read_runs(request, progress, scheduler).load_set(request, scheduler)


def prepare(case: Case, progress: Progress = None, scheduler: str | None = None) -> tuple[Case, LoadSet]:
    """Read all that the case points to.

    Parameters
    ----------
    case : Case
    progress : callable, optional
        Called with each line of progress.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers convert the loads and make the exact passes.

    Returns
    -------
    Case
        The case with the ultimate cases that it asks of its runs.
    LoadSet
        As from `read_loads`.
    """
    refuse_unrated_bearings(case)
    request, estimated = request_to_read(case, progress)
    runs = read_runs(request, progress, scheduler)
    loads = runs.load_set(request, scheduler)
    found, warnings = ultimate_from_runs(request, runs, progress, scheduler)
    found += estimated
    added = np.vstack([case.added_ultimate_loads, *(each.loads for each in found)])
    names = (*case.ultimate_names[len(case.section["ultimate_loads"]) :], *(each.label for each in found))
    return replace(
        case, added_ultimate_loads=added, added_ultimate_names=names, reading_warnings=tuple(warnings)
    ), loads
