"""What the report draws of a bearing with rollers. Values are in SI, with angles in degrees."""

from typing import NotRequired, TypedDict


class RowPlace(TypedDict):
    """One row in the section through the bearing, with the rotor on the left."""

    offset: float  # m from the bearing's middle, away from the rotor
    lean: int  # where its line of contact meets the axis: -1 towards the rotor, 1 away, 0 at the row itself


class RollerLoading(TypedDict):
    """How the rollers share one load."""

    play: float  # m
    case: NotRequired[int]  # of the ultimate cases, from 0
    roller_loads: list[list[float]]  # N, by `rows` and `angles`
    pressures: list[float]  # Pa on the inner raceway, at `positions` along the roller that meets the highest
    worst_row: int
    worst_angle: float


class LifeAgainstPlay(TypedDict):
    """On the clustered loads. A life is None where some load has no equilibrium."""

    play: list[float]  # m
    L10r_years: list[float | None]
    L10mr_years: NotRequired[list[float | None]]


class RollerProfiles(TypedDict):
    """One bearing."""

    rows: list[RowPlace]
    angles: list[float]  # round the ring, from y towards z: 90 is the top
    positions: list[float]  # m along a roller from its middle, downwind
    mean: RollerLoading  # under the year's mean load, at the end of the play that governs life
    ultimate: NotRequired[RollerLoading]  # in the case and at the play with the highest pressure
    life_against_play: LifeAgainstPlay
