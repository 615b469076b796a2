"""The `estimate` keys of `fatigue_loads`."""

from collections.abc import Sequence
from dataclasses import replace

from drivetrain_fatigue.loads.binning import wind_of
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.wind import bin_shares
from drivetrain_fatigue.physics.samples import Bin


def estimated_bins(request: LoadRequest, bins: Sequence[Bin]) -> tuple[Bin, ...]:
    """The same wind speeds, with their shares of the request's wind."""
    speeds = [own.wind_speed or 0.0 for own in bins]
    shares = bin_shares(wind_of(request), speeds, request.cut_in, request.cut_out)
    return tuple(replace(own, probability=share) for own, share in zip(bins, shares, strict=True))
