"""`site` from files to files. The command of the same name is a thin shell over it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from drivetrain_fatigue.api.design import CaseSource, as_case
from drivetrain_fatigue.api.output import check_plots, finished, write_outputs
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import to_json
from drivetrain_fatigue.files.csv_out import to_csv
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.report.render import page_files
from drivetrain_fatigue.report.site.page import site_page
from drivetrain_fatigue.results.site import SiteResult, TurbineResult
from drivetrain_fatigue.studies.outputs import named
from drivetrain_fatigue.studies.prepare import prepare
from drivetrain_fatigue.studies.refusals import refuse_to_rate
from drivetrain_fatigue.studies.site.fleet import Observed
from drivetrain_fatigue.studies.site.source import SiteFiles
from drivetrain_fatigue.studies.site.study import rate_site


def site(
    *case: CaseSource,
    scada: str | Path | Sequence[str | Path] | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    sheet: str | None = None,
    failures: int | None = None,
    age: float | None = None,
    changes: Mapping[str, Any] | None = None,
    out: str | Path | None = None,
    progress: Progress = None,
    scheduler: str | None = None,
    report: bool = True,
    plots: str | None = None,
) -> SiteResult:
    """Map a design's life against wind and, for a site, predict each turbine's lives and the fleet's failures.

    Parameters
    ----------
    *case : str, Path or Case
        A master file, the three input files, a `Case`, or nothing for the built-in example.
    scada : str, Path, or a sequence of them, optional
        Ten-minute records or a table of turbines, as files, folders or globs. The default is the case's
        `site.file`. With neither, the result holds the life map alone.
    columns, day_first, sheet : optional
        How to read `scada`, as for `read_site`.
    failures : int, optional
        Main bearings that have failed so far, to set against the prediction. It needs `age`.
    age : float, optional
        The fleet's age in years.
    changes : mapping, optional
        Input keys to set for this run, as in ``{"design_life": 30}``.
    out : str or Path, optional
        The folder for the result's files. Without it nothing is written.
    progress : callable, optional
        Takes each line of progress.
    scheduler : str, optional
        The address of a Dask scheduler whose workers convert the loads.
    report : bool
        Whether the files include the HTML report.
    plots : {"pdf", "svg", "png"}, optional
        Also write each plot in this format.

    Returns
    -------
    SiteResult
        A plain dictionary. Lives are in years, and wind speeds in m/s.

    Raises
    ------
    InputError
        For bad input, with the file, the key or line, and the cure.
    """
    check_plots(plots, out)
    given, observed = as_case(case, changes), Observed.of(failures, age)
    options: dict[str, Any] = {"columns": columns or None, "day_first": day_first, "sheet": sheet}
    options = {key: value for key, value in options.items() if value is not None}
    source = SiteFiles.of(given) if scada is None else SiteFiles(scada)
    if source is None and (options or observed):
        raise InputError(
            "Columns, dates, sheets and observed failures belong to a site. Name its file with --scada."
        )
    farm, files = replace(source, **options).read(progress) if source else (None, [])
    result = rate_site(*_prepared(given, progress, scheduler), farm, observed)
    result["inputs"]["files"][:0] = files
    if out is not None:
        _write(result, given, Path(out), page_files(site_page(result), report, plots), progress)
    return finished(result)


def _prepared(case: Case, progress: Progress, scheduler: str | None) -> tuple[Case, LoadSet]:
    if case.scope == "turbine":
        from drivetrain_fatigue.studies.turbine import resolve_turbine

        return resolve_turbine(case, progress, scheduler)
    case, loads = prepare(case, progress, scheduler)
    refuse_to_rate(case)
    return case, loads


def _write(
    result: SiteResult, case: Case, folder: Path, pages: dict[str, str | bytes], progress: Progress
) -> None:
    contents = {".json": to_json(result), **pages}
    if result["turbines"]:
        contents["_turbines.csv"] = _turbine_table(result["turbines"])
    files = {named(folder / f"{case.analysis.output_name}_site", end): each for end, each in contents.items()}
    inputs = [*case.input_paths, *(Path(file["path"]) for file in result["inputs"]["files"])]
    write_outputs(files, inputs, progress)


def _turbine_table(turbines: list[TurbineResult]) -> str:
    """It can be read back as a table of turbines, in place of the records."""
    rows = [
        {key: each.get(key) for key in ("name", "V_ave", "I_ref", "weibull_shape", "rank")}
        | {f"{name}_{key}": value for name, own in each["bearings"].items() for key, value in own.items()}
        | {f"extrapolated_{key}_share": share for key, share in each["extrapolated"].items()}
        for each in turbines
    ]
    return to_csv(list(rows[0]), (row.values() for row in rows))
