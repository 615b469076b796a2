"""`site` from files to files. The command of the same name is a thin shell over it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from drivetrain_fatigue.api.design import CaseSource, as_case
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import to_json, write_files
from drivetrain_fatigue.files.csv_out import to_csv
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.report.render import check_plot_format, page_files
from drivetrain_fatigue.report.site.page import site_page
from drivetrain_fatigue.studies.outputs import named
from drivetrain_fatigue.studies.prepare import prepare
from drivetrain_fatigue.studies.refusals import refuse_to_rate
from drivetrain_fatigue.studies.site.fleet import Observed
from drivetrain_fatigue.studies.site.source import SiteFile
from drivetrain_fatigue.studies.site.study import rate_site


def site(
    *case: CaseSource,
    scada: str | Path | None = None,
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
) -> dict[str, Any]:
    """The life map of the design as given and, for a site, each turbine's lives and the fleet's failures.

    `scada` holds ten-minute records or a table of turbines; if left out, the case's `site.file`, if any. `columns`,
    `day_first` and `sheet` say how to read it. `failures` seen by the fleet's `age` in years are set against the
    prediction. The other arguments are those of `optimize`. See docs/site.md.
    """
    check_plot_format(plots)
    if plots and out is None:
        raise InputError("Plots are written as files. Name a folder for them with `out`.")
    given, observed = as_case(case, changes), Observed.of(failures, age)
    options: dict[str, Any] = {"columns": columns or None, "day_first": day_first, "sheet": sheet}
    options = {key: value for key, value in options.items() if value is not None}
    source = SiteFile.of(given) if scada is None else SiteFile(Path(scada))
    if source is None and (options or observed):
        raise InputError(
            "Columns, dates, sheets and observed failures belong to a site. Name its file with --scada."
        )
    farm, file = replace(source, **options).read(progress) if source else (None, None)
    result = rate_site(*_prepared(given, progress, scheduler), farm, observed)
    if file:
        result["inputs"]["files"].insert(0, file)
    if out is not None:
        _write(result, given, Path(out), page_files(site_page(result), report, plots), progress)
    return result


def _prepared(case: Case, progress: Progress, scheduler: str | None) -> tuple[Case, LoadSet]:
    if case.scope == "turbine":
        from drivetrain_fatigue.studies.turbine import resolve_turbine

        return resolve_turbine(case, progress, scheduler)
    case, loads = prepare(case, progress, scheduler)
    refuse_to_rate(case)
    return case, loads


def _write(
    result: dict[str, Any], case: Case, folder: Path, pages: dict[str, str | bytes], progress: Progress
) -> None:
    contents = {".json": to_json(result), **pages}
    if result["turbines"]:
        contents["_turbines.csv"] = _turbine_table(result["turbines"])
    files = {named(folder / f"{case.analysis.output_name}_site", end): each for end, each in contents.items()}
    write_files(files, [*case.input_paths, *(Path(each["path"]) for each in result["inputs"]["files"])])
    if progress:
        progress(f"Wrote {', '.join(path.name for path in files)} to {folder}")


def _turbine_table(turbines: list[dict[str, Any]]) -> str:
    """It can be read back as a table of turbines, in place of the records."""
    rows = [
        {key: each[key] for key in ("name", "V_ave", "I_ref", "weibull_shape", "rank")}
        | {f"{name}_{key}": value for name, own in each["bearings"].items() for key, value in own.items()}
        | {f"extrapolated_{key}_share": share for key, share in each["extrapolated"].items()}
        for each in turbines
    ]
    return to_csv(list(rows[0]), (row.values() for row in rows))
