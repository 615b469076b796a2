"""Sorts the rows of a long or wide table into compact arrays for each turbine, in one pass."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables.reader import Batch, Column, DataTable
from drivetrain_fatigue.scada.columns import Columns, speed_factor
from drivetrain_fatigue.scada.site import Position
from drivetrain_fatigue.scada.times import Clock
from drivetrain_fatigue.scada.values import MAX_TURBINES, as_fraction, position, position_columns

UNNAMED = ""


@dataclass
class RawRecords:
    pieces: list[tuple[np.ndarray, ...]] = field(default_factory=list)  # time, wind, and its spread
    position: Position | None = None

    def joined(
        self, table: DataTable, roles: Mapping[str, Column]
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Time, and the wind's mean and standard deviation in m/s."""
        time, wind, spread = (np.concatenate(parts) for parts in zip(*self.pieces, strict=True))
        wind *= speed_factor(table, roles["wind"])
        if "wind_std" not in roles:
            with np.errstate(over="ignore", invalid="ignore"):
                return time, wind, as_fraction(spread, roles["turbulence"]) * np.abs(wind)
        std = roles["wind_std"]
        # A standard deviation that states no unit has the mean's.
        spread *= speed_factor(table, std, speed_factor(table, roles["wind"]))
        return time, wind, spread


def signal_columns(roles: Mapping[str, Column]) -> list[Column]:
    return [roles["wind"], roles.get("wind_std") or roles["turbulence"]]


def gather(table: DataTable, columns: Columns, day_first: bool | None) -> dict[str, RawRecords]:
    shared = columns.shared
    places = position_columns(shared)
    wanted = [shared[role] for role in ("time", "date", "turbine") if role in shared] + places
    for roles in columns.wide.values() or [shared]:
        wanted += signal_columns(roles)
    clock = Clock(table, shared["time"], shared.get("date"), day_first)
    turbines: dict[str, RawRecords] = defaultdict(RawRecords)
    for batch in table.batches(wanted):
        time = clock.seconds(batch)
        for name, roles in columns.wide.items():
            turbines[name].pieces.append((time, *_signals(batch, roles)))
        if not columns.wide and time.size:
            _add_long(turbines, batch, shared, time)
        if len(turbines) > MAX_TURBINES:
            raise _too_many(table)
    return turbines


def _too_many(table: DataTable) -> InputError:
    return InputError(
        f"{table.path} is over the limit of {MAX_TURBINES:,} turbines. Map 'turbine' to the column of names."
    )


def _signals(batch: Batch, roles: Mapping[str, Column]) -> list[np.ndarray]:
    with np.errstate(over="ignore"):  # a huge value becomes infinite, and is dropped as impossible
        return [batch.numbers(each, allow_infinite=True).astype(np.float32) for each in signal_columns(roles)]


def _add_long(
    turbines: dict[str, RawRecords], batch: Batch, roles: Mapping[str, Column], time: np.ndarray
) -> None:
    series = [time, *_signals(batch, roles)]
    places: list[np.ndarray] = []
    for name, rows in _rows_by_turbine(batch, roles.get("turbine")):
        turbine = turbines[name]
        turbine.pieces.append(tuple(each[rows] for each in series))
        if turbine.position is None:
            places = places or [batch.numbers(each, allow_infinite=True) for each in position_columns(roles)]
            turbine.position = position(places[0][rows], places[1][rows], roles) if places else None


def _rows_by_turbine(batch: Batch, column: Column | None) -> Iterator[tuple[str, np.ndarray]]:
    import pyarrow as pa

    if column is None:
        yield batch.table.path.stem, np.arange(batch.lines.size)
        return
    try:
        coded = batch.cells(column).dictionary_encode()
        names = [*coded.dictionary.cast(pa.string()).to_pylist(), None]
    except (pa.ArrowException, UnicodeError):
        raise batch.error(0, column, "is not a name. Map 'turbine' to another column") from None
    if len(names) > MAX_TURBINES + 1:
        raise _too_many(batch.table)
    # NumPy sorts 16-bit integers in linear time.
    codes = coded.indices.cast(pa.int16()).fill_null(len(names) - 1).to_numpy()
    order = np.argsort(codes, kind="stable")
    edges = np.searchsorted(codes[order], np.arange(len(names) + 1, dtype=np.int16))
    for name, start, end in zip(names, edges, edges[1:], strict=False):
        if end > start:
            yield " ".join((name or UNNAMED).split()), order[start:end]
