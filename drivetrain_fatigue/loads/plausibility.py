"""Warnings about single runs, from their summaries. The limits are wide: they catch slips, not designs."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.loads.estimate.notice import NOTICE
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.loads.units import RPM

# Rated thrust and rotor weight both lie near this from 50 kW to 15 MW.
FORCE_PER_WATT = 0.2  # N/W
FORCE_RANGE = (0.01, 10.0)  # times that force
BENDING_RANGE = (0.003, 20.0)  # times rated torque
DIVERGED_FORCE, DIVERGED_MOMENT = 10.0, 30.0  # peak over upper quartile
FILES_NAMED = 3


@dataclass(frozen=True)
class Problem:
    """Something that may be wrong with many runs at once."""

    code: str
    text: str
    advice: str

    def warning(self, evidence: dict[str, str]) -> Caution:
        """It names the first few files. `evidence` is by file."""
        named = [f"{file} ({text})" if text else file for file, text in list(evidence.items())[:FILES_NAMED]]
        more = f" and {len(evidence) - FILES_NAMED:,} more" if len(evidence) > FILES_NAMED else ""
        count = "1 run" if len(evidence) == 1 else f"{len(evidence):,} runs"
        return Caution(self.code, f"In {count}, {self.text}: {', '.join(named)}{more}. {self.advice}")


_UNITS_ADVICE = "Check the units in the file, and that the run is of this turbine and did not diverge."
TOO_LARGE = Problem("loads_too_large", "the loads are implausibly large for this rating", _UNITS_ADVICE)
TOO_SMALL = Problem("loads_too_small", "the loads are implausibly small for this rating", _UNITS_ADVICE)
THRUST_BESIDE_WEIGHT = Problem(
    "thrust_beside_weight", "thrust is implausible beside the rotor's weight", _UNITS_ADVICE
)
OFF_RATING = Problem(
    "off_rating",
    "torque and speed do not fit the rating",
    "Check their units, the rated power and the rated speed.",
)
GRAVITY = Problem(
    "gravity_direction",
    "gravity points the wrong way",
    "The rotor's weight should make Fz steadily negative. Check the axes, signs, `frame` and "
    "`azimuth_offset`, the sign of `channels.azimuth` for an anticlockwise rotor, and that the loads hold the weight.",
)
THRUST_UPWIND = Problem(
    "thrust_direction",
    "thrust points upwind in power production",
    "x must point downwind. Check the sign of Fx.",
)
DIVERGED = Problem(
    "diverged", "the run looks diverged, with implausible peaks", "Plot it, and run it again or leave it out."
)
READER_DOUBTS = Problem("reader_doubts", "the reader has doubts", "Check that it read what you meant.")
TIME_GAP = Problem(
    "time_gap", "time has a gap", "The samples beside it stand for all of it. Split the file there."
)

_DOUBTS = {
    problem.code: problem
    for problem in (
        Problem(
            "anticlockwise",
            "the rotor's weight shows that the azimuth runs anticlockwise, so its sign was changed",
            "To confirm that, map `channels.azimuth` with `sign: -1`.",
        ),
        Problem(
            "azimuth_sign",
            "the rotor's weight is steady only if the azimuth's sign is changed",
            "For an anticlockwise rotor, change `sign` under `channels.azimuth`. Otherwise check the sign of Fy.",
        ),
        Problem(
            "sensor_place",
            "the bending moments are taken to be at the rotor apex, but their sensor may be elsewhere",
            "Lives depend strongly on that. Set `gauge_distance` to its distance behind the apex, or to 0.",
        ),
        Problem(
            "sideways_motion",
            "the nacelle's sideways motion is missing, and was left out",
            "Pitch, fore-aft and vertical motion are counted. Add those channels to count all.",
        ),
        Problem(
            "wind_off_axis",
            "the wind may not blow along x, which lowers the speed that it is binned by",
            "Add Wind1VelY to the output, or map `channels.wind`.",
        ),
    )
}

Finding = tuple[Problem, str]  # with the evidence for it


@dataclass(frozen=True)
class Rating:
    power: float | None = None
    rpm: float | None = None


def run_warnings(runs: Iterable[tuple[RunSummary, str]], rating: Rating) -> list[str]:
    """One warning for each kind of problem, however many runs have it. Each run comes with its bin's kind."""
    found: dict[Problem, dict[str, str]] = {}
    is_estimated = False
    for run, kind in runs:
        is_estimated |= run.is_estimated
        for problem, evidence in _findings(run, kind, rating):
            found.setdefault(problem, {}).setdefault(run.file, evidence)
    return [*[NOTICE] * is_estimated, *(problem.warning(evidence) for problem, evidence in found.items())]


def _findings(run: RunSummary, kind: str, rating: Rating) -> Iterator[Finding]:
    if run.notes:
        yield READER_DOUBTS, " ".join(run.notes).replace(f"{run.file}: ", "")
    for code, evidence in run.doubts.items():
        yield _DOUBTS[code], evidence
    if run.longest_step_ratio > 50.0:
        yield TIME_GAP, f"one step is {run.longest_step_ratio:.0f} times the usual"
    if rating.power:
        yield from _forces_against_rating(run, rating.power)
    if rating.rpm and run.mean_speed > 1.3 * rating.rpm:
        yield OFF_RATING, f"{run.mean_speed:.3g} rpm, rated {rating.rpm:.3g}"
    if "Fx" not in run.mean:
        return
    yield from _against_itself(run, kind)
    if rating.power and rating.rpm:
        yield from _moments_against_rating(run, kind, rating.power / (rating.rpm * RPM), rating.rpm)


def _peak(run: RunSummary, name: str) -> float:
    return max(run.max[name], -run.min[name])


def _rms(run: RunSummary, *names: str) -> float:
    return math.hypot(*(statistic[name] for name in names for statistic in (run.mean, run.std)))


def _against_itself(run: RunSummary, kind: str) -> Iterator[Finding]:
    side, down = run.mean["Fy"], -run.mean["Fz"]
    force_ratio, moment_ratio = run.peak_ratios
    # A stop or a start leaves most of its run with little moment.
    is_peaky = force_ratio > DIVERGED_FORCE or (moment_ratio > DIVERGED_MOMENT and kind == "production")
    if is_peaky and run.is_time_series:
        evidence = f"a peak {max(run.peak_ratios):.3g} times the usual load"
        yield DIVERGED, evidence
        return
    if down < max(2.0 * abs(side), 0.5 * math.hypot(run.std["Fy"], run.std["Fz"])):
        yield GRAVITY, f"mean Fy {side / 1e3:.4g} kN, Fz {-down / 1e3:.4g} kN"
    elif down > 0.0 and abs(run.mean["Fx"]) > 20.0 * down:
        yield THRUST_BESIDE_WEIGHT, f"{abs(run.mean['Fx']) / down:.0f} times it"
    if kind == "production" and run.mean_speed > 1.0 and run.mean["Fx"] < -0.25 * abs(down):
        yield THRUST_UPWIND, f"mean Fx {run.mean['Fx'] / 1e3:.4g} kN"


def _forces_against_rating(run: RunSummary, power: float) -> Iterator[Finding]:
    least, most = (share * FORCE_PER_WATT * power for share in FORCE_RANGE)
    from_bearings = "Fx" not in run.mean
    for name in (name for name in run.mean if name[-2:] in ("Fx", "Fy", "Fz")):
        # A short bearing span multiplies the rotor's moments into forces.
        if _peak(run, name) > most * (10.0 if from_bearings else 1.0):
            evidence = f"{name} reaches {_peak(run, name) / 1e3:.4g} kN at {power / 1e6:.3g} MW"
            yield TOO_LARGE, evidence
    for names in () if from_bearings else (("Fx",), ("Fy", "Fz")):
        if 0.0 < _rms(run, *names) < least:
            evidence = f"{names[-1]} is about {_rms(run, *names) / 1e3:.3g} kN at {power / 1e6:.3g} MW"
            yield TOO_SMALL, evidence


def _moments_against_rating(run: RunSummary, kind: str, rated_torque: float, rpm: float) -> Iterator[Finding]:
    least, most = (share * rated_torque for share in BENDING_RANGE)
    speed, torque = run.mean_speed / rpm, abs(run.mean["Mx"]) / rated_torque
    bending = max(_peak(run, "My"), _peak(run, "Mz"))
    if bending > most:
        evidence = f"bending reaches {bending / rated_torque:.3g} times rated torque"
        yield TOO_LARGE, evidence
    producing = kind == "production" and speed > 0.5
    if producing and 0.0 < _rms(run, "My", "Mz") < least:
        evidence = f"bending is about {_rms(run, 'My', 'Mz') / rated_torque:.2g} times rated torque"
        yield TOO_SMALL, evidence
    wind = run.mean_wind or 0.0
    too_weak = (
        producing
        and run.power is not None
        and (torque < 0.4 if wind > 14.0 else torque < 0.01 and (wind > 6.0 or speed > 0.9))
    )
    too_slow = kind == "production" and torque > 0.2 and speed < 0.3
    if torque > 1.5 or too_weak or too_slow:
        evidence = f"mean torque {torque:.3g} and speed {speed:.3g} times rated"
        yield OFF_RATING, evidence
