"""What a result says of the shaft's fatigue, buckling and seats."""

from typing import NotRequired, TypedDict


class FatigueStation(TypedDict):
    """One section, at its worst angle."""

    name: str
    position: float  # m from the flange
    utilisation: float
    damage_normal: float  # share of the allowed damage in the design life
    damage_shear: float


class RatedFatigue(TypedDict):
    """A fresh rainflow count. Its figures are those of the governing station."""

    material: str
    station: str
    utilisation: float  # nearly linear in stress; it passes up to 1
    damage: float  # share of the allowed damage in the design life
    life_years: float
    utilisation_interval: NotRequired[list[float]]  # 90 %, for sampling alone
    damage_interval: NotRequired[list[float]]
    life_interval_years: NotRequired[list[float]]
    by_bin: list[float]  # shares of the damage
    stations: list[FatigueStation]
    runs_counted: int  # fewer than the set's, where the check is off and the set is large
    curves: dict[str, dict[str, float]]  # of the flange, a seat and the plain shaft; strengths in Pa


class RatedBuckling(TypedDict):
    """The worst ultimate case."""

    load_ratio: float
    interaction: float  # the standard's sum
    position: list[float]  # m from the flange
    load_ratios: list[float]  # at those positions


class RatedSeat(TypedDict):
    """The wall under one bearing."""

    hoop_ratio: NotRequired[float]  # factored hoop stress over the yield strength
    load: float  # N: the radial load that is equivalent over the life
    ovalisation: float  # m from peak to valley under that load; it has no limit


class RatedShaft(TypedDict):
    """Every check is rated, on or off."""

    fatigue: NotRequired[RatedFatigue]  # where the loads are time series with torque
    buckling: NotRequired[RatedBuckling]  # where there are ultimate loads
    seats: dict[str, RatedSeat]
    hub_flange_diameter: NotRequired[float]  # m, where the geometry file gives the hub
    tower_axis: NotRequired[float]  # m along the shaft from the flange, where it gives the overhang
