"""Each run's bin and each bin's share of the year, from the summaries alone."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.sources import PROBABILITY_TOLERANCE, Source, event_counts
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.loads.wind import bin_shares, group_by_speed
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.physics.constants import HOURS_PER_YEAR, SECONDS_PER_YEAR
from drivetrain_fatigue.physics.samples import Bin

Group = tuple[Bin, list[int]]  # a bin, and the indices of its runs


_LEAST_YEAR = 0.5  # a table with fewer hours than this share of a year may be of anything


def bin_runs(
    request: LoadRequest, sources: Sequence[Source], summaries: Sequence[RunSummary], states: Sequence[str]
) -> list[Group]:
    """With `files`, a run that does not produce takes none of production's hours, whatever its load case."""
    if "bins" in request.section:
        return _given_bins(request, sources, summaries)
    if not all(run.is_time_series for run in summaries):
        return _table_bins(request, summaries)
    stopped = []
    speeds: dict[str, dict[int, float]] = {"production": {}, "idling": {}}
    for index, (source, summary) in enumerate(zip(sources, summaries, strict=True)):
        kind = states[index] if source.case.kind == "production" else source.case.kind
        if kind in speeds:
            speeds[kind][index] = source.case.wind_speed or _wind_speed(request, summary)
        elif source.case.kind == "production":
            stopped.append(index)
    if not speeds["production"]:
        raise InputError(
            f"{request.origin}.files holds no power production: in every run the rotor is parked, idles or stops "
            f"(at most {max(run.mean_speed for run in summaries):.3g} rpm). Check the speed's unit, add "
            "production runs, or give `bins`."
        )
    production = _wind_bins(wind_of(request), speeds["production"], request.cut_in, request.cut_out)
    events = []
    for dlc, count in event_counts(request).items():
        members = [index for index, source in enumerate(sources) if source.case.dlc == dlc]
        runs = [summaries[index] for index in members]
        events.append((_event_bin(count, _mean_wind(runs), runs), members))
    _check_year(production + events, f"{request.origin}.events_per_year")
    if stopped:
        events.append((Bin(0.0, _mean_wind([summaries[index] for index in stopped]), "event"), stopped))
    return production + _idling_bins(request, speeds["idling"], 1.0 - _share(production + events)) + events


def _table_bins(request: LoadRequest, summaries: Sequence[RunSummary]) -> list[Group]:
    """Tables of load levels carry their own shares of the year."""
    if series := next((run for run in summaries if run.is_time_series), None):
        table = next(run for run in summaries if not run.is_time_series)
        raise InputError(
            f"{request.origin}.files holds both time series, such as {series.file}, and a table of load levels, "
            f"{table.file}. Name one kind, or give each its share under `bins`."
        )
    years, held = request.section.get("table_years"), sum(run.seconds for run in summaries) / SECONDS_PER_YEAR
    is_one_year = all(run.has_speed for run in summaries) and _LEAST_YEAR <= held <= 1.01
    if years is None and not is_one_year and not all(run.in_shares for run in summaries):
        amount = (
            f"{held * HOURS_PER_YEAR:,.0f} h"
            if all(run.has_speed for run in summaries)
            else "only revolutions"
        )
        raise InputError(
            f"{request.origin}.table_years is missing. {summaries[0].file} holds {amount}: say how many years "
            "of operation that stands for, such as 20."
        )
    if held > 1.01 * (years or 1.0):
        raise InputError(
            f"{request.origin}.table_years is {years or 1:g}, but the tables hold {held:.4g} years. "
            "Correct it, or check the unit of their durations. Join tables that have only revolutions into one."
        )
    span = (years or 1.0) * SECONDS_PER_YEAR
    return [(Bin(run.seconds / span, run.mean_wind), [index]) for index, run in enumerate(summaries)]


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
        for group in _wind_bins(wind_of(request), runs, *limits, "idling")
    ]
    scale = min(1.0, max(share_left, 0.0) / (_share(groups) or 1.0))
    return [(replace(each, probability=each.probability * scale), members) for each, members in groups]


def _given_bins(
    request: LoadRequest, sources: Sequence[Source], summaries: Sequence[RunSummary]
) -> list[Group]:
    if table := next((run for run in summaries if not run.has_speed), None):
        raise InputError(
            f"{table.file} holds revolutions, but no speed or duration, so a share of the year cannot weigh it. "
            f"Name it under {request.origin}.files, and give `table_years`."
        )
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


def wind_of(request: LoadRequest) -> WindDistribution:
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
