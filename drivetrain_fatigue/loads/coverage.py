"""Warnings about the set as a whole: how well its runs stand for a year."""

from collections import Counter
from collections.abc import Iterator, Sequence

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.loads.binning import Group
from drivetrain_fatigue.loads.case_matrix import MatrixCase
from drivetrain_fatigue.loads.plausibility import Problem
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.sources import Source
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.physics.samples import Bin, Run

PARTIAL_YEAR = "partial_year"  # the code of the warning that the bins leave most of the year out

IN_PRODUCTION_BIN = Problem(
    "slow_run_in_production",
    "a slow or parked rotor is pooled with power production",
    "That lowers the bin's damage. Give idling runs and events bins of their own, with their `kind`.",
)
NOT_PRODUCTION = Problem(
    "not_production",
    "the rotor is parked, idles or stops",
    "They take none of production's hours. Idling counts only outside the operating range: to weigh them "
    "otherwise, give `bins`.",
)
SHORT_RUN = Problem(
    "short_run",
    "the record ends early, or is much shorter than the others",
    "The simulation may have been cut off. What it holds stands for all of its time, so run it again.",
)
_SHORT = 0.8  # of the upper quartile of the runs' lengths

_Bins = list[tuple[Bin, list[RunSummary]]]


def set_warnings(request: LoadRequest, groups: Sequence[Group], summaries: Sequence[RunSummary]) -> list[str]:
    bins = [(each, [summaries[index] for index in members]) for each, members in groups]
    gauge = request.options.gauge_distance
    warnings = [*_year_warnings(request, bins), *_member_warnings(request, bins)]
    if gauge and (gauge > 0.0) != request.upwind:
        text = (
            f"gauge_distance is {gauge:g} m, which puts the gauge on the far side of the rotor from the "
            "bearings. As ShftGagL, it is positive for an upwind rotor and negative for a downwind one."
        )
        warnings.append(Caution("gauge_side", text))
    return warnings


def _year_warnings(request: LoadRequest, bins: _Bins) -> Iterator[str]:
    speeds = [each.wind_speed for each, _ in bins if each.kind == "production"]
    if not all(run.is_time_series for _, runs in bins for run in runs):
        speeds = []  # a table holds all winds
    if len(speeds) == 1 or (len(set(speeds)) == 1 and speeds[0] is not None):
        at = "" if speeds[0] is None else f" ({speeds[0]:.3g} m/s)"
        yield Caution(
            "single_wind_speed",
            f"The fatigue loads hold a single wind speed{at}, so the lives stand for that condition and not "
            "for a site. Add runs from cut-in to cut-out.",
        )
    elif speeds and "bins" not in request.section:
        known = [speed for speed in speeds if speed is not None]
        if min(known) > request.cut_in + 6.0 or max(known) < request.cut_out - 8.0:
            yield Caution(
                "narrow_wind_range",
                f"The runs span only {min(known):.3g} to {max(known):.3g} m/s, but stand for all winds from "
                f"{request.cut_in:g} to {request.cut_out:g} m/s. Add runs nearer cut-in and cut-out.",
            )
    total = sum(each.probability for each, _ in bins)
    if total < 0.5:
        yield Caution(
            PARTIAL_YEAR,
            f"The bins cover only {100 * total:.3g} % of the year. The rest counts as standstill, which "
            "lengthens the lives: probabilities are never rescaled.",
        )
    if not any(run.revolutions > 0.0 for each, runs in bins if each.probability > 0.0 for run in runs):
        yield Caution(
            "no_revolutions",
            "The rotor turns in no run that has a share of the year, so the bearings take no damage.",
        )


def _member_warnings(request: LoadRequest, bins: _Bins) -> Iterator[str]:
    listings = Counter(run.file for _, runs in bins for run in runs)
    repeated = {file: "" for file, count in listings.items() if count > 1}
    elsewhere, unweighted = {}, {}
    for each, runs in bins:
        for run in runs:
            speed, wind = each.wind_speed, run.mean_wind
            if each.kind != "event" and speed and wind and abs(wind - speed) > max(2.0, 0.35 * speed):
                elsewhere[run.file] = f"{wind:.3g} m/s in the bin of {speed:.3g} m/s"
            if each.probability == 0.0 and each.kind == "production" and "bins" not in request.section:
                unweighted[run.file] = f"{each.kind} at {speed:.3g} m/s"
    for code, problem, evidence, advice in (
        ("run_in_several_bins", "the file stands in more than one bin", repeated, "Check the globs."),
        (
            "wind_far_from_bin",
            "the mean wind is far from the bin's",
            elsewhere,
            "Check which files each bin names.",
        ),
        (
            "run_without_share",
            "the wind speed gets no share of the year",
            unweighted,
            "Check cut-in and cut-out, or give `bins`.",
        ),
    ):
        if evidence:
            yield Problem(code, problem, advice).warning(evidence)


def state_warnings(
    request: LoadRequest,
    sources: Sequence[Source],
    summaries: Sequence[RunSummary],
    runs: Sequence[Run],
    bins: Sequence[Bin],
) -> Iterator[str]:
    """Runs that were given as power production, and are none."""
    given = "bins" in request.section
    evidence = {
        run.name: describe_state(summary, run.state)
        for source, summary, run in zip(sources, summaries, runs, strict=True)
        if run.state != "production" and (bins[run.bin].kind if given else source.case.kind) == "production"
    }
    if evidence:
        yield (IN_PRODUCTION_BIN if given else NOT_PRODUCTION).warning(evidence)


def describe_state(run: RunSummary, state: str) -> str:
    if state == "idling":
        return f"{run.mean_speed:.2g} rpm" + (f" in {run.mean_wind:.3g} m/s" if run.mean_wind else "")
    return f"from {run.phases[0][0]:.2g} to {run.phases[0][-1]:.2g} rpm"


def length_warnings(
    cases: Sequence[MatrixCase | None], summaries: Sequence[RunSummary], kinds: Sequence[str]
) -> Iterator[str]:
    """Runs that end before their matrix says, or long before the others of their kind. Events differ by nature."""
    usual = {}
    for kind in set(kinds) - {"event"}:
        lengths = sorted(
            run.recorded_seconds
            for run, own in zip(summaries, kinds, strict=True)
            if own == kind and run.is_time_series
        )
        usual[kind] = lengths[3 * len(lengths) // 4] if lengths else 0.0
    evidence = {}
    for case, run, kind in zip(cases, summaries, kinds, strict=True):
        planned, held = case.seconds if case else None, run.recorded_seconds
        if planned and held < 0.98 * planned - 1.0:
            evidence[run.file] = f"{held:.4g} s of the matrix's {planned:.4g} s"
        elif not planned and run.is_time_series and held < _SHORT * usual.get(kind, 0.0):
            evidence[run.file] = f"{held:.4g} s beside {usual[kind]:.4g} s"
    if evidence:
        yield SHORT_RUN.warning(evidence)
