"""`sweep` from files to files. It stands apart from `api`, as only its workers need to import the model."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import to_json, write_files
from drivetrain_fatigue.inputs.case import Case, read_case
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.sweep.grid import make_grid
from drivetrain_fatigue.studies.sweep.study import run_sweep
from drivetrain_fatigue.studies.sweep.table import sweep_csv


def sweep(
    *case: str | Path | Case,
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
) -> dict[str, Any]:
    """Optimise every combination of bearing types, values and starts. The result's `runs` are ranked.

    `vary` lists values for input keys, as in `{"design_life": [20, 30]}`. Runs go to `workers` processes, one
    for each core by default, or to a Dask `scheduler`. With `out`, a repeated sweep reuses finished runs.
    The other arguments are those of `optimize`.
    """
    grid = make_grid({"mb1": mb1, "mb2": mb2}, (vary or {}).items(), starts)
    if len(case) == 1 and isinstance(case[0], Case):
        base = case[0].with_changes(changes or {})
    else:
        base = read_case(*map(str, case), changes=changes)
    if plots is not None:
        from drivetrain_fatigue.report.render import check_plot_format

        check_plot_format(plots)
        if out is None:
            raise InputError("Plots are written as files. Name a folder for them with `out`.")
    if out is None:
        return run_sweep(base, grid, None, progress, scheduler, workers)

    name = f"{base.analysis.output_name}_sweep"
    result = run_sweep(base, grid, Path(out, f"{name}_runs"), progress, scheduler, workers)
    contents: dict[str, str | bytes] = {".json": to_json(result), ".csv": sweep_csv(result)}
    if report or plots:
        from drivetrain_fatigue.report.render import page_files
        from drivetrain_fatigue.report.sweep.page import sweep_page

        contents |= page_files(sweep_page(result), report, plots)
    files = {Path(out, name + ending): content for ending, content in contents.items()}
    write_files(files, base.input_paths)
    if progress:
        progress(f"Wrote {', '.join(path.name for path in files)} to {out}")
        if not report and Path(out, f"{name}.html").exists():
            progress(f"{name}.html is from an earlier sweep, and does not show this one")
    return result
