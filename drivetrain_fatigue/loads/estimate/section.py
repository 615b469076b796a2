"""The `estimate` keys of `fatigue_loads`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.binning import wind_of
from drivetrain_fatigue.loads.estimate.conditions import (
    REFERENCE_TURBULENCE,
    REFERENCE_WIND,
    EstimateConditions,
)
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.loads.wind import bin_shares
from drivetrain_fatigue.physics.samples import Bin

MAX_RUNS = 2000
_SEEDS, _WIND_STEP = 4, 2.0  # a bin, and m/s


def estimated_bins(request: LoadRequest, bins: Sequence[Bin]) -> tuple[Bin, ...]:
    """The same wind speeds, with their shares of the request's wind."""
    speeds = [own.wind_speed or 0.0 for own in bins]
    shares = bin_shares(wind_of(request), speeds, request.cut_in, request.cut_out)
    return tuple(replace(own, probability=share) for own, share in zip(bins, shares, strict=True))


def conditions_of(
    request: LoadRequest, assembly: Mapping[str, Any], shear_exponent: float
) -> EstimateConditions:
    """`assembly` is the geometry file's. Classes that it leaves out are WISDEM's defaults, I and B."""
    keys, origin = request.section["estimate"], f"{request.origin}.estimate"
    speeds = sorted(
        set(keys.get("wind_speeds", np.arange(request.cut_in + 1.0, request.cut_out, _WIND_STEP).tolist()))
    )
    if not speeds or speeds[0] < request.cut_in or speeds[-1] > request.cut_out:
        raise InputError(
            f"{origin}.wind_speeds must lie between cut-in and cut-out, {request.cut_in:g} and {request.cut_out:g} m/s."
        )
    seeds = keys.get("seeds", _SEEDS)
    seeds = tuple(range(1, int(seeds) + 1)) if isinstance(seeds, int | float) else tuple(dict.fromkeys(seeds))
    if len(seeds) * len(speeds) > MAX_RUNS:
        raise InputError(
            f"{origin} asks for {len(seeds) * len(speeds):,} runs, over the limit of {MAX_RUNS:,}."
        )
    turbulence = REFERENCE_TURBULENCE.get(str(assembly.get("turbulence_class", "B")).upper())
    if turbulence is None and "I_ref" not in keys:
        raise InputError(
            f"{origin}.I_ref is missing, and the turbine's turbulence class is none of "
            f"{', '.join(REFERENCE_TURBULENCE)}."
        )
    wind_class = assembly.get("turbine_class", "I")
    return EstimateConditions(
        tuple(map(float, speeds)),
        seeds,
        keys.get("I_ref", turbulence),
        keys.get("shear_exponent", shear_exponent),
        REFERENCE_WIND.get(wind_class) or list(REFERENCE_WIND.values())[wind_class - 1],
        request.cut_in,
        request.cut_out,
        keys.get("rotor_mass"),
        keys.get("ultimate_factor", 1.0),
    )
