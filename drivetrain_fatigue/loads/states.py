"""What the turbine did in each run, as its speed and torque show beside those of the whole set."""

from collections.abc import Sequence

from drivetrain_fatigue.loads.plausibility import Rating
from drivetrain_fatigue.loads.summary import RunSummary
from drivetrain_fatigue.loads.units import RPM

# Shares of the set's top speed and torque. Large rotors produce from a quarter of their rated speed.
STANDING_SPEED, IDLING_SPEED, IDLING_TORQUE = 0.15, 0.6, 0.02
LIGHT_WIND, FRESH_WIND = (
    5.5,
    7.5,
)  # m/s: under the first a producing rotor may stall, over the second it has torque
START_SHARE = 0.25  # of a run; a shorter standstill at its start is the simulation's own start-up
_NO_PRODUCTION_RPM = 1.0


def run_states(summaries: Sequence[RunSummary], rating: Rating) -> list[str]:
    """For each run: production; idling, which includes parked; or event, for one that stops or starts."""
    series = [run for run in summaries if run.is_time_series]
    speed = max((max(run.phases[0]) for run in series), default=0.0)
    torque = max((abs(run.mean.get("Mx", 0.0)) for run in series), default=0.0)
    if rating.rpm and rating.power and speed < IDLING_SPEED * rating.rpm:
        rated_torque = rating.power / (rating.rpm * RPM)
        if torque < IDLING_TORQUE * rated_torque:  # no run produces, so none can be the measure
            speed, torque = rating.rpm, rated_torque if torque else 0.0
    elif rating.rpm:
        speed = min(speed, 1.2 * rating.rpm)  # one run in the wrong unit must not park the others
    if rating.rpm and rating.power:
        torque = min(torque, 1.5 * rating.power / (rating.rpm * RPM))
    speed = max(speed, _NO_PRODUCTION_RPM / IDLING_SPEED)
    return [_state(run, speed, torque) if run.is_time_series else "production" for run in summaries]


def _state(run: RunSummary, top_speed: float, top_torque: float) -> str:
    wind = abs(run.mean_wind) if run.mean_wind is not None else None
    speeds, torques = (*run.phases, [top_torque] * len(run.phases[0]))[:2]
    needs_torque = wind is not None and wind > FRESH_WIND
    standing = [
        speed < STANDING_SPEED * top_speed
        or (needs_torque and speed < IDLING_SPEED * top_speed and torque < IDLING_TORQUE * top_torque)
        for speed, torque in zip(speeds, torques, strict=True)
    ]
    share = sum(standing) / len(standing)
    if share > 0.85:
        return "idling"
    may_stall = wind is not None and wind < LIGHT_WIND
    return "event" if not may_stall and (standing[-1] or share > START_SHARE) else "production"
