"""Giving runs that have been read other shares of the year, without reading them again."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.loads.binning import Group, bin_runs
from drivetrain_fatigue.loads.coverage import set_warnings
from drivetrain_fatigue.loads.estimate.section import estimated_bins
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.sources import PROBABILITY_TOLERANCE, list_sources
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.loads.wind import bin_shares
from drivetrain_fatigue.physics.climate.wind import WindDistribution
from drivetrain_fatigue.physics.samples import Bin, LoadSet, Run

REWEIGHED = Caution(
    "bins_reweighed",
    "The case lists its own bins. For each varied wind, the production bins' probabilities were replaced by that "
    "wind's Weibull shares, with edges midway between their wind speeds and at cut-in and cut-out.",
)


@dataclass(frozen=True)
class Weights:
    """The part of a load set that is not samples."""

    bins: tuple[Bin, ...]
    run_bins: tuple[int, ...]
    warnings: tuple[str, ...]

    def on(self, loads: LoadSet) -> LoadSet:
        runs = tuple(replace(run, bin=index) for run, index in zip(loads.runs, self.run_bins, strict=True))
        return replace(loads, bins=self.bins, runs=runs, warnings=self.warnings)


def reading_of(case: Case) -> str:
    """Equal for cases that differ at most in how the same samples are weighed."""
    request = case.load_request
    section = {key: value for key, value in request.section.items() if key != "wind"}
    section["bins"] = [each["files"] for each in section.get("bins", ())]
    section["events_per_year"] = list(section.get("events_per_year", ()))
    if "estimate" in section:
        from drivetrain_fatigue.studies.estimate.rotor import rotor_key

        section["rotor"] = rotor_key(case)
    return repr((sorted(section.items()), request.options))


def has_wind_and_bins(request: LoadRequest) -> bool:
    return "wind" in request.section and "bins" in request.section


def readable(case: Case) -> Case:
    """Only a sweep takes a wind beside bins."""
    is_mixed = has_wind_and_bins(case.load_request)
    return case.with_changes({f"{SECTION}.fatigue_loads.wind": None}) if is_mixed else case


class Weigher:
    """For a load set that was read as `request` asks."""

    def __init__(self, request: LoadRequest, loads: LoadSet) -> None:
        self._summaries = [_summary(run) for run in loads.runs]
        self._states = [run.state for run in loads.runs]
        self._own = Weights(loads.bins, tuple(loads.run_bins.tolist()), loads.warnings)
        if "estimate" in request.section:  # it has no files to bin again
            return
        of_binning = set_warnings(request, self._groups(request), self._summaries)
        self._of_runs = [text for text in loads.warnings if text not in of_binning]
        self._latest: tuple[LoadRequest, Weights] | None = None

    def weigh(self, request: LoadRequest) -> Weights:
        if "estimate" in request.section:
            return replace(self._own, bins=estimated_bins(request, self._own.bins))
        if self._latest is None or self._latest[0] != request:
            groups = self._groups(request)
            bin_of = {run: index for index, (_, members) in enumerate(groups) for run in members}
            warnings = [*self._of_runs, *set_warnings(request, groups, self._summaries)]
            warnings += [REWEIGHED] if has_wind_and_bins(request) else []
            run_bins = tuple(bin_of[run] for run in range(len(self._summaries)))
            self._latest = request, Weights(tuple(each for each, _ in groups), run_bins, tuple(warnings))
        return self._latest[1]

    def _groups(self, request: LoadRequest) -> list[Group]:
        if has_wind_and_bins(request):
            as_listed = {key: value for key, value in request.section.items() if key != "wind"}
            return _in_other_wind(self._groups(replace(request, section=as_listed)), request)
        sources = list_sources(request)
        if len(sources) != len(self._summaries):
            raise InputError(f"{request.origin}: files came or went during the sweep. Run it again.")
        return bin_runs(request, sources, self._summaries, self._states)


def _summary(run: Run) -> RunSummary:
    """With only what binning reads."""
    mean = {} if run.mean_wind is None else {"wind": run.mean_wind}
    return RunSummary(
        run.name,
        run.checksum,
        0,
        run.seconds,
        run.revolutions,
        mean,
        {},
        {},
        {},
        [],
        [],
        1.0,
        [],
        is_time_series=run.is_time_series,
    )


def _in_other_wind(groups: list[Group], request: LoadRequest) -> list[Group]:
    """Bins of one wind speed keep their proportions. Events keep their share, and idling as much as is left."""
    at_speed: dict[Any, list[float]] = defaultdict(list)
    for each, _ in groups:
        if each.kind == "production":
            at_speed[each.wind_speed].append(each.probability)
    if None in at_speed or len(at_speed) < 2:
        raise InputError(
            f"{request.origin}.bins cannot be weighed for another wind. That needs a wind_speed for every "
            "production bin, and at least two different ones."
        )
    wind, speeds = WindDistribution(**request.section["wind"]), sorted(at_speed)
    shares = dict(zip(speeds, bin_shares(wind, speeds, request.cut_in, request.cut_out), strict=True))
    held = {
        kind: sum(each.probability for each, _ in groups if each.kind == kind) for kind in ("idling", "event")
    }
    left = 1.0 - sum(shares.values()) - held["event"]
    if left < -PROBABILITY_TOLERANCE:
        raise InputError(f"{request.origin}.bins: in this wind, production and events fill over a year.")

    def probability(each: Bin) -> float:
        if each.kind == "production":
            peers = at_speed[each.wind_speed]
            return shares[each.wind_speed] * (each.probability / sum(peers) if any(peers) else 1 / len(peers))
        is_squeezed = each.kind == "idling" and held["idling"] > max(left, 0.0)
        return each.probability * (max(left, 0.0) / held["idling"] if is_squeezed else 1.0)

    return [(replace(each, probability=probability(each)), members) for each, members in groups]
