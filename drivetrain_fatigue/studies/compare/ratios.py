"""One case's figures against the first case's, for the year and for each bin, as plain JSON values."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from drivetrain_fatigue.physics.life.rating import weibull_slope
from drivetrain_fatigue.physics.signals import power_sum
from drivetrain_fatigue.results.compare import (
    BearingInBin,
    BearingInYear,
    BearingLoads,
    ChannelInBin,
    ChannelInYear,
    ComparedBin,
    LoadStatistics,
    SeedSpread,
)
from drivetrain_fatigue.studies.compare.channels import Channels
from drivetrain_fatigue.studies.compare.condition import Condition
from drivetrain_fatigue.studies.compare.matching import Matches
from drivetrain_fatigue.studies.compare.runs import LOADS


def ratio(value: Any, base: Any) -> float | None:
    """None where there is nothing to divide by, as for a parked rotor or an unmatched bin."""
    return float(value / base) if base else None


def spread(values: np.ndarray, base: Any) -> SeedSpread | None:
    """Of the seeds, each over the first case's pooled value. One seed has none."""
    if not base or len(values) < 2:
        return None
    values = values / base
    return {"min": float(values.min()), "max": float(values.max()), "std": float(values.std(ddof=1))}


@dataclass(frozen=True)
class Ratios:
    own: Condition
    first: Condition
    matches: Matches
    channels: Channels
    bands: int  # of the spectra: those above hold nothing in any case

    def bearings_in_year(self) -> dict[str, BearingInYear]:
        return {name: self._bearing_in_year(at) for at, name in enumerate(self._bearing_names)}

    def channels_in_year(self) -> dict[str, ChannelInYear]:
        return {str(name): self._channel_in_year(at, m) for at, name, m in self._channels}

    def of_bin(self, index: int) -> ComparedBin:
        own, runs = self.own, self.own.runs_in(index)
        wind_bin = own.loads.bins[index]
        frequency = float(own.loads.run_revolutions[runs].sum() / own.seconds[runs].sum())
        return {
            "probability": wind_bin.probability,
            "wind_speed": wind_bin.wind_speed,
            "kind": wind_bin.kind,
            "runs": len(runs),
            "reference_bin": self.matches.get(index),
            "1P": frequency,
            "3P": 3.0 * frequency,
            "bearings": {
                name: self._bearing_in_bin(at, index) for at, name in enumerate(self._bearing_names)
            },
            "channels": {str(name): self._channel_in_bin(at, m, index) for at, name, m in self._channels},
        }

    @property
    def _bearing_names(self) -> list[str]:
        return [bearing.name for bearing in self.own.model.arrangement.bearings]

    @property
    def _channels(self) -> list[tuple[int, str | int, float]]:
        return [(at, name, exponent) for at, (name, exponent) in enumerate(self.channels.items())]

    def _bearing_in_year(self, bearing: int) -> BearingInYear:
        own, first = self.own, self.first
        yearly, base = (
            each.model.damage(each.probabilities @ each.damage_rates, bearing) for each in (own, first)
        )
        from_means = own.model.damage(own.probabilities @ own.rates(own.figures.mean_damage), bearing)
        mine, theirs = list(self.matches), list(self.matches.values())
        hours = first.probabilities[theirs]
        return {
            "relative_damage": ratio(yearly, base),
            "relative_damage_common_bins": ratio(
                own.model.damage(hours @ own.damage_rates[mine], bearing),
                first.model.damage(hours @ first.damage_rates[theirs], bearing),
            ),
            "mean_load_share": ratio(from_means, yearly),
            **self._statistics(bearing, slice(None), own.time_shares),
        }

    def _bearing_in_bin(self, bearing: int, index: int) -> BearingInBin:
        own, first, runs = self.own, self.first, self.own.runs_in(index)
        damage, exposure = own.figures.damage[runs], own.exposure[runs]
        pooled = own.model.damage(damage.sum(0), bearing)
        seeds = own.model.damage(damage[exposure > 0], bearing) / exposure[exposure > 0]
        base = None
        if index in self.matches:
            base = first.model.damage(first.damage_rates[self.matches[index]], bearing)
        per_turn = ratio(pooled, own.loads.run_revolutions[runs].sum())
        exponent = own.model.arrangement.bearings[bearing].type.exponent
        loads = self._statistics(bearing, runs, own.seconds[runs])
        for at, statistics in enumerate((loads["radial"], loads["axial"])):
            self._add_curves(statistics, bearing, at, index)
        return {
            "relative_damage": ratio(own.model.damage(own.damage_rates[index], bearing), base),
            "seeds": spread(seeds, base),
            "share_of_damage": self._share_of_damage(bearing, index),
            "mean_load_share": ratio(own.model.damage(own.figures.mean_damage[runs].sum(0), bearing), pooled),
            "equivalent_load": per_turn and per_turn ** (1.0 / exponent),
            **loads,
        }

    def _share_of_damage(self, bearing: int, index: int) -> float | None:
        """Each row's share in this bin, weighted by that row's part in the bearing's failures."""
        own = self.own
        by_bin = (own.probabilities[:, None] * own.damage_rates)[:, own.model.rows_of(bearing)]
        slope, yearly = weibull_slope(own.model.arrangement.bearings[bearing].type.exponent), by_bin.sum(0)
        return ratio(by_bin[index] @ yearly ** (slope - 1.0), (yearly**slope).sum())

    def _statistics(self, bearing: int, runs: Any, weights: np.ndarray) -> BearingLoads:
        """The standard deviation is that within the runs, which is what their spectra integrate to."""
        loads: list[LoadStatistics] = [{"mean": None, "std": None} for _ in LOADS]
        if weights.any():
            means = np.average(self.own.figures.mean[runs, bearing], 0, weights)
            stds = np.sqrt(np.average(self.own.figures.variance[runs, bearing], 0, weights))
            loads = [{"mean": float(mean), "std": float(std)} for mean, std in zip(means, stds, strict=True)]
        radial, axial, lateral, vertical = loads
        return {"radial": radial, "axial": axial, "lateral": lateral, "vertical": vertical}

    def _add_curves(self, statistics: LoadStatistics, bearing: int, load: int, index: int) -> None:
        curves, seconds = self.own.curves[index], self.own.seconds[self.own.runs_in(index)].sum()
        by_azimuth = list(map(ratio, curves.by_sector[bearing, load], curves.sector_seconds))
        statistics["spectrum"] = (curves.spectrum[bearing, load, : self.bands] / seconds).tolist()
        statistics["by_azimuth"] = by_azimuth if curves.sector_seconds.any() else None

    def _channel_in_year(self, channel: int, exponent: float) -> ChannelInYear:
        load, base = (
            power_sum(each.rainflow[:, channel], each.time_shares, exponent)
            for each in (self.own, self.first)
        )
        return {"DEL": load, "relative_DEL": ratio(load, base)}

    def _channel_in_bin(self, channel: int, exponent: float, index: int) -> ChannelInBin:
        def pooled(condition: Condition, runs: np.ndarray) -> float:
            seconds = condition.seconds[runs]
            return power_sum(condition.rainflow[runs, channel], seconds / seconds.sum(), exponent)

        runs = self.own.runs_in(index)
        load = pooled(self.own, runs)
        base = pooled(self.first, self.first.runs_in(self.matches[index])) if index in self.matches else None
        seeds = spread(self.own.rainflow[runs, channel], base)
        return {"DEL": load, "relative_DEL": ratio(load, base), "seeds": seeds}
