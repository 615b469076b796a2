"""One case's runs, binned and analysed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.design import WeighedSite
from drivetrain_fatigue.studies.compare.channels import Channels, count_channels
from drivetrain_fatigue.studies.compare.design import load_map
from drivetrain_fatigue.studies.compare.load_maps import LoadMap
from drivetrain_fatigue.studies.compare.runs import BinCurves, Figures, analyse_runs
from drivetrain_fatigue.studies.prepare import read_loads
from drivetrain_fatigue.studies.site.design import weigh_for_site


@dataclass(frozen=True, eq=False)
class Condition:
    name: str
    case: Case
    model: LoadMap
    loads: LoadSet  # bins, runs and warnings, without samples
    figures: Figures  # by run
    curves: dict[int, BinCurves]  # by bin
    rainflow: np.ndarray  # runs by channels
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


def read_condition(
    name: str,
    case: Case,
    channels: Channels,
    units: Sequence[str],
    progress: Progress = None,
    scheduler: str | None = None,
) -> Condition:
    """A large set goes through the cache, and with a scheduler its workers do every pass."""
    told: Progress = (lambda text: progress(f"{name}: {text.strip()}")) if progress else None
    loads, site = weigh_for_site(case, read_loads(case, told, scheduler), progress)
    model = load_map(case, loads)
    figures, curves = analyse_runs(loads, model)
    rainflow = count_channels(loads.runs, case.load_request.options, channels, units, told, scheduler)
    return Condition(name, case, model, replace(loads, shards=()), figures, curves, rainflow, site)
