"""Ultimate cases from the summaries at hand. Only runs that the load set lacks are read."""

from dataclasses import replace
from pathlib import Path

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.cache.runs import ConvertedRuns, read_summaries
from drivetrain_fatigue.loads.case_matrix import find_matrices
from drivetrain_fatigue.loads.discovery import find_runs
from drivetrain_fatigue.loads.extreme_table import TabulatedCase, read_if_extreme_table
from drivetrain_fatigue.loads.plausibility import Rating, run_warnings
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.ultimate import UltimateCase, cases_of
from drivetrain_fatigue.progress import Progress


def ultimate_from_runs(
    request: LoadRequest, runs: ConvertedRuns, progress: Progress = None, scheduler: str | None = None
) -> tuple[list[UltimateCase], list[str]]:
    """The cases with their origins, and warnings about their files."""
    if "ultimate" not in request.section:
        return [], []
    paths, has_other_runs = _ultimate_paths(request, runs)
    known = {
        source.path: summary
        for source, summary in zip(runs.sources, runs.summaries, strict=True)
        if summary.extremes  # with bearing forces, the hub loads were not read
    }
    options = replace(request.options, bearing_forces={}, platform_motion=False, extra_channels=())
    tables = {
        path: rows for path in paths if path not in known and (rows := read_if_extreme_table(path, options))
    }
    paths = [path for path in paths if path not in tables]
    if others := [path for path in paths if path not in known]:
        known |= zip(others, read_summaries(others, options, progress, scheduler), strict=True)
    summaries = [known[path] for path in paths]
    rating = Rating(request.rated_power, request.rated_rpm)
    warnings = run_warnings(((run, "event") for run in summaries), rating) if has_other_runs else []
    cases = cases_of(summaries, request.section["ultimate"].get("load_factor", 1.0)) if summaries else []
    return cases + [case for rows in tables.values() for case in _from_table(request, rows)], warnings


def _from_table(request: LoadRequest, rows: list[TabulatedCase]) -> list[UltimateCase]:
    keys = request.section["ultimate"]
    if "factored" not in keys:
        raise InputError(
            f"{request.origin}.ultimate.factored is missing. Say whether the loads in {rows[0].file} already hold "
            "their safety factors (true) or not (false), so that each gets its factor exactly once."
        )
    return [row.before(request.gamma_f, keys["factored"], keys.get("load_factor", 1.0)) for row in rows]


def _ultimate_paths(request: LoadRequest, runs: ConvertedRuns) -> tuple[list[Path], bool]:
    """The runs, and whether they may differ from the load set's."""
    section, turbine = request.section, request.section.get("turbine")
    if own_files := section["ultimate"].get("files"):
        return find_runs(own_files, f"{request.origin}.ultimate.files", turbine), True
    if "files" not in section:
        return [source.path for source in runs.sources], False
    paths = find_runs(section["files"], f"{request.origin}.files", turbine)
    return paths, bool(find_matrices(paths))  # whose ultimate cases the load set leaves out
