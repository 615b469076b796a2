"""`optimize` and `evaluate` from files to files. The commands of the same name are thin shells over these."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from drivetrain_fatigue.api.cases import CaseSource, as_case
from drivetrain_fatigue.api.output import check_plots, finished, write_outputs
from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.report.design.page import design_page
from drivetrain_fatigue.report.render import page_files
from drivetrain_fatigue.report.sheet import SHEET_CLASSES, maker_sheet
from drivetrain_fatigue.results.design import (
    DesignResult,
)
from drivetrain_fatigue.studies.outputs import named, output_stem, result_files
from drivetrain_fatigue.studies.prepare import prepare, read_loads
from drivetrain_fatigue.studies.rating.histogram import histogram_files, load_histograms
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.result import Outcome, evaluate_design
from drivetrain_fatigue.studies.refusals import refuse_to_optimize, refuse_to_rate
from drivetrain_fatigue.studies.site.design import for_site, weigh_for_site
from drivetrain_fatigue.studies.sizing.selection import size_assembly

_SHEET = "_bearing_sheet.xlsx"


@dataclass(frozen=True)
class _Wanted:
    """The files to write. Making it checks them, before the study takes any time."""

    out: str | Path | None
    report: bool
    plots: str | None
    histogram: bool
    sheet: bool | None

    def __post_init__(self) -> None:
        if self.out is None and (self.plots or self.histogram or self.sheet):
            raise InputError(
                "Plots, histograms and the sheet are written as files. Name a folder for them with `out`."
            )
        check_plots(self.plots, self.out)

    @property
    def draws(self) -> bool:
        return self.report or self.plots is not None


def optimize(
    *case: CaseSource,
    changes: Mapping[str, Any] | None = None,
    out: str | Path | None = None,
    progress: Progress = None,
    scheduler: str | None = None,
    report: bool = True,
    plots: str | None = None,
    histogram: bool = False,
    example: str | None = None,
    sheet: bool | None = None,
) -> DesignResult:
    """Find the lightest assembly that passes the case's constraints.

    Parameters
    ----------
    *case : str, Path or Case
        A master file, the three files, a `Case`, or nothing for the built-in example.
    changes : mapping, optional
        Values for input keys, as in `{"design_life": 30}`.
    out : str or Path, optional
        The output folder. Without it, no file is written.
    progress : callable, optional
        Called with each line of progress, as `print` can be.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers convert the loads and make the exact passes.
    report : bool
        Whether to write the HTML report.
    plots : {"pdf", "svg", "png"}, optional
        Also write each of the report's plots in this format.
    histogram : bool
        Also write each bearing's load-revolution histogram.
    example : {"curves", "rollers"}, optional
        A built-in example, in place of a case.
    sheet : bool, optional
        Whether to write the workbook for a bearing maker. If left out, only for a design with rollers.

    Returns
    -------
    DesignResult
        A plain dictionary, in SI with lives in years. A failed optimisation does not raise: look at `status`.

    Raises
    ------
    InputError
        For bad input, naming the file, the key and the cure.
    """
    wanted = _Wanted(out, report, plots, histogram, sheet)
    given = as_case(case, changes, example)
    refuse_to_optimize(given, _will_add_ultimate_loads(given))
    if given.scope == "turbine":
        from drivetrain_fatigue.studies.turbine import optimize_turbine

        outcome, loads = optimize_turbine(given, progress, scheduler), None
    else:
        prepared, loads = prepare(given, progress, scheduler)
        outcome, loads = for_site(prepared, loads, partial(size_assembly, progress=progress), progress)
    return _finish(outcome, loads, wanted, "", progress)


def evaluate(
    *case: CaseSource,
    changes: Mapping[str, Any] | None = None,
    out: str | Path | None = None,
    progress: Progress = None,
    scheduler: str | None = None,
    report: bool = True,
    plots: str | None = None,
    histogram: bool = False,
    example: str | None = None,
    sheet: bool | None = None,
) -> DesignResult:
    """Rate the design as given.

    Parameters
    ----------
    *case, changes, out, progress, scheduler, report, plots, histogram, example, sheet
        As for `optimize`.

    Returns
    -------
    DesignResult
        A plain dictionary, in SI with lives in years. Its `status` is feasible or infeasible.
    """
    wanted = _Wanted(out, report, plots, histogram, sheet)
    given = as_case(case, changes, example)
    refuse_to_rate(given, _will_add_ultimate_loads(given))
    if given.scope == "turbine":
        from drivetrain_fatigue.studies.turbine import evaluate_turbine

        outcome, loads = evaluate_turbine(given, progress, scheduler), None
    else:
        prepared, loads = prepare(given, progress, scheduler)
        outcome, loads = for_site(prepared, loads, evaluate_design, progress)
    return _finish(outcome, loads, wanted, "_evaluation", progress)


def _will_add_ultimate_loads(case: Case) -> bool:
    return case.scope == "turbine" or bool(case.section["fatigue_loads"].keys() & {"ultimate", "estimate"})


def _finish(
    outcome: Outcome, loads: LoadSet | None, wanted: _Wanted, suffix: str, progress: Progress
) -> DesignResult:
    if wanted.out is None:
        return finished(outcome.result)
    stem = output_stem(outcome.case, Path(wanted.out), suffix)
    extras = page_files(design_page(outcome.result), wanted.report, wanted.plots) if wanted.draws else {}
    has_sheet = bool(outcome.case.arrangement.roller_bearings) if wanted.sheet is None else wanted.sheet
    if wanted.histogram or has_sheet:
        rated = _rated(outcome, loads, progress)
        extras |= histogram_files(rated) if wanted.histogram else {}
        if has_sheet:
            extras[_SHEET] = maker_sheet(outcome.result, load_histograms(rated, SHEET_CLASSES))
    files = result_files(replace(outcome, files=outcome.files | extras), stem)
    write_outputs(files, (Path(file["path"]) for file in outcome.result["inputs"]["files"]), progress)
    for left in (named(stem, ending) for ending in (".html", _SHEET)):
        if progress and left not in files and left.exists():
            progress(f"{left.name} is from an earlier run, and does not show this result")
    return finished(outcome.result)


def _rated(outcome: Outcome, loads: LoadSet | None, progress: Progress) -> RatedDesign:
    """The study's own rating where it kept one, which spares a pass over the loads."""
    if outcome.rated:
        return outcome.rated
    case = outcome.case
    return RatedDesign.of(case, loads or weigh_for_site(case, read_loads(case, progress))[0])
