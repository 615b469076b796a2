"""What a result says of the scatter in its loads."""

from typing import NotRequired, TypedDict


class SeedNeed(TypedDict):
    """A wind speed at which more seeds would narrow the intervals."""

    wind_speed: float | None  # m/s
    kind: str  # production, idling or event
    bins: list[int]  # into the result's bins
    runs: int  # different time series that it has
    variance_share: float  # of the lives that decide the design


class ConfidenceCost(TypedDict):
    """What holding the intervals' low ends costs, against holding the estimates."""

    mass: float  # kg more of the optimiser's merit figure
    mass_without: float  # kg


class Sampling(TypedDict):
    """How the intervals were found. A duration table has none."""

    level: float  # percent, of every interval in the result
    note: str  # what the intervals cover, and what they leave out
    resampled: list[str]  # for each bin: runs, blocks or nothing
    decided_by: list[str]  # the life constraints that `more_seeds` is for
    more_seeds: list[SeedNeed]  # where one more seed helps most comes first
    confidence_cost: NotRequired[ConfidenceCost]  # of an optimum with `confidence`
