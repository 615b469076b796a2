"""Whether the runs are of this turbine: by their top power, and by the rotor's weight."""

from collections.abc import Iterator, Sequence
from statistics import median

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.loads.plausibility import Rating
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.physics.constants import GRAVITY

OTHER_TURBINE = "other_turbine"
_ADVICE = (
    "They may be of another turbine, or in another unit, and the design would then be wrong for this one."
)
# Shaft power over rated power, which is 1.03 to 1.1 with a drivetrain's losses.
_MOST_POWER = 1.25
_LEAST_POWER = ((15.0, 0.9), (12.5, 0.72))  # in runs of at least this wind, m/s
_WEIGHT_RANGE = (0.85, 1.2)  # of the turbine's own rotor
_KG_PER_WATT = (0.0135, 0.05)  # from 1.5 MW up. WISDEM's reference rotors have 0.016 to 0.026


def power_warnings(producing: Sequence[RunSummary], rating: Rating) -> Iterator[Caution]:
    runs = [run for run in producing if run.power]
    if not rating.power or not runs:
        return
    top = max(runs, key=lambda run: run.power or 0.0)
    wind = max((run.mean_wind or 0.0 for run in runs if run.is_time_series), default=0.0)
    least = next((share for speed, share in _LEAST_POWER if wind >= speed), 0.0)
    ratio = (top.power or 0.0) / rating.power
    if not least <= ratio <= _MOST_POWER:
        yield Caution(
            OTHER_TURBINE,
            f"The runs' top power is {ratio * rating.power / 1e6:.3g} MW at the shaft ({top.file}), but the rated "
            f"power is {rating.power / 1e6:.3g} MW. {_ADVICE}",
        )


def weight_warnings(
    downward: Sequence[float], rotor_mass: tuple[float, float] | None, rated_power: float | None
) -> Iterator[Caution]:
    """`downward` holds each producing run's mean force in N. Without a rotor's mass, the rating bounds it widely."""
    mass = median(downward) / GRAVITY if downward else 0.0
    if mass <= 0.0:  # the runs' own check on gravity says so
        return
    if rotor_mass:
        fits = _WEIGHT_RANGE[0] * rotor_mass[0] <= mass <= _WEIGHT_RANGE[1] * rotor_mass[1]
        tonnes = dict.fromkeys(f"{end / 1e3:.0f}" for end in rotor_mass)
        expected = f"this turbine's rotor weighs {' to '.join(tonnes)} t"
    elif rated_power and rated_power >= 1.5e6:
        least, most = (share * rated_power for share in _KG_PER_WATT)
        fits = least <= mass <= most
        expected = f"rotors of {rated_power / 1e6:.3g} MW weigh {least / 1e3:.0f} to {most / 1e3:.0f} t"
    else:
        return
    if not fits:
        yield Caution(
            OTHER_TURBINE,
            f"The runs carry a rotor weight of about {mass / 1e3:.0f} t, but {expected}. {_ADVICE}",
        )
