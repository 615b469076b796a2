"""A series' time stamps: checked, evened where they were stored coarsely, and turned into each sample's seconds."""

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.loads.raw import RawFile
from drivetrain_fatigue.loads.selection import Pick

EVEN_STEP_TOLERANCE = 1e-3  # of a step
_LEAST_STEP = 1e-9


def read_times(raw: RawFile, pick: Pick, skip_seconds: float) -> tuple[np.ndarray, int]:
    """The times after the start-up, and how many samples that drops."""
    time = pick.unit.to_si(raw.column(pick.index))
    if len(time) < 2:
        raise InputError(f"{raw.path} holds {len(time)} time steps. A run needs at least two.")
    sound = np.abs(time) < 1e12
    if not sound.all():
        raise InputError(
            f"{raw.path}: channel {pick.name} is not a time in sample {sound.argmin() + 1}. Repair the file."
        )
    steps = np.diff(time)
    if 0.0 <= steps.min() < _LEAST_STEP:
        time = _before_rounding(time, steps)
        steps = np.diff(time)
    if steps.min() < _LEAST_STEP:
        at = int((steps < _LEAST_STEP).argmax())
        raise InputError(
            f"{raw.path}: time goes from {time[at]:g} s to {time[at + 1]:g} s in sample {at + 2}, but must "
            "increase. Keep one run to a file, and write time with enough digits."
            + " If the column holds the time at each load level, map it as `channels.duration`."
            * bool(raw.text)
        )
    start = int(np.searchsorted(time, time[0] + skip_seconds - EVEN_STEP_TOLERANCE * steps.min()))
    if len(time) - start < 2:
        raise InputError(
            f"{raw.path} lasts {time[-1] - time[0]:g} s, so skip_seconds of {skip_seconds:g} leaves nothing. "
            "Lower it."
        )
    return time[start:], start


def _before_rounding(stored: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Even times that round to the stored ones, with the roundest such step. Or the stored ones, if there are none."""
    resolution = np.sort(steps)[-2:][0]  # the longest step alone could be a gap
    counts = np.arange(len(stored))
    fitted = np.polyfit(counts, stored - stored[0], 1)[0]
    for digits in (1, 2, 3, 4, 15) if 0.0 < fitted < 0.95 * resolution else ():
        even = float(f"{fitted:.{digits}g}") * counts
        if np.ptp(stored - even) <= 1.01 * resolution:
            return stored[0] + even
    return stored


def sample_widths(time: np.ndarray) -> np.ndarray:
    """Each sample reaches halfway to its neighbours. The first and last get a whole step, so that a record
    weighs the same when it is repeated.
    """
    step = (time[-1] - time[0]) / (len(time) - 1)
    if np.abs(np.diff(time) - step).max() <= EVEN_STEP_TOLERANCE * step:
        return np.full(len(time), step)
    return np.gradient(time)
