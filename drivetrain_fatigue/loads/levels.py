"""Load-duration and load-revolution tables: rows of simultaneous loads, each with the time or turns spent at it."""

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.quantities import is_known_name
from drivetrain_fatigue.loads.raw import RawFile
from drivetrain_fatigue.loads.selection import Pick, Selector
from drivetrain_fatigue.loads.units import RPM
from drivetrain_fatigue.physics.constants import SECONDS_PER_YEAR

AMOUNTS = ("duration", "share", "revolutions")
_COARSEST_SERIES = 30.0  # s; a longer step resolves nothing of a rotor's turn
_ROWS_OF_A_SERIES = 50
_HOUR = 3600.0


def amount_columns(selector: Selector) -> dict[str, Pick]:
    """The columns that say how much of each row there is. None for a time series."""
    mapped = selector.options.channels
    if mapped.keys() & set(AMOUNTS):
        return selector.required(*(role for role in AMOUNTS if role in mapped))
    if "time" in mapped or selector.raw.format not in ("table", "NumPy"):
        return {}
    if not selector.has("time"):
        return selector.present(*AMOUNTS)
    try:
        time = selector.required("time")["time"]
    except InputError:  # reading it as a series says what is wrong
        return {}
    if not _holds_durations(selector.raw, time, beside_amounts=any(map(selector.has, AMOUNTS))):
        return {}
    return {"duration": time} | selector.present(*AMOUNTS)


def _holds_durations(raw: RawFile, pick: Pick, beside_amounts: bool) -> bool:
    """A column called time may hold either. Stamps rise in short or regular steps; hours at a level do neither."""
    if raw.prefetch:  # in the one pass that a series needs anyway
        raw.prefetch([index for index, name in enumerate(raw.names) if is_known_name(name)][:40])
    values, in_hours = pick.unit.to_si(raw.column(pick.index)), pick.unit.factor >= _HOUR
    if len(values) < 2 or not np.isfinite(values).all():
        return in_hours or beside_amounts
    steps = np.diff(values)
    usual = np.median(np.abs(steps))
    if usual < _COARSEST_SERIES and not (in_hours and (steps < 0).mean() > 0.1):
        return False
    is_regular = (np.abs(steps - usual) <= 0.02 * usual).mean() > 0.7
    if is_regular and (values[0] == 0.0 or len(values) >= _ROWS_OF_A_SERIES or not in_hours):
        return False
    if beside_amounts or (in_hours and not is_regular) or (steps < 0).mean() > 0.25:
        return True
    raise InputError(
        f"{raw.path}: column {pick.name} could hold time stamps, or the time spent at each load level. Say which "
        f"under `channels`: `time: {pick.name}` or `duration: {pick.name}`."
    )


def level_seconds(raw: RawFile, series: dict[str, np.ndarray], years: float | None) -> np.ndarray:
    """Each row's seconds. It takes the amounts out of `series`, and sets `rpm` there, in rad/s, to match the turns."""
    amounts = {role: series.pop(role) for role in AMOUNTS if role in series}
    for role, values in amounts.items():
        if values.min() < 0.0 or not values.any():
            problem = f"is negative in row {values.argmin() + 1}" if values.any() else "is zero in every row"
            raise InputError(f"{raw.path}: the {role} {problem}. Correct the table.")
    span, turns = (years or 1.0) * SECONDS_PER_YEAR, amounts.get("revolutions")
    if "duration" in amounts:
        seconds = amounts["duration"]
    elif "share" in amounts:
        if amounts["share"].sum() > 1.01:
            raise InputError(
                f"{raw.path}: the shares add up to {amounts['share'].sum():.4g}. Give the column its unit, [%]."
            )
        seconds = amounts["share"] * span
    elif "rpm" in series:
        speed = np.abs(series["rpm"]) / RPM
        if (standing := (speed == 0.0) & (amounts["revolutions"] > 0.0)).any():
            raise InputError(
                f"{raw.path}: row {standing.argmax() + 1} has revolutions at no speed. Correct it."
            )
        seconds = 60.0 * amounts["revolutions"] / np.where(speed > 0.0, speed, 1.0)
    else:
        seconds = span * amounts["revolutions"] / amounts["revolutions"].sum()  # all at the mean speed
    if turns is not None:
        if (timeless := (seconds == 0.0) & (turns > 0.0)).any():
            raise InputError(
                f"{raw.path}: row {timeless.argmax() + 1} has revolutions in no time. Correct it."
            )
        implied = 60.0 * RPM * turns / np.where(seconds > 0.0, seconds, 1.0)
        if (
            "rpm" in series
            and not 0.8 < (ratio := np.abs(series["rpm"]) @ seconds / (implied @ seconds)) < 1.25
        ):
            raise InputError(
                f"{raw.path}: speed times duration gives {ratio:.3g} times the table's revolutions. Check the "
                "units, or map the one to trust as `channels.duration` or `channels.revolutions`."
            )
        series["rpm"] = implied
    return seconds
