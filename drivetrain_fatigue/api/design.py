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
from drivetrain_fatigue.results.design import (
    DesignResult,
)
from drivetrain_fatigue.studies.outputs import named, output_stem, result_files
from drivetrain_fatigue.studies.prepare import prepare, read_loads
from drivetrain_fatigue.studies.rating.histogram import histogram_files
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.result import Outcome, evaluate_design
from drivetrain_fatigue.studies.refusals import refuse_to_optimize, refuse_to_rate
from drivetrain_fatigue.studies.site.design import for_site, weigh_for_site
from drivetrain_fatigue.studies.sizing.selection import size_assembly


@dataclass(frozen=True)
class _Wanted:
    """The files to write. Making it checks them, before the study takes any time."""

    out: str | Path | None
    report: bool
    plots: str | None
    histogram: bool

    def __post_init__(self) -> None:
        if self.out is None and (self.plots or self.histogram):
            raise InputError("Plots and histograms are written as files. Name a folder for them with `out`.")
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

    Returns
    -------
    DesignResult
        A plain dictionary, in SI with lives in years. A failed optimisation does not raise: look at `status`.

    Raises
    ------
    InputError
        For bad input, naming the file, the key and the cure.
    """
    wanted = _Wanted(out, report, plots, histogram)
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
) -> DesignResult:
    """Rate the design as given.

    Parameters
    ----------
    *case, changes, out, progress, scheduler, report, plots, histogram, example
        As for `optimize`.

    Returns
    -------
    DesignResult
        A plain dictionary, in SI with lives in years. Its `status` is feasible or infeasible.
    """
    wanted = _Wanted(out, report, plots, histogram)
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
    return case.scope == "turbine" or "ultimate" in case.section["fatigue_loads"]


def _finish(
    outcome: Outcome, loads: LoadSet | None, wanted: _Wanted, suffix: str, progress: Progress
) -> DesignResult:
    if wanted.out is None:
        return finished(outcome.result)
    stem = output_stem(outcome.case, Path(wanted.out), suffix)
    extras = page_files(design_page(outcome.result), wanted.report, wanted.plots) if wanted.draws else {}
    if wanted.histogram:
        loads = loads or weigh_for_site(outcome.case, read_loads(outcome.case, progress))[0]
        extras |= histogram_files(RatedDesign.of(outcome.case, loads))
    files = result_files(replace(outcome, files=outcome.files | extras), stem)
    write_outputs(files, (Path(file["path"]) for file in outcome.result["inputs"]["files"]), progress)
    if progress and not wanted.report and named(stem, ".html").exists():
        progress(f"{stem.name}.html is from an earlier run, and does not show this result")
    return finished(outcome.result)
