"""What a result says of its intervals: what they cover, and where more seeds would narrow them."""

from collections.abc import Iterator

import numpy as np

from drivetrain_fatigue.checks.life import LifeRequirement
from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.physics.life.bootstrap import ENOUGH_RUNS, LEVEL
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.results.design import DesignResult
from drivetrain_fatigue.results.sampling import SeedNeed
from drivetrain_fatigue.studies.rating.intervals import LifeScatter
from drivetrain_fatigue.studies.rating.rated import RatedDesign

NOTE = (
    f"The {LEVEL:g} % intervals are for sampling alone: how far other seeds of the same simulations would move each "
    "figure. They hold no error of the load model, the wind climate or the ratings, and no scatter between bearings."
)
_SHOWN = 3  # wind speeds that need more seeds
_NOTABLE = 0.05  # share of a bearing's damage
_SHORT_RUN = 300.0  # s


def add_sampling(rated: RatedDesign, result: DesignResult) -> None:
    """Give the result its `sampling`, its rows' intervals, and their warnings. A duration table has none."""
    scatter = rated.once(LifeScatter)
    bootstrap = scatter.bootstrap
    if not bootstrap.has_scatter:
        return
    for name, damage in result["damage"].items():
        by_play = [end["L10_years"] for end in result["bearings"][name].get("by_play", ())]
        for row in damage["rows"]:
            scatter.add_intervals(row, row["name"], end=int(np.argmin(by_play)) if by_play else None)
    deciding = _deciding(rated, scatter)
    variances = np.sum([scatter.required(life).variance_by_bin for life in deciding], axis=0)
    in_blocks = (bootstrap.units_by_bin > 0) & (bootstrap.runs_by_bin < ENOUGH_RUNS)
    result["sampling"] = {
        "level": LEVEL,
        "note": NOTE,
        "resampled": np.where(
            in_blocks, "blocks", np.where(bootstrap.units_by_bin, "runs", "nothing")
        ).tolist(),
        "decided_by": [f"{life.name}_life" for life in deciding],
        "more_seeds": _seed_needs(rated.loads, bootstrap.runs_by_bin, variances),
    }
    result["assumptions"].append(NOTE)
    result["warnings"] += _warnings(rated.loads, result, in_blocks)


def _deciding(rated: RatedDesign, scatter: LifeScatter) -> list[LifeRequirement]:
    """The lives whose interval reaches down to the life required, or else the one that comes nearest."""
    lives = [life for life in rated.case.requirements if life.enabled] or list(rated.case.requirements)
    margins = [
        life.a1 * scatter.required(life).interval(life.confidence or LEVEL)[0] / rated.number("design_life")
        for life in lives
    ]
    return [life for life, margin in zip(lives, margins, strict=True) if margin <= max(min(margins), 1.01)]


def _seed_needs(loads: LoadSet, runs: np.ndarray, variances: np.ndarray) -> list[SeedNeed]:
    """A bin's variance falls as one over its runs, so one more run takes away 1 / (runs + 1) of it."""
    groups: dict[tuple[float | None, str, int], list[int]] = {}
    for index in np.flatnonzero(variances > 1e-12).tolist():
        own = loads.bins[index]
        groups.setdefault((own.wind_speed, own.kind, index if own.wind_speed is None else 0), []).append(
            index
        )
    gains = variances / (runs + 1)
    return [
        {
            "wind_speed": wind_speed,
            "kind": kind,
            "bins": bins,
            "runs": int(runs[bins].sum()),
            "variance_share": float(variances[bins].sum() / variances.sum()),
        }
        for (wind_speed, kind, _), bins in sorted(groups.items(), key=lambda group: -gains[group[1]].sum())[
            :_SHOWN
        ]
    ]


def _warnings(loads: LoadSet, result: DesignResult, in_blocks: np.ndarray) -> Iterator[Caution]:
    by_bin = np.array([damage["by_bin"] for damage in result["damage"].values()])
    fixed = float((by_bin @ (np.array(result["sampling"]["resampled"]) == "nothing")).max())
    if fixed > _NOTABLE:
        yield Caution(
            "partial_interval",
            f"Up to {fixed:.0%} of a bearing's damage comes from load levels, not time series. "
            "Their scatter is unknown, and the intervals leave it out.",
        )
    seconds, runs = loads.sum_by_bin(np.array([(run.seconds, 1.0) for run in loads.runs])).T
    is_production = np.array([own.kind == "production" for own in loads.bins])
    short = float((by_bin @ (in_blocks & is_production & (seconds < _SHORT_RUN * runs))).max())
    if short > _NOTABLE and any("confidence" in life for life in result["life_requirements"].values()):
        yield Caution(
            "short_runs_interval",
            f"Up to {short:.0%} of a bearing's damage comes from runs of under {_SHORT_RUN:g} s, with under "
            f"{ENOUGH_RUNS} in a bin. They miss the slow gusts, so the interval that `confidence` holds is too narrow.",
        )
