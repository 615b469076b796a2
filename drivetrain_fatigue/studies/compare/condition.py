"""One case's runs, read one at a time: first to bin them, then to analyse them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.loads.assemble import build_load_set, with_progress
from drivetrain_fatigue.loads.convert import summarise
from drivetrain_fatigue.loads.record import HubRecord, read_record
from drivetrain_fatigue.loads.sources import Source
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.design import WeighedSite
from drivetrain_fatigue.studies.compare.design import LoadMap
from drivetrain_fatigue.studies.compare.runs import BinCurves, Channels, Figures, analyse_run
from drivetrain_fatigue.studies.site.design import weigh_for_site


@dataclass(frozen=True, eq=False)
class Condition:
    name: str
    case: Case
    model: LoadMap
    loads: LoadSet  # bins, runs and warnings, without samples
    figures: Figures  # by run
    curves: dict[int, BinCurves]  # by bin
    samples: np.ndarray  # by run
    without_azimuth: int  # runs
    site: WeighedSite | None = None

    @cached_property
    def seconds(self) -> np.ndarray:
        return np.array([run.seconds for run in self.loads.runs])

    @cached_property
    def exposure(self) -> np.ndarray:
        """The seconds of the year that a run's damage stands for. `published` counts them at rated speed."""
        rpm = self.case.life_rpm
        return self.seconds if rpm is None else self.loads.run_revolutions * 60.0 / rpm

    @cached_property
    def probabilities(self) -> np.ndarray:
        return np.array([each.probability for each in self.loads.bins])

    @cached_property
    def time_shares(self) -> np.ndarray:
        """Each run's share of the year."""
        bins = self.loads.run_bins
        return self.probabilities[bins] * self.seconds / self.loads.sum_by_bin(self.seconds)[bins]

    @cached_property
    def damage_rates(self) -> np.ndarray:
        return self.rates(self.figures.damage)

    def rates(self, by_run: np.ndarray) -> np.ndarray:
        """Bins by rows: the amount in a second of each bin, with its runs pooled."""
        held = self.loads.sum_by_bin(self.exposure)[:, None]
        return self.loads.sum_by_bin(by_run) / np.where(held > 0, held, np.inf)

    def runs_in(self, index: int) -> np.ndarray:
        return np.flatnonzero(self.loads.run_bins == index)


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


def read_condition(
    name: str,
    case: Case,
    sources: Sequence[Source],
    channels: Channels,
    units: Sequence[str],
    progress: Progress = None,
) -> Condition:
    """A run's bin may depend on all the others. Reading twice lets curves be summed by bin, not kept by run."""
    model, request, paths = LoadMap.of(case), case.load_request, [source.path for source in sources]

    def announced(step: str) -> Progress:
        return (lambda text: progress(f"{name}, {step}: {text.strip().lower()}")) if progress else None

    def read(path: Path) -> HubRecord:
        return read_record(path, request.options)

    summaries = [summarise(read(path)) for path in with_progress(paths, announced("binning"))]
    loads, site = weigh_for_site(case, build_load_set(request, sources, summaries, ()), progress)
    figures, without_azimuth = [], 0
    curves: dict[int, BinCurves] = {}
    for path, run in zip(with_progress(paths, announced("analysing")), loads.runs, strict=True):
        record = read(path)
        if record.raw.checksum != run.checksum:
            raise InputError(
                f"{path} changed while it was being read. Let the simulation end, then try again."
            )
        channel_units(record, channels, units)
        own, curve = analyse_run(record, model, channels)
        figures.append(vars(own).values())
        curves[run.bin] = curves[run.bin] + curve if run.bin in curves else curve
        without_azimuth += "azimuth" not in record.series
    stacked = Figures(*map(np.array, zip(*figures, strict=True)))
    samples = np.array([summary.samples for summary in summaries])
    return Condition(name, case, model, loads, stacked, curves, samples, without_azimuth, site)
