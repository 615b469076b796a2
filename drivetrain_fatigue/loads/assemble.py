"""From the sources to the load set: convert each, then bin and check."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from drivetrain_fatigue.loads.binning import bin_runs
from drivetrain_fatigue.loads.convert import convert_run, features_of, shaft_rows_of
from drivetrain_fatigue.loads.coverage import length_warnings, set_warnings, state_warnings
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.ownership import power_warnings
from drivetrain_fatigue.loads.plausibility import Rating, run_warnings
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.sources import Source, matrix_warnings
from drivetrain_fatigue.loads.states import run_states
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.physics.samples import LoadSet, Run, Shard
from drivetrain_fatigue.progress import PROGRESS_SECONDS, Progress


def convert_runs(
    paths: Sequence[Path], options: ReadOptions, progress: Progress = None
) -> Iterator[tuple[np.ndarray, RunSummary]]:
    return (convert_run(path, options) for path in with_progress(paths, progress))


def with_progress(paths: Sequence[Path], progress: Progress) -> Iterator[Path]:
    if progress:
        progress(f"Reading {len(paths):,} load file{'s' * (len(paths) != 1)}")
    told = time.monotonic()
    for done, path in enumerate(paths):
        if progress and time.monotonic() - told > PROGRESS_SECONDS:
            progress(f"  {done:,} of {len(paths):,}")
            told = time.monotonic()
        yield path


def build_load_set(
    request: LoadRequest, sources: Sequence[Source], summaries: Sequence[RunSummary], shards: Sequence[Shard]
) -> LoadSet:
    """Bins and warnings come from the summaries: the shards, in the order of `sources`, are not read."""
    rating = Rating(request.rated_power, request.rated_rpm)
    states = run_states(summaries, rating)
    groups = bin_runs(request, sources, summaries, states)
    bins = tuple(each for each, _ in groups)
    bin_of = {run: index for index, (_, members) in enumerate(groups) for run in members}
    runs = tuple(
        Run(
            run.file,
            bin_of[index],
            run.seconds,
            run.revolutions,
            run.mean_wind,
            run.std.get("wind"),
            run.checksum,
            run.is_time_series,
            run.has_azimuth,
            states[index],
            -run.mean["Fz"] if "Fz" in run.mean else None,
        )
        for index, run in enumerate(summaries)
    )
    with_kinds = ((summary, bins[run.bin].kind) for summary, run in zip(summaries, runs, strict=True))
    warnings = run_warnings(with_kinds, rating)
    warnings += set_warnings(request, groups, summaries)
    warnings += state_warnings(request, sources, summaries, runs, bins)
    warnings += length_warnings(
        [source.case for source in sources], summaries, [bins[run.bin].kind for run in runs]
    )
    warnings += power_warnings(
        [run for run, state in zip(summaries, states, strict=True) if state == "production"], rating
    )
    warnings += matrix_warnings(sources)
    features, shaft_rows = features_of(request.options), shaft_rows_of(request.options)
    return LoadSet(features, bins, runs, shards, request.extra_channels, tuple(warnings), shaft_rows)
