"""`compare` from files to files. The command of the same name is a thin shell over it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from drivetrain_fatigue.api.output import check_plots, finished, write_outputs
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import to_json
from drivetrain_fatigue.inputs.case import Case, read_case
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.report.compare.page import comparison_page
from drivetrain_fatigue.report.render import report_files
from drivetrain_fatigue.results.compare import Comparison
from drivetrain_fatigue.studies.compare.channels import Channels
from drivetrain_fatigue.studies.compare.study import compare_cases


def compare(
    *cases: str | Path | Case,
    names: Sequence[str] | None = None,
    channels: Channels | None = None,
    changes: Mapping[str, Any] | None = None,
    out: str | Path | None = None,
    progress: Progress = None,
    report: bool = True,
    plots: str | None = None,
    wind_speed: float | None = None,
    scheduler: str | None = None,
) -> Comparison:
    """Rate one design's bearing damage and loads in each case, relative to the first.

    Parameters
    ----------
    *cases : str, Path or Case
        Two or more master files or `Case` objects that describe one design. The first is the reference.
    names : sequence of str, optional
        A name for each case. They are taken from the files if left out.
    channels : mapping, optional
        Channels of the runs to count cycles in, each with its Wöhler exponent, as in ``{"TwrBsMyt": 4}``.
    changes : mapping, optional
        Input keys to set in every case.
    out : str or Path, optional
        The folder for the output files. Without it, nothing is written.
    progress : callable, optional
        Called with a line of text after each step.
    report : bool
        Whether the files include the HTML report.
    plots : {"pdf", "svg", "png"}, optional
        Also save each plot of the report in this format.
    wind_speed : float, optional
        In m/s. The report shows spectra and load against azimuth in the nearest bin, or else in the most
        damaging one.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers convert the loads and analyse the runs.

    Returns
    -------
    Comparison
        A dictionary in SI, with each case's figures for the year and for each wind bin.

    Raises
    ------
    InputError
        For bad input, and for cases whose designs differ.
    """
    check_plots(plots, out)
    if wind_speed is not None and not 0.0 <= wind_speed < 150.0:
        raise InputError(f"There is no bin at a wind speed of {wind_speed:g}. Give that of one, in m/s.")
    given = [case if isinstance(case, Case) else read_case(case) for case in cases]
    given = [case.with_changes(changes) if changes else case for case in given]
    result = finished(compare_cases(given, names, channels, progress, scheduler))
    if out is None:
        return result

    stem = Path(out) / f"{given[0].analysis.output_name}_comparison"
    files: dict[Path, str | bytes] = {stem.with_name(f"{stem.name}.json"): to_json(result)}
    if report or plots:
        files |= report_files(comparison_page(result, wind_speed), stem, report, plots)
    inputs = [Path(each["path"]) for case in result["cases"] for each in case["inputs"]["files"]]
    write_outputs(files, [*inputs, *(path for case in given for path in case.input_paths)], progress)
    return result
