"""Where fatigue is rated, and the stresses there as linear functions of the loads.

At the angle phi on the shaft, which has turned by psi, a stress is `P cos(psi + phi) + Q sin(psi + phi) + R`. Its
three lines P, Q and R are sums over a run's rows: the features, a constant, any nonlinear loads, and the torque.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Layout, Values
from drivetrain_fatigue.physics.shaft.fatigue.curves import FatigueCurve
from drivetrain_fatigue.physics.shaft.geometry import FLANGE, MB1, MB2, MID_OVERHANG, MID_SPAN
from drivetrain_fatigue.physics.shaft.influence import section_influence
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X, Y, Z

NORMAL, SHEAR = range(2)
STEADY_LINE = 2  # R, which does not turn with the shaft
_THIRDS = np.linspace(0.0, 1.0, 4)
_LEAST_STRENGTH = 0.1  # of that at zero mean stress
_STRESS_FLOOR, _DAMAGE_FLOOR = 1e-3, 1e-300  # they keep derivatives finite where nothing is loaded


@dataclass(frozen=True)
class Station:
    """It lies `thirds` along the segment that starts at the node `segment`."""

    name: str
    notch: str  # flange, seat or plain
    segment: int
    thirds: int


def fatigue_stations(arrangement: Arrangement) -> tuple[Station, ...]:
    """The flange, both sides of each seat, and five along the span. A lone bearing's tail stands for its span."""
    stations = [
        Station("flange", "flange", FLANGE, 0),
        Station("MB1, hub side", "seat", MID_OVERHANG, 3),
        Station("MB1, far side", "seat", MB1, 0),
    ]
    if not arrangement.has_span:
        tail = [Station(f"tail, {part}/3", "plain", MB2, part) for part in (1, 2, 3)]
        return (*stations, *tail) if arrangement.has_carrier else tuple(stations[:2])
    stations += [Station(f"span, {part}/6", "plain", MB1, part) for part in (1, 2, 3)]
    stations += [Station(f"span, {part + 3}/6", "plain", MID_SPAN, part) for part in (1, 2)]
    stations.append(Station("gearbox" if arrangement.gearbox_mount else "MB2, hub side", "seat", MID_SPAN, 3))
    return (
        (*stations, Station("MB2, far side", "seat", MB2, 0)) if arrangement.has_carrier else tuple(stations)
    )


def is_clamped_by_curves(arrangement: Arrangement) -> bool:
    """Whether two tapered rows press on the span with a force that the linear beam lacks."""
    return arrangement.layout is Layout.TAPERED_PAIR and not arrangement.roller_bearings


@dataclass(frozen=True)
class FatigueModel:
    """All that a shaft's fatigue depends on, but for its dimensions and its loads.

    Parameters
    ----------
    arrangement : Arrangement
    curves : mapping
        The `FatigueCurve` of the `flange`, of a `seat` and of the `plain` shaft.
    miner_limit : float
        The damage that is allowed.
    """

    arrangement: Arrangement
    curves: Mapping[str, FatigueCurve]
    miner_limit: float = 1.0

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        return fatigue_stations(self.arrangement)

    @cached_property
    def _places(self) -> tuple[np.ndarray, ...]:
        return tuple(np.transpose([(station.segment, station.thirds) for station in self.stations]))

    def _of_curves(self, field: str) -> np.ndarray:
        return np.array([getattr(self.curves[station.notch], field) for station in self.stations])

    @cached_property
    def slopes(self) -> np.ndarray:
        """Stations by (over the knee, under it)."""
        return np.column_stack([self._of_curves("slope"), self._of_curves("second_slope")])

    @cached_property
    def allowed_cycles(self) -> np.ndarray:
        """At each station, of the amplitude at the knee."""
        return self.miner_limit * self._of_curves("cycles")

    def positions(self, values: Values) -> Array:
        """Of the stations, in m from the flange."""
        return self.arrangement.shaft(values).positions(_THIRDS)[self._places]

    def stress_lines(self, values: Values, features: tuple[str, ...]) -> Array:
        """The stresses for a unit of each of a run's rows.

        Parameters
        ----------
        values : Values
            The arrangement's `beam_inputs`, and `tilt` in degrees.
        features : tuple of str
            A load set's, which hold hub loads.

        Returns
        -------
        Array, shape (stations, 2, 3, rows)
            P, Q and R of the normal and of the shear stress at the surface, in Pa for each SI unit of a row.
        """
        arrangement, segment = self.arrangement, self._places[0][:, None]
        loads = section_influence(arrangement, values, features, _THIRDS)[self._places]
        if is_clamped_by_curves(arrangement):
            in_span = (segment >= MB1) & (segment < MB2)
            loads = dual.concatenate([loads, (in_span * np.eye(5)[X])[..., None]], 2)
        loads = dual.concatenate([loads, np.zeros((len(segment), 5, 1))], 2)
        torque = (segment < arrangement.drive_node) * np.eye(loads.shape[2])[-1]
        section = arrangement.shaft(values).section_at(self.positions(values)[:, None])
        bending, shear = 1.0 / section.bending_modulus, 1.0 / section.peak_shear_area
        normal = [loads[:, ABOUT_Y] * bending, loads[:, ABOUT_Z] * bending, -loads[:, X] / section.area]
        tangential = [loads[:, Z] * shear, -loads[:, Y] * shear, 0.5 * bending * torque]
        return dual.stack([dual.stack(normal, 1), dual.stack(tangential, 1)], 1)

    def strengths(self, lines: Array, mean_rows: np.ndarray) -> Array:
        """The amplitudes at the knee in Pa, (stations, 2, runs), under each run's mean thrust and torque.

        `lines` are from `stress_lines`, and `mean_rows` has the shape (rows, runs). Compression gets no credit.
        """
        means = lines[:, :, STEADY_LINE] @ mean_rows
        mean = dual.norm(means[:, NORMAL], 3.0**0.5 * means[:, SHEAR], _STRESS_FLOOR)
        unloaded, factor, ratio = self._strength_terms
        strength = dual.maximum(unloaded - factor * mean, _LEAST_STRENGTH * unloaded)
        return dual.stack([strength, strength * ratio], 1)

    @cached_property
    def _strength_terms(self) -> list[np.ndarray]:
        return [
            self._of_curves(field)[:, None] for field in ("strength", "mean_stress_factor", "shear_ratio")
        ]

    def utilisation(self, damage: Array) -> Array:
        """From the shares of the allowed damage, (stations, 2, ...), to a value (stations, ...) near linear in stress.

        It is DIN 743's sum of squares of normal and shear stress, carried over to a spectrum.
        """
        exponent = 2.0 / self.slopes[:, 1].reshape(-1, *[1] * (len(damage.shape) - 1))
        return ((damage + _DAMAGE_FLOOR) ** exponent).sum(1) ** 0.5
