"""What load files hold, as the life calculation will see them."""

import glob
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from drivetrain_fatigue.errors import InputError, Place
from drivetrain_fatigue.files.yaml_io import read_yaml
from drivetrain_fatigue.inputs.schema import load_schema, validate
from drivetrain_fatigue.loads.assemble import with_progress
from drivetrain_fatigue.loads.case_matrix import MatrixCase, find_matrices
from drivetrain_fatigue.loads.convert import summarise
from drivetrain_fatigue.loads.coverage import length_warnings
from drivetrain_fatigue.loads.discovery import find_runs, match_runs
from drivetrain_fatigue.loads.extreme_table import TabulatedCase, is_extreme_table, tabulated_cases
from drivetrain_fatigue.loads.formats import list_channels, open_raw
from drivetrain_fatigue.loads.formats.openfast import farm_turbine
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.ownership import power_warnings, weight_warnings
from drivetrain_fatigue.loads.plausibility import Rating, run_warnings
from drivetrain_fatigue.loads.quantities import HUB_LOADS
from drivetrain_fatigue.loads.record import HubRecord, record_of
from drivetrain_fatigue.loads.selection import Selector
from drivetrain_fatigue.loads.states import run_states
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.loads.ultimate import UltimateCase, cases_of
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.loads import (
    ChannelsResult,
    ExtremeLoads,
    InspectedRun,
    ListedRun,
    LoadsResult,
)
from drivetrain_fatigue.studies.versions import FORMAT

PathLike = str | os.PathLike[str]


def inspect_loads(
    files: PathLike | Sequence[PathLike],
    *,
    mapping: PathLike | Mapping[str, Any] | None = None,
    gauge_distance: float | None = None,
    skip_seconds: float | None = None,
    rated_power: float | None = None,
    rated_rpm: float | None = None,
    load_factor: float | None = None,
    progress: Progress = None,
) -> LoadsResult:
    """Show what is read from load files: each run's channels, conversions and statistics.

    Parameters
    ----------
    files : path or sequence of paths
        Files, folders or globs.
    mapping : path or mapping, optional
        Keys of `fatigue_loads`, as a dictionary or a YAML file, which may be a whole modeling file.
    gauge_distance : float, optional
        How far downwind of the rotor apex the bending moments were taken, in m. It overrides the mapping.
    skip_seconds : float, optional
        Start-up to drop from each run, in s. It overrides the mapping.
    rated_power, rated_rpm : float, optional
        In W and rpm. They switch on the checks against the turbine's rating.
    load_factor : float, optional
        With it, the result also holds `ultimate_loads`: the simultaneous loads at each extreme, times this.
    progress : callable, optional
        Called with each line of progress.

    Returns
    -------
    LoadsResult
        A plain dictionary. Loads are in N and N m, in the fixed shaft frame at the rotor apex.

    Raises
    ------
    InputError
        If a file is missing or damaged, or lacks a channel.
    """
    section = _section(mapping, gauge_distance=gauge_distance, skip_seconds=skip_seconds)
    for name, value in (("rated power", rated_power), ("rated rpm", rated_rpm), ("load factor", load_factor)):
        if value is not None and not 0.0 < value < 1e10:
            raise InputError(f"The {name} is {value:g}, but must be a positive number of ordinary size.")
    options = ReadOptions.from_section(section, "the mapping")
    if load_factor and options.bearing_forces:
        raise InputError(
            "Ultimate cases are hub loads. Take `bearing_forces` out of the mapping to get them."
        )
    paths = _paths(files, section.get("turbine"))
    cases = {path: matrix.cases.get(path.stem) for path, matrix in find_matrices(paths).items()}
    runs, summaries, tabulated = [], [], []
    for path in with_progress(paths, progress):
        selector = Selector(open_raw(path), options)
        if is_extreme_table(selector):
            tabulated += tabulated_cases(selector)
            continue
        record = record_of(selector.raw, options)
        summaries.append(summarise(record))
        runs.append(_describe(record, summaries[-1], options, cases.get(path)))
    rating = Rating(rated_power, rated_rpm)
    states = run_states(summaries, rating)
    for run, state in zip(runs, states, strict=True):
        run["state"] = state
    warnings = _warnings([cases.get(Path(run.file)) for run in summaries], summaries, states, rating)
    result: LoadsResult = {"format": FORMAT, "runs": runs, "warnings": list(map(str, warnings))}
    if load_factor or tabulated:
        found = cases_of(summaries, load_factor) if load_factor and summaries else []
        factored = section.get("ultimate", {}).get("factored")
        result["ultimate_loads"] = [
            *map(_extreme, found),
            *(
                _extreme(row) | {"name": row.name, "safety_factor": row.safety_factor, "factored": factored}
                for row in tabulated
            ),
        ]
        if tabulated and factored is None:
            result["warnings"].append(
                "A table's extremes are shown as they stand, and no factor was applied. A case must say whether "
                "they already hold their safety factors, with `fatigue_loads.ultimate.factored`."
            )
    return result


def _extreme(case: UltimateCase | TabulatedCase) -> ExtremeLoads:
    return {
        "force": [*case.loads[:3]],
        "moment": [*case.loads[3:]],
        "extremes": [*case.extremes],
        "file": case.file,
    }


def _warnings(
    cases: list[MatrixCase | None], summaries: list[RunSummary], states: list[str], rating: Rating
) -> list[str]:
    kinds = [
        case.kind if case and case.kind != "production" else state
        for case, state in zip(cases, states, strict=True)
    ]
    producing = [run for run, kind in zip(summaries, kinds, strict=True) if kind == "production"]
    return [
        *run_warnings(zip(summaries, kinds, strict=True), rating),
        *length_warnings(cases, summaries, kinds),
        *power_warnings(producing, rating),
        *weight_warnings([-run.mean["Fz"] for run in producing if "Fz" in run.mean], None, rating.power),
    ]


def inspect_channels(files: PathLike | Sequence[PathLike]) -> ChannelsResult:
    """List every channel of each run, to write a mapping from. The files need hold no hub loads.

    Parameters
    ----------
    files : path or sequence of paths
        Files, folders or globs.

    Returns
    -------
    ChannelsResult
        A plain dictionary, with each channel's number, name, unit and description as its file gives them.
    """
    runs: list[ListedRun] = [
        {
            "file": str(path),
            "channels": [
                {"number": number, "name": name, "unit": unit, "description": description}
                for number, (name, unit, description) in enumerate(list_channels(path), start=1)
            ],
        }
        for path in _paths(files, None)
    ]
    return {"format": FORMAT, "runs": runs, "warnings": []}


def _section(mapping: PathLike | Mapping[str, Any] | None, **overrides: float | None) -> dict[str, Any]:
    schema = load_schema("fatigue_loads.yaml")
    if mapping is None or isinstance(mapping, Mapping):
        place, document = Place(Path("mapping")), dict(mapping or {})
    else:
        place, document = Place(Path(mapping)), read_yaml(Path(mapping))
    for key in ("DrivetrainFatigue", "fatigue_loads"):
        if isinstance(document, dict) and key in document:
            place, document = place / key, document[key]
    given = {key: value for key, value in overrides.items() if value is not None}
    return validate(document, schema, place) | validate(given, schema, Place(Path("options")), False)


def _paths(files: PathLike | Sequence[PathLike], turbine: int | None) -> list[Path]:
    names = (
        [os.fspath(files)] if isinstance(files, str | os.PathLike) else [os.fspath(file) for file in files]
    )
    if not names:
        raise InputError("No load file was named. Give at least one file, folder or glob.")
    patterns = [glob.escape(name) if os.path.lexists(name) else name for name in names]
    return match_runs(patterns) if turbine is None else find_runs(patterns, "The list of files", turbine)


def _describe(
    record: HubRecord, summary: RunSummary, options: ReadOptions, case: MatrixCase | None
) -> InspectedRun:
    order = [*HUB_LOADS, "rpm", *record.picks]
    picks = {role: record.picks[role] for role in order if role in record.picks}

    def ordered(values: dict[str, float]) -> dict[str, float]:
        return {name: values[name] for name in order if name in values}

    run: InspectedRun = {
        "file": summary.file,
        "samples": summary.samples,
        "mean": ordered(summary.mean),
        "std": ordered(summary.std),
        "min": ordered(summary.min),
        "max": ordered(summary.max),
        "seconds": summary.seconds,
        "revolutions": summary.revolutions,
        "file_format": record.raw.format,
        "is_time_series": record.is_time_series,
        "frame": "rotating" if any(pick.rotating for pick in picks.values()) else "fixed",
        "channels": {
            role: {"name": pick.name, "number": pick.index + 1, "unit": pick.unit_text, "sign": pick.sign}
            for role, pick in picks.items()
        },
        "conversions": _conversions(record, options),
        "sha256": summary.checksum,
    }
    if (turbine := farm_turbine(record.raw.path)) is not None:
        run["turbine"] = turbine
    if case:
        run["dlc"], run["wind_speed"] = case.dlc, case.wind_speed
    return run


def _conversions(record: HubRecord, options: ReadOptions) -> list[str]:
    picks = record.picks
    units: dict[str, list[str]] = {}
    for role, pick in picks.items():
        target = "rpm" if role == "rpm" else pick.unit.si
        if pick.unit_text.lower() != target and (pick.unit.factor != 1.0 or role == "rpm"):
            units.setdefault(f"from {pick.unit_text} to {target}", []).append(role)
    steps = [f"{', '.join(roles)} {change}" for change, roles in units.items()]
    if flipped := [role for role, pick in picks.items() if pick.sign < 0]:
        steps.append(f"{', '.join(flipped)} changed in sign")
    if turned := [role for role, pick in picks.items() if pick.rotating]:
        offset = f" less {options.azimuth_offset:g} deg" if options.azimuth_offset else ""
        steps.append(f"{', '.join(turned)} turned to the fixed frame by {picks['azimuth'].name}{offset}")
    if any(pick.at_gauge for pick in picks.values()):
        steps.append(f"My, Mz moved to the apex from a gauge {options.gauge_distance:g} m downwind of it")
    if record.start:
        steps.append(f"the first {options.skip_seconds:g} s dropped")
    if not record.is_time_series:
        steps.append("load levels in no order, weighted by their time")
    elif record.dt.min() != record.dt.max():
        steps.append("uneven time steps weighted by their length")
    return steps
