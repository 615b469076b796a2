"""Which files a section names, found without reading them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.loads.case_matrix import (
    EVENT_CASES,
    IDLING_CASE,
    PRODUCTION_CASES,
    CaseMatrix,
    MatrixCase,
    dlc_label,
    find_matrices,
)
from drivetrain_fatigue.loads.discovery import find_runs
from drivetrain_fatigue.loads.globs import Listings
from drivetrain_fatigue.loads.request import LoadRequest

PROBABILITY_TOLERANCE = 1e-4  # for shares that were rounded before they were typed in


@dataclass(frozen=True)
class Source:
    """A run, and what the input says about it."""

    path: Path
    bin: int | None = None  # index into the section's `bins`
    matrix: CaseMatrix | None = None  # with `files`, the case matrix that lists it

    @property
    def case(self) -> MatrixCase:
        return self.matrix.cases[self.path.stem] if self.matrix else MatrixCase(self.path.stem, None, None)


def list_sources(request: LoadRequest) -> list[Source]:
    """Every run, in the order that the load set keeps."""
    section, origin = request.section, request.origin
    if sum(key in section for key in ("bins", "files", "estimate")) != 1:
        raise InputError(
            f"{origin} needs either `bins` or `files`, and not both. With no runs, give `estimate` alone."
        )
    if "files" in section:
        return _fatigue_runs(request, find_runs(section["files"], f"{origin}.files", section.get("turbine")))
    for key in ("wind", "events_per_year"):
        if key in section:
            raise InputError(
                f"{origin}.{key} has no effect on `bins`, which carry their own shares. Remove it."
            )
    _check_bins(section["bins"], f"{origin}.bins")
    listings = Listings()
    return [
        Source(path, index)
        for index, entry in enumerate(section["bins"])
        for path in find_runs(
            entry["files"], f"{origin}.bins[{index}].files", section.get("turbine"), listings
        )
    ]


def _check_bins(bins: list[dict[str, Any]], origin: str) -> None:
    for index, entry in enumerate(bins):
        if ("probability" in entry) == ("events_per_year" in entry):
            raise InputError(
                f"{origin}[{index}] needs either `probability` or `events_per_year`, and not both."
            )
        if "events_per_year" in entry and entry.get("kind", "event") != "event":
            raise InputError(f"{origin}[{index}] counts events, so its `kind` must be event. Remove the key.")
    total = sum(entry.get("probability", 0.0) for entry in bins)
    if total > 1.0 + PROBABILITY_TOLERANCE:
        raise InputError(
            f"{origin}: the probability values add up to {total:.5g}, which is over 1. Each is a share of "
            "the year: lower them, and list all the seeds of one wind speed in one bin."
        )


def event_counts(request: LoadRequest) -> dict[str, float]:
    return {dlc_label(dlc): count for dlc, count in request.section.get("events_per_year", {}).items()}


def _fatigue_runs(request: LoadRequest, paths: list[Path]) -> list[Source]:
    """With a case matrix, only its fatigue cases are kept."""
    matrices = find_matrices(paths)
    for path, matrix in matrices.items():
        if path.stem not in matrix.cases:
            raise InputError(
                f"{path} is not in {matrix.path}, so its load case is unknown. "
                f"Narrow {request.origin}.files to leave it out, or give `bins`."
            )
    sources = [Source(path, matrix=matrices.get(path)) for path in paths]
    present = {source.case.dlc for source in sources}
    listed = ", ".join(sorted(filter(None, present)))
    production = next((dlc for dlc in PRODUCTION_CASES if dlc in present), None)
    if production not in present:
        raise InputError(
            f"{request.origin}.files holds no power production (DLC 1.2 or 1.1): its case matrix lists only "
            f"{listed}. Add those runs, or give `bins`."
        )
    countable = present - {*PRODUCTION_CASES, IDLING_CASE}
    if unknown := [dlc for dlc in event_counts(request) if dlc not in countable]:
        held = f"The case matrix has runs of {listed}." if listed else "No case matrix lists these files."
        raise InputError(
            f"{request.origin}.events_per_year names {unknown[0]}, which is no event among the runs. {held} "
            "Correct it, or give `bins`."
        )
    kept = {None, production, IDLING_CASE, *event_counts(request)}
    return [source for source in sources if source.case.dlc in kept]


def matrix_warnings(sources: Sequence[Source]) -> Iterator[str]:
    """What the case matrices list that is not among the sources."""
    used = {(source.matrix, source.case.name) for source in sources if source.matrix}
    used_cases = {source.case.dlc for source in sources if source.matrix}
    absent = [
        case
        for matrix in dict.fromkeys(source.matrix for source in sources if source.matrix)
        for case in matrix.cases.values()
        if (matrix, case.name) not in used
    ]
    if lost := [case.name for case in absent if case.dlc in used_cases]:
        yield Caution(
            "runs_missing",
            f"The case matrix lists {len(lost):,} more fatigue runs than the files hold, such as {lost[0]}. "
            "If they failed, the others stand in for them.",
        )
    if left_out := Counter(case.dlc for case in absent if case.dlc not in used_cases):
        listed = ", ".join(f"DLC {dlc} ({count:,} run{'s' * (count > 1)})" for dlc, count in left_out.items())
        advice = " To count an event, give its `events_per_year`." if set(left_out) & set(EVENT_CASES) else ""
        yield Caution("cases_left_out", f"Left out of the fatigue loads: {listed}.{advice}")
