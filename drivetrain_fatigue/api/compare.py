"""`compare` from files to files. The command of the same name is a thin shell over it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.atomic import to_json, write_files
from drivetrain_fatigue.inputs.case import Case, read_case
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.report.compare.page import comparison_page
from drivetrain_fatigue.report.render import check_plot_format, report_files
from drivetrain_fatigue.studies.compare.runs import Channels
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
) -> dict[str, Any]:
    """One design's bearing damage and loads in each case, relative to the first. See docs/compare.md.

    Each case is a master file or a `Case`, and `changes` sets input keys in all of them. `channels` maps a channel
    of the runs to its Wöhler exponent, as in `{"TwrBsMyt": 4}`, for rainflow loads. Files are written only if `out`
    names a folder. The report shows spectra and load against azimuth in the bin nearest to `wind_speed`.
    """
    check_plot_format(plots)
    if plots and out is None:
        raise InputError("Plots are written as files. Name a folder for them with `out`.")
    if wind_speed is not None and not 0.0 <= wind_speed < 150.0:
        raise InputError(f"There is no bin at a wind speed of {wind_speed:g}. Give that of one, in m/s.")
    given = [case if isinstance(case, Case) else read_case(case) for case in cases]
    given = [case.with_changes(changes) if changes else case for case in given]
    result = compare_cases(given, names, channels, progress)
    if out is None:
        return result

    stem = Path(out) / f"{given[0].analysis.output_name}_comparison"
    files: dict[Path, str | bytes] = {stem.with_name(f"{stem.name}.json"): to_json(result)}
    if report or plots:
        files |= report_files(comparison_page(result, wind_speed), stem, report, plots)
    inputs = [Path(each["path"]) for case in result["cases"] for each in case["inputs"]["files"]]
    write_files(files, [*inputs, *(path for case in given for path in case.input_paths)])
    if progress:
        progress(f"Wrote {', '.join(path.name for path in files)} to {stem.parent}")
    return result
