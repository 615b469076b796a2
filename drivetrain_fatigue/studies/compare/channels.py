"""Rainflow loads of any channel of the runs. The cache holds only the hub's loads, so these come from the files."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.options import ReadOptions
from drivetrain_fatigue.loads.record import HubRecord, read_record
from drivetrain_fatigue.parallel import pools
from drivetrain_fatigue.physics.samples import Run
from drivetrain_fatigue.physics.signals import rainflow_load
from drivetrain_fatigue.progress import Progress, counting

Channels = Mapping[str | int, float]  # a channel's name or number, and its Wöhler exponent

_RUNS_IN_A_TASK = 16
_RUNS_FOR_A_PROCESS = 100  # fewer are counted before it has started


def channel_units(
    record: HubRecord, channels: Channels, expected: Sequence[str] | None = None
) -> Sequence[str]:
    units = [record.channel(name)[1] for name in channels]
    for name, unit, wanted in zip(channels, units, expected or units, strict=True):
        if unit != wanted:
            raise InputError(
                f"{record.raw.path}: channel {name} is in '{unit}', but the first run has it in '{wanted}'. "
                "Write it in one unit in every run, or leave it out."
            )
    return units


def count_channels(
    runs: Sequence[Run],
    options: ReadOptions,
    channels: Channels,
    units: Sequence[str],
    progress: Progress = None,
    scheduler: str | None = None,
) -> np.ndarray:
    """Each run's damage-equivalent range at 1 Hz, runs by channels."""
    if not channels:
        return np.empty((len(runs), 0))
    if table := next((run for run in runs if not run.is_time_series), None):
        raise InputError(
            f"{table.name} is no time series, so it has no cycles to count. Leave the channels out."
        )
    if progress:
        progress("Counting the channels' cycles")
    files = [(Path(run.name).absolute(), run.checksum) for run in runs]
    tasks = [files[first : first + _RUNS_IN_A_TASK] for first in range(0, len(files), _RUNS_IN_A_TASK)]
    pool = pools.dask_workers(scheduler) if scheduler else pools.processes(len(runs) // _RUNS_FOR_A_PROCESS)
    found: list[list[float]] = []
    with pool as mapper, counting(len(runs), progress) as count:
        for loads in mapper(partial(_count_files, options, channels, units), tasks):
            found += loads
            count(len(loads))
    return np.array(found)


def _count_files(
    options: ReadOptions, channels: Channels, units: Sequence[str], files: Sequence[tuple[Path, str]]
) -> list[list[float]]:
    found = []
    for path, checksum in files:
        record = read_record(path, options)
        if record.raw.checksum != checksum:
            raise InputError(
                f"{path} changed while it was being read. Let the simulation end, then try again."
            )
        channel_units(record, channels, units)
        seconds = float(record.dt.sum())
        found.append([rainflow_load(record.channel(name)[0], seconds, m) for name, m in channels.items()])
    return found
