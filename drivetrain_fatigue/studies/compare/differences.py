"""What differs between the cases: in their inputs, and in the runs themselves."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from drivetrain_fatigue.physics.constants import HOURS_PER_YEAR
from drivetrain_fatigue.results.compare import Difference
from drivetrain_fatigue.studies.compare.condition import Condition
from drivetrain_fatigue.studies.compare.matching import bin_label

# The runs are described by what they hold, not by their paths. Ultimate loads play no part.
_LEFT_OUT = {
    "fatigue_loads.bins",
    "fatigue_loads.files",
    "fatigue_loads.bearing_forces",
    "fatigue_loads.ultimate",
    "fatigue_loads.turbulence",
    "ultimate_loads",
    "site.file",
}


def differences(conditions: Sequence[Condition]) -> list[Difference]:
    facts = [dict(_inputs(each)) | dict(_runs(each)) for each in conditions]
    columns = {name: [each.get(name) for each in facts] for own in facts for name in own}
    return [
        {"name": name, "values": values}
        for name, values in columns.items()
        if any(value != values[0] for value in values)
    ]


def _inputs(condition: Condition) -> Iterator[tuple[str, Any]]:
    case = condition.case
    yield from _flatten(case.section)
    if condition.site:
        yield "site", f"{condition.site['turbine'] or 'all turbines'} of {condition.site['file']}"
    yield "assembly.cut_in_wind_speed", case.load_request.cut_in
    yield "assembly.cut_out_wind_speed", case.load_request.cut_out
    yield "speed at which life is counted, rpm", case.life_rpm
    forces = case.load_request.options.bearing_forces
    yield "loads", "bearing forces" if forces else "hub loads"
    if forces:
        mapped = (f"{load} = {'-' * (each.sign < 0)}{each.name}" for load, each in forces.items())
        yield "fatigue_loads.bearing_forces", ", ".join(mapped)


def _flatten(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in section.items():
        if f"{prefix}{key}" in _LEFT_OUT:
            continue
        if isinstance(value, Mapping):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _runs(condition: Condition) -> Iterator[tuple[str, Any]]:
    loads, seconds = condition.loads, condition.seconds
    by_bin = sorted(
        (each.wind_speed or 0.0, sorted(loads.runs[run].checksum for run in condition.runs_in(index)))
        for index, each in enumerate(loads.bins)
    )
    digest = hashlib.sha256(repr([checksums for _, checksums in by_bin]).encode())
    yield "load files, joint checksum", digest.hexdigest()[:8]
    yield "runs", len(loads.runs)
    yield "mean run length, s", _rounded(seconds.mean())
    yield "mean time step, s", _rounded(seconds.sum() / condition.figures.samples.sum())
    yield "wind bins", ", ".join(map(bin_label, loads.bins))
    yield "hours a year in each bin", [_rounded(each) for each in condition.probabilities * HOURS_PER_YEAR]
    winds = np.array([(run.mean_wind, run.std_wind) for run in loads.runs], dtype=float)
    if condition.time_shares.any():
        figures = np.column_stack([winds, 60.0 * loads.run_revolutions / seconds])
        names = ("mean wind speed, m/s", "wind's standard deviation, m/s", "mean rotor speed, rpm")
        for name, value in zip(names, np.average(figures, 0, condition.time_shares), strict=True):
            yield name, None if np.isnan(value) else _rounded(value)


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")
