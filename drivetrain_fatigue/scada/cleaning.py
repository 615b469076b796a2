"""Drops one turbine's bad records, and counts them by reason."""

import numpy as np

from drivetrain_fatigue.scada.site import Records
from drivetrain_fatigue.scada.times import DAY

RECORD_SECONDS = 600
MAX_WIND = 70.0  # m/s; beyond these a value is a logger's mark such as 99.9 or -999
MAX_STD = 15.0
CALM = 3.0  # below this an anemometer may truly stand still
FROZEN_RECORDS = 6
FROZEN_CALM_RECORDS = 72
_FIRST_TIME, _LAST_TIME = np.array(["1980", "2100"], "datetime64[s]").astype(np.int64)

NO_TIME_STAMP = "no valid time stamp"
EMPTY = "wind speed or turbulence is empty"
OUT_OF_RANGE = "impossible value, such as -999"
DUPLICATE = "duplicate"
CONFLICT = "same time stamp with other values"
FROZEN = "frozen anemometer"


class _Sieve:
    def __init__(self, time: np.ndarray, wind: np.ndarray, std: np.ndarray) -> None:
        self.time, self.wind, self.std = time, wind, std
        self.dropped: dict[str, int] = {}

    def take(self, which: np.ndarray) -> None:
        self.time, self.wind, self.std = self.time[which], self.wind[which], self.std[which]

    def drop(self, reasons: dict[str, np.ndarray]) -> None:
        """A record counts under the first reason that applies."""
        gone = np.zeros(self.time.size, bool)
        for reason, bad in reasons.items():
            if count := int(np.count_nonzero(bad & ~gone)):
                self.dropped[reason] = count
                gone |= bad
        if gone.any():
            self.take(~gone)

    def unchanged(self) -> np.ndarray:
        return _as_before(self.wind) & _as_before(self.std)


def _as_before(values: np.ndarray) -> np.ndarray:
    same = np.zeros(values.size, bool)
    same[1:] = values[1:] == values[:-1]
    return same


def is_valid_time(time: np.ndarray) -> np.ndarray:
    return (time >= _FIRST_TIME) & (time <= _LAST_TIME)


def clean(time: np.ndarray, wind: np.ndarray, std: np.ndarray) -> tuple[Records, dict[str, int]]:
    """`time` is in seconds since 1970."""
    sieve = _Sieve(time, wind, std)
    sieve.drop(
        {
            NO_TIME_STAMP: ~is_valid_time(time),
            EMPTY: np.isnan(wind) | np.isnan(std),
            OUT_OF_RANGE: (wind < 0) | (wind > MAX_WIND) | (std < 0) | (std > MAX_STD),
        }
    )
    if not (sieve.time[1:] > sieve.time[:-1]).all():
        sieve.take(np.argsort(sieve.time, kind="stable"))
        _drop_repeats(sieve)
    sieve.drop({FROZEN: _frozen(sieve)})
    return Records(
        sieve.time.view("datetime64[s]"), sieve.wind, sieve.std, _interval(sieve.time)
    ), sieve.dropped


def _sharing(time: np.ndarray) -> np.ndarray:
    """The places of all records whose time stamp stands more than once."""
    repeat = _as_before(time)
    return np.flatnonzero(repeat | np.roll(repeat, -1))


def _drop_repeats(sieve: _Sieve) -> None:
    shared = _sharing(sieve.time)
    by_value = shared[np.lexsort((sieve.std[shared], sieve.wind[shared], sieve.time[shared]))]
    sieve.wind[shared], sieve.std[shared] = sieve.wind[by_value], sieve.std[by_value]
    sieve.drop({DUPLICATE: _as_before(sieve.time) & sieve.unchanged()})
    shared = _sharing(sieve.time)
    stamps, counts = np.unique(sieve.time[shared], return_counts=True)
    conflict = np.zeros(sieve.time.size, bool)
    conflict[shared] = np.repeat((counts > 2) | ~clocks_may_go_back(stamps), counts)
    sieve.drop({CONFLICT: conflict})


def clocks_may_go_back(time: np.ndarray) -> np.ndarray:
    """From 23:00 on a Saturday to 04:00, in either hemisphere's autumn. That hour truly happens twice."""
    month = time.view("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12 + 1
    since_saturday_night = (time - 3 * DAY + 3600) % (7 * DAY)  # 4 January 1970 was a Sunday
    return np.isin(month, (3, 4, 9, 10, 11)) & (since_saturday_night <= 5 * 3600)


def _frozen(sieve: _Sieve) -> np.ndarray:
    frozen = (sieve.std == 0) & (sieve.wind >= CALM)
    edges = np.flatnonzero(np.diff(sieve.unchanged(), append=False)).reshape(-1, 2)
    for first, last in edges[edges[:, 1] - edges[:, 0] + 1 >= FROZEN_RECORDS]:
        if sieve.wind[first] >= CALM or last - first + 1 >= FROZEN_CALM_RECORDS:
            frozen[first : last + 1] = True
    return frozen


def _interval(time: np.ndarray) -> float:
    steps = np.diff(time)
    # Ten minutes needs only a tenth of the steps, since gaps lengthen the rest.
    if np.count_nonzero((steps > 0.9 * RECORD_SECONDS) & (steps < 1.1 * RECORD_SECONDS)) >= 0.1 * steps.size:
        return float(RECORD_SECONDS)
    return float(np.median(steps))
