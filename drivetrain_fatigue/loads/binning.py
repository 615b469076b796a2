"""Each run's bin and each bin's share of the year, from the summaries alone."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.convert import RunSummary
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.sources import PROBABILITY_TOLERANCE, Source, event_counts
from drivetrain_fatigue.loads.wind import bin_shares, group_by_speed
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.physics.constants import HOURS_PER_YEAR, SECONDS_PER_YEAR
from drivetrain_fatigue.physics.samples import Bin

Group = tuple[Bin, list[int]]  # a bin, and the indices of its runs


def bin_runs(request: LoadRequest, sources: Sequence[Source], summaries: Sequence[RunSummary]) -> list[Group]:
    if "bins" in request.section:
        return _given_bins(request, sources, summaries)
    speeds: dict[str, dict[int, float]] = {"production": {}, "idling": {}}
    for index, (source, summary) in enumerate(zip(sources, summaries, strict=True)):
        if source.case.kind in speeds:
            speeds[source.case.kind][index] = source.case.wind_speed or _wind_speed(request, summary)
    production = _wind_bins(_wind(request), speeds["production"], request.cut_in, request.cut_out)
    events = []
    for dlc, count in event_counts(request).items():
        members = [index for index, source in enumerate(sources) if source.case.dlc == dlc]
        runs = [summaries[index] for index in members]
        events.append((_event_bin(count, _mean_wind(runs), runs), members))
    _check_year(production + events, f"{request.origin}.events_per_year")
    return production + _idling_bins(request, speeds["idling"], 1.0 - _share(production + events)) + events


def _share(groups: list[Group]) -> float:
    return sum(each.probability for each, _ in groups)


def _check_year(groups: list[Group], origin: str) -> None:
    if _share(groups) > 1.0 + PROBABILITY_TOLERANCE:
        raise InputError(
            f"{origin}: with the events (count times duration) the runs fill "
            f"{_share(groups) * HOURS_PER_YEAR:.0f} h of a year of {HOURS_PER_YEAR:.0f} h. "
            "Lower a count or a probability."
        )


def _idling_bins(request: LoadRequest, speeds: dict[int, float], share_left: float) -> list[Group]:
    """Idling has the winds outside the operating range, as far as production and events leave it time."""
    ranges: dict[tuple[float, float], dict[int, float]] = {}
    for run, speed in speeds.items():
        outside = (0.0, request.cut_in) if speed <= request.cut_in else (request.cut_out, math.inf)
        ranges.setdefault((0.0, 0.0) if request.cut_in < speed < request.cut_out else outside, {})[run] = (
            speed
        )
    groups = [
        group
        for limits, runs in sorted(ranges.items())
        for group in _wind_bins(_wind(request), runs, *limits, "idling")
    ]
    scale = min(1.0, max(share_left, 0.0) / (_share(groups) or 1.0))
    return [(replace(each, probability=each.probability * scale), members) for each, members in groups]


def _given_bins(
    request: LoadRequest, sources: Sequence[Source], summaries: Sequence[RunSummary]
) -> list[Group]:
    members: dict[int | None, list[int]] = {}
    for index, source in enumerate(sources):
        members.setdefault(source.bin, []).append(index)
    groups = [
        (_given_bin(entry, [summaries[run] for run in members[index]]), members[index])
        for index, entry in enumerate(request.section["bins"])
    ]
    _check_year(groups, f"{request.origin}.bins")
    return groups


def _given_bin(entry: dict[str, Any], runs: list[RunSummary]) -> Bin:
    speed = entry.get("wind_speed", _mean_wind(runs))
    if "events_per_year" in entry:
        return _event_bin(entry["events_per_year"], speed, runs)
    return Bin(float(entry["probability"]), speed, entry.get("kind", "production"))


def _event_bin(count: float, speed: float | None, runs: list[RunSummary]) -> Bin:
    return Bin(count * fmean(run.seconds for run in runs) / SECONDS_PER_YEAR, speed, "event")


def _mean_wind(runs: list[RunSummary]) -> float | None:
    known = [run.mean_wind for run in runs if run.mean_wind is not None]
    return fmean(known) if known else None


def _wind_bins(
    wind: WindDistribution, speeds: dict[int, float], low: float, high: float, kind: str = "production"
) -> list[Group]:
    """`speeds` maps a run's index to its wind speed."""
    runs = list(speeds)
    groups = [sorted(runs[at] for at in group) for group in group_by_speed(list(speeds.values()))]
    centres = [fmean(speeds[run] for run in group) for group in groups]
    shares = bin_shares(wind, centres, low, high)
    return [
        (Bin(share, centre, kind), group)
        for share, centre, group in zip(shares, centres, groups, strict=True)
    ]


def _wind(request: LoadRequest) -> WindDistribution:
    if "wind" in request.section:
        return WindDistribution(request.section["wind"]["mean"], request.section["wind"].get("shape", 2.0))
    if request.default_wind_mean is None:
        raise InputError(
            f"{request.origin}.wind is missing, and the turbine has no wind class to take it from. "
            "Add it, such as `wind: {mean: 10.0, shape: 2.0}`."
        )
    return WindDistribution(request.default_wind_mean, request.default_wind_shape)


def _wind_speed(request: LoadRequest, summary: RunSummary) -> float:
    speed = summary.mean_wind
    if speed is None or not 0.0 < speed < 150.0:
        problem = "no usable wind speed channel" if speed is None else f"a mean wind speed of {speed:.3g} m/s"
        raise InputError(
            f"{summary.file} has {problem}, so {request.origin}.files cannot bin it. "
            "Add Wind1VelX to the output, map `channels.wind`, or give `bins`."
        )
    return speed
