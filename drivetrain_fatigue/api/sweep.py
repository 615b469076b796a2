"""`sweep` from files to files. It stands apart from `api`, as only its workers need to import the model."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from drivetrain_fatigue.api.cases import CaseSource, as_case
from drivetrain_fatigue.api.output import check_plots, finished, write_outputs
from drivetrain_fatigue.files.atomic import to_json
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.sweep import SweepResult
from drivetrain_fatigue.studies.sweep.grid import make_grid
from drivetrain_fatigue.studies.sweep.study import run_sweep
from drivetrain_fatigue.studies.sweep.table import sweep_csv


def sweep(
    *case: CaseSource,
    mb1: Iterable[str] | None = None,
    mb2: Iterable[str] | None = None,
    vary: Mapping[str, Iterable[Any]] | None = None,
    starts: int = 1,
    changes: Mapping[str, Any] | None = None,
    out: str | Path | None = None,
    report: bool = True,
    plots: str | None = None,
    progress: Progress = None,
    scheduler: str | None = None,
    workers: int | None = None,
    example: str | None = None,
    rank_by: str | None = None,
) -> SweepResult:
    """Optimise every combination of bearing types, values and starts, and rank them.

    Parameters
    ----------
    *case : str, Path or Case
        A master file, the three input files, a `Case`, or nothing for the built-in example.
    mb1, mb2 : iterable of str, optional
        The bearing types to try in each position, as in ``["CRB", "CARB"]``. The case's own if left out.
    vary : mapping, optional
        Values to try for input keys, each in its key's unit, as in ``{"design_life": [20, 30]}``.
    starts : int
        Each combination starts from the design as given, and from ``starts - 1`` seeded designs.
    changes : mapping, optional
        Input keys to set in every run.
    out : str or Path, optional
        The folder for the output files. A repeated sweep reuses the runs that it finds there.
        Without it, nothing is written.
    report : bool
        Whether the files include the HTML report.
    plots : {"pdf", "svg", "png"}, optional
        Also save each plot of the report in this format.
    progress : callable, optional
        Called with a line of text after each step.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers then make the runs.
    workers : int, optional
        The number of local processes. If left out, one for each core, or in turbine scope this process alone.
    example : {"curves", "rollers"}, optional
        A built-in example, in place of a case.
    rank_by : {"mass", "nacelle_mass", "nacelle_cost", "turbine_cost", "lcoe"}, optional
        All but the assembly's mass need turbine scope. If left out, the case's merit figure if it is one of these.

    Returns
    -------
    SweepResult
        A dictionary in SI. Its ``runs`` are sorted with the best first. Look at each one's ``status``.

    Raises
    ------
    InputError
        For bad input. Values that are valid alone but cannot stand together are listed as impossible runs.
    """
    grid = make_grid({"mb1": mb1, "mb2": mb2}, (vary or {}).items(), starts)
    base = as_case(case, changes, example)
    check_plots(plots, out)
    if out is None:
        return finished(run_sweep(base, grid, None, progress, scheduler, workers, rank_by))

    name = f"{base.analysis.output_name}_sweep"
    result = run_sweep(base, grid, Path(out, f"{name}_runs"), progress, scheduler, workers, rank_by)
    contents: dict[str, str | bytes] = {".json": to_json(result), ".csv": sweep_csv(result)}
    if report or plots:
        from drivetrain_fatigue.report.render import page_files
        from drivetrain_fatigue.report.sweep.page import sweep_page

        contents |= page_files(sweep_page(result), report, plots)
    files = {Path(out, name + ending): content for ending, content in contents.items()}
    write_outputs(files, base.input_paths, progress)
    if progress and not report and Path(out, f"{name}.html").exists():
        progress(f"{name}.html is from an earlier sweep, and does not show this one")
    return finished(result)
